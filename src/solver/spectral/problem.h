// The input of method spectral and of each level of its recursion: a Hermitian matrix A = blocks + offset I, with
// `blocks` in HODLR form (Šušnjara and Kressner, section 3.1).
#pragma once

#include "matrix/form.h"
#include "solver/spectral/estimates.h"

namespace sdc::spectral {

// The offset is the sum of the shifts so far. Kept apart, it lets errors scale with the width of the block's spectrum.
template <class T>
struct Problem {
  Hodlr<T> blocks;
  double offset = 0;
  // Where not null, `blocks` as a band.
  const Band<T>* band = nullptr;
};

// The relative truncation tolerance, the paper's epsilon: spectral_tolerance (dense/promise.h) of the option tol.
double working_tolerance(const Context& context);

// The largest dense block in HODLR arithmetic on a matrix of this rank.
Index dense_block_size(Index rank, const Options& options);

// `norm` is that of the form, roughly. The form outlives the result.
template <class T>
Problem<T> make_problem(const Form<T>& form, double norm, Context& context);

}  // namespace sdc::spectral
