// Compression is an adaptive randomised range finder made of matrix products alone: at the ranks met here,
// Householder QR and the SVD of the core run several times slower.
#include "hodlr/low_rank.h"

#include <bit>

#include "dense/concatenate.h"
#include "dense/random.h"
#include "dense/triangular.h"

namespace sdc::hodlr {
namespace {

constexpr double kNegligibleShare = 0.02;
constexpr double kRoundingError = 8 * kEps;
// How far below its largest column a Gram matrix still tells directions apart.
constexpr double kGramResolution = 1e-6;
// The search ends when this many samples add nothing.
constexpr Index kSpareSamples = 4;
constexpr Index kFirstSamples = 20;
constexpr Index kMostSamples = 40;

// Uniform entries with mean square 1, so a sample's length estimates the block's Frobenius norm.
template <class T>
Matrix<T> test_vectors(Index rows, Index cols, Random& random) {
  auto omega = Matrix<T>::uninitialized(rows, cols);
  auto* parts = reinterpret_cast<double*>(omega.data());
  const double unit = std::sqrt(3.0 / kParts<T>) * 0x1p-63;
  for (Index i = 0; i < rows * cols * kParts<T>; ++i) parts[i] = unit * static_cast<std::int64_t>(random.bits());
  return omega;
}

template <class T>
void project_out(const Matrix<T>& basis, Matrix<T>& y, int threads) {
  if (basis.empty()) return;
  add_tall_product<T>(-1, basis, tall_product<T>(basis, Op::kAdjoint, y, threads), y.view(), threads);
}

// Cholesky QR of the columns of y that stand out from each other by more than `threshold`. Returns the least pivot.
template <class T>
double orthonormalize(Matrix<T>& y, double threshold, Index most, int threads) {
  const DenseCholesky<T> gram = pivoted_cholesky(tall_product<T>(y, Op::kAdjoint, y, threads), threshold);
  const Index kept = std::min(gram.r.rows(), most);
  // A product with the inverse, which is faster than a solve. The second pass mends its larger error.
  Matrix<T> inverse = Matrix<T>::identity(kept);
  divide_left<T>(gram.r.view().block(0, 0, kept, kept), Op::kNone, inverse.view());
  Matrix<T> mixing(y.cols(), kept);
  for (Index j = 0; j < kept; ++j) {
    for (Index i = 0; i <= j; ++i) mixing(gram.pivots[i], j) = inverse(i, j);
  }
  y = tall_product<T>(y, Op::kNone, mixing, threads);
  return kept > 0 ? std::real(gram.r(kept - 1, kept - 1)) : 0;
}

template <class T>
double longest_column(const Matrix<T>& y) {
  double longest = 0;
  for (Index j = 0; j < y.cols(); ++j) longest = std::max(longest, column_norm<T>(y, j));
  return longest;
}

// Enough samples to reach the threshold, if `found` more directions always take the residual from `first` to `last`.
Index samples_to_reach(double threshold, double first, double last, Index found) {
  const double needed = found * std::log(last / threshold) / std::max(std::log(first / last), 1e-3);
  return round_up(static_cast<Index>(std::clamp(needed + kSpareSamples + 1, 8.0, 1.0 * kMostSamples)), 4);
}

}  // namespace

template <class T>
LowRank<T> join(const std::vector<Term<T>>& terms, const Arithmetic& arithmetic) {
  std::vector<Term<T>> columns;
  for (const Term<T>& term : terms) {
    for (Index j = 0; j < term.u.cols; ++j) {
      const double size = std::abs(term.weight) * column_norm<T>(term.u, j) * column_norm<T>(term.v, j);
      if (size <= kNegligibleShare * arithmetic.tolerance) continue;
      columns.push_back({term.u.col_range(j, 1), term.v.col_range(j, 1), term.weight});
    }
  }
  const Index rank = std::ssize(columns);
  LowRank<T> sum{Matrix<T>::uninitialized(terms[0].u.rows, rank), Matrix<T>::uninitialized(terms[0].v.rows, rank)};
  for (Index j = 0; j < rank; ++j) {
    copy<T>(columns[j].u, sum.u.view().col_range(j, 1));
    copy<T>(columns[j].v, sum.v.view().col_range(j, 1));
    if (columns[j].weight != 1) scale(sum.v.view().col_range(j, 1), columns[j].weight);
  }
  return sum;
}

template <class T>
LowRank<T> multiply(const Term<T>& a, const Term<T>& b, int threads) {
  if (a.u.cols < b.u.cols) {
    LowRank<T> reversed = multiply(b.adjoint(), a.adjoint(), threads);
    return {std::move(reversed.v), std::move(reversed.u)};
  }
  Matrix<T> core = tall_product<T>(a.v, Op::kAdjoint, b.u, threads);
  scale(core.view(), a.weight * b.weight);
  return {tall_product<T>(a.u, Op::kNone, core, threads), Matrix<T>(b.v)};
}

template <class T>
LowRank<T> compress(const SampledBlock<T>& block, const Arithmetic& arithmetic) {
  const int threads = arithmetic.threads();
  const Index most = std::min({block.rows, block.cols, block.rank_bound});
  Random random(Random(block.stream).bits() ^ arithmetic.seed());
  double threshold = std::max(arithmetic.tolerance, kRoundingError * block.magnitude);
  Matrix<T> basis(block.rows, 0);
  for (Index samples = kFirstSamples; basis.cols() < most;) {
    arithmetic.context->advance();
    const Index room = most - basis.cols();
    samples = std::min(samples, room + kSpareSamples);
    Matrix<T> y = block.times(Op::kNone, test_vectors<T>(block.cols, samples, random));
    project_out(basis, y, threads);
    const double first = longest_column(y);
    if (basis.empty()) threshold = std::max(threshold, kRoundingError * first);
    if (first <= threshold) break;
    const double resolved = std::max(threshold, kGramResolution * first);
    const double last = orthonormalize(y, resolved, room, threads);
    project_out(basis, y, threads);
    orthonormalize(y, 0.5, room, threads);
    if (y.empty()) break;
    basis = side_by_side<T>(basis, y);
    if (resolved == threshold && y.cols() + kSpareSamples <= samples) break;
    samples = samples_to_reach(threshold, first, last, y.cols());
  }
  if (basis.empty()) return LowRank<T>::zero(block.rows, block.cols);
  flush_tiny(basis.view());
  Matrix<T> v = block.times(Op::kAdjoint, basis);
  flush_tiny(v.view());
  return {std::move(basis), std::move(v)};
}

template <class T>
LowRank<T> recompress(const LowRank<T>& block, const Arithmetic& arithmetic) {
  double squares = 0;
  for (Index j = 0; j < block.rank(); ++j) squares += abs2(column_norm<T>(block.u, j) * column_norm<T>(block.v, j));
  const auto times = [&](Op op, View<const T> x) {
    const Term<T> term = op == Op::kNone ? block.term() : block.term().adjoint();
    const int threads = arithmetic.threads();
    return tall_product<T>(term.u, Op::kNone, tall_product<T>(term.v, Op::kAdjoint, x, threads), threads);
  };
  const auto stream = std::bit_cast<std::uint64_t>(squares);
  return compress<T>({block.u.rows(), block.v.rows(), block.rank(), std::sqrt(squares), stream, times}, arithmetic);
}

template LowRank<double> join(const std::vector<Term<double>>&, const Arithmetic&);
template LowRank<Complex> join(const std::vector<Term<Complex>>&, const Arithmetic&);
template LowRank<double> multiply(const Term<double>&, const Term<double>&, int);
template LowRank<Complex> multiply(const Term<Complex>&, const Term<Complex>&, int);
template LowRank<double> compress(const SampledBlock<double>&, const Arithmetic&);
template LowRank<Complex> compress(const SampledBlock<Complex>&, const Arithmetic&);
template LowRank<double> recompress(const LowRank<double>&, const Arithmetic&);
template LowRank<Complex> recompress(const LowRank<Complex>&, const Arithmetic&);

}  // namespace sdc::hodlr
