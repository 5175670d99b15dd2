#include "matrix/create/from_kernel.h"

#include "dense/checks.h"
#include "matrix/compress/dense_form.h"

namespace sdc {
namespace {

// Ranks rise with the dimension, and a leaf smaller than its rank gains nothing.
constexpr std::array<Index, kMaxDimension> kKernelLeafSizes{64, 128, 128};
// The points in several orders.
constexpr double kBytesPerPoint = 160;

// The matrix is 2^exponent times that of this kernel on these points.
struct ScaledProblem {
  Kernel kernel;
  std::vector<Point> points;
  int exponent = 0;
};

ScaledProblem scaled_problem(KernelKind kind, double scale, View<const double> given, Context& context) {
  ScaledProblem problem{{kind, static_cast<int>(given.rows), scale}, checked_points(given, context)};
  // Keeps distances finite.
  const int shrink = largest_entry<double>(given) > 0x1p1019 ? 4 : 0;
  const PowerOfTwo shrunk(-shrink);
  for (Point& point : problem.points) std::ranges::transform(point, point.begin(), shrunk);
  problem.kernel.length = std::max(shrunk(scale), std::numeric_limits<double>::denorm_min());
  if (problem.kernel.decays() || given.cols == 0) return problem;

  // The square root has no length of its own: trade powers of four in it for powers of two in the matrix.
  Box box{problem.points[0], problem.points[0]};
  for (const Point& point : problem.points) box.enclose({point, point});
  if (box.longest_side() == 0) return problem;
  // A subnormal length would lose digits.
  const int wanted = std::max(exponent_of(box.longest_side()), -1000);
  problem.exponent = (wanted + shrink - exponent_of(scale)) / 2;
  problem.kernel.length = std::ldexp(scale, 2 * problem.exponent - shrink);
  return problem;
}

// Whether a sample of the root's coupling already has too high a rank. Its points crowd towards the cut, as the rank
// of a rough kernel does, and thin out over the rest, which a smooth kernel needs.
bool is_hopeless(const KernelMatrix& a, const ClusterTree& clusters, const RankPolicy& policy, Context& context) {
  const Tree& tree = clusters.tree;
  const int axis = clusters.boxes[0].longest_axis();
  const auto from_cut = [&](Index child, double direction) {
    std::vector<Index> rows = Skeleton::whole(tree[child]).rows;
    std::ranges::sort(rows, {}, [&](Index i) { return direction * clusters.points[i][axis]; });
    context.advance();
    return rows;
  };
  std::vector<Index> left, right;
  // Only without weights is the sample's rank a bound, as max_rank needs.
  const bool weigh = context.options().max_rank == 0;
  const auto sample = [&](Index order) {
    if (left.empty()) {
      left = from_cut(tree[0].left, -1);
      right = from_cut(tree[0].right, 1);
    }
    const auto place = [&](Index k) { return k + k * k * (tree.order() / 2 - order) / (order * order); };
    std::vector<Index> rows, cols;
    std::vector<double> weights;
    for (Index k = 0; k < order; ++k) {
      rows.push_back(left[place(k)]);
      cols.push_back(right[place(k)]);
      weights.push_back(weigh ? std::sqrt(static_cast<double>(place(k + 1) - place(k))) : 1);
    }
    Matrix<double> block = a.entries(rows, cols);
    for (Index j = 0; j < order; ++j) {
      for (Index i = 0; i < order; ++i) block(i, j) *= weights[i] * weights[j];
    }
    return block;
  };
  return policy.gives_up_on<double>(sample, final_threshold(tree, context.tol(), a.norm()));
}

FormPtr<double> dense_form(const KernelMatrix& a, const Tree& tree, Context& context) {
  const Index n = tree.order();
  const std::vector<Index> all = Skeleton::whole(tree[0]).rows;
  context.require_memory(sizeof(double) * (block_rows_entries(n) + abs2(as_real(kBlockRowHeight)) * context.threads()),
                         "the whole matrix");
  context.begin_stage("evaluating the kernel", block_rows_entries(n));
  const auto evaluate = [&](Index row, Index col, View<double> tile) {
    const auto range = [&](Index first, Index count) {
      return std::vector(all.begin() + first, all.begin() + first + count);
    };
    copy(a.entries(range(row, tile.rows), range(col, tile.cols)).view(), tile);
    context.advance(as_real(tile.rows * tile.cols));
  };
  return std::make_shared<const DenseForm<double>>(block_rows_from<double>(n, context.threads(), evaluate));
}

}  // namespace

std::vector<Point> checked_points(View<const double> given, Context& context) {
  context.reserve_memory(kBytesPerPoint * as_real(given.cols), "ordering the points");
  require_finite<double>(given, "points");
  std::vector<Point> points(given.cols);
  for (Index j = 0; j < given.cols; ++j) std::copy_n(given.col(j), given.rows, points[j].begin());
  return points;
}

ClusterTree kernel_clusters(const std::vector<Point>& points, Index dimension, Context& context) {
  const Index leaf_size = context.options().leaf_size;
  return {points, leaf_size > 0 ? leaf_size : kKernelLeafSizes[dimension - 1], context};
}

FormPtr<double> kernel_form(const KernelMatrix& a, const ClusterTree& clusters, Context& context) {
  const RankPolicy policy(clusters.tree.order(), sizeof(double), true, context, a.kernel().is_analytic());
  // On a line a smooth kernel's rank is never high.
  const bool hopeless =
      a.kernel().dimension > 1 && !clusters.tree[0].is_leaf() && is_hopeless(a, clusters, policy, context);
  auto generators = hopeless ? std::nullopt : skeletonize(a, clusters.tree, a.norm(), policy, context);
  if (!generators) return dense_form(a, clusters.tree, context);
  return std::make_shared<const HssForm<double>>(std::move(*generators));
}

StructuredMatrix from_kernel(std::string_view kernel, double scale, View<const double> points, Context& context) {
  const KernelKind kind = kernel_named(kernel);
  if (!is_finite(scale)) fail(SDC_ERR_NOT_FINITE, "scale is NaN or infinite");
  if (scale <= 0) fail(SDC_ERR_ARGUMENT, "scale is ", scale, "; it must be positive");
  const ScaledProblem problem = scaled_problem(kind, scale, points, context);
  const ClusterTree clusters = kernel_clusters(problem.points, points.rows, context);
  const KernelMatrix a(problem.kernel, clusters, {}, context.tol());
  Transform order;
  order.permutation = clusters.permutation;
  return make_matrix<double>(kernel_form(a, clusters, context), problem.exponent, std::move(order), context, a.norm());
}

}  // namespace sdc
