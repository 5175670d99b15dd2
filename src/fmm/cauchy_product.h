// The Cauchy-like matrix of poles and roots, times many vectors.
#pragma once

#include "fmm/box_tree.h"
#include "fmm/interlacing.h"
#include "runtime/scratch.h"

namespace sdc::fmm {

// C(i, k) = pole_scales[i] root_scales[k] / (pole i - root k), of order `order`. That is points.count, or one more for
// an arrowhead, whose last pole must lie far from all others.
struct CauchyMatrix {
  Interlacing points;
  Index order = 0;
  const double* pole_scales = nullptr;
  const double* root_scales = nullptr;
  // The row of the vectors that stands for each pole, and for each root: the same rows in another order.
  const Slot* pole_rows = nullptr;
  const Slot* root_rows = nullptr;
};

// Row i starts at data + i stride. Where `live` is not null, rows that it does not mark count as zero and cost nothing.
struct Rows {
  double* data = nullptr;
  Index width = 0;
  Index stride = 0;
  std::uint8_t* live = nullptr;
};

// Sets the root scales that give each column of C the norm 1. Those in `c` are not read.
void normalise_columns(const CauchyMatrix& c, const BoxTree& tree, double* root_scales, Scratch& scratch, int threads);

// x = C x, or C^T x, in place, in O(order width) operations. Marks the rows it writes as live.
void cauchy_product(const CauchyMatrix& c, const BoxTree& tree, bool transposed, const Rows& x, Scratch& scratch,
                    int threads);

}  // namespace sdc::fmm
