// Roots against the secular function in long double, and deflation.
#include "runtime/error.h"
#include "secular/roots.h"
#include "secular/update.h"
#include "support/poles.h"
#include "support/simd_targets.h"
#include "support/wide.h"

namespace sdc::test {
namespace {

constexpr std::array kSchemes{Scheme::kHybrid, Scheme::kMiddleWay, Scheme::kFixedWeight,
                              Scheme::kGragg,  Scheme::kLeft,      Scheme::kRight};

struct Padded {
  Padded(const std::vector<double>& d, const std::vector<double>& w) : poles{d[0] - 1}, weights{0} {
    poles.insert(poles.end(), d.begin(), d.end());
    weights.insert(weights.end(), w.begin(), w.end());
    for (Index i = 0; i < kEquationPadding; ++i) poles.push_back(poles.back() + 1);
    weights.resize(poles.size());
    equation = {&poles[1], &weights[1], std::ssize(d), std::nullopt};
  }
  std::vector<double> poles, weights;
  SecularEquation equation;
};

RootCounts solve(const SecularEquation& equation, Scheme scheme, std::vector<double>& offsets) {
  Options options;
  options.secular = scheme;
  Context context(options);
  Scratch scratch;
  offsets.assign(equation.count + (equation.tip ? 1 : 0), 0);
  return find_roots(equation, fmm::BoxTree(equation.poles, equation.count), offsets.data(), context, scratch, 1);
}

// |f| over the rounding error of evaluating it at a root that is itself rounded.
Long backward_error(const SecularEquation& e, double anchor, double offset) {
  Long value = e.tip ? (Long{anchor} - *e.tip) + offset : 1;
  Long size = e.tip ? std::abs(anchor - *e.tip) + 2 * std::abs(offset) : 1;
  for (Index j = 0; j < e.count; ++j) {
    const Long gap = (Long{e.poles[j]} - anchor) - offset;
    value += e.weights[j] / gap;
    size += e.weights[j] / wide::abs(gap) * (1 + wide::abs(offset / gap));
  }
  return wide::abs(value) / (kEps * size);
}

void check_roots(const SecularEquation& equation, Scheme scheme) {
  std::vector<double> offsets;
  const RootCounts counts = solve(equation, scheme, offsets);
  ASSERT_EQ(counts.roots, std::ssize(offsets));
  const fmm::Interlacing points{equation.poles, offsets.data(), equation.count};
  for (Index k = 0; k < counts.roots; ++k) {
    if (k + 1 < points.count) {
      ASSERT_LE(std::abs(offsets[k]), 0.5001 * (points.poles[k + 1] - points.poles[k]));
    } else {
      ASSERT_EQ(offsets[k] > 0, k + 1 == points.count);
    }
    ASSERT_LE(backward_error(equation, points.anchor(k), offsets[k]), 10) << "root " << k;
  }
}

TEST(Secular, EverySchemeFindsEveryRootOnEveryTarget) {
  for (const Index n : {1, 2, 3, 33, 200}) {
    for (const auto& [name, poles] : pole_sets(n)) {
      for (const double decades : {0, 28}) {
        SCOPED_TRACE(name + " " + std::to_string(n) + " " + std::to_string(decades));
        Random random(5);
        std::vector<double> weights(n);
        for (double& w : weights) w = random.uniform() * std::pow(10, -decades * random.uniform()) / n;
        Padded padded(poles, weights);
        for (const std::optional<double> tip : {std::optional<double>(), std::optional(0.3), std::optional(-2.0)}) {
          padded.equation.tip = tip;
          for (const Scheme scheme : kSchemes) {
            SCOPED_TRACE(static_cast<int>(scheme));
            on_every_target([&] { check_roots(padded.equation, scheme); });
          }
        }
      }
    }
  }
}

// Li's first example: the second root is 2, and the third hugs a pole, where approaching from the left crawls.
TEST(Secular, TheHybridIsQuickWhereOneSidedSchemesCrawl) {
  const double beta = 1e-10;
  const Padded padded({1, 2 - beta, 2 + beta, 10.0 / 3}, {4, beta * beta, beta * beta, 4});
  std::vector<double> offsets;
  EXPECT_LE(solve(padded.equation, Scheme::kHybrid, offsets).most, 6);
  const fmm::Interlacing points{padded.equation.poles, offsets.data(), 4};
  EXPECT_NEAR(points.anchor(1) + offsets[1], 2, 1e-15);
  EXPECT_GT(solve(padded.equation, Scheme::kLeft, offsets).most, 20);
  EXPECT_GT(solve(padded.equation, Scheme::kRight, offsets).most, 20);
}

TEST(Secular, ARootThatCannotConvergeIsAnError) {
  for (const Index poisoned : {1, 3}) {
    std::vector<double> weights(poisoned == 1 ? 2 : 20, 0.1);
    weights[poisoned] = std::nan("");
    std::vector<double> offsets;
    try {
      solve(Padded(pole_sets(std::ssize(weights))["uniform"], weights).equation, Scheme::kHybrid, offsets);
      ADD_FAILURE() << "a root was returned";
    } catch (const Error& error) {
      EXPECT_EQ(error.status(), SDC_ERR_NO_CONVERGENCE);
    }
  }
}

TEST(Deflation, DropsSmallWeightsAndFoldsEqualPoles) {
  const Spectrum spectrum = sorted_spectrum({0.0, 0.5, 0.5, 0.7, 1.0});
  const std::array z{0.1, 0.3, -0.4, 1e-17, 0.2};
  Scratch scratch;
  Scratch::Frame frame(scratch);
  const Deflation kept = deflate(spectrum, z.data(), Joining::kRankOne, {1e-15, 1e-15}, frame);
  ASSERT_EQ(kept.count, 3);
  EXPECT_DOUBLE_EQ(kept.z[1], 0.5);
  ASSERT_EQ(kept.rotation_count, 1);
  EXPECT_DOUBLE_EQ(kept.rotations[0].c, -0.8);
  EXPECT_DOUBLE_EQ(kept.rotations[0].s, 0.6);
  EXPECT_EQ(std::vector(kept.deflated.values, kept.deflated.values + 2), std::vector({0.5, 0.7}));
}

// Each weight alone is negligible, but together they would move the heavy eigenvector by a hundred times too much.
TEST(Deflation, ManySmallWeightsShareOneBudget) {
  constexpr Index kCount = 10000;
  const std::vector<double> poles = pole_sets(kCount)["uniform"];
  std::vector<double> z(kCount, 0.9e-8);
  z[0] = 1;
  Scratch scratch;
  Scratch::Frame frame(scratch);
  const Deflation kept =
      deflate(sorted_spectrum({poles.begin(), poles.end()}), z.data(), Joining::kRankOne, {1e-8, 1e-8}, frame);
  double dropped = 0.9e-8 * 0.9e-8 * static_cast<double>(kept.deflated.count - kept.rotation_count);
  for (Index r = 0; r < kept.rotation_count; ++r) {
    const Rotation& rotation = kept.rotations[r];
    dropped += abs2(rotation.c * rotation.s * poles[rotation.kept]);
  }
  EXPECT_LE(std::sqrt(dropped), 1.5e-8);
}

}  // namespace
}  // namespace sdc::test
