// Eigenvalues from the factorizations of shifted.h. Bisection gives each a bracket of its own, and Rayleigh quotient
// iteration converges inside it (Parlett, The Symmetric Eigenvalue Problem, Sections 3.3 and 4.6). Eigenvalues that
// counts cannot part are enclosed together in a bracket of a few rounding errors. So none is missed or found twice.
#pragma once

#include "solver/slice/inverse_iteration.h"
#include "solver/slice/pairs.h"

namespace sdc::slice {

// Where the iteration in a bracket starts: in its middle, or at an estimate that the pairs hold.
enum class Guess { kMidpoint, kFromPairs };

// Sets the values and scales that the brackets hold, and the vectors that turn up on the way if there is room for them.
// Each eigenvalue is a unit of progress.
template <class T>
void isolate_eigenvalues(const std::vector<Bracket>& brackets, Guess guess, Iterations<T>& iterations, Pairs<T>& pairs,
                         Context& context);

}  // namespace sdc::slice
