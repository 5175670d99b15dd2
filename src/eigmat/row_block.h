// A block of m rows of Q, from the r rows on each side of it and a few probes. Let A have half-bandwidth r, let the
// block's diagonal part be V diag(theta) V^H, and let C be the rest of its rows of A. With W = V^H Q(block, :),
// A Q = Q diag(lambda) reads
//
//   W(i, k) = (V^H C Q)(i, k) / (lambda_k - theta_i),
//
// and C Q needs only the rows beside the block. The quotient is unsafe where |lambda_k - theta_i| is small. So let no
// p + 1 consecutive theta lie within twice the safe gap, and let probe j be the sum of the columns i = j (mod p) of V.
// The p theta nearest to lambda_k include all unsafe ones, and one of each probe. W for each of these is the probe's
// product with Q, less the probe's other terms.
#pragma once

#include "dense/tiled_product.h"
#include "matrix/structures.h"

namespace sdc {

template <class S>
class RowBlock {
 public:
  RowBlock(const Band<S>& a, Index begin, Index end, double safe_gap);

  Index begin() const { return begin_; }
  Index size() const { return vectors_.rows(); }
  // p.
  Index probes() const { return probes_; }
  // Entry i of probe j is added to out(j, i).
  void add_probes(View<S> out) const;

  // Sets `rows` to Q(block, K) for the ascending eigenvalues lambda of some columns K. `beside` holds Q(., K) on the r
  // rows above the block and the r below, and `probed` holds probe^H Q(block, K). `work` is as large as `rows`.
  void recover(const double* lambda, View<const S> beside, View<const S> probed, View<S> work, View<S> rows) const;

 private:
  Index begin_;
  Index probes_ = 1;
  Buffer<double> theta_;
  Matrix<S> vectors_;
  // Packed, since they meet many tiles: V, and V^H C on the columns beside the block.
  PackedSpace<S> vectors_space_, coupling_space_;
  PackedView<S> packed_vectors_, coupling_;
};

}  // namespace sdc
