// superdc svd end to end, against closed forms. Most cases use the differences of neighbours in the chain.
#include "running.h"

namespace sdc::cli {
namespace {

// D is kOrder by kOrder + 1, and D D^T is the chain.
class Svd : public Command {
 protected:
  void SetUp() override {
    Command::SetUp();
    std::string text =
        fmt::format("%%MatrixMarket matrix coordinate real general\n{} {} {}\n", kOrder, kOrder + 1, 2 * kOrder);
    for (Index i = 1; i <= kOrder; ++i) text += fmt::format("{0} {0} -1\n{0} {1} 1\n", i, i + 1);
    put("d.mtx", text);
  }

  static double value(Index k) { return std::sqrt(level(kOrder - 1 - k)); }
  static void expect_numbers(const Dense& found, const std::vector<double>& wanted) {
    ASSERT_EQ(found.values.parts.size(), wanted.size());
    for (std::size_t k = 0; k < wanted.size(); ++k) EXPECT_NEAR(found.values.parts[k], wanted[k], 1e-12) << k;
  }
  static void expect_triplets(const Dense& u, const Dense& v, Index first, Index count) {
    ASSERT_TRUE(u.rows == kOrder && v.rows == kOrder + 1 && u.cols == count && v.cols == count);
    for (Index k = 0; k < count; ++k) {
      for (Index i = 0; i < kOrder; ++i) {
        ASSERT_NEAR(std::abs(u(i, k)), std::abs(mode(i, kOrder - 1 - first - k)), 1e-11);
        ASSERT_LT(std::abs(v(i + 1, k) - v(i, k) - value(first + k) * u(i, k)), kClose);
      }
    }
  }
};

TEST_F(Svd, PrintsDescendingValuesAndWritesBothSides) {
  std::vector<double> all(kOrder);
  for (Index k = 0; k < kOrder; ++k) all[k] = value(k);
  for (const char* flags : {"--values-only", "--check", "--method superdc --leaf-size 4 --check", "--method lapack"})
    expect_numbers(printed(fmt::format("svd d.mtx {}", flags)), all);
  EXPECT_TRUE(mentions(get("err"), "40 by 41"));
  expect_numbers(printed("svd d.mtx --range 1:2 --vectors u.npy --right-vectors v.csv --plot s.svg"),
                 {value(1), value(2)});
  expect_triplets(array("u.npy"), array("v.csv"), 1, 2);
  EXPECT_TRUE(mentions(get("s.svg"), "2 singular values"));
  expect_numbers(printed("svd d.mtx --interval :0.2 --range -1: --vectors u.mtx --right-vectors v.npy"),
                 {value(kOrder - 1)});
  expect_triplets(array("u.mtx"), array("v.npy"), kOrder - 1, 1);
  ASSERT_EQ(shell("\"$S\" svd d.mtx --json"), 0);
  EXPECT_EQ(json_value("m"), kOrder);
  EXPECT_TRUE(mentions(get("out"), "\"singular_values\": [1.99"));
}

// A table is written by rows, and so few of them fit that they are formed in several pieces.
TEST_F(Svd, WritesBothSidesInPieces) {
  constexpr Index kRows = 400;
  std::string text =
      fmt::format("%%MatrixMarket matrix coordinate real general\n{0} {1} {2}\n", kRows, kRows + 1, 2 * kRows);
  for (Index i = 1; i <= kRows; ++i) text += fmt::format("{0} {0} -1\n{0} {1} 1\n", i, i + 1);
  put("long.mtx", text);
  printed("svd long.mtx --method superdc --max-memory 4M --vectors u.csv --right-vectors v.npy");
  const Dense u = array("u.csv"), v = array("v.npy");
  ASSERT_TRUE(u.rows == kRows && v.rows == kRows + 1 && u.cols == kRows && v.cols == kRows);
  for (Index k = 0; k < kRows; ++k) {
    const double s = std::sqrt(level(kRows - 1 - k, kRows));
    for (Index i = 0; i < kRows; ++i) ASSERT_LT(std::abs(v(i + 1, k) - v(i, k) - s * u(i, k)), 1e-12);
    ASSERT_NEAR(std::abs(u(0, k)), std::sqrt(2.0 / (kRows + 1)) * std::sin(std::numbers::pi * (k + 1.0) / (kRows + 1)),
                1e-10);
  }
}

TEST_F(Svd, ReadsEveryKindOfMatrix) {
  put("half.mtx", "%%MatrixMarket matrix coordinate real symmetric\n2 2 2\n2 1 2\n2 2 3\n");
  expect_numbers(printed("svd half.mtx"), {4, 1});
  put("a.txt", "0 2\n7 3\n");
  expect_numbers(printed("svd a.txt --triangle upper"), {4, 1});
  put("b.dat", "2\n1 2 3\n2 2 0\n");
  expect_numbers(printed("svd b.dat --layout bidiagonal"), {4, 1});
  expect_numbers(printed("svd b.dat --layout tridiagonal"), {5, 1});
  put("sides.txt", "2 2\n0 3\n");
  expect_numbers(printed("svd sides.txt --toeplitz"), {4, 1});
  put("column.txt", "2\n3j\n");
  expect_numbers(printed("svd column.txt --toeplitz"), {5, 1});
  put("series.txt", "0.5\n1\n2\n4\n");
  expect_numbers(printed("svd series.txt --hankel"), {std::sqrt(5 * 5.25), 0});
  expect_numbers(printed("svd series.txt --hankel --rows 4"), {std::sqrt(21.25)});
}

TEST_F(Svd, ASavedOneGivesProductsAndLeastSquares) {
  printed("svd d.mtx --save d.sdc --method superdc --leaf-size 4");
  ASSERT_EQ(shell("\"$S\" info - --vectors u.npy --right-vectors v.npy <d.sdc"), 0);
  const Dense u = array("u.npy"), v = array("v.npy");
  expect_triplets(u, v, 0, kOrder);
  expect_numbers(printed("apply d.sdc x.txt"), {u.values.parts.begin(), u.values.parts.begin() + u.rows});
  expect_numbers(printed("apply d.sdc x.txt --side v -o -"), {v.values.parts.begin(), v.values.parts.begin() + v.rows});
  // The shortest vector with one step up, after its first entry.
  std::vector<double> step(kOrder + 1, 1.0 / (kOrder + 1));
  step[0] -= 1;
  expect_numbers(printed("solve d.sdc x.txt"), step);
  put("row.txt", "3 4\n");
  put("b.txt", "50\n");
  printed("svd row.txt --save row.sdc");
  expect_numbers(printed("solve row.sdc b.txt --damping 5"), {3, 4});
}

TEST_F(Svd, RefusesWhatHasNoMeaning) {
  printed("svd d.mtx --save d.sdc");
  printed("eig chain.dat --save chain.sdc");
  expect_refusal("function d.sdc x.txt --name exp", 1, "need eigenpairs");
  expect_refusal("apply chain.sdc x.txt --side v", 1, "need an SVD");
  expect_refusal("svd d.sdc", 1, "a saved SVD");
  expect_refusal("svd d.mtx --range 39:2", 1, "40 singular values");
  expect_refusal("svd x.txt --hankel --rows 41", 1, "only 40 numbers");
  expect_refusal("svd d.mtx --toeplitz", 1, "40-by-41");
  expect_refusal("svd d.mtx --method slice", 2, "--method");
  expect_refusal("svd d.mtx --values-only --right-vectors v.npy", 2, "excludes");
  expect_refusal("svd d.mtx --vectors v.npy --right-vectors v.npy", 2, "both write");
}

}  // namespace
}  // namespace sdc::cli
