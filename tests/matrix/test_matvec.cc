// The constructor from products.
#include <thread>

#include "matrix/faithful.h"

namespace sdc::test {
namespace {

template <class T>
class Matvec : public ::testing::Test {};
TYPED_TEST_SUITE(Matvec, Scalars);

// A dense matrix behind both callbacks.
template <class T>
struct Operator {
  static int32_t times(void* user, Index nrhs, const void* x, Index ldx, void* y, Index ldy) {
    auto& self = *static_cast<Operator*>(user);
    EXPECT_EQ(std::this_thread::get_id(), self.caller);
    const Index n = self.a.rows();
    const View<T> out{static_cast<T*>(y), n, nrhs, ldy};
    gemm<T>(1, self.a, Op::kNone, {static_cast<const T*>(x), n, nrhs, ldx}, Op::kNone, 0, out);
    for (Index j = 0; j < nrhs && self.noise != 0; ++j) {
      for (Index i = 0; i < n; ++i) out(i, j) *= 1 + self.noise * self.random.normal();
    }
    self.products += nrhs;
    return self.products > self.fail_after ? 7 : 0;
  }
  static int32_t read(void* user, Index nrows, const Index* rows, Index ncols, const Index* cols, void* block,
                      Index ldb) {
    auto& self = *static_cast<Operator*>(user);
    EXPECT_EQ(std::this_thread::get_id(), self.caller);
    for (Index j = 0; j < ncols; ++j) {
      for (Index i = 0; i < nrows; ++i) {
        static_cast<T*>(block)[i + j * ldb] = self.entry_factor * self.a(rows[i], cols[j]);
      }
    }
    self.entries += nrows * ncols;
    return self.entries > self.fail_after * self.a.rows() ? 8 : 0;
  }

  sdc_status call(bool with_entries, const sdc_options* opts, sdc_hss** out) {
    products = entries = 0;
    return sdc_hss_create_matvec(kScalar<T>, a.rows(), times, with_entries ? read : nullptr, this, opts, out);
  }
  HssHandle make(bool with_entries, const sdc_options* opts = nullptr) {
    return create([&](sdc_hss** out) { return call(with_entries, opts, out); });
  }

  Matrix<T> a;
  double noise = 0;
  double entry_factor = 1;
  Index fail_after = kMaxOrder;
  Index products = 0;
  Index entries = 0;
  Random random{1};
  std::thread::id caller = std::this_thread::get_id();
};

template <class T>
Matrix<T> smooth_kernel(Index n, double scale = 1) {
  Matrix<T> a(n, n);
  for (Index j = 0; j < n; ++j) {
    for (Index i = 0; i < n; ++i) {
      const double r = static_cast<double>(i - j) / 40;
      a(i, j) = scale / (1 + r * r);
      if constexpr (kIsComplex<T>) a(i, j) *= std::polar(1.0, static_cast<double>(i - j));
    }
  }
  return a;
}

TYPED_TEST(Matvec, RanksAdaptToTol) {
  using T = TypeParam;
  const Index n = 330;
  Operator<T> op{smooth_kernel<T>(n)};
  for (const bool with_entries : {true, false}) {
    double last_rank = 0;
    for (const double tol : {1e-6, 0.0}) {
      const HssHandle a = op.make(with_entries, Settings().real("tol", tol).text("method", "superdc"));
      expect_faithful(a, op.a, tol);
      EXPECT_LE(op.products, with_entries && tol > 0 ? 70 : 150);
      EXPECT_LE(op.entries, 100 * n);
      EXPECT_GT(get(a, "rank"), last_rank);
      last_rank = get(a, "rank");
    }
  }
}

TYPED_TEST(Matvec, AnySizeScaleAndStructure) {
  using T = TypeParam;
  for (const Matrix<T>& a : {Matrix<T>(0, 0), smooth_kernel<T>(1), smooth_kernel<T>(30, 1e-300), Matrix<T>(140, 140),
                             Matrix<T>::identity(140), random_band<T>(150, 2, 1), random_band<T>(140, 140, 2),
                             smooth_kernel<T>(170, 1e305), smooth_kernel<T>(170, 1e-305)}) {
    for (const bool with_entries : {true, false}) {
      Operator<T> op{a};
      expect_faithful(op.make(with_entries, Settings().text("method", "superdc")), a);
    }
  }
}

// No skeleton need hold this entry, but the products see it.
TEST(MatvecInput, ReadingTheWholeMatrixShowsInTheStatistics) {
  EXPECT_EQ(get(Operator<double>{smooth_kernel<double>(330)}.make(
                    true, Settings().real("tol", 1e-6).text("method", "superdc")),
                "fallbacks"),
            0);
  EXPECT_EQ(get(Operator<double>{random_band<double>(150, 149, 1)}.make(false), "fallbacks"), 1);
}

TEST(MatvecInput, ALoneSmallEntryIsKept) {
  Operator<double> op{random_band<double>(300, 1, 3)};
  op.a(17, 230) = op.a(230, 17) = 1e-11;
  for (const bool with_entries : {true, false}) {
    EXPECT_NEAR(dense_matrix<double>(op.make(with_entries))(17, 230), 1e-11, 1e-13);
  }
}

TEST(MatvecInput, TheSeedFixesTheBitsOnAnyThreads) {
  Operator<double> op{smooth_kernel<double>(260)};
  const auto made = [&](Index seed, Index threads) {
    return dense_matrix<double>(op.make(
        false,
        Settings().text("method", "superdc").real("tol", 1e-6).integer("seed", seed).integer("threads", threads)));
  };
  EXPECT_EQ(distance<double>(made(1, 1), made(1, 3)), 0);
  EXPECT_GT(distance<double>(made(1, 1), made(2, 1)), 0);
}

TEST(MatvecInput, InexactProductsNeedAMatchingTol) {
  Operator<double> op{smooth_kernel<double>(300), 1e-8};
  sdc_hss* out = nullptr;
  EXPECT_TRUE(refused(op.call(false, nullptr, &out), SDC_ERR_NOT_SYMMETRIC, "raise tol"));
  expect_faithful(op.make(false, Settings().real("tol", 1e-7)), op.a, 1e-7);
  EXPECT_LT(op.products, 150);
}

TEST(MatvecInput, FaultsAreNamed) {
  sdc_hss* out = nullptr;
  for (const Index n : {100, 300}) {
    Operator<double> op{random_band<double>(n, 1, 4)};
    op.a(83, 20) = 1e-9;
    EXPECT_TRUE(refused(op.call(false, nullptr, &out), SDC_ERR_NOT_SYMMETRIC, "A(83, 20)"));
    op.a(83, 20) = NAN;
    EXPECT_TRUE(refused(op.call(false, nullptr, &out), SDC_ERR_NOT_FINITE, "y(83, 0)"));
  }
  Operator<double> op{random_band<double>(300, 20, 5)};
  EXPECT_TRUE(refused(op.call(false, Settings().integer("max_rank", 5), &out), SDC_ERR_RANK, "max_rank"));
  EXPECT_TRUE(refused(op.call(false, Settings().integer("max_memory", 400000), &out), SDC_ERR_MEMORY, "rank"));
  op.entry_factor = 2;
  EXPECT_TRUE(refused(op.call(true, nullptr, &out), SDC_ERR_ARGUMENT, "callbacks differ"));
  op.entry_factor = NAN;
  EXPECT_TRUE(refused(op.call(true, nullptr, &out), SDC_ERR_NOT_FINITE, "entries callback"));
  op.fail_after = 20;
  EXPECT_TRUE(refused(op.call(false, nullptr, &out), SDC_ERR_CALLBACK, "matvec callback returned 7"));
  EXPECT_TRUE(
      refused(sdc_hss_create_matvec(SDC_F64, 3, nullptr, nullptr, nullptr, nullptr, &out), SDC_ERR_ARGUMENT, "matvec"));
}

}  // namespace
}  // namespace sdc::test
