// The time of the updates in update.h, and the work of a product with their eigenvectors.
#pragma once

#include "runtime/machine.h"

namespace sdc {

// Multiply-adds for each root and vector: one for each pole while the sum is direct, until the FMM takes over.
inline double product_cost(double poles) {
  constexpr double kFmmCost = 210;
  return std::min(poles, kFmmCost);
}

// A block's rank-one updates, one after another.
struct Merge {
  Index size = 0;
  Index updates = 0;
  // Vectors that pass through all of them, for the block's parent.
  Index kept = 0;
  // The share of the roots that do not deflate.
  double survival = 1;

  double roots() const { return survival * as_real(size); }
};

// One thread's. `parts` is 1 for real and 2 for complex entries.
inline double merge_seconds(const Merge& merge, Index parts, const Machine& machine = kMachine) {
  const double carried = (as_real(merge.kept) + as_real(merge.updates) / 2) * as_real(parts);
  const double root = machine.root + machine.carried_product * product_cost(merge.roots()) * carried;
  return as_real(merge.updates) *
         (machine.update + merge.roots() * root + (as_real(merge.size) - merge.roots()) * machine.deflated_root);
}

}  // namespace sdc
