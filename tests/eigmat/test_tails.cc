// The tails of tridiagonal matrices' eigenvectors, against closed forms and recurrences in long double.
#include "dense/blas.h"
#include "support/reference.h"
#include "support/sanitized.h"
#include "support/simd_targets.h"
#include "support/wide.h"

namespace sdc::test {
namespace {

// The relative error of an entry in a tail, and the least entry that must have no more.
constexpr double kTailError = 1e-10;
constexpr double kLeastEntry = 1e-290;

struct Tridiagonal {
  std::vector<double> d, e;

  Index order() const { return std::ssize(d); }
  HssHandle handle() const { return create(sdc_hss_create_tridiagonal, SDC_F64, order(), d.data(), e.data(), nullptr); }
  Matrix<double> dense() const {
    Matrix<double> a(order(), order());
    for (Index i = 0; i < order(); ++i) {
      a(i, i) = d[i];
      if (i > 0) a(i, i - 1) = a(i - 1, i) = e[i - 1];
    }
    return a;
  }
};

// e(i) couples rows i - 1 and i.
template <class Diagonal, class Coupling>
Tridiagonal tridiagonal(Index n, const Diagonal& d, const Coupling& e) {
  Tridiagonal t;
  for (Index i = 0; i < n; ++i) {
    t.d.push_back(d(static_cast<double>(i)));
    if (i > 0) t.e.push_back(e(static_cast<double>(i)));
  }
  return t;
}

double zero(double /*i*/) { return 0; }
Tridiagonal laguerre(Index n) {
  return tridiagonal(
      n, [](double i) { return 2 * i + 1; }, std::identity());
}
Tridiagonal hermite(Index n) {
  return tridiagonal(n, zero, [](double i) { return std::sqrt(i / 2); });
}
Tridiagonal clement(Index n) {
  return tridiagonal(n, zero, [&](double i) { return std::sqrt(i * (static_cast<double>(n) - i)); });
}
// For the weight (1 - x)^30 (1 + x)^5.
Tridiagonal jacobi(Index n) {
  const auto s = [](double i) { return 2 * i + 35; };
  return tridiagonal(
      n, [&](double i) { return (25 - 900) / (s(i) * (s(i) + 2)); },
      [&](double i) { return 2 / s(i) * std::sqrt(i * (i + 30) * (i + 5) * (i + 35) / (s(i) * s(i) - 1)); });
}
Tridiagonal oscillator(Index n) {
  const double h = 80 / static_cast<double>(n);
  return tridiagonal(
      n, [&](double i) { return 2 / (h * h) + abs2(i * h - 40); }, [&](double) { return -1 / (h * h); });
}

// The unit eigenvector for the simple eigenvalue near `guess`: recurrences from both ends, joined at a large entry.
std::vector<Long> exact_vector(const Tridiagonal& t, double guess, Index peak) {
  const Index n = t.order();
  std::vector<Long> x(n), ratio(n);
  Long lambda = guess;
  for (int step = 0; step < 3; ++step) {
    // Rows from `end` to the peak. Returns their term in the peak's equation.
    const auto sweep = [&](Index end, Index inward) {
      Long term = 0;
      for (Index i = end; i != peak; i += inward) {
        const Long coupling = t.e[std::min(i, i + inward)];
        const Long pivot = lambda - t.d[i] - term;
        ratio[i] = coupling / (pivot != 0 ? pivot : Long(1e-100));
        term = coupling * ratio[i];
      }
      for (Index i = peak; i != end; i -= inward) x[i - inward] = x[i] * ratio[i - inward];
      return term;
    };
    x[peak] = 1;
    const Long residual = t.d[peak] - lambda + sweep(0, 1) + sweep(n - 1, -1);
    Long squares = 0;
    for (const Long& entry : x) squares += entry * entry;
    lambda += residual / squares;
    for (Long& entry : x) entry /= wide::sqrt(squares);
  }
  return x;
}

template <class T>
Matrix<T> block_of(const EigenHandle& eig, Index first_row, Index rows, Index first, Index count) {
  Matrix<T> q(rows, count);
  ok(sdc_eigenvector_block(eig.get(), first_row, rows, first, count, kScalar<T>, q.data(), rows));
  return q;
}
template <class T = double>
Matrix<T> columns_of(const EigenHandle& eig) {
  return block_of<T>(eig, 0, static_cast<Index>(get(eig, "n")), 0, static_cast<Index>(get(eig, "count")));
}

// Of the moduli in both tails of every so many columns. A node is judged on the scale of the next entry.
template <class T>
double tail_error(const Tridiagonal& t, const std::vector<double>& w, const Matrix<T>& q) {
  const Index n = t.order();
  Long worst = 0;
  Index tiny = 0;
  for (Index k = 0; k < q.cols(); k += 1 + q.cols() / 50) {
    const T* column = &q(0, k);
    const auto is_smaller = [](T a, T b) { return abs2(a) < abs2(b); };
    const std::vector<Long> x = exact_vector(t, w[k], std::max_element(column, column + n, is_smaller) - column);
    for (const Index inward : {1, -1}) {
      for (Index i = inward > 0 ? 0 : n - 1; wide::abs(x[i]) < 1e-4; i += inward) {
        const Long scale = std::max<Long>({wide::abs(x[i]), wide::abs(x[i + inward]) / 100, kLeastEntry});
        const Long error = wide::abs(std::abs(column[i]) - wide::abs(x[i])) / scale;
        if (!(error <= worst)) worst = wide::isnan(error) ? Long(1) : error;
        tiny += wide::abs(x[i]) < 1e-20 ? 1 : 0;
      }
    }
  }
  EXPECT_GT(tiny, 0);
  return static_cast<double>(worst);
}
template <class T = double>
double tail_error(const Tridiagonal& t, const EigenHandle& eig) {
  return tail_error(t, eigenvalues(eig), columns_of<T>(eig));
}

::testing::AssertionResult keeps_promise(const Tridiagonal& t, const std::vector<double>& w, const Matrix<double>& q) {
  Matrix<double> scaled = q;
  for (Index i = 0; i < q.rows() * q.cols(); ++i) scaled.data()[i] *= w[i / q.rows()];
  const double residual = distance<double>(product<double>(t.dense(), q), scaled) / std::max(-w.front(), w.back());
  const double overlap = distance<double>(product<double>(adjoint<double>(q), q), Matrix<double>::identity(q.cols()));
  if (residual <= bound(q.rows()) && overlap <= bound(q.rows())) return ::testing::AssertionSuccess();
  return ::testing::AssertionFailure() << "residual " << residual << ", orthogonality " << overlap;
}

TEST(Tails, ClassicalMatricesByEveryMethod) {
  for (const Tridiagonal& t : {laguerre(201), hermite(201), clement(201), jacobi(201)}) {
    for (const std::string method : {"auto", "superdc", "arrowhead", "lapack", "slice", "spectral"}) {
      SCOPED_TRACE(method + ", e[0] = " + std::to_string(t.e[0]));
      const Settings settings = Settings().text("method", method.c_str());
      const EigenHandle eig = solve(t.handle(), settings);
      const double allowed = method == "spectral" ? 1e-6 : kTailError;
      EXPECT_LE(tail_error(t, eig), allowed);
      EXPECT_LE(tail_error(t, solve_range(t.handle(), 160, 41, settings)), allowed);
      if (method == "spectral") continue;
      EXPECT_TRUE(keeps_promise(t, eigenvalues(eig), columns_of(eig)));
      EXPECT_LE(tail_error(t, saved_and_loaded(eig)), kTailError);
    }
  }
}

// The first row of Clement's matrix holds the square roots of a binomial distribution.
TEST(Tails, ClementsEndRowsAloneAreBinomial) {
  for (const Index n : {300, 2100}) {
    const EigenHandle eig = solve(clement(n).handle());
    for (const Index row : {Index{0}, n - 1}) {
      const Matrix<double> q = block_of<double>(eig, row, 1, 0, n);
      Long weight = wide::ldexp(Long(1), static_cast<int>(1 - n));
      for (Index k = 0; k < n; ++k) {
        const auto entry = static_cast<double>(wide::sqrt(weight));
        ASSERT_NEAR(std::abs(q(0, k)), entry, kTailError * std::max(entry, kLeastEntry)) << n << ", " << k;
        weight *= static_cast<Long>(n - 1 - k) / static_cast<Long>(k + 1);
      }
    }
  }
}

// Rows that are recovered from the band, tails that underflow, and an end row that is formed without the others.
TEST(Tails, LaguerresRuleAtALargeOrder) {
  constexpr Index kN = 1500;
  const Tridiagonal t = laguerre(kN);
  std::vector<Complex> e;
  for (const double coupling : t.e) e.push_back(std::polar(coupling, coupling));
  const EigenHandle eig =
      solve(create(sdc_hss_create_tridiagonal, SDC_C128, kN, t.d.data(), e.data(), Settings().integer("threads", 2)));
  const std::vector<double> w = eigenvalues(eig);
  const Matrix<Complex> q = columns_of<Complex>(eig);
  EXPECT_LE(tail_error(t, w, q), kTailError);
  const Matrix<Complex> first = block_of<Complex>(eig, 0, 1, 0, kN);
  Long integral = 0;
  for (Index k = 0; k < kN; ++k) integral += wide::pow(std::abs(first(0, k)) * wide::exp(Long(0.375) * w[k]), 2);
  EXPECT_NEAR(static_cast<double>(integral), 4, kTailError);
  for (const Index row : {Index{0}, kN - 1}) {
    EXPECT_LE(distance<Complex>(block_of<Complex>(eig, row, 1, 0, kN), q.view().row_range(row, 1)), bound(kN) / 4);
  }
}

// A few columns have their anchors far from the first row.
TEST(Tails, JacobisFirstRowAlone) {
  constexpr Index kN = 1500;
  const Tridiagonal t = jacobi(kN);
  const EigenHandle eig = solve(t.handle());
  Matrix<double> q = columns_of(eig);
  copy(block_of<double>(eig, 0, 1, 0, kN).view(), q.view().row_range(0, 1));
  const std::vector<double> w = eigenvalues(eig);
  EXPECT_LE(tail_error(t, {w.end() - 49, w.end()}, Matrix<double>(q.view().col_range(kN - 49, 49))), 1e-9);
}

TEST(Tails, LongTailsOfAFewStatesOnEveryTarget) {
  const Tridiagonal t = oscillator(5000);
  on_every_target([&] {
    for (const Index count : {1, 23}) EXPECT_LE(tail_error(t, solve_range(t.handle(), 0, count)), 1e-9);
  });
  const EigenHandle whole = solve(t.handle());
  EXPECT_LE(tail_error(t, eigenvalues(whole), block_of<double>(whole, 0, t.order(), 0, 1)), 1e-9);
}

TEST(Tails, LocalisedStatesBySlicing) {
  Random random(2);
  const Matrix<double> entries = random.normal_matrix<double>(300, 2);
  const Tridiagonal t{{&entries(0, 0), &entries(0, 1)}, {&entries(0, 1), &entries(299, 1)}};
  EXPECT_LE(tail_error(t, solve(t.handle(), Settings().text("method", "slice"))), 1e-9);
}

TEST(Tails, HoweverTheMatrixIsGiven) {
  constexpr Index kN = 120;
  const Tridiagonal t = laguerre(kN);
  const Matrix<double> a = t.dense();
  EXPECT_LE(tail_error(t, solve(create_band(a, 3))), kTailError);
  EXPECT_LE(tail_error<Complex>(t, solve(create(sdc_hss_create, SDC_F64, 'L', kN, a.data(), kN, nullptr))), kTailError);

  const auto shuffled = [](Index i) { return i * 49 % kN; };
  std::vector<int64_t> rows, cols;
  std::vector<double> values;
  for (Index i = 0; i < kN; ++i) {
    for (Index j = std::max<Index>(0, i - 1); j < std::min(kN, i + 2); ++j) {
      rows.push_back(shuffled(i));
      cols.push_back(shuffled(j));
      values.push_back(a(i, j));
    }
  }
  const EigenHandle eig = solve(create(sdc_hss_create_sparse, SDC_F64, 'F', kN, std::ssize(values), rows.data(),
                                       cols.data(), values.data(), nullptr));
  Matrix<double> q(kN, kN);
  for (Index i = 0; i < kN; ++i) copy(block_of<double>(eig, shuffled(i), 1, 0, kN).view(), q.view().row_range(i, 1));
  EXPECT_LE(tail_error(t, eigenvalues(eig), q), kTailError);

  for (const int exponent : {-800, 1000}) {
    Tridiagonal scaled = t;
    for (auto* part : {&scaled.d, &scaled.e}) std::ranges::transform(*part, part->begin(), PowerOfTwo(exponent));
    EXPECT_LE(tail_error(t, eigenvalues(eig), columns_of(solve(scaled.handle()))), kTailError);
  }
}

TEST(Tails, StopAtAZeroCoupling) {
  Tridiagonal t = laguerre(150);
  t.e[89] = 0;
  EXPECT_LE(tail_error(t, solve(t.handle())), kTailError);
}

// Copies of Wilkinson's matrix have eigenvalues at every distance, and vectors that are mixtures.
Tridiagonal glued_wilkinson(Index copies, double glue) {
  return tridiagonal(
      21 * copies, [](double i) { return std::abs(std::fmod(i, 21) - 10); },
      [&](double i) { return std::fmod(i, 21) == 0 ? glue : 1; });
}

void expect_promise_whole_and_by_columns(const Tridiagonal& t, const char* method) {
  const Index n = t.order();
  const EigenHandle eig = solve(t.handle(), Settings().text("method", method));
  Matrix<double> q = columns_of(eig);
  EXPECT_TRUE(keeps_promise(t, eigenvalues(eig), q)) << method << ", glue " << t.e[20];
  for (Index k = 0; k < n; ++k) copy(block_of<double>(eig, 0, n, k, 1).view(), q.view().col_range(k, 1));
  EXPECT_TRUE(keeps_promise(t, eigenvalues(eig), q)) << method << " by columns, glue " << t.e[20];
}

TEST(Tails, ClustersKeepThePromise) {
  Random random(1);
  for (const char* method : {"arrowhead", "lapack"}) {
    for (const double glue : {0.0, 1e-200, 1e-14, 1e-8, 1e-4, 1.0}) {
      expect_promise_whole_and_by_columns(glued_wilkinson(10, glue), method);
    }
    const auto weak_or_strong = [&](double) { return random.sign() > 0 ? 1 : 1e-3; };
    expect_promise_whole_and_by_columns(tridiagonal(210, zero, weak_or_strong), method);
  }
  // Here many columns would change in one direction.
  if (!kSanitized) expect_promise_whole_and_by_columns(glued_wilkinson(50, 1e4), "arrowhead");
}

}  // namespace
}  // namespace sdc::test
