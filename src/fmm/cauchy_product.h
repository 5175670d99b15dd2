// Products with the eigenvector matrix of a rank-one update, which is Cauchy-like:
//
//   C(i, k) = v_i b_k / (d_i - lambda_k),
//
// with poles d, roots lambda, Löwner's weights v ("pole scales") and the factors b that normalise the columns ("root
// scales"). Ou and Xia, section 4.3, (4.27) and (4.29); Gu and Eisenstat, (5) and section 5.
#pragma once

#include "fmm/box_tree.h"
#include "fmm/interlacing.h"
#include "runtime/scratch.h"

namespace sdc::fmm {

// `order` is points.count, or one more for an arrowhead, whose last pole must lie far from all others (kTipPole of
// secular/eigenbasis.h).
struct CauchyMatrix {
  Interlacing points;
  Index order = 0;
  const double* pole_scales = nullptr;
  const double* root_scales = nullptr;
  // The row of the vectors that stands for each pole, and for each root: the same rows in another order.
  const Slot* pole_rows = nullptr;
  const Slot* root_rows = nullptr;
};

// A block of `width` vectors; row i starts at data + i stride. `live`, if not null, has a flag for each row. A row is
// live if it may be nonzero; the others count as zero and are not read.
struct Rows {
  double* data = nullptr;
  Index width = 0;
  Index stride = 0;
  std::uint8_t* live = nullptr;
  // Allows a product to be summed in floats. The vectors' norms must then be about 1, and the matrix have no tip.
  bool in_single_precision = false;
};

// Sets b_k = (sum_i v_i^2 / (d_i - lambda_k)^2)^(-1/2). The root scales in `c` are not read.
// The same pass, with the same divisions, sets x = C^T x for up to kMostFused vectors, whose rows are all live.
inline constexpr Index kMostFused = 3;
void normalise_columns(const CauchyMatrix& c, const BoxTree& tree, double* root_scales, const Rows& x, Scratch& scratch,
                       int threads);

// x = C x, or C^T x, in place, in O(order width) operations. Marks the rows it writes as live.
void cauchy_product(const CauchyMatrix& c, const BoxTree& tree, bool transposed, const Rows& x, Scratch& scratch,
                    int threads);
// The same at working precision, where no tree is at hand. Up to these many poles, for one vector and for more, all
// terms are summed directly, which then takes less than making a tree and using it once.
inline constexpr Index kMostDirectPoles = 320;
inline constexpr Index kDirectPolesOfPanels = 160;
void cauchy_product(const CauchyMatrix& c, bool transposed, const Rows& x, Scratch& scratch, int threads);

}  // namespace sdc::fmm
