// Pencils whose B has zero rows, against closed forms and the swapped pencil in LAPACK.
#include <numbers>

#include "dense/blas.h"
#include "support/sparse.h"

namespace sdc::test {
namespace {

// Mass on the deflections of a beam, and none on its slopes.
Entries<double> lumped(Index elements) {
  Entries<double> b{2 * elements};
  for (Index i = 0; i < b.n; i += 2) b.add(i, i, i + 2 < b.n ? 1 : 0.5);
  return b;
}

template <class T>
Matrix<Complex> complex_copy(const Entries<T>& a) {
  Matrix<Complex> copy(a.n, a.n);
  std::copy_n(a.full().data(), a.n * a.n, copy.data());
  return copy;
}

// A + shift B is positive definite.
template <class T>
void expect_finite_pairs(const Entries<T>& a, const Entries<T>& b, Index finite, double shift) {
  Entries<T> definite = a;
  for (const auto& [place, value] : b.lower) definite.add(place.first, place.second, shift * value);
  const std::vector<double> inverses = lapack_eigenvalues(complex_copy(b), complex_copy(definite));
  for (const char* method : {"auto", "superdc", "slice", "lapack"}) {
    SCOPED_TRACE(method);
    const Settings settings = Settings().text("method", method).integer("leaf_size", 8);
    const HssHandle handle = pencil_of(a.sparse(), b.sparse());
    const EigenHandle eig = solve(handle, settings);
    const std::vector<double> w = eigenvalues(eig), all = all_values(handle, settings);
    ASSERT_EQ(std::ssize(w), finite);
    EXPECT_EQ(std::count(all.begin() + finite, all.end(), HUGE_VAL), a.n - finite);
    const double limit = 100 * bound(a.n) * std::max(-w.front(), w.back());
    Matrix<T> values(finite, finite);
    for (Index k = 0; k < finite; ++k) {
      EXPECT_NEAR(1 / (w[k] + shift), inverses[a.n - 1 - k], 100 * bound(a.n) * inverses.back());
      EXPECT_NEAR(all[k], w[k], limit);
      values(k, k) = w[k];
    }
    const Matrix<T> q = dense_q<T>(eig), weighted = product<T>(b.full(), q);
    EXPECT_LE(distance<T>(product<T>(a.full(), q), product<T>(weighted, values)), limit);
    EXPECT_LE(distance<T>(product<T>(q, Op::kAdjoint, weighted, Op::kNone), Matrix<T>::identity(finite)),
              10 * bound(a.n));
  }
}

TEST(Massless, ABeamWithLumpedMasses) { expect_finite_pairs(beam(kBeamStiffness, 30), lumped(30), 30, 1); }

TEST(Massless, AnIndefiniteComplexAWithCoupledMasses) {
  constexpr Index kN = 45;
  Entries<Complex> a{kN}, b{kN};
  for (Index i = 0; i < kN; ++i) {
    a.add(i, i, i % 3 == 0 ? 0.01 : -1);
    a.add(i + 1, i, {1, 0.5});
    if (i % 3 != 0) b.add(i, i, 2);
    if (i % 3 == 1) b.add(i + 1, i, {0, 0.5});
  }
  expect_finite_pairs(a, b, 30, 200);
}

// Lumping errs by the square of the element's length.
TEST(Massless, TheFundamentalOfALongBeam) {
  constexpr Index kElements = 4000;
  const HssHandle a = pencil_of(beam(kBeamStiffness, kElements).sparse(), lumped(kElements).sparse());
  const double fundamental = std::pow(1.8751040687119611 / kElements, 4);
  EXPECT_NEAR(values_in_range(a, 0, 1)[0] / fundamental, 1, 1.0 / (kElements * kElements));
  EXPECT_STREQ(sdc_last_warning(), "");
}

TEST(Massless, PartsAndCountsPutInfinityLast) {
  // Three masses, joined by pairs of springs: 1 - cos(k pi / 4).
  Entries<double> b{7};
  for (const Index i : {1, 3, 5}) b.add(i, i, 1);
  const HssHandle a = pencil_of(chain_of(7).array(), b.array());
  const std::vector<double> w = values_in_range(a, 1, 4);
  EXPECT_NEAR(w[0], 1, 16 * kEps);
  EXPECT_NEAR(w[1], 1 + std::numbers::sqrt2 / 2, 16 * kEps);
  EXPECT_EQ(w[2], HUGE_VAL);
  EXPECT_EQ(values_in_range(a, 6, 1)[0], HUGE_VAL);
  EXPECT_EQ(get(solve_range(a, 1, 4), "count"), 2);
  EXPECT_EQ(get(solve_range(a, 5, 2), "count"), 0);
  for (const auto& [shift, count] : {std::pair{-1e300, 0}, {1.1, 2}, {1e300, 3}, {HUGE_VAL, 3}})
    EXPECT_EQ(count_below(a, shift), count);
  for (const auto& [hi, expected] : {std::pair{1e300, 2}, {HUGE_VAL, 6}}) {
    std::array<double, 7> found{};
    Index count = 0;
    ok(sdc_eigvals_interval(a.get(), 0.5, hi, nullptr, found.data(), &count));
    EXPECT_EQ(count, expected);
  }
  EXPECT_EQ(all_values(pencil_of(chain_of(7).sparse(), Entries<double>{7}.sparse())), std::vector(7, HUGE_VAL));
}

TEST(Massless, RefusesWhatHasNoAnswer) {
  const auto status_of = [](const Entries<double>& a, const Entries<double>& b) {
    sdc_hss* pencil = nullptr;
    const sdc_status status = sdc_hss_create_pencil(a.sparse().get(), b.sparse().get(), nullptr, &pencil);
    sdc_hss_destroy(pencil);
    return status;
  };
  EXPECT_TRUE(refused(status_of(chain_of(6, 2, -1), lumped(3)), SDC_ERR_NOT_DEFINITE, "row 1"));
  Entries<double> coupled = lumped(3);
  coupled.add(1, 0, 0.5);
  EXPECT_TRUE(refused(status_of(chain_of(6), coupled), SDC_ERR_NOT_DEFINITE, "swap"));

  const HssHandle a = pencil_of(chain_of(6).sparse(), lumped(3).sparse());
  std::array<double, 6> x{};
  EXPECT_TRUE(
      refused(sdc_solve(solve(a).get(), 0, SDC_F64, 1, x.data(), 6, x.data(), 6), SDC_ERR_UNSUPPORTED, "zero rows"));
  sdc_projector* projector = nullptr;
  EXPECT_TRUE(refused(sdc_projector_create(a.get(), 1, nullptr, &projector), SDC_ERR_UNSUPPORTED, "zero rows"));
}

// A pinned column buckles under the load pi^2 / L^2. With tension in its other half, the geometric stiffness is
// indefinite, and the swapped pencil has a load of either sign.
TEST(Massless, BucklingByTheSwappedPencil) {
  constexpr Index kN = 399;
  Entries<double> bending{kN}, geometric{kN};
  for (Index i = 0; i < kN; ++i) {
    bending.add(i, i, i == 0 || i == kN - 1 ? 5 : 6);
    bending.add(i + 1, i, -4);
    bending.add(i + 2, i, 1);
    geometric.add(i, i, i < kN / 2 ? 2 : (i > kN / 2 ? -2 : 0));
    geometric.add(i + 1, i, i < kN / 2 ? -1 : 1);
  }
  const double load = 1 / values_in_range(pencil_of(chain_of(kN).sparse(), bending.sparse()), kN - 1, 1)[0];
  EXPECT_NEAR(load / std::pow(2 * std::sin(std::numbers::pi / (2 * kN + 2)), 2), 1, 1e-9);
  const std::vector<double> w = all_values(pencil_of(geometric.sparse(), bending.sparse()));
  EXPECT_NEAR(w.front() / w.back(), -1, 1e-9);
}

}  // namespace
}  // namespace sdc::test
