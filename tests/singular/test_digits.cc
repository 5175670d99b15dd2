// The singular values of a bidiagonal matrix have their own digits.
#include <numbers>

#include "support/rectangles.h"
#include "support/wide.h"

namespace sdc::test {
namespace {

// Upper bidiagonal. The entries of `chain` alternate between the diagonal and the one above.
GeneralHandle bidiagonal(std::vector<double> chain) {
  const Index m = (std::ssize(chain) + 1) / 2;
  const Index n = std::ssize(chain) / 2 + 1;
  chain.insert(chain.begin(), NAN);
  chain.resize(2 * n, NAN);
  sdc_general* a = nullptr;
  ok(sdc_general_create_banded(SDC_F64, m, n, 0, 1, chain.data(), 2, nullptr, &a));
  return GeneralHandle(a);
}

// How many singular values lie below x, by the Sturm sequence of Golub and Kahan's tridiagonal matrix.
Index count_below(const std::vector<double>& chain, const Long& x) {
  Long pivot = -x;
  Index negative = 1;
  for (const double entry : chain) negative += (pivot = -x - entry / pivot * entry) < 0 ? 1 : 0;
  return negative - (std::ssize(chain) / 2 + 1);
}

TEST(Digits, OneValueFarBelowTheRest) {
  std::vector<double> chain(199, 1);
  for (Index i = 0; i < 100; ++i) chain[2 * i] = 0.501 + 0.001 * as_real(i);
  const GeneralHandle a = bidiagonal(chain);
  for (const char* method : {"auto", "superdc", "lapack"}) {
    const Settings settings = Settings().text("method", method);
    const SingularHandle svd = decompose(a, settings);
    EXPECT_NEAR(singular_values(svd).back() / 7.183536945202e-27, 1, 1e-12) << method;
    EXPECT_EQ(get(svd, "unresolved"), 0);
    std::vector<double> s(100);
    ok(sdc_svdvals(a.get(), settings, s.data()));
    EXPECT_NEAR(s.back() / 7.183536945202e-27, 1, 1e-12) << method;
  }
}

TEST(Digits, EveryValueOfGradedAndRandomChains) {
  for (std::uint64_t seed = 0; seed < 12; ++seed) {
    Random random(seed);
    std::vector<double> chain(seed < 8 ? 300 + seed : 2400 + seed);
    const double decades = std::array{0.0, 40.0, -100.0}[seed % 3];
    for (Index k = 0; k < std::ssize(chain); ++k)
      chain[k] = random.normal() * std::pow(10.0, decades * as_real(k) / as_real(std::ssize(chain)));
    const std::vector<double> s = singular_values(decompose(bidiagonal(chain), Settings().text("method", "superdc")));
    const Long error = 0x1p-52 * as_real(std::max<Index>(std::ssize(s), 1000));
    for (Index k = 0; k < std::ssize(s); ++k) {
      const double value = s[s.size() - 1 - k];
      ASSERT_LE(count_below(chain, value * (1 - error)), k) << "seed " << seed << ", " << value;
      ASSERT_GT(count_below(chain, value * (1 + error)), k) << "seed " << seed << ", " << value;
    }
  }
}

TEST(Digits, DifferencesHaveTheirClosedForm) {
  constexpr Index kN = 20000;
  std::vector<double> s(kN - 1);
  ok(sdc_svdvals(bidiagonal(std::vector<double>(2 * kN - 2, 1)).get(), nullptr, s.data()));
  for (Index k = 1; k < kN; ++k)
    ASSERT_NEAR(s[kN - 1 - k] / (2 * std::sin(as_real(k) * std::numbers::pi / (2 * kN))), 1, kN * 0x1p-52) << k;
}

TEST(Digits, TooManyTinyValuesAreLeftWithAWarning) {
  constexpr Index kN = 200'000;
  constexpr Index kLarge = 50;
  std::vector<double> chain(2 * kN - 1, 1e-30);
  std::fill_n(chain.begin(), 2 * kLarge, 1);
  const SingularHandle svd = decompose(bidiagonal(chain));
  EXPECT_NE(std::string(sdc_last_warning()).find("so many tiny singular values"), std::string::npos);
  EXPECT_EQ(get(svd, "unresolved"), kN - kLarge);
  EXPECT_EQ(get(svd, "refined"), 0);
  EXPECT_NEAR(singular_values(svd)[kLarge - 1], 2 * std::sin(std::numbers::pi / (2 * kLarge + 2)), 2 * bound(kN));
}

TEST(Digits, ElsewhereTheStatisticsSayWhatIsKnown) {
  const Rectangle graded{Input::kBanded, 60, 60, 1, 1, false, 1, 0, 60};
  const SingularHandle svd = graded.decompose();
  const std::vector<double> s = singular_values(svd);
  EXPECT_NEAR(get(svd, "error_bound") / (bound(60) * s[0]), 1, 1e-9);
  EXPECT_EQ(get(svd, "unresolved"), std::ranges::count_if(s, [&](double x) { return x <= get(svd, "error_bound"); }));
  EXPECT_GT(get(svd, "unresolved"), 40);
}

}  // namespace
}  // namespace sdc::test
