// A decomposition of which every rank holds a copy.
#pragma once

#include <memory>

#include "block_cyclic.h"
#include "progress.h"

namespace sdc::mpi {

struct Destroy {
  void operator()(sdc_hss* a) const { sdc_hss_destroy(a); }
  void operator()(sdc_eigen* eig) const { sdc_eigen_destroy(eig); }
};
using EigenHandle = std::unique_ptr<sdc_eigen, Destroy>;

// Q is n-by-count.
struct Shape {
  Index n = 0;
  Index count = 0;
};

// All of these are collective. Those with a `progress` fill its current stage.

// A copy of root's decomposition; null on root itself.
EigenHandle receive_copy(const Team& team, Progress& progress, const sdc_eigen* eig, int root);
// Checks that all ranks hold the same decomposition, and that it takes vectors of this type.
Shape check_copies(const Team& team, const sdc_eigen* eig, sdc_scalar type);
void fill_eigenvectors(const Team& team, Progress& progress, const Grid& grid, const sdc_eigen* eig, Index first,
                       Index count, sdc_scalar type, void* v, Index iv, Index jv, const int* descv);

}  // namespace sdc::mpi
