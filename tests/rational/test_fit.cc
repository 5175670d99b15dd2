// Rational fits, evaluated in long double against the values that they were given.
#include <gtest/gtest.h>

#include <functional>
#include <map>

#include "dense/random.h"
#include "rational/fit.h"
#include "support/wide.h"

namespace sdc::test {
namespace {

constexpr Index kPoints = 4000;
constexpr double kTolerance = 3e-13;
constexpr FitLimits kLimits{kTolerance, 300, 10, 2};

using Function = std::function<double(double)>;

// In [0, 1]: crowded at the ends, or at random with some points twice.
std::vector<double> points(bool is_random) {
  Random random(1);
  std::vector<double> x(kPoints);
  for (Index k = 0; k < kPoints; ++k)
    x[k] = is_random ? (k % 7 == 1 ? x[k - 1] : random.uniform()) : (1 - std::cos(3.1415 * as_real(k) / kPoints)) / 2;
  std::ranges::sort(x);
  return x;
}

// The number of poles, after checking the fit; -1 if there is none.
Index poles_of_fit(const std::vector<double>& x, const std::vector<Function>& functions,
                   const FitLimits& limits = kLimits) {
  Matrix<double> f(kPoints, std::ssize(functions));
  for (Index j = 0; j < f.cols(); ++j) std::ranges::transform(x, &f(0, j), functions[j]);
  const std::optional<RationalFit> fit = fit_rational(x, f, limits);
  if (!fit) return -1;
  Long worst = 0;
  for (Index j = 0; j < f.cols(); ++j) {
    for (Index k = 0; k < kPoints; ++k) {
      Long value = fit->constants[j];
      for (Index p = 0; p < std::ssize(fit->poles); ++p)
        value += (Wide(fit->residues(p, j)) / (Wide(x[k]) - Wide(fit->poles[p]))).real();
      worst = std::max(worst, wide::abs(value - f(k, j)));
    }
  }
  EXPECT_LE(worst, fit->error + kTolerance / 2);
  EXPECT_LE(fit->error, 1.25 * kTolerance);
  return std::ssize(fit->poles);
}

double fermi(double x, double level, double width) { return 1 / (1 + std::exp((x - level) / width)); }

TEST(Fit, FindsFewPolesForUsualFunctions) {
  const std::map<std::string, std::pair<Function, Index>> cases{
      {"constant", {[](double) { return 1.5; }, 0}},
      {"inverse", {[](double x) { return 0.01 / (x + 0.01); }, 2}},
      {"Lorentzian", {[](double x) { return 1 / (1 + abs2((x - 0.3) / 0.01)); }, 2}},
      {"cubic", {[](double x) { return x * x * x; }, 16}},
      {"heat", {[](double x) { return std::exp(-20 * x); }, 32}},
      {"Fermi", {[](double x) { return fermi(x, 0.4, 1e-3); }, 60}},
      {"window", {[](double x) { return std::exp(-abs2((x - 0.3) / 0.02)); }, 60}},
      {"root", {[](double x) { return std::sqrt(x); }, 110}},
      {"step", {[](double x) { return x < 0.4 ? 1 : 0; }, 45}},
      {"two steps", {[](double x) { return x > 0.2 && x < 0.7 ? 1 : 0; }, 90}},
      {"cut slope", {[](double x) { return x < 0.4 ? 2 * x : 0; }, 170}}};
  for (const bool is_random : {false, true}) {
    for (const auto& [name, given] : cases) {
      const Index poles = poles_of_fit(points(is_random), {given.first});
      EXPECT_TRUE(poles >= 0 && poles <= given.second) << name << ": " << poles;
    }
  }
}

TEST(Fit, FunctionsShareTheirPoles) {
  std::vector<Function> temperatures;
  temperatures.reserve(20);
  for (int k = 0; k < 20; ++k)
    temperatures.emplace_back([k](double x) { return fermi(x, 0.4, 2e-3 * std::pow(1.2, k)); });
  const Index poles = poles_of_fit(points(false), temperatures);
  EXPECT_TRUE(poles > 0 && poles < 100) << poles;
}

TEST(Fit, RefusesWhatItCannotFit) {
  const std::vector<double> x = points(false);
  Random random(2);
  EXPECT_EQ(poles_of_fit(x, {[&](double) { return random.uniform(); }}), -1);
  EXPECT_EQ(poles_of_fit(x, {[&](double t) { return std::exp(-t) + 1e-10 * random.uniform(); }}), -1);
  const Function sharp = [](double t) { return fermi(t, 0.4, 1e-3); };
  EXPECT_EQ(poles_of_fit(x, {sharp}, {kTolerance, 5, 10, 2}), -1);
  EXPECT_EQ(poles_of_fit(x, {sharp}, {kTolerance, 300, 1e-6, 2}), -1);
  // Equal points with different values.
  bool odd = false;
  EXPECT_EQ(poles_of_fit(points(true), {[&](double t) { return t + ((odd = !odd) ? 1e-9 : 0); }}), -1);
}

TEST(Fit, OneValueOutOfLineIsNotMissed) {
  const std::vector<double> x = points(false);
  // Either answer is right, as long as a fit is true at every point.
  EXPECT_NE(poles_of_fit(x, {[&](double t) { return std::exp(-t) + (t == x[1234] ? 1e-9 : 0); }}), 0);
}

}  // namespace
}  // namespace sdc::test
