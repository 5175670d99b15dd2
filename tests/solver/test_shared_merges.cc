// The accuracy promise above rank 1, at orders where all threads work inside one merge: from 1024 rows, and in every
// loop of it from about 33,000. No dense Q is formed. Random probes see every eigenpair, and a few are taken whole.
#include <functional>
#include <numbers>

#include "dense/blas.h"
#include "support/reference.h"
#include "support/sanitized.h"
#include "support/wide.h"

namespace sdc::test {
namespace {

constexpr Index kProbes = 6;
constexpr Index kWholeColumns = 3;

// A handle, and the same matrix as a product that owes nothing to the library.
template <class T>
struct Problem {
  HssHandle handle;
  std::function<Matrix<T>(const Matrix<T>&)> times;
};

// band(i - j, j) = A(i, j).
template <class T>
Problem<T> banded(const Matrix<T>& band) {
  const Index n = band.cols();
  const Index kd = band.rows() - 1;
  const auto times = [=](const Matrix<T>& x) {
    Matrix<T> y(n, x.cols());
    for (Index c = 0; c < x.cols(); ++c) {
      for (Index j = 0; j < n; ++j) {
        y(j, c) += band(0, j) * x(j, c);
        for (Index i = j + 1; i < std::min(n, j + kd + 1); ++i) {
          y(i, c) += band(i - j, j) * x(j, c);
          y(j, c) += conjugate(band(i - j, j)) * x(i, c);
        }
      }
    }
    return y;
  };
  return {create(sdc_hss_create_banded, kScalar<T>, 'L', n, kd, band.data(), band.ld(), nullptr), times};
}

template <class T>
Matrix<T> times_q(const EigenHandle& eig, char trans, Matrix<T> x) {
  ok(sdc_apply_Q(eig.get(), trans, kScalar<T>, x.cols(), x.data(), x.ld(), x.data(), x.ld()));
  return x;
}

// With x of random signs, row k of E x has the mean square of row k of E.
template <class T>
double largest_row_rms(const Matrix<T>& a, const Matrix<T>& b) {
  return distance<T>(adjoint<T>(a), adjoint<T>(b)) / std::sqrt(static_cast<double>(a.cols()));
}

template <class T>
void expect_all_pairs_accurate(const Problem<T>& a, const EigenHandle& eig, const std::vector<double>& w, double norm) {
  const Index n = std::ssize(w);
  Random random(7);
  Matrix<T> x(n, kProbes);
  std::generate_n(x.data(), n * kProbes, [&] { return random.sign(); });
  // Row k of Q^H A - W Q^H is the residual of eigenpair k.
  Matrix<T> stretched = times_q(eig, 'C', x);
  for (Index i = 0; i < n * kProbes; ++i) stretched.data()[i] *= w[i % n];
  EXPECT_LE(largest_row_rms(times_q(eig, 'C', a.times(x)), stretched), bound(n) * norm) << "residual";
  EXPECT_LE(largest_row_rms(times_q(eig, 'C', times_q(eig, 'N', x)), x), bound(n)) << "orthogonality";
}

template <class T>
void expect_columns_accurate(const Problem<T>& a, const EigenHandle& eig, const std::vector<double>& w, double norm) {
  const Index n = std::ssize(w);
  Matrix<T> q(n, kWholeColumns);
  Matrix<T> stretched(n, kWholeColumns);
  Matrix<T> units(n, kWholeColumns);
  for (Index c = 0; c < kWholeColumns; ++c) {
    const Index k = c * (n - 1) / (kWholeColumns - 1);
    ok(sdc_eigenvectors(eig.get(), k, 1, kScalar<T>, &q(0, c), n));
    for (Index i = 0; i < n; ++i) stretched(i, c) = w[k] * q(i, c);
    units(k, c) = 1;
  }
  EXPECT_LE(distance<T>(a.times(q), stretched), bound(n) * norm) << "residual of whole columns";
  EXPECT_LE(distance<T>(times_q(eig, 'C', q), units), bound(n)) << "orthogonality of whole columns";
}

// Returns the eigenvalues.
template <class T>
std::vector<double> expect_promise_kept(const Problem<T>& a, Index threads) {
  SCOPED_TRACE(::testing::Message() << "order " << get(a.handle, "n") << ", rank " << get(a.handle, "rank") << ", "
                                    << threads << " threads");
  const EigenHandle eig = solve(a.handle, Settings().text("method", "superdc").integer("threads", threads));
  EXPECT_GT(get(a.handle, "rank"), 1);
  // Roots that deflate leave the threads nothing to share.
  EXPECT_LT(get(eig, "deflated_fraction"), 0.5);
  std::vector<double> w = eigenvalues(eig);
  EXPECT_TRUE(std::ranges::is_sorted(w));
  const double norm = std::max(-w.front(), w.back());
  expect_all_pairs_accurate(a, eig, w, norm);
  expect_columns_accurate(a, eig, w, norm);
  return w;
}

template <class T>
class SharedMerges : public ::testing::Test {};
using Scalars = ::testing::Types<double, Complex>;
TYPED_TEST_SUITE(SharedMerges, Scalars, );

// The square of tridiag(-1, 2, -1), under a diagonal of phases if it is complex.
TYPED_TEST(SharedMerges, MatchTheClosedFormOfABeam) {
  using T = TypeParam;
  const Index n = kIsComplex<T> || kSanitized ? 9001 : 35003;
  Matrix<T> band(3, n);
  for (Index j = 0; j < n; ++j) {
    band(0, j) = j == 0 || j == n - 1 ? 5 : 6;
    band(1, j) = -4;
    band(2, j) = 1;
    if constexpr (kIsComplex<T>) {
      for (const Index k : {1, 2}) band(k, j) *= std::polar(1.0, 0.75 * static_cast<double>(k));
    }
  }
  const std::vector<double> w = expect_promise_kept(banded(band), 2);
  for (Index k = 0; k < n; ++k) {
    const Long root = 2 - 2 * wide::cos(wide_pi() * (k + 1) / (n + 1));
    ASSERT_NEAR(w[k], static_cast<double>(root * root), 16 * bound(n)) << k;
  }
}

// Disorder this weak leaves the eigenvectors spread out. Three threads share the two merges under the top one too.
TYPED_TEST(SharedMerges, SolveWideBands) {
  using T = TypeParam;
  for (const auto& [n, kd, threads] : {std::array<Index, 3>{4300, 3, 3}, {2100, 11, 2}}) {
    if (kSanitized && kd > 3) continue;
    Matrix<T> band = Random(kd).normal_matrix<T>(kd + 1, n);
    for (Index i = 0; i < n * (kd + 1); ++i) band.data()[i] = 1.0 + 0.01 * band.data()[i];
    for (Index j = 0; j < n; ++j) band(0, j) = std::real(band(0, j));
    expect_promise_kept(banded(band), threads);
  }
}

TYPED_TEST(SharedMerges, SolveUpdatesOfEitherSign) {
  using T = TypeParam;
  constexpr Index kOrder = 6000;
  const std::array s{1e-3, -2e-4, 5e-5, -1e-3};
  const Index rank = std::ssize(s);
  const Matrix<double> d = Random(1).normal_matrix<double>(kOrder, 1);
  const Matrix<T> z = Random(2).normal_matrix<T>(kOrder, rank);
  const auto times = [&](const Matrix<T>& x) {
    Matrix<T> weighted = product<T>(z, Op::kAdjoint, x, Op::kNone);
    for (Index i = 0; i < rank * x.cols(); ++i) weighted.data()[i] *= s.at(i % rank);
    Matrix<T> y = product<T>(z, weighted);
    for (Index i = 0; i < kOrder * x.cols(); ++i) y.data()[i] += d(i % kOrder, 0) * x.data()[i];
    return y;
  };
  expect_promise_kept<T>(
      {create(sdc_hss_create_lowrank, kScalar<T>, kOrder, d.data(), rank, z.data(), kOrder, s.data(), nullptr), times},
      3);
}

// Unlike a band's, its bases are dense, and every division changes the couplings below it.
TYPED_TEST(SharedMerges, SolveACompressedMatrix) {
  using T = TypeParam;
  if (kSanitized && kIsComplex<T>) GTEST_SKIP() << "the real case takes the same paths";
  constexpr Index kOrder = 1300;
  std::vector<T> column(kOrder);
  for (Index k = 0; k < kOrder; ++k) {
    const auto r = static_cast<double>(k);
    column[k] = std::exp(-r / 2) + 1e-3 * std::exp(-r / 500) * std::cos(r / 3);
    if constexpr (kIsComplex<T>) column[k] *= std::polar(1.0, r / 4);
  }
  Matrix<T> a(kOrder, kOrder);
  for (Index j = 0; j < kOrder; ++j) {
    for (Index i = 0; i < kOrder; ++i) a(i, j) = i >= j ? column[i - j] : conjugate(column[j - i]);
  }
  expect_promise_kept<T>({create(sdc_hss_create, kScalar<T>, 'L', kOrder, a.data(), a.ld(), nullptr),
                          [&](const Matrix<T>& x) { return product<T>(a, x); }},
                         2);
}

}  // namespace
}  // namespace sdc::test
