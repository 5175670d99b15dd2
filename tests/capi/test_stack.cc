// sdc_eig_stack, against LAPACK and closed forms.
#include <thread>

#include "dense/blas.h"
#include "support/reference.h"

namespace sdc::test {
namespace {

// Matrices side by side, with a spare row and a spare column each. Whatever must not be touched is NaN.
template <class T>
struct PaddedStack {
  PaddedStack(Index order, Index matrices) : n(order), count(matrices), all(n + 1, (n + 1) * count), w(n * count) {
    fill(all.view(), NAN);
  }
  View<T> operator[](Index k) { return all.view().block(0, k * (n + 1), n, n); }
  void set(Index k, const Matrix<T>& a, char uplo = 'F') {
    for (Index j = 0; j < n; ++j) {
      for (Index i = uplo == 'L' ? j : 0; i < (uplo == 'U' ? j + 1 : n); ++i) (*this)[k](i, j) = a(i, j);
    }
  }
  sdc_status solve(char uplo, const sdc_options* opts, T* v) {
    const Index stride = (n + 1) * (n + 1);
    return sdc_eig_stack(kScalar<T>, uplo, n, count, all.data(), n + 1, stride, opts, w.data(), v, n + 1, stride);
  }

  Index n, count;
  Matrix<T> all;
  std::vector<double> w;
};

template <class T>
PaddedStack<T> random_stack(Index n, Index count, char uplo = 'F') {
  PaddedStack<T> stack(n, count);
  for (Index k = 0; k < count; ++k) stack.set(k, random_band<T>(n, 1 + k % n, k), uplo);
  return stack;
}

double last(const char* key) {
  double value = 0;
  ok(sdc_last_statistic(key, &value));
  return value;
}

template <class T>
void check_stack(Index n, Index count, char uplo, const char* method) {
  SCOPED_TRACE(n);
  const Settings settings = Settings().integer("threads", 3).text("method", method);
  PaddedStack<T> stack = random_stack<T>(n, count, uplo);
  ok(stack.solve(uplo, settings, nullptr));
  const std::vector<double> alone = stack.w;
  ok(stack.solve(uplo, settings, stack.all.data()));
  double norm = 0;
  for (Index k = 0; k < count; ++k) {
    const Matrix<T> a = random_band<T>(n, 1 + k % n, k);
    const std::vector<double> expected = lapack_eigenvalues(a);
    norm = std::max(-expected.front(), expected.back());
    Matrix<T> scaled(stack[k]);
    for (Index j = 0; j < n; ++j) {
      ASSERT_NEAR(alone[k * n + j], expected[j], bound(n) * norm);
      for (Index i = 0; i < n; ++i) scaled(i, j) *= stack.w[k * n + j];
      ASSERT_FALSE(is_finite(stack.all(n, k * (n + 1) + j)) || is_finite(stack.all(j, k * (n + 1) + n)));
    }
    ASSERT_LE(distance<T>(product<T>(a, stack[k]), scaled), bound(n) * norm);
    ASSERT_LE(distance<T>(product<T>(stack[k], Op::kAdjoint, stack[k], Op::kNone), Matrix<T>::identity(n)), bound(n));
  }
  EXPECT_NEAR(last("error_bound") / (bound(n) * norm), 1, 0.1);
  EXPECT_EQ(last("count"), n);
}

TEST(Stack, KeepsThePromiseAtAnyOrderInEachTriangle) {
  for (const char uplo : {'L', 'U', 'F'}) {
    for (const Index n : {1, 2, 3, 10, 64, 65}) {
      check_stack<double>(n, n < 64 ? 60 : 4, uplo, "auto");
      check_stack<Complex>(n, n < 64 ? 60 : 4, uplo, "auto");
    }
  }
  check_stack<double>(390, 2, 'L', "auto");
  check_stack<double>(10, 30, 'L', "superdc");
  EXPECT_EQ(last("method"), 1);
}

TEST(Stack, HasTheSameBitsOnAnyNumberOfThreads) {
  for (const Index n : {5, 70}) {
    std::array stacks{random_stack<double>(n, 2000 / n / 4), random_stack<double>(n, 2000 / n / 4)};
    ok(stacks[0].solve('F', Settings().integer("threads", 1), stacks[0].all.data()));
    ok(stacks[1].solve('F', Settings().integer("threads", 4), stacks[1].all.data()));
    EXPECT_EQ(stacks[0].w, stacks[1].w);
    for (Index k = 0; k < stacks[0].count; ++k) EXPECT_EQ(distance<double>(stacks[0][k], stacks[1][k]), 0);
  }
}

TEST(Stack, GivesSparseMatricesTheirSmallEigenvaluesAndTails) {
  constexpr Index kOrder = 8;
  constexpr double kShift = 0x1p-48;
  PaddedStack<double> stack(kOrder, 2);
  // A ring's Laplacian has the eigenvalue 0.
  Matrix<double> ring(kOrder, kOrder);
  Matrix<double> weak(kOrder, kOrder);
  for (Index i = 0; i < kOrder; ++i) {
    ring(i, i) = 2 + kShift;
    ring(i, (i + 1) % kOrder) = ring((i + 1) % kOrder, i) = -1;
    weak(i, i) = as_real(i + 1);
    if (i > 0) weak(i, i - 1) = weak(i - 1, i) = 1e-10;
  }
  stack.set(0, ring);
  stack.set(1, weak);
  ok(stack.solve('F', nullptr, stack.all.data()));
  EXPECT_NEAR(stack.w[0] / kShift, 1, 1e-9);
  // To first order each entry is the coupling over the gap, times the one before.
  EXPECT_NEAR(std::abs(stack[1](kOrder - 1, 0)) / (1e-70 / 5040), 1, 1e-9);
  EXPECT_STREQ(sdc_last_warning(), "");
}

TEST(Stack, GivesOrderTwoEveryDigitAtAnyScale) {
  // Nearly singular, graded, of rank one, with a tie, zero, and with a determinant that underflows.
  std::array<double, 24> a{1, 1, 0, 1 + kEps, 1e200, 1e50, 0, 3e-30, 1e-300, 2e-300, 0, 4e-300,
                           5, 0, 0, 5,        0,     0,    0, 0,     1e-260, 0,      0, 1};
  const std::array<double, 12> expected{kEps / 2, 2, 3e-30, 1e200, 0, 5e-300, 5, 5, 0, 0, 1e-260, 1};
  std::array<double, 12> w{};
  ok(sdc_eig_stack(SDC_F64, 'L', 2, 6, a.data(), 2, 4, nullptr, w.data(), a.data(), 2, 4));
  for (Index i = 0; i < 12; ++i) EXPECT_NEAR(w[i], expected[i], 4 * kEps * expected[i]) << i;
  EXPECT_NEAR(a[4] / a[5] / -1e-150, 1, 4 * kEps);
  for (Index i = 0; i < 24; i += 4) EXPECT_NEAR(std::abs(a[i] * a[i + 3] - a[i + 1] * a[i + 2]), 1, 4 * kEps) << i;
}

TEST(Stack, WarnsOfTheFirstGradedMatrix) {
  PaddedStack<double> stack = random_stack<double>(6, 300);
  Matrix<double> walled = random_band<double>(6, 6, 1);
  walled(2, 2) = 1e30;
  for (const Index k : {100, 200, 299}) stack.set(k, walled);
  ok(stack.solve('F', Settings().integer("threads", 3), nullptr));
  const std::string warning = sdc_last_warning();
  EXPECT_TRUE(warning.starts_with("matrix 100: ") && warning.ends_with("2 have a warning too")) << warning;
  EXPECT_EQ(last("unresolved"), 5);
}

TEST(Stack, NamesTheFirstMatrixAndEntryAtFault) {
  const Settings settings = Settings().integer("threads", 3);
  PaddedStack<Complex> stack = random_stack<Complex>(4, 600);
  for (Index k = 255; k < stack.count; ++k) stack[k](1, 3) = NAN;
  ok(stack.solve('L', settings, nullptr));
  EXPECT_TRUE(refused(stack.solve('U', settings, nullptr), SDC_ERR_NOT_FINITE, "matrix 255: a(1, 3)"));
  EXPECT_TRUE(refused(stack.solve('F', settings, nullptr), SDC_ERR_NOT_FINITE, "matrix 255: a(1, 3)"));
  stack[20](2, 0) += 1e-9;
  EXPECT_TRUE(refused(stack.solve('F', settings, nullptr), SDC_ERR_NOT_SYMMETRIC, "matrix 20: a("));
  stack[9](1, 1) += Complex(0, 1);
  EXPECT_TRUE(refused(stack.solve('F', settings, nullptr), SDC_ERR_NOT_SYMMETRIC, "matrix 9: a(1, 1) is not real"));
  fill(stack[7], 1e308);
  EXPECT_TRUE(refused(stack.solve('L', settings, nullptr), SDC_ERR_NOT_FINITE, "matrix 7: eigenvalue 3"));
  EXPECT_THROW(last("n"), std::exception);
}

TEST(Stack, ChecksItsArguments) {
  std::array<double, 16> a{2, 1, 1, 2};
  std::array<double, 4> w{};
  const auto call = [&](Index count, Index stride_a, double* v, Index stride_v) {
    return sdc_eig_stack(SDC_F64, 'l', 2, count, a.data(), 2, stride_a, nullptr, w.data(), v, 2, stride_v);
  };
  ok(call(2, 0, &a[4], 4));
  EXPECT_NEAR(w[3], 3, bound(2));
  EXPECT_TRUE(refused(call(-1, 4, nullptr, 0), SDC_ERR_ARGUMENT, "count"));
  EXPECT_TRUE(refused(call(2, -4, nullptr, 0), SDC_ERR_ARGUMENT, "stride_a"));
  EXPECT_TRUE(refused(call(2, INT64_MAX, nullptr, 0), SDC_ERR_ARGUMENT, "stride_a"));
  EXPECT_TRUE(refused(call(2, 4, &a[8], 3), SDC_ERR_ARGUMENT, "stride_v"));
  EXPECT_TRUE(refused(call(2, 4, &a[4], 4), SDC_ERR_ARGUMENT, "overlaps"));
  EXPECT_TRUE(refused(call(2, 0, a.data(), 4), SDC_ERR_ARGUMENT, "overlaps"));
  EXPECT_TRUE(refused(sdc_eig_stack(SDC_F64, 'L', 2, 1, a.data(), 2, 4, nullptr, nullptr, nullptr, 0, 0),
                      SDC_ERR_ARGUMENT, "w is NULL"));
  ok(sdc_eig_stack(SDC_F64, 'L', 0, 5, nullptr, 0, 0, nullptr, nullptr, nullptr, 0, 0));
  ok(sdc_eig_stack(SDC_C128, 'L', 5, 0, nullptr, 5, 25, nullptr, nullptr, nullptr, 0, 0));
}

TEST(Stack, ReportsOnTheCallingThreadAndCanBeCancelled) {
  struct Watch {
    double stop_at;
    std::vector<double> fractions{};
    std::thread::id caller = std::this_thread::get_id();
  };
  const auto report = [](void* user, const char* /*stage*/, double fraction) -> int32_t {
    auto& watch = *static_cast<Watch*>(user);
    EXPECT_EQ(std::this_thread::get_id(), watch.caller);
    watch.fractions.push_back(fraction);
    return fraction >= watch.stop_at ? 1 : 0;
  };
  for (const Index n : {20, 70}) {
    PaddedStack<double> stack = random_stack<double>(n, 1000 / n);
    Watch whole{2};
    Settings settings = Settings().integer("threads", 3);
    ok(sdc_options_set_progress(settings, report, &whole));
    ok(stack.solve('F', settings, nullptr));
    EXPECT_TRUE(std::ranges::is_sorted(whole.fractions) && std::ranges::count(whole.fractions, 1) == 1);
    Watch half{0.5};
    ok(sdc_options_set_progress(settings.integer("threads", 1), report, &half));
    EXPECT_TRUE(refused(stack.solve('F', settings, nullptr), SDC_ERR_CANCELLED, "sdc_eig_stack: cancelled"));
    EXPECT_LT(half.fractions.back(), 0.7);
  }
}

}  // namespace
}  // namespace sdc::test
