// A named kernel has no negative entry, so the norm can only fall when entries are lowered or rows and columns left
// out.
#include "matrix/compress/kernel_norm.h"

#include "dense/blas.h"

namespace sdc {
namespace {

constexpr Index kMostPieces = 64;
constexpr int kLevelsAroundDensest = 3;
constexpr int kKernelPowerSteps = 8;

// The node whose own block has the largest mean row sum, as far as its box tells.
Index densest_cluster(const Kernel& kernel, const ClusterTree& clusters) {
  std::vector<double> diameters;
  diameters.reserve(clusters.boxes.size());
  for (const Box& box : clusters.boxes) diameters.push_back(box.greatest_distance(box));
  std::vector<double> sums = kernel.at_distances(diameters);
  for (Index i = 0; i < std::ssize(sums); ++i) sums[i] *= static_cast<double>(clusters.tree[i].size);
  return std::max_element(sums.begin(), sums.end()) - sums.begin();
}

std::vector<Index> pieces_of(Index node, const Tree& tree) {
  std::vector<Index> pieces{node};
  for (Index k = 0; k < std::ssize(pieces) && std::ssize(pieces) < kMostPieces;) {
    const TreeNode& at = tree[pieces[k]];
    if (at.is_leaf()) {
      ++k;
    } else {
      pieces.erase(pieces.begin() + k);
      pieces.insert(pieces.end(), {at.left, at.right});
    }
  }
  return pieces;
}

// The norm of the matrix that has, between any two pieces, the least value the kernel can take there.
double coarse_norm(const Kernel& kernel, const ClusterTree& clusters, const std::vector<Index>& pieces) {
  const Index count = std::ssize(pieces);
  std::vector<double> distances;
  for (const Index a : pieces) {
    const Box& box = clusters.boxes[a];
    for (const Index b : pieces) {
      const Box& other = clusters.boxes[b];
      distances.push_back(kernel.decays() ? box.greatest_distance(other) : box.least_distance(other));
    }
  }
  std::vector<double> values = kernel.at_distances(distances);
  const View<double> coarse{values.data(), count, count, count};
  for (Index b = 0; b < count; ++b) {
    for (Index a = 0; a < count; ++a) {
      coarse(a, b) *= std::sqrt(static_cast<double>(clusters.tree[pieces[a]].size * clusters.tree[pieces[b]].size));
    }
  }
  Matrix<double> x(count, 1);
  fill(x.view(), 1);
  double length = frobenius_norm<double>(x);
  for (int step = 0; step < kKernelPowerSteps && length > 0; ++step) {
    Matrix<double> y(count, 1);
    gemm<double>(1 / length, coarse, Op::kNone, x, Op::kNone, 0, y.view());
    x = std::move(y);
    length = frobenius_norm<double>(x);
  }
  return length;
}

// The longest column among those of the points at the two ends of the longest side. It sees outliers.
double outermost_column(const Kernel& kernel, const ClusterTree& clusters) {
  const int axis = clusters.boxes[0].longest_axis();
  const auto [low, high] = std::minmax_element(clusters.points.begin(), clusters.points.end(),
                                               [axis](const Point& p, const Point& q) { return p[axis] < q[axis]; });
  PointList all;
  for (const Point& point : clusters.points) all.add(point, 1);
  const Matrix<double> ends = kernel.block(std::move(all), {*low, *high});
  return std::max(frobenius_norm<double>(ends.view().col_range(0, 1)),
                  frobenius_norm<double>(ends.view().col_range(1, 1)));
}

// For a kernel of any sign: the longest of a few columns. That may be far below the norm.
double longest_column(const Kernel& kernel, const ClusterTree& clusters, const std::vector<double>& diagonal) {
  constexpr Index kColumns = 8;
  PointList all;
  for (const Point& point : clusters.points) all.add(point, 1);
  double longest = 0;
  for (Index k = 0; k < kColumns; ++k) {
    const Index j = (2 * k + 1) * all.size() / (2 * kColumns);
    Matrix<double> column = kernel.block(all, {clusters.points[j]});
    if (!diagonal.empty()) column(j, 0) += diagonal[j];
    longest = std::max(longest, frobenius_norm<double>(column));
  }
  return longest;
}

}  // namespace

double kernel_norm_bound(const Kernel& kernel, const ClusterTree& clusters, const std::vector<double>& diagonal) {
  if (clusters.points.empty()) return 0;
  if (kernel.table != nullptr) return longest_column(kernel, clusters, diagonal);
  Index region = kernel.decays() ? densest_cluster(kernel, clusters) : 0;
  for (int up = 0; up < kLevelsAroundDensest && region > 0; ++up) region = clusters.tree[region].parent;
  return std::max(coarse_norm(kernel, clusters, pieces_of(region, clusters.tree)), outermost_column(kernel, clusters));
}

}  // namespace sdc
