// The leaves of method arrowhead. Their parents need only the eigenvalues, and the first and last entry of each
// eigenvector. The QL iteration finds those in O(m^2) for a leaf of order m, and with a leaf in each SIMD lane it beats
// dividing up to a far larger m than one leaf at a time would. Whole eigenvectors, for a Q that is kept, take O(m^3).
#pragma once

#include <span>

#include "dense/matrix.h"
#include "runtime/scratch.h"

namespace sdc {

// The same for every SIMD target.
inline constexpr Index kBatchLeaves = 8;
inline constexpr Index kLargestBatchedLeaf = 128;
// With eigenvectors. A larger leaf would take more memory than the factors that it replaces.
inline constexpr Index kLargestKeptLeaf = 24;

struct BatchedLeaf {
  // Row 0 is the diagonal. Row 1, if there is one, is the subdiagonal; its last entry is not read.
  View<const double> band;
  // Takes the eigenvalues, in no order.
  double* values = nullptr;
  // Column k takes the first and the last entry of eigenvector k.
  View<double> ends;
  // Takes the eigenvectors, unless it is empty.
  View<double> vectors{};
};

// At most kBatchLeaves leaves. Errors are relative to each leaf's norm.
void solve_leaf_batch(std::span<const BatchedLeaf> leaves, Scratch& scratch);

}  // namespace sdc
