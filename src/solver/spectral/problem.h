// A Hermitian matrix as the spectral method takes it.
#pragma once

#include "matrix/band_form.h"
#include "solver/spectral/estimates.h"

namespace sdc::spectral {

// The matrix is blocks + offset I. Keeping the offset apart makes errors follow the width of its spectrum.
template <class T>
struct Problem {
  Hodlr<T> blocks;
  double offset = 0;
  // Where not null, `blocks` as a band.
  const BandForm<T>* band = nullptr;
};

// What the option tol stands for here: 1e-10 if it is 0, and never too coarse for the iterations to be stable or too
// fine for rounding.
double working_tolerance(const Context& context);

// The largest dense block in HODLR arithmetic on a matrix of this rank.
Index dense_block_size(Index rank, const Options& options);

// `norm` is that of the form, roughly. The form outlives the result.
template <class T>
Problem<T> make_problem(const Form<T>& form, double norm, Context& context);

}  // namespace sdc::spectral
