// The formulas of row_block.h.
#include "eigmat/row_block.h"

#include "dense/blas.h"
#include "dense/stepwise_eigen.h"
#include "runtime/context.h"

namespace sdc {

template <class S>
RowBlock<S>::RowBlock(const Band<S>& a, Index begin, Index end, double safe_gap) : begin_(begin), theta_(end - begin) {
  const Index m = end - begin;
  const Index r = a.half_bandwidth();
  Matrix<S> diagonal(m, m);
  for (Index j = 0; j < m; ++j) {
    for (Index i = j; i < std::min(m, j + r + 1); ++i) diagonal(i, j) = a.entry(begin + i, begin + j);
  }
  vectors_ = eigh_in_steps(std::move(diagonal), theta_.data(), true, [](double) { checkpoint(); });
  for (Index first = 0, last = 0; last < m; ++last) {
    while (theta_[last] - theta_[first] >= 2 * safe_gap) ++first;
    probes_ = std::max(probes_, last - first + 1);
  }
  Matrix<S> outside(m, 2 * r);
  for (Index j = 0; j < 2 * r; ++j) {
    const Index column = j < r ? begin - r + j : end + j - r;
    for (Index i = 0; i < m && column >= 0 && column < a.order(); ++i) outside(i, j) = a.entry(begin + i, column);
  }
  coupling_ = coupling_space_.view(m, 2 * r);
  pack<S>(1, product<S>(vectors_, Op::kAdjoint, outside, Op::kNone), Op::kNone, coupling_);
  packed_vectors_ = vectors_space_.view(m, m);
  pack<S>(1, vectors_, Op::kNone, packed_vectors_);
}

template <class S>
void RowBlock<S>::add_probes(View<S> out) const {
  for (Index k = 0; k < size(); ++k) {
    for (Index i = 0; i < size(); ++i) out(k % probes_, i) += vectors_(i, k);
  }
}

template <class S>
void RowBlock<S>::recover(const double* lambda, View<const S> beside, View<const S> probed, View<S> work,
                          View<S> rows) const {
  const Index m = size();
  const Index p = probes_;
  const double* theta = theta_.data();
  multiply_packed<S>(coupling_, beside, Op::kNone, Into::kOverwrite, work);
  // The window of the p nearest theta starts at `near`, and moves up with lambda.
  Index near = 0;
  for (Index k = 0; k < rows.cols; ++k) {
    const double value = lambda[k];
    while (near + p < m && theta[near + p] - value < value - theta[near]) ++near;
    S* const w = work.col(k);
    S* const window = w + near;
    for (Index i = 0; i < near; ++i) w[i] /= value - theta[i];
    for (Index i = near + p; i < m; ++i) w[i] /= value - theta[i];
    // Entry t of the window belongs to probe (near + t) mod p, as do the entries a multiple of p from it.
    const Index turn = near % p;
    for (Index t = 0; t < p - turn; ++t) window[t] = probed(turn + t, k);
    for (Index t = p - turn; t < p; ++t) window[t] = probed(turn + t - p, k);
    for (Index start = near + p; start < m; start += p) {
      for (Index t = 0, count = std::min(p, m - start); t < count; ++t) window[t] -= w[start + t];
    }
    for (Index start = near - p; start > -p; start -= p) {
      for (Index t = std::max<Index>(0, -start); t < p; ++t) window[t] -= w[start + t];
    }
  }
  multiply_packed<S>(packed_vectors_, work, Op::kNone, Into::kOverwrite, rows);
}

template class RowBlock<double>;
template class RowBlock<Complex>;

}  // namespace sdc
