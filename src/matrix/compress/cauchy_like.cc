#include "matrix/compress/cauchy_like.h"

#include <numbers>

#include "matrix/fast_transform.h"
#include "matrix/fft.h"

namespace sdc {
namespace {

using std::numbers::pi;

double largest_magnitude(const std::vector<double>& x) {
  return largest_entry<double>({x.data(), std::ssize(x), 1, 1});
}

Tree two_halves(Index n, Index split, Index leaf_size) {
  Tree tree(n);
  if (split < n) tree.split(0, split);
  for (Index node = 0; node < tree.node_count(); ++node) {
    if (tree[node].is_leaf() && tree[node].size > leaf_size) tree.split(node, tree[node].size / 2);
  }
  return tree;
}

// Entry j has the sum over d > 0 of (1 - d/period) Re(a_d exp(-i d x_j)) as its real part and s_j as its imaginary
// part, for x_j = 2 pi j/length. The even part of the input gives the one and the odd part the other.
template <class T>
Matrix<Complex> trigonometric_sums(const std::vector<T>& column, Index period, Index length) {
  Matrix<Complex> sums(length, 1);
  const double scale = std::sqrt(static_cast<double>(length));
  for (Index d = 1; d < std::ssize(column); ++d) {
    const double taper = static_cast<double>(d) / static_cast<double>(2 * period);
    sums(d, 0) += scale * (1 - taper) * column[d];
    sums(length - d, 0) -= scale * taper * conjugate(column[d]);
  }
  apply_fast_transform(FastTransform::kFourier, true, sums.view(), 1);
  return sums;
}

}  // namespace

CauchyLike::CauchyLike(const std::vector<double>& column, Index leaf_size)
    : n_(std::ssize(column)), split_(ceil_div(n_, 2)), tree_(two_halves(n_, split_, leaf_size)), table_(2 * n_ + 1) {
  const Index period = n_ + 1;
  for (Index m = 1; 2 * m < period; ++m) {
    const double value = exact_sine(period - 2 * m, 2 * period) / (exact_sine(m, period) * static_cast<double>(period));
    table_[n_ + m] = table_[n_ - (period - m)] = value;
    table_[n_ - m] = table_[n_ + (period - m)] = -value;
  }
  const Matrix<Complex> sums = trigonometric_sums(column, period, 2 * period);
  transform_.fast = FastTransform::kSine;
  for (Index stored = 0; stored < n_; ++stored) {
    const Index j = stored < split_ ? 2 * stored : 2 * (stored - split_) + 1;
    const Complex sum = sums(j + 1, 0);
    transform_.permutation.push_back(static_cast<Slot>(j));
    sums_.push_back(sum.imag());
    diagonal_.push_back(column[0] + 2 * (sum.real() - table_[n_ + j + 1] * sum.imag()));
  }
  largest_sum_ = largest_magnitude(sums_);
}

CauchyLike::CauchyLike(const std::vector<Complex>& column, Index leaf_size)
    : n_(std::ssize(column)), split_(n_), tree_(Tree::balanced(n_, leaf_size)), table_(2 * n_ + 1) {
  for (Index m = 1; m < n_; ++m) {
    table_[n_ + m] = 1 / (exact_sine(m, n_) * static_cast<double>(n_));
    table_[n_ - m] = -table_[n_ + m];
  }
  const Matrix<Complex> sums = trigonometric_sums(column, n_, n_);
  transform_.fast = FastTransform::kFourier;
  for (Index j = 0; j < n_; ++j) {
    transform_.phases.push_back(std::polar(1.0, pi * static_cast<double>(j) / static_cast<double>(n_)));
    sums_.push_back(sums(j, 0).imag());
    diagonal_.push_back(column[0].real() + 2 * sums(j, 0).real());
  }
  largest_sum_ = largest_magnitude(sums_);
}

double CauchyLike::largest_diagonal() const { return largest_magnitude(diagonal_); }

inline CauchyLike::Factors CauchyLike::factors(Index j, Index k) const {
  const double difference = table_[n_ + j - k];
  if (split_ == n_) return {difference, difference};
  const double sum = table_[n_ + j + k + (j < split_ ? 1 : 2 - 2 * split_)];
  return {difference - sum, difference + sum};
}

Matrix<double> CauchyLike::entries(const std::vector<Index>& rows, const std::vector<Index>& cols) const {
  Matrix<double> block(std::ssize(rows), std::ssize(cols));
  for (Index c = 0; c < block.cols(); ++c) {
    for (Index r = 0; r < block.rows(); ++r) {
      const Index j = rows[r];
      const Index k = cols[c];
      if ((j < split_) != (k < split_)) continue;
      const auto [first, second] = factors(j, k);
      // In this form the block is symmetric to the last bit, even where the compiler fuses operations.
      block(r, c) = j == k ? diagonal_[j]
                           : ((sums_[j] - sums_[k]) * (first + second) + (sums_[j] + sums_[k]) * (first - second)) / 2;
    }
  }
  return block;
}

Skeleton CauchyLike::proxies(const TreeNode& node, double accuracy) const {
  Index before = node.begin - (node.begin < split_ ? 0 : split_);
  Index after = (node.begin < split_ ? split_ : n_) - node.end();
  // Under the Fourier transform the rows lie on a circle.
  if (split_ == n_) {
    before = (n_ - node.size) / 2;
    after = n_ - node.size - before;
  }
  Skeleton proxies;
  const auto add = [&](Index row, double weight) {
    proxies.rows.push_back((row + n_) % n_);
    proxies.weights.push_back(weight);
  };
  sample_distances(before, accuracy, [&](Index distance, double weight) { add(node.begin - distance, weight); });
  sample_distances(after, accuracy, [&](Index distance, double weight) { add(node.end() - 1 + distance, weight); });
  return proxies;
}

// s_k need not be smooth in k, but the two factors are. So each proxy gives two samples, which span the columns of
// all the rows near it, whatever their s_k.
Interpolation CauchyLike::interpolate(Index node, const Skeleton& candidates, double tolerance,
                                      const std::vector<std::optional<Skeleton>>& /*deeper*/, Context& context) const {
  const double accuracy = tolerance >= largest_sum_ ? 1 : std::max(kEps, tolerance / largest_sum_);
  const Skeleton outside = proxies(tree_[node], accuracy);
  auto samples = Matrix<double>::uninitialized(2 * std::ssize(outside.rows), std::ssize(candidates.rows));
  for (Index c = 0; c < samples.cols(); ++c) {
    const Index j = candidates.rows[c];
    for (Index p = 0; p < std::ssize(outside.rows); ++p) {
      const auto [first, second] = factors(j, outside.rows[p]);
      samples(2 * p, c) = outside.weights[p] * sums_[j] * first;
      samples(2 * p + 1, c) = outside.weights[p] * largest_sum_ * second;
    }
  }
  return interpolate_columns(samples, candidates.weights, tolerance, context);
}

}  // namespace sdc
