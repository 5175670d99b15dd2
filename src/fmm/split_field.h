// The triangular FMM: sum_j weight_j / (pole_j - x), with the poles left of x kept apart from those right of it.
// Poles do not move while roots are sought, so the far field is built once and then evaluated anywhere in a leaf.
#pragma once

#include <functional>

#include "fmm/box_tree.h"
#include "fmm/chebyshev.h"
#include "runtime/scratch.h"

namespace sdc::fmm {

// Terms weights[j] / (anchor + positions[j] - x), to be summed directly: poles, or the nodes of a box.
struct Terms {
  const double* positions;
  const double* weights;
  Index count;
  double anchor;
};

// All that is needed to evaluate the field for x between leaf->lo and leaf->hi.
struct LeafField {
  const Box* leaf = nullptr;
  // These poles, the leaf's own and its right end among them, are left to the caller.
  Index near_begin = 0;
  Index near_end = 0;
  // Other near terms, which only uneven poles give, for the left and the right side.
  std::array<std::vector<Terms>, 2> others;
  // If leaf->receives: series[side][order] holds the Chebyshev coefficients, over the leaf, of the far field's
  // derivative of that order.
  alignas(64) std::array<std::array<NodeArray, 3>, 2> series;
};

// Calls visit(field, worker) for every leaf, in parallel, with series up to the order `derivatives`.
void for_each_leaf_field(const double* poles, const double* weights, const BoxTree& tree, int derivatives,
                         Scratch& scratch, int threads, const std::function<void(const LeafField&, int)>& visit);

}  // namespace sdc::fmm
