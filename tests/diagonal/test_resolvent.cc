// Diagonals of resolvents, against Gauss-Jordan elimination in long double and against closed forms.
#include <numbers>

#include "capi/handles.h"
#include "capi/sample.h"
#include "resolvent/resolvent.h"
#include "support/simd_targets.h"
#include "support/wide.h"

namespace sdc::test {
namespace {

using Dense = Matrix<Complex>;
using Shifts = std::vector<Complex>;

std::vector<Complex> inverse_diagonal(const Dense& a, const Dense& b, Complex z) {
  const Index n = a.rows();
  // By rows, beside the identity.
  std::vector<std::vector<Wide>> rows(n, std::vector<Wide>(2 * n));
  for (Index i = 0; i < n; ++i) {
    for (Index j = 0; j < n; ++j) rows[i][j] = Wide(a(i, j)) - Wide(z) * Wide(b(i, j));
    rows[i][n + i] = 1;
  }
  for (Index k = 0; k < n; ++k) {
    std::swap(rows[k], *std::ranges::max_element(std::span(rows).subspan(k), {},
                                                 [&](const auto& row) { return wide::norm(row[k]); }));
    for (Index i = 0; i < n; ++i) {
      const Wide factor = i == k ? Wide{} : rows[i][k] / rows[k][k];
      for (Index j = k; j < 2 * n && factor != Wide{}; ++j) rows[i][j] -= factor * rows[k][j];
    }
  }
  std::vector<Complex> diagonal(n);
  for (Index i = 0; i < n; ++i) diagonal[i] = narrowed(rows[i][n + i] / rows[i][i]);
  return diagonal;
}

Dense public_diagonals(const HssHandle& a, const Shifts& z, const sdc_options* opts = nullptr) {
  Dense g(static_cast<Index>(get(a, "n")), std::ssize(z));
  ok(sdc_resolvent_diagonal(a.get(), g.cols(), z.data(), opts, g.data(), g.rows()));
  return g;
}

// One shift at a time, with elimination whatever the costs say.
Dense eliminated_diagonals(const HssHandle& handle, const Shifts& z) {
  const StructuredMatrix& a = handle->value;
  if (!has_resolvent_diagonals(a) || a.massless() != nullptr) return public_diagonals(handle, z);
  Context context({});
  std::vector<Shift> shifts;
  for (const Complex value : z) shifts.push_back(shift_at(value, a.exponent));
  Dense g(a.order(), std::ssize(z));
  resolvent_diagonals(a, 1, context)(shifts, g.view());
  for (Index j = 0; j < g.cols(); ++j) {
    for (Index i = 0; i < std::ssize(a.transform->scales); ++i) g(i, j) *= abs2(a.transform->scales[i]);
  }
  return g;
}

// Far out, beside the spectrum on both sides of the axis, below it, and on the axis in its widest gap.
Shifts shifts_around(const std::vector<double>& w) {
  const double norm = std::max({-w.front(), w.back(), 1e-300});
  Shifts z{{0, norm / 2},
           {w[w.size() / 3], 1e-3 * norm},
           {w[w.size() / 2], -1e-6 * norm},
           w[0] - norm / 100,
           {1e5 * norm, norm}};
  std::size_t widest = 0;
  for (std::size_t k = 1; k < w.size(); ++k)
    widest = widest == 0 || w[k] - w[k - 1] > w[widest] - w[widest - 1] ? k : widest;
  if (widest > 0 && w[widest] - w[widest - 1] > 1e-6 * norm) z.emplace_back((w[widest - 1] + w[widest]) / 2);
  return z;
}

// `leeway` covers B: its condition, and the norm of its inverse.
void expect_promise(const Dense& a, const Dense& b, const std::vector<double>& w, const HssHandle& handle,
                    double leeway = 1) {
  const Shifts z = shifts_around(w);
  const std::array found{public_diagonals(handle, z), eliminated_diagonals(handle, z)};
  for (Index j = 0; j < std::ssize(z); ++j) {
    const std::vector<Complex> right = inverse_diagonal(a, b, z[j]);
    double distance = HUGE_VAL;
    for (const double value : w) distance = std::min(distance, std::abs(value - z[j]));
    const double limit = leeway * bound(a.rows()) * std::max({-w.front(), w.back(), distance}) / distance / distance;
    for (const Dense& g : found) {
      for (Index i = 0; i < a.rows(); ++i)
        ASSERT_LE(std::abs(g(i, j) - right[i]), limit) << "row " << i << ", z = " << z[j];
    }
  }
}

void expect_promise(const Dense& a, const HssHandle& handle, double leeway = 1) {
  expect_promise(a, Dense::identity(a.rows()), lapack_eigenvalues(a), handle, leeway);
}

HssHandle tridiagonal(const std::vector<double>& d, double e) {
  return create(sdc_hss_create_tridiagonal, SDC_F64, std::ssize(d), d.data(), std::vector(d.size(), e).data(), nullptr);
}

// With `corner`, the ends are joined.
Dense ring(Index n, double diagonal, Complex coupling, bool corner) {
  Dense a(n, n);
  for (Index i = 0; i < n; ++i) {
    a(i, i) = diagonal + std::sin(as_real(i)) / 2;
    if (i + 1 < n || corner) a(i, (i + 1) % n) = std::conj(a((i + 1) % n, i) = coupling);
  }
  return a;
}

HssHandle sparse(const Dense& a) { return sample_of(a, a(1, 0).imag() != 0, Constructor::kSparse).build(); }

TEST(Resolvent, OfEveryKindOfMatrix) {
  for (const Constructor constructor : constructors()) {
    for (const Index n : {1, 2, 37}) {
      for (const int variant : {0, 1, 2}) {
        const Recipe recipe{constructor, n, variant == 1, 3, variant == 2, variant == 1 ? 1e-290 : 1e290};
        SCOPED_TRACE(recipe);
        const Sample sample = make_sample(recipe);
        const std::vector<double> w = lapack_eigenvalues(sample.rounded());
        const double norm = std::max(-w.front(), w.back());
        if (norm < 1e-295) continue;
        expect_promise(sample.rounded(), sample.build(Settings().text("method", "superdc").integer("leaf_size", 6)),
                       std::max(1.0, sample.largest_term / norm));
      }
    }
  }
}

TEST(Resolvent, OfBandsOnEveryTarget) {
  on_every_target([] {
    for (const Index kd : {0, 1, 2, 5, 22}) {
      const Matrix<double> real = random_band<double>(23, kd, 1);
      expect_promise(widened<Complex>(real), create_band(real, kd));
      const Dense complex = random_band<Complex>(23, kd, 2);
      expect_promise(complex, create_band(complex, kd));
    }
  });
}

// Every leading block of odd order is singular at z = 0, in the middle of a wide gap.
TEST(Resolvent, IsStableWhereSubmatricesAreSingular) {
  constexpr Index kN = 60;
  for (const Index kd : {1, 3}) {
    Dense a(kN, kN);
    for (Index i = 0; i + 1 < kN; ++i) a(i, i + 1) = a(i + 1, i) = i % 2 == 0 ? 1 : 0.3;
    for (Index i = 0; i + kd < kN && kd > 1; ++i) a(i, i + kd) = a(i + kd, i) = 0.1;
    for (const Constructor constructor : {Constructor::kSparse, Constructor::kMatvec}) {
      const HssHandle handle =
          sample_of(a, false, constructor).build(Settings().text("method", "superdc").integer("leaf_size", 5));
      const Shifts z{0, 1e-13, {0, 1e-13}, 1e-7};
      const Dense g = eliminated_diagonals(handle, z);
      for (Index j = 0; j < g.cols(); ++j) {
        const std::vector<Complex> right = inverse_diagonal(a, Dense::identity(kN), z[j]);
        for (Index i = 0; i < kN; ++i) ASSERT_LE(std::abs(g(i, j) - right[i]), bound(kN)) << kd << ", " << z[j];
      }
    }
  }
}

TEST(Resolvent, OfPencils) {
  constexpr Index kN = 48;
  const auto check = [](const Dense& a, const HssHandle& of_a, const Dense& b) {
    const HssHandle pencil = create(sdc_hss_create_pencil, of_a.get(), sparse(b).get(),
                                    Settings().text("method", "superdc").integer("leaf_size", 8));
    expect_promise(a, b, lapack_eigenvalues(a, b), pencil, 4);
  };
  for (const Complex coupling : {Complex(0), Complex(1), Complex(0.6, 0.8)}) {
    for (const bool corner : {false, true}) {
      SCOPED_TRACE(::testing::Message() << coupling << corner);
      const Dense b = ring(kN, 4, coupling, corner);
      const Dense chain = ring(kN, 0, -1, corner);
      check(chain, sparse(chain), b);
      const Dense band = random_band<Complex>(kN, 3, 1);
      check(band, create_band(band, 3), b);
      for (const Constructor constructor :
           {Constructor::kLowRank, Constructor::kKernel, Constructor::kToeplitz, Constructor::kDense}) {
        const Sample sample = make_sample({constructor, kN});
        check(sample.rounded(), sample.build(Settings().text("method", "superdc").integer("leaf_size", 8)), b);
      }
    }
  }
}

TEST(Resolvent, OfAPencilWithMasslessRows) {
  constexpr Index kN = 30;
  const Dense a = ring(kN, 3, -1, false);
  Dense b(kN, kN);
  for (Index i = 0; i < kN; i += 2) b(i, i) = 1;
  const Shifts z{0, {2, 0.1}, -40};
  const Dense g = public_diagonals(create(sdc_hss_create_pencil, sparse(a).get(), sparse(b).get(), nullptr), z);
  for (Index j = 0; j < g.cols(); ++j) {
    const std::vector<Complex> right = inverse_diagonal(a, b, z[j]);
    for (Index i = 0; i < kN; ++i) ASSERT_LE(std::abs(g(i, j) - right[i]), 1e-12) << z[j];
  }
}

// The normwise promise would allow an error of 1e-3.
TEST(Resolvent, OfAGradedBandHasItsOwnDigits) {
  constexpr Index kN = 40;
  Dense a = widened<Complex>(random_band<double>(kN, 3, 1));
  a(0, 0) = a(17, 17) = a(kN - 1, kN - 1) = 1e11;
  const Dense g = eliminated_diagonals(create_band(a, 3), {{0.3, 1}});
  const std::vector<Complex> right = inverse_diagonal(a, Dense::identity(kN), {0.3, 1});
  for (Index i = 0; i < kN; ++i) ASSERT_LE(std::abs(g(i, 0) / right[i] - 1.0), 1e-9) << i;
}

// In the bulk of a long chain, G = i / sqrt(4 - z^2), whose imaginary part is pi times the density of states.
TEST(Resolvent, GivesTheDensityOfStatesOfALongChain) {
  constexpr Index kN = 30000;
  Shifts z;
  for (Index k = 0; k < 11; ++k) z.emplace_back(-2.5 + as_real(k) / 2, 0.01);
  std::vector<double> column(kN);
  column[1] = -1;
  // That entry is lost in rounding, and makes it a Toeplitz matrix that is no band.
  column[kN / 8] = 1e-30;
  const HssHandle toeplitz = create(sdc_hss_create_toeplitz, SDC_F64, kN / 4, column.data(), nullptr);
  for (const Dense& g :
       {public_diagonals(toeplitz, {z[5], z[8]}), public_diagonals(tridiagonal(std::vector(kN, 0.0), -1), z)}) {
    for (Index j = 0; j < g.cols(); ++j) {
      const Complex at = g.cols() == 2 ? z[5 + 3 * j] : z[j];
      EXPECT_LE(std::abs(g(g.rows() / 2, j) - Complex(0, 1) / std::sqrt(4.0 - at * at)), 1e-11) << at;
    }
  }
  EXPECT_EQ(last_statistic("diagonal_shifts"), 11);
  EXPECT_EQ(last_statistic("diagonal_rows"), 0);
}

TEST(Resolvent, OfADenseMatrixComesFromItsDecomposition) {
  const Dense a = random_band<Complex>(90, 89, 1);
  expect_promise(a, create(sdc_hss_create, SDC_C128, 'L', 90, a.data(), 90, nullptr));
  EXPECT_EQ(last_statistic("diagonal_rows"), 90);
}

TEST(Resolvent, RefusesBadInput) {
  const HssHandle path = tridiagonal(std::vector(501, 0.0), 1);
  Dense g(501, 2);
  const auto status_at = [&](const HssHandle& a, const Shifts& z) {
    return sdc_resolvent_diagonal(a.get(), std::ssize(z), z.data(), nullptr, g.data(), 501);
  };
  EXPECT_TRUE(refused(status_at(path, {{0, 1}, 0}), SDC_ERR_SINGULAR, "z[1]"));
  double ignored = 0;
  EXPECT_TRUE(refused(sdc_last_statistic("diagonal_rows", &ignored), SDC_ERR_ARGUMENT, "failed"));
  EXPECT_TRUE(refused(status_at(path, {{2 * std::cos(std::numbers::pi / 502), 1e-17}}), SDC_ERR_SINGULAR, "z[0]"));
  EXPECT_TRUE(refused(status_at(path, {NAN}), SDC_ERR_NOT_FINITE, "z[0]"));
  EXPECT_TRUE(
      refused(sdc_resolvent_diagonal(path.get(), 1, g.data(), nullptr, g.data(), 500), SDC_ERR_ARGUMENT, "ldg"));
  EXPECT_TRUE(refused(sdc_resolvent_diagonal(path.get(), 1, nullptr, nullptr, g.data(), 501), SDC_ERR_ARGUMENT, "z"));
  ok(sdc_resolvent_diagonal(path.get(), 0, nullptr, nullptr, nullptr, 501));

  // The two edge states lie at +-1e-30, and their terms cancel on the diagonal.
  Matrix<double> dimers(200, 200);
  for (Index i = 0; i + 1 < 200; ++i) dimers(i + 1, i) = i % 2 == 0 ? 0.5 : 1;
  EXPECT_TRUE(refused(status_at(create_band(dimers, 1), {0}), SDC_ERR_SINGULAR, "z[0]"));
  EXPECT_TRUE(refused(status_at(tridiagonal({0, 0}, 0), {0}), SDC_ERR_SINGULAR, "z[0]"));
  EXPECT_TRUE(
      refused(status_at(tridiagonal({1e-300, 2e-300}, 0), {1.0000000001e-300}), SDC_ERR_NOT_FINITE, "too large"));
  EXPECT_DOUBLE_EQ(public_diagonals(tridiagonal({1e-300, 2e-300}, 0), {-1e300})(1, 0).real(), 1e-300);
}

}  // namespace
}  // namespace sdc::test
