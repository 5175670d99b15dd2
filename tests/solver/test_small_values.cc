// Small eigenvalues with their own digits, by every route, against closed forms.
#include <numbers>

#include "dense/blas.h"
#include "support/simd_targets.h"
#include "support/sparse.h"

namespace sdc::test {
namespace {

constexpr double kDigits = 1e-9;
// Those of cos x cosh x = -1, and the first of cos x cosh x = 1.
constexpr std::array kCantileverRoots{1.8751040687119611, 4.694091132974175, 7.854757438237613};
constexpr double kFreeRoot = 4.730040744862704;

double beam_level(double root, Index elements) { return std::pow(root / static_cast<double>(elements), 4) / 420; }

HssHandle beam_pencil(Index elements, Index clamped = 2) {
  return pencil_of(beam(kBeamStiffness, elements, clamped).sparse(), beam(kBeamMass, elements, clamped).sparse());
}

void expect_quiet(double unresolved = 0) {
  EXPECT_EQ(last_statistic("unresolved"), unresolved);
  EXPECT_STREQ(sdc_last_warning(), "");
}

void expect_cantilever(const std::vector<double>& w, Index elements) {
  for (Index k = 0; k < 3; ++k) EXPECT_NEAR(w[k] / beam_level(kCantileverRoots[k], elements), 1, kDigits) << k;
  expect_quiet();
  EXPECT_GT(last_statistic("refined"), 0);
}

void expect_promise(const EigenHandle& eig, const HssHandle& a) {
  double residual = 1, orthogonality = 1;
  ok(sdc_eigen_check(eig.get(), a.get(), 0, nullptr, &residual, &orthogonality));
  EXPECT_LE(std::max(residual, orthogonality), bound(static_cast<Index>(get(a, "n"))) * get(a, "condition"));
}

TEST(SmallValues, TheLowModesOfACantileverInARange) {
  constexpr Index kElements = 5000;
  const HssHandle a = beam_pencil(kElements);
  expect_cantilever(values_in_range(a, 0, 3), kElements);
  const EigenHandle eig = solve_range(a, 0, 3);
  expect_cantilever(eigenvalues(eig), kElements);
  // Every mode of unit mass moves the tip by 2.
  const Matrix<double> q = dense_q<double>(eig);
  for (Index k = 0; k < 3; ++k)
    EXPECT_NEAR(std::abs(q(2 * kElements - 2, k)) * std::sqrt(420.0 * kElements), 2, kDigits);
  const double fundamental = beam_level(kCantileverRoots[0], kElements);
  EXPECT_EQ(count_below(a, fundamental * (1 - kDigits)), 0);
  EXPECT_EQ(count_below(a, fundamental * (1 + kDigits)), 1);
}

TEST(SmallValues, TheWholeSpectrumOfACantileverAndItsSolves) {
  constexpr Index kElements = 1000;
  const HssHandle a = beam_pencil(kElements);
  expect_cantilever(all_values(a), kElements);
  const EigenHandle eig = solve(a, Settings().text("eigenvectors", "factored"));
  expect_cantilever(eigenvalues(eig), kElements);
  EXPECT_GT(get(eig, "resolved"), 0);
  expect_promise(eig, a);
  // A unit load on the tip bends it by L^3 / 3.
  std::vector<double> x(2 * kElements);
  x[2 * kElements - 2] = 1;
  ok(sdc_solve(eig.get(), 0, SDC_F64, 1, x.data(), 2 * kElements, x.data(), 2 * kElements));
  EXPECT_NEAR(3 * x[2 * kElements - 2] / std::pow(kElements, 3), 1, kDigits);
  EXPECT_EQ(sdc_solve(eig.get(), eigenvalues(eig)[0], SDC_F64, 1, x.data(), 2 * kElements, x.data(), 2 * kElements),
            SDC_ERR_SINGULAR);
}

TEST(SmallValues, RigidModesAreExactlyZeroAndQuiet) {
  constexpr Index kElements = 1000;
  const HssHandle a = beam_pencil(kElements, 0);
  for (const bool is_whole : {false, true}) {
    const std::vector<double> w = eigenvalues(is_whole ? solve(a) : solve_range(a, 0, 4));
    expect_quiet(2);
    EXPECT_EQ(w[0], 0);
    EXPECT_EQ(w[1], 0);
    EXPECT_NEAR(w[2] / beam_level(kFreeRoot, kElements), 1, kDigits);
  }
}

TEST(SmallValues, ANullSpaceOfAnySizeIsQuiet) {
  constexpr Index kBlocks = 2000;
  Entries<double> flat{3 * kBlocks};
  for (Index k = 0; k < 9 * kBlocks; ++k) flat.add(k / 3, k / 9 * 3 + k % 3, 0.1);
  const std::vector<double> w = all_values(flat.sparse());
  expect_quiet(2 * kBlocks);
  EXPECT_EQ(std::ranges::count(w, 0.0), 2 * kBlocks);

  // The leaves of a star all wait for its hub.
  Entries<double> star{kBlocks};
  for (Index i = 0; i + 1 < kBlocks; ++i) star.add(kBlocks - 1, i, 1 + static_cast<double>(i) / 7);
  EXPECT_EQ(count_below(star.sparse(), 0), 1);
  EXPECT_EQ(count_below(star.sparse(), 1e-300), kBlocks - 1);
}

TEST(SmallValues, WallsInABand) {
  Entries<double> corner{4};
  for (Index i = 0; i < 4; ++i) {
    corner.add(i, i, std::array{6.0, 7.0, 1e20, 1e20}[i]);
    for (const Index k : {1, 2}) corner.add(i + k, i, -1);
  }
  const double lowest = (13 - std::sqrt(5.0)) / 2;
  on_every_target([&] {
    for (const HssHandle& a : {corner.sparse(), corner.array()}) {
      EXPECT_NEAR(values_in_range(a, 0, 1)[0], lowest, 16 * kEps);
      const EigenHandle eig = solve(a);
      expect_quiet();
      EXPECT_NEAR(eigenvalues(eig)[0], lowest, 16 * kEps);
      const Matrix<double> q = dense_q<double>(eig);
      EXPECT_NEAR(q(0, 0) / q(1, 0), std::numbers::phi, 16 * kEps);
    }
  });
}

// A ring with a flux through it has the lowest level 4 sin^2(flux / 2 n). Here the flux is in one exact entry, and the
// array is compressed.
TEST(SmallValues, AnArrayThatHoldsASparseMatrix) {
  constexpr Index kN = 600;
  constexpr double kSine = 0x1p-20;
  Entries<Complex> ring{kN};
  for (const auto& [place, value] : chain_of(kN).lower) ring.add(place.first, place.second, value);
  // The modulus of that entry is 1 + kSine^2 / 2, to within 1e-25, and so is what the two diagonal entries pay for it.
  ring.add(kN - 1, 0, {-1, kSine});
  for (const Index end : {Index{0}, kN - 1}) ring.add(end, end, kSine * kSine / 2);
  const double lowest = std::pow(std::atan(kSine) / kN, 2);
  for (const HssHandle& a : {ring.sparse(), ring.array()}) {
    EXPECT_NEAR(all_values(a)[0] / lowest, 1, kDigits);
    EXPECT_NEAR(eigenvalues(solve_range(a, 0, 2))[0] / lowest, 1, kDigits);
    expect_quiet();
  }
}

// Heavy beads on a string of light ones, which lie on straight lines between them.
TEST(SmallValues, BeadsAndTheShapeOfTheirModes) {
  constexpr Index kBeads = 5, kSpacing = 20, kN = (kBeads + 1) * kSpacing - 1;
  Entries<double> mass{kN};
  for (Index i = 0; i < kN; ++i) mass.add(i, i, (i + 1) % kSpacing == 0 ? 1 : 1e-40);
  const HssHandle a = pencil_of(chain_of(kN).sparse(), mass.sparse());
  for (const EigenHandle& eig : {solve(a), solve_range(a, 0, 2)}) {
    EXPECT_NEAR(eigenvalues(eig)[0] * kSpacing, 4 * std::pow(std::sin(std::numbers::pi / 2 / (kBeads + 1)), 2), 1e-14);
    const Matrix<double> q = dense_q<double>(eig);
    EXPECT_NEAR(q(0, 0) / q(kSpacing - 1, 0) * kSpacing, 1, kDigits);
  }
}

// Their energy is  (1 - r^2) r^cells,  far below what doubled precision could tell from zero.
TEST(SmallValues, TheEdgeStatesOfADimerisedChain) {
  constexpr Index kCells = 300;
  Entries<double> chain{2 * kCells};
  for (Index i = 0; i < 2 * kCells; ++i) chain.add(i + 1, i, i % 2 == 0 ? 0.5 : 1);
  const HssHandle a = chain.sparse();
  for (const double w : {all_values(a)[kCells], eigenvalues(solve(a))[kCells], values_in_range(a, kCells, 1)[0]}) {
    EXPECT_NEAR(std::ldexp(w, kCells), 0.75, kDigits);
  }
}

TEST(SmallValues, WhatDoubledPrecisionCannotResolveIsWarnedOf) {
  // The path's null vector, held down by a row that is coupled to it by almost nothing: about 1e-42.
  Entries<double> a = chain_of(100, 1);
  a.n = 101;
  a.add(100, 100, -1e-20);
  a.add(100, 50, 1e-30);
  values_in_range(a.sparse(), 0, 3);
  EXPECT_EQ(last_statistic("unresolved"), 1);
  EXPECT_NE(std::string(sdc_last_warning()).find("doubled precision"), std::string::npos);
}

TEST(SmallValues, OverTheLimitTheWarningNamesTheWayOut) {
  constexpr Index kN = 20000;
  const HssHandle a = chain_of(kN + 2, 1e20).sparse();
  all_values(a);
  EXPECT_EQ(last_statistic("unresolved"), kN);
  EXPECT_NE(std::string(sdc_last_warning()).find("ask for a range"), std::string::npos);
  EXPECT_NEAR(values_in_range(a, 0, 1)[0] / std::pow(2 * std::sin(std::numbers::pi / (2 * kN + 2)), 2), 1, kDigits);
  expect_quiet();
}

TEST(SmallValues, TheLowEndOfAFineGridIsLeftAlone) {
  all_values(chain_of(5000).sparse());
  EXPECT_EQ(last_statistic("shifts"), 0);
}

Index in_interval(const HssHandle& a, double lo, double hi, const char* method) {
  std::vector<double> w(static_cast<Index>(get(a, "n")));
  Index count = -1;
  ok(sdc_eigvals_interval(a.get(), lo, hi, Settings().text("method", method).integer("leaf_size", 16), w.data(),
                          &count));
  EXPECT_TRUE(std::all_of(w.begin(), w.begin() + count, [&](double value) { return lo < value && value <= hi; }));
  return count;
}

TEST(Intervals, TileWhicheverMethodEachCallUses) {
  constexpr Index kN = 60;
  const std::vector<double> zeros(kN), ones(kN, 1);
  Matrix<double> rank_one(kN, kN);
  fill(rank_one.view(), 0.1);
  Entries<double> flat{kN};
  for (Index k = 0; k < 3 * kN; ++k) flat.add(k / 3, k / 9 * 3 + k % 3, 0.1);
  constexpr std::array kMethods{"auto", "slice", "lapack", "superdc", "spectral"};
  for (const HssHandle& a :
       {chain_of(kN, 1, 0.1).sparse(), flat.sparse(), pencil_of(flat.sparse(), chain_of(kN, 3).sparse()),
        create(sdc_hss_create, SDC_F64, 'L', kN, rank_one.data(), kN, nullptr),
        create(sdc_hss_create_lowrank, SDC_F64, kN, zeros.data(), 1, ones.data(), kN, ones.data(), nullptr)}) {
    std::vector<double> cuts{-HUGE_VAL, -1e-17, 0, 1e-17, HUGE_VAL};
    const std::vector<double> w = all_values(a, Settings().text("method", "lapack"));
    for (Index k = kN - 1; k >= 0; k -= 7) cuts.insert(cuts.end(), {w[k], std::nextafter(w[k], 0)});
    std::ranges::sort(cuts);
    for (std::size_t turn = 0; turn < kMethods.size(); ++turn) {
      Index found = 0;
      for (std::size_t k = 1; k < cuts.size(); ++k)
        found += in_interval(a, cuts[k - 1], cuts[k], kMethods[(k + turn) % kMethods.size()]);
      EXPECT_EQ(found, kN) << turn;
    }
  }
  EXPECT_EQ(in_interval(chain_of(1000, 1, 0.1).sparse(), -HUGE_VAL, 0, "auto"), 1);
}

}  // namespace
}  // namespace sdc::test
