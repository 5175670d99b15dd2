// Every constructor and every plan against LAPACK, on seeded samples of shapes, bandwidths, zeros and grading.
#include "capi/handles.h"
#include "support/rectangles.h"
#include "support/sanitized.h"

namespace sdc::test {
namespace {

Rectangle draw_rectangle(std::uint64_t seed, Index largest) {
  Random random(seed);
  const auto below = [&](Index end) { return static_cast<Index>(random.bits() % end); };
  const auto one_of = [&]<class T>(std::initializer_list<T> choices) {
    return choices.begin()[below(std::ssize(choices))];
  };
  const Index m = below(one_of({Index{4}, largest / 3, largest, largest}));
  const Index n = below(2) == 0 ? below(largest) : std::max<Index>(m + below(5) - 2, 0);
  const auto width = [&] { return one_of({Index{0}, Index{0}, Index{1}, Index{1}, below(8), largest}); };
  return {static_cast<Input>(seed % 6),
          m,
          n,
          width(),
          width(),
          below(3) == 0,
          seed,
          one_of({0.0, 0.0, 0.05, 0.6}),
          one_of({0.0, 0.0, 8.0, 200.0}),
          below(4) == 0};
}

void expect_right(const Rectangle& r, const Settings& settings, double tol = 0) {
  SCOPED_TRACE(r);
  const GeneralHandle a = r.create(settings);
  const SingularHandle svd = decompose(a, settings);
  SCOPED_TRACE(sdc_last_plan());
  const Matrix<Complex> entries = r.entries();
  EXPECT_TRUE(accurate(entries, svd, 10 * tol));
  EXPECT_TRUE(r.is_complex || get(svd, "scalar") == double{SDC_F64});
  const std::vector<double> wanted = lapack_singular_values(entries);
  std::vector<double> s(wanted.size());
  ok(sdc_svdvals(a.get(), settings, s.data()));
  for (std::size_t k = 0; k < s.size(); ++k)
    ASSERT_NEAR(s[k], wanted[k], (bound(std::max(r.m, r.n)) + 10 * tol) * wanted[0]) << k;
}

// The sanitizers get a part.
std::uint64_t samples(std::uint64_t count) { return kSanitized ? count / 6 : count; }

TEST(Shapes, AppendedRowsOnDeepTrees) {
  for (std::uint64_t seed = 0; seed < samples(900) && !HasFailure(); ++seed) {
    const Index leaf_size = 1 + static_cast<Index>(seed % 7) * 3;
    expect_right(draw_rectangle(seed, 70), Settings().text("method", "superdc").integer("leaf_size", leaf_size));
  }
}

TEST(Shapes, WhateverThePlanChooses) {
  for (std::uint64_t seed = 0; seed < samples(180) && !HasFailure(); ++seed)
    expect_right(draw_rectangle(5000 + seed, 200), Settings().text("method", seed % 5 == 0 ? "lapack" : "auto"));
}

TEST(Shapes, ThroughABandOfAnyWidth) {
  for (std::uint64_t seed = 0; seed < samples(120) && !HasFailure(); ++seed) {
    Rectangle r = draw_rectangle(9000 + seed, 100);
    const Index width = 1 + static_cast<Index>(seed % 11);
    r.m += 2 * width;
    r.n += 2 * width;
    const Settings settings;
    static_cast<sdc_options*>(settings)->value.band_width = width;
    expect_right(r, settings);
    EXPECT_NE(std::string(sdc_last_plan()).find("reduction to a band"), std::string::npos);
  }
}

TEST(Shapes, AVeryTallOrWideMatrixStartsWithQr) {
  for (const Rectangle& r : {Rectangle{Input::kDense, 3000, 40, 3000, 40},
                             {Input::kDense, 25, 2500, 25, 2500, true},
                             {Input::kDense, 7000, 7, 7000, 7, false, 1, 0.3, 200},
                             {Input::kDense, 13, 3241, 13, 3241, true, 2, 0.2, 8},
                             {Input::kDense, 9000, 130, 9000, 130}}) {
    expect_right(r, Settings());
    EXPECT_TRUE(std::string(sdc_last_plan()).starts_with("QR factorization")) << sdc_last_plan();
  }
}

// Each column of a merge gives an appended row one root, or deflates.
TEST(Shapes, AMergeAppendsOneRowOfABidiagonalMatrixOfAnyShape) {
  constexpr Index kLevels = 6;
  constexpr Index kOrder = 1000;
  for (const Input input : {Input::kBanded, Input::kSparse}) {
    for (const Index below : {0, 1}) {
      for (const Index more_rows : {-1, 0, 1}) {
        const Rectangle r{input, kOrder + more_rows, kOrder, below, 1 - below};
        const SingularHandle svd = r.decompose(Settings().text("method", "superdc"));
        ASSERT_EQ(get(svd, "divisions"), (1 << kLevels) - 1) << r;
        EXPECT_LE(get(svd, "roots") / (1 - get(svd, "deflated_fraction")), 1.01 * kLevels * kOrder) << r;
      }
    }
  }
}

// Large enough for fast sums, recovered rows and threads.
TEST(Shapes, LargeOnes) {
  const Index n = kSanitized ? 400 : 700;
  for (const Rectangle& r : {Rectangle{Input::kBanded, n, n, 0, 1},
                             {Input::kToeplitz, n + 4, n, 4, 0},
                             {Input::kSparse, n, n + 30, 1, 2, true, 1, 0.01},
                             {Input::kHankel, n - 50, n, n, n}})
    expect_right(r, Settings().text("method", "superdc").integer("threads", 2));
}

TEST(Shapes, AToleranceIsKept) {
  for (const Input input : {Input::kBanded, Input::kToeplitz}) {
    const Index width = input == Input::kBanded ? 2 : 300;
    expect_right({input, 300, 280, width, width}, Settings().text("method", "superdc").real("tol", 1e-7), 1e-7);
  }
}

}  // namespace
}  // namespace sdc::test
