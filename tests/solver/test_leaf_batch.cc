// Leaves in batches: eigenvalues against LAPACK, and the ends of the eigenvectors against the resolvent in long double.
#include <numeric>

#include "solver/arrowhead/leaf_batch.h"
#include "support/reference.h"
#include "support/sanitized.h"
#include "support/simd_targets.h"
#include "support/wide.h"

namespace sdc::test {
namespace {

constexpr int kKinds = 8;

// Ties, splits, couplings near the threshold, grading and repeated blocks.
Matrix<double> hard_band(Index n, int kind, double scale, Random& random) {
  Matrix<double> band(2, n);
  for (Index i = 0; i < n; ++i) {
    const double graded = std::pow(10, -20 * random.uniform());
    const double falling = std::pow(0.5, i);
    const auto wilkinson = static_cast<double>(std::abs(i % 21 - 10));
    const std::array<std::pair<double, double>, kKinds> entries{{{random.normal(), random.normal()},
                                                                 {1, 4 * kEps * random.uniform()},
                                                                 {graded, graded},
                                                                 {0, -1},
                                                                 {1, graded},
                                                                 {falling, falling},
                                                                 {wilkinson, i % 21 == 20 ? 1e-14 : 1},
                                                                 {2, i % 2 == 0 ? 1 : 0}}};
    band(0, i) = scale * entries[kind].first;
    band(1, i) = scale * entries[kind].second;
  }
  return band;
}

// The entries (first, first), (first, last) and (last, last) of (T - z)^-1, by elimination from each end.
std::array<Wide, 3> corners_of_resolvent(const Matrix<double>& band, Wide z) {
  const Index n = band.cols();
  const auto entry = [&](Index row, Index i) -> Long { return band(row, i); };
  Wide down = entry(0, 0) - z;
  Wide up = entry(0, n - 1) - z;
  Wide across = 1;
  for (Index i = 1; i < n; ++i) {
    across *= -entry(1, i - 1) / down;
    down = entry(0, i) - z - entry(1, i - 1) * (entry(1, i - 1) / down);
    up = entry(0, n - 1 - i) - z - entry(1, n - 1 - i) * (entry(1, n - 1 - i) / up);
  }
  return {Long(1) / up, across / down, Long(1) / down};
}

void expect_solved(const Matrix<double>& band, const BatchedLeaf& leaf) {
  const Index n = band.cols();
  if (n == 0) return;
  Matrix<double> a(n, n);
  for (Index i = 0; i < n; ++i) {
    a(i, i) = band(0, i);
    if (i + 1 < n) a(i + 1, i) = a(i, i + 1) = band(1, i);
  }
  const std::vector<double> right = lapack_eigenvalues(a);
  const double norm = std::max(-right.front(), right.back());
  std::vector<double> sorted(leaf.values, leaf.values + n);
  std::ranges::sort(sorted);
  for (Index k = 0; k < n; ++k) ASSERT_NEAR(sorted[k], right[k], bound(n) / 4 * norm);
  if (norm == 0) return;

  // A backward error of x changes the resolvent by at most x / distance^2.
  const double distance = norm / 8;
  for (const double centre : {right.front(), right[n / 2], right.back()}) {
    const Wide z(centre, distance);
    std::array<Wide, 3> errors = corners_of_resolvent(band, z);
    for (Index k = 0; k < n; ++k) {
      const Wide term = Long(1) / (static_cast<Long>(leaf.values[k]) - z);
      for (Index c = 0; c < 3; ++c) errors[c] -= term * Wide(leaf.ends(c / 2, k)) * Wide(leaf.ends((c + 1) / 2, k));
    }
    for (const Wide& error : errors) ASSERT_LE(wide::abs(error) * distance, 2 * bound(n));
  }
}

TEST(LeafBatch, SolvesUnlikeLeavesSideBySide) {
  on_every_target([] {
    Random random(1);
    const auto below = [&](Index end) { return static_cast<Index>(random.uniform() * static_cast<double>(end)); };
    for (int trial = 0; trial < (kSanitized ? 8 : 48); ++trial) {
      std::vector<Matrix<double>> bands;
      std::vector<Matrix<double>> ends;
      Matrix<double> values(kLargestBatchedLeaf, kBatchLeaves);
      std::vector<BatchedLeaf> batch;
      for (Index k = 0; k <= trial % kBatchLeaves; ++k) {
        const Index n = std::array{below(4), below(kLargestBatchedLeaf), kLargestBatchedLeaf}[below(3)];
        const double scale = std::array{1.0, 1e-140, 1e140}[below(3)];
        bands.push_back(hard_band(n, static_cast<int>(below(kKinds)), scale, random));
        batch.push_back({bands.back().view(), &values(0, k), ends.emplace_back(2, n).view()});
      }
      Scratch scratch;
      solve_leaf_batch(batch, scratch);
      for (Index k = 0; k < std::ssize(batch); ++k) {
        ASSERT_NO_FATAL_FAILURE(expect_solved(bands[k], batch[k])) << "trial " << trial << ", leaf " << k;
      }
    }
  });
}

void expect_eigenvectors(const Matrix<double>& band, const BatchedLeaf& leaf) {
  const Index n = band.cols();
  const View<double> q = leaf.vectors;
  const double norm = largest_entry<double>(View<const double>{leaf.values, n, 1, n});
  for (Index k = 0; k < n; ++k) {
    ASSERT_EQ(q(0, k), leaf.ends(0, k));
    ASSERT_EQ(q(n - 1, k), leaf.ends(1, k));
    for (Index i = 0; i < n; ++i) {
      const double above = i > 0 ? band(1, i - 1) * q(i - 1, k) : 0;
      const double below = i + 1 < n ? band(1, i) * q(i + 1, k) : 0;
      ASSERT_LE(std::abs(above + (band(0, i) - leaf.values[k]) * q(i, k) + below), bound(n) / 4 * norm);
      ASSERT_NEAR(std::inner_product(q.col(i), q.col(i) + n, q.col(k), 0.0), i == k ? 1 : 0, bound(n) / 4);
    }
  }
}

TEST(LeafBatch, KeepsWholeEigenvectors) {
  on_every_target([] {
    Random random(2);
    for (int kind = 0; kind < kKinds; ++kind) {
      std::vector<Matrix<double>> bands, ends, vectors;
      Matrix<double> values(kLargestKeptLeaf, kBatchLeaves);
      std::vector<BatchedLeaf> batch;
      for (const Index n : {kLargestKeptLeaf, Index{0}, Index{1}, Index{2}, Index{13}, kLargestKeptLeaf - 1}) {
        bands.push_back(hard_band(n, kind, 1, random));
        batch.push_back({bands.back().view(), &values(0, std::ssize(batch)), ends.emplace_back(2, n).view(),
                         vectors.emplace_back(n, n).view()});
      }
      Scratch scratch;
      solve_leaf_batch(batch, scratch);
      for (Index k = 0; k < std::ssize(batch); ++k) {
        ASSERT_NO_FATAL_FAILURE(expect_solved(bands[k], batch[k])) << "kind " << kind << ", leaf " << k;
        ASSERT_NO_FATAL_FAILURE(expect_eigenvectors(bands[k], batch[k])) << "kind " << kind << ", leaf " << k;
      }
    }
  });
}

}  // namespace
}  // namespace sdc::test
