// Eigenvectors of a cluster: eigenvalues so close that inverse iteration could give several of them the same vector.
// The cluster is taken from the bottom up, in windows so narrow that any mixture of a window's eigenvectors has a small
// residual. With the vectors Q of the earlier windows, a block X for the next one is iterated as
//
//   X <- an orthonormal basis of (I - Q Q^H) (S - shift I)^-1 X
//
// The shift lies just below the window, so whatever an earlier window left out is taken first. Last, Rayleigh-Ritz on
// the whole cluster undoes the mixing. Where the range ends inside a cluster, unwanted eigenvectors mix in; they are as
// near as the wanted ones, so the residuals stay small.
#pragma once

#include "solver/slice/inverse_iteration.h"
#include "solver/slice/pairs.h"

namespace sdc::slice {

// The most columns in a window, which bounds the working memory.
inline constexpr Index kWindowColumns = 32;

// Fills the columns `cluster` of the pairs, whose eigenvalues have at most that scale. Each is a unit of progress.
template <class T>
void find_cluster_vectors(const Form<T>& form, IndexRange cluster, double scale, InverseIteration<T>& iteration,
                          Pairs<T>& pairs, Context& context);

}  // namespace sdc::slice
