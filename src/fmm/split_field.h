// The triangular FMM (Ou and Xia, section 4.1.2). For poles d and weights w it gives the two parts of a secular sum,
//
//   psi(x) = sum_{d_j < x} w_j / (d_j - x)   (side 0),      phi(x) = sum_{d_j > x} w_j / (d_j - x)   (side 1),
//
// and their derivatives. The paper runs the FMM in each iteration. As the poles do not move, we build the far field
// once, as a Chebyshev series on each leaf, and every iteration evaluates that series.
#pragma once

#include <functional>

#include "fmm/box_tree.h"
#include "fmm/nodes.h"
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
  // The caller sums poles near_begin .. near_end-1 directly. They include the leaf's poles and the one at leaf->hi.
  Index near_begin = 0;
  Index near_end = 0;
  // Further terms to sum directly, for each side. They arise only where poles are unevenly spaced.
  std::array<std::vector<Terms>, 2> others;
  // If leaf->receives: series[side][order] holds the Chebyshev coefficients, over the leaf, of the far field's
  // derivative of that order.
  alignas(64) std::array<std::array<Series, 3>, 2> series;
  // The sum of the two sides, for the orders 0 and 1.
  std::array<Series, 2> both_sides;
  Index terms = 0;
};

// Calls visit(field, worker) for every leaf, in parallel, with series up to the order `derivatives`.
void for_each_leaf_field(const double* poles, const double* weights, const BoxTree& tree, int derivatives,
                         Scratch& scratch, int threads, const std::function<void(const LeafField&, int)>& visit);

}  // namespace sdc::fmm
