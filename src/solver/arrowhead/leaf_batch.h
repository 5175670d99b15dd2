// The leaves of method arrowhead when no Q is kept. Their parents need only the eigenvalues, and the first and last
// entry of each eigenvector. The QL iteration finds those in O(m^2) for a leaf of order m, and with a leaf in each SIMD
// lane it beats dividing up to a far larger m than one leaf at a time would.
#pragma once

#include <span>

#include "dense/matrix.h"

namespace sdc {

// The same for every SIMD target.
inline constexpr Index kBatchLeaves = 8;
inline constexpr Index kLargestBatchedLeaf = 128;

struct BatchedLeaf {
  // Row 0 is the diagonal. Row 1, if there is one, is the subdiagonal; its last entry is not read.
  View<const double> band;
  // Takes the eigenvalues, in no order.
  double* values = nullptr;
  // Column k takes the first and the last entry of eigenvector k.
  View<double> ends;
};

// At most kBatchLeaves leaves. Errors are relative to each leaf's norm.
void solve_leaf_batch(std::span<const BatchedLeaf> leaves);

}  // namespace sdc
