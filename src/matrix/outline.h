// The sizes and ranks of the tree on which divide and conquer runs, and its price. The compressors ask that too.
#pragma once

#include <span>

#include "hss/hss.h"
#include "runtime/options.h"
#include "secular/cost.h"

namespace sdc {

// The leaf size at which SuperDC is fastest for this rank, or the option leaf_size where that is set.
inline Index leaf_size_for(Index rank, const Options& options) {
  if (options.leaf_size > 0) return options.leaf_size;
  return 12 * std::max<Index>(1, rank);
}

// Blocks that are alike are listed once, with their count.
struct Outline {
  struct Merges : Merge {
    double count = 1;

    // Multiply-adds for a real vector to pass through them all.
    double products() const { return count * roots() * as_real(updates) * product_cost(roots()); }
  };
  struct Leaves {
    Index size = 0;
    double count = 1;
  };
  std::vector<Merges> merges;
  std::vector<Leaves> leaves;
};

// Of a tree that halves its blocks. The merges at depth d take ranks[d] updates, or else the last of those. A block's
// basis has as many vectors for each of its `coupled_ends`, unless it lies at an end of the matrix.
Outline balanced_outline(Index order, std::span<const Index> ranks, Index coupled_ends, const Options& options);
template <class T>
Outline outline_of(const Generators<T>& a, const Options& options);

// One thread's seconds. `parts` is 1 for real and 2 for complex entries.
double leaf_seconds(Index size, Index parts, const Machine& machine = kMachine);

struct TreePrice {
  double leaf_seconds = 0;
  double merge_seconds = 0;
  // Multiply-adds for one column of Q, and for all of Q by rows.
  double column_products = 0;
  double row_products = 0;
};
TreePrice price_of(const Outline& outline, Index parts, double tol, const Machine& machine);

}  // namespace sdc
