#include "matrix/compress/kernel_matrix.h"

#include <numbers>

#include "dense/blas.h"
#include "matrix/compress/kernel_norm.h"
#include "matrix/compress/radial_table.h"

namespace sdc {

struct KernelMatrix::Zone {
  int octave, face, far_class;
  Box box;
  // The node that sees it.
  Box viewer;
  double gap;
  std::vector<Index> clusters{};
  // Its rows, each counted by the square of the kernel's exponential factor at its cluster's least distance.
  double mass = 0;
  Index proxies = 0;
  bool is_exact = false;

  void add_proxies(const Kernel& kernel, Index first, Index count, double emphasis, PointList& list) const;
};

namespace {

// A cluster is far if the gap to it is this share of the node's longest side, and of its own.
constexpr double kGapOverNode = 0.4;
constexpr double kGapOverCluster = 0.6;
// Nor may the kernel's decay exponent rise by more than this across the node. Otherwise each of its points would
// matter in a spot of its own, which the proxies could all miss.
constexpr double kSteepestDecay = 8;
// Proxies are fitted with more than their weight, so that fresh points pass at the first try.
constexpr double kFittingWeight = 4;
// Interpolation magnifies the rounding errors in fresh samples.
constexpr double kNoiseGrowth = 4;

// A first guess: the number of polynomials up to the degree at which a function with a pole at this gap converges.
Index proxies_wanted(double side, double gap, double accuracy, int dimension) {
  const double degree = side > 0 ? 0.6 * std::log(accuracy) / -std::log(2 + 4 * (gap / side)) : 0;
  double count = 1;
  for (int k = 1; k <= dimension; ++k) count *= (degree + k) / k;
  return 2 + static_cast<Index>(count);
}

double distance_where_negligible(const Kernel& kernel, double negligible) {
  if (kernel.table != nullptr) return kernel.table->reach(negligible) * kernel.length;
  if (kernel.decays()) {
    std::vector<double> steps(256);
    for (std::size_t k = 0; k < steps.size(); ++k) steps[k] = std::exp2(static_cast<double>(k) / 4);
    const std::vector<double> values = Kernel{kernel.kind, 1, 1}.at_distances(steps);
    for (std::size_t k = 0; k < steps.size(); ++k) {
      if (values[k] <= negligible) return steps[k] * kernel.length;
    }
  }
  return std::numeric_limits<double>::infinity();
}

// The weighted norm of a table's errors in the samples of a node. Where a kernel oscillates far out, the rounding of
// the distances alone makes these much larger than eps.
double noise_of_table(const Kernel& kernel, const PointList& rows, const Box& node, const Skeleton& candidates) {
  // Of typical errors to the largest.
  constexpr double kShare = 0.25;
  double square = 0;
  for (Index i = 0; i < rows.size(); ++i) {
    const Point point{rows.coordinates[0][i], rows.coordinates[1][i], rows.coordinates[2][i]};
    square += abs2(rows.weights[i] * kernel.table->error_at(node.least_distance({point, point}) / kernel.length));
  }
  const Index count = std::ssize(candidates.weights);
  return kShare * std::sqrt(square) * frobenius_norm<double>({candidates.weights.data(), count, 1, count});
}

}  // namespace

// Points first .. first+count-1 of a sequence that fills the box evenly in the Chebyshev measure; the steps are the
// powers of the generalised golden ratio's inverse. Their weights undo the kernel's decay across the box, or else
// only the few that fall nearest to the node would count.
void KernelMatrix::Zone::add_proxies(const Kernel& kernel, Index first, Index count, double emphasis,
                                     PointList& list) const {
  constexpr std::array<Point, kMaxDimension> kSteps{{{0.6180339887498949, 0, 0},
                                                     {0.7548776662466927, 0.5698402909980532, 0},
                                                     {0.8191725133961645, 0.6710436067037893, 0.5497004779019703}}};
  const double weight = emphasis * std::sqrt(mass / static_cast<double>(count));
  for (Index k = first; k < first + count; ++k) {
    Point point{};
    for (int axis = 0; axis < kernel.dimension; ++axis) {
      const double turns = 0.25 + static_cast<double>(k) * kSteps[kernel.dimension - 1][axis];
      const double place = (1 - std::cos(std::numbers::pi * (turns - std::floor(turns)))) / 2;
      point[axis] = box.low[axis] + place * (box.high[axis] - box.low[axis]);
    }
    const double decay = kernel.decay_exponent(viewer.least_distance({point, point}));
    list.add(point, weight * std::exp(std::min(decay, kLargestDecay)));
  }
}

KernelMatrix::KernelMatrix(const Kernel& kernel, const ClusterTree& clusters, std::vector<double> diagonal, double tol)
    : kernel_(kernel),
      clusters_(clusters),
      diagonal_(std::move(diagonal)),
      norm_(kernel_norm_bound(kernel, clusters, diagonal_)) {
  const Index n = std::max<Index>(clusters.tree.order(), 1);
  // The entries left out of the samples are still interpolated, hence the margin.
  reach_ = distance_where_negligible(kernel, interpolation_budget(n, tol, norm_) / static_cast<double>(100 * n));
}

std::vector<Point> KernelMatrix::points_of(const std::vector<Index>& rows) const {
  std::vector<Point> points(rows.size());
  std::transform(rows.begin(), rows.end(), points.begin(), [&](Index row) { return clusters_.points[row]; });
  return points;
}

Matrix<double> KernelMatrix::entries(const std::vector<Index>& rows, const std::vector<Index>& cols) const {
  PointList list;
  for (const Index row : rows) list.add(clusters_.points[row], 1);
  Matrix<double> block = kernel_.block(std::move(list), points_of(cols));
  for (Index j = 0; j < block.cols() && !diagonal_.empty(); ++j) {
    for (Index i = 0; i < block.rows(); ++i) block(i, j) += rows[i] == cols[j] ? diagonal_[cols[j]] : 0;
  }
  return block;
}

// No weights can undo the decay of a kernel that is known only by its table. So its zones are kept short instead.
std::optional<int> KernelMatrix::class_of_far_box(const Box& own, const Box& box) const {
  if (own.gap_to(box).width <= std::max(kGapOverNode * own.longest_side(), kGapOverCluster * box.longest_side()))
    return std::nullopt;
  const double distance = own.least_distance(box);
  if (kernel_.table == nullptr) {
    const double rise = kernel_.decay_exponent(distance + own.longest_side()) - kernel_.decay_exponent(distance);
    return rise <= kSteepestDecay ? std::optional(0) : std::nullopt;
  }
  const double from = distance / kernel_.length;
  const double to = own.greatest_distance(box) / kernel_.length;
  const double decay = kernel_.table->decay_exponent(from);
  if (!kernel_.table->is_even(from, to) || kernel_.table->decay_exponent(to) - decay > kSteepestDecay)
    return std::nullopt;
  return static_cast<int>(2 * decay / kSteepestDecay);
}

bool KernelMatrix::add_cluster(Index cluster, const Skeletons& deeper, PointList& list) const {
  const TreeNode& at = clusters_.tree[cluster];
  if (clusters_.boxes[cluster].longest_side() == 0) {
    list.add(clusters_.points[at.begin], std::sqrt(static_cast<double>(at.size)));
  } else if (const auto& skeleton = deeper[cluster]) {
    for (std::size_t k = 0; k < skeleton->rows.size(); ++k) {
      list.add(clusters_.points[skeleton->rows[k]], skeleton->weights[k]);
    }
  } else if (at.is_leaf()) {
    for (Index row = at.begin; row < at.end(); ++row) list.add(clusters_.points[row], 1);
  } else {
    return false;
  }
  return true;
}

std::vector<KernelMatrix::Zone> KernelMatrix::surroundings(Index node, const Skeletons& deeper, PointList& near) const {
  const Tree& tree = clusters_.tree;
  const Box& own = clusters_.boxes[node];
  std::vector<Index> pending;
  for (Index i = node; i > 0; i = tree[i].parent) {
    const TreeNode& parent = tree[tree[i].parent];
    pending.push_back(i == parent.left ? parent.right : parent.left);
  }
  std::vector<Zone> zones;
  while (!pending.empty()) {
    const Index cluster = pending.back();
    pending.pop_back();
    const Box& box = clusters_.boxes[cluster];
    const Box::Gap gap = own.gap_to(box);
    const double distance = own.least_distance(box);
    if (distance > reach_) continue;
    if (const std::optional<int> far_class = class_of_far_box(own, box)) {
      const int octave = std::ilogb(gap.width);
      auto zone = std::ranges::find_if(
          zones, [&](const Zone& z) { return z.octave == octave && z.face == gap.face && z.far_class == *far_class; });
      if (zone == zones.end()) zone = zones.insert(zone, {octave, gap.face, *far_class, box, own, gap.width});
      zone->box.enclose(box);
      zone->gap = std::min(zone->gap, gap.width);
      zone->clusters.push_back(cluster);
      zone->mass += static_cast<double>(tree[cluster].size) * std::exp(-2 * kernel_.decay_exponent(distance));
    } else if (!add_cluster(cluster, deeper, near)) {
      pending.insert(pending.end(), {tree[cluster].left, tree[cluster].right});
    }
  }
  for (Zone& zone : zones) {
    for (int axis = 0; axis < kernel_.dimension; ++axis) {
      zone.box.low[axis] = std::max(zone.box.low[axis], own.low[axis] - reach_);
      zone.box.high[axis] = std::min(zone.box.high[axis], own.high[axis] + reach_);
    }
  }
  return zones;
}

void KernelMatrix::add_zone(Zone& zone, const Skeletons& deeper, PointList& list) const {
  const Index start = list.size();
  std::vector<Index> pending = zone.clusters;
  while (!pending.empty() && list.size() - start <= zone.proxies) {
    const TreeNode& at = clusters_.tree[pending.back()];
    const bool added = add_cluster(pending.back(), deeper, list);
    pending.pop_back();
    if (!added) pending.insert(pending.end(), {at.left, at.right});
  }
  zone.is_exact = list.size() - start <= zone.proxies;
  if (zone.is_exact) return;
  list.truncate(start);
  zone.add_proxies(kernel_, 0, zone.proxies, kFittingWeight, list);
}

bool KernelMatrix::refine(std::vector<Zone>& zones, const Skeleton& candidates, const Interpolation& choice,
                          double tolerance) const {
  if (choice.kept.size() == candidates.rows.size()) return false;
  const auto tests_in = [&](const Zone& zone) {
    return zone.is_exact ? 0 : (Index{1} << kernel_.dimension) + zone.proxies / 2;
  };
  PointList fresh;
  for (const Zone& zone : zones) {
    if (!zone.is_exact) zone.add_proxies(kernel_, zone.proxies, tests_in(zone), 1, fresh);
  }
  if (fresh.size() == 0) return false;
  Matrix<double> errors = kernel_.block(std::move(fresh), points_of(candidates.rows));
  auto kept = Matrix<double>::uninitialized(errors.rows(), choice.basis.cols());
  for (Index k = 0; k < kept.cols(); ++k) std::copy_n(&errors(0, choice.kept[k]), kept.rows(), &kept(0, k));
  gemm<double>(-1, kept, Op::kNone, choice.basis, Op::kTranspose, 1, errors.view());

  bool failed = false;
  Index first = 0;
  for (Zone& zone : zones) {
    const Index count = tests_in(zone);
    double square = 0;
    for (Index j = 0; j < errors.cols(); ++j) {
      square += abs2(candidates.weights[j] * frobenius_norm<double>(errors.view().block(first, j, count, 1)));
    }
    first += count;
    if (std::sqrt(square) <= std::max(tolerance, kNoiseGrowth * choice.noise)) continue;
    zone.proxies *= 2;
    failed = true;
  }
  return failed;
}

Interpolation KernelMatrix::interpolate(Index node, const Skeleton& candidates, double tolerance,
                                        const Skeletons& deeper, Context& context) const {
  PointList near;
  std::vector<Zone> zones = surroundings(node, deeper, near);
  const std::vector<Point> columns = points_of(candidates.rows);
  const double accuracy = tolerance >= norm_ ? 1 : std::max(kEps, tolerance / norm_);
  for (Zone& zone : zones) {
    zone.proxies =
        std::min<Index>(proxies_wanted(clusters_.boxes[node].longest_side(), zone.gap, accuracy, kernel_.dimension),
                        2 + std::ssize(columns));
  }
  for (;;) {
    PointList outside = near;
    for (Zone& zone : zones) add_zone(zone, deeper, outside);
    // Each thread holds the samples and a copy.
    context.require_memory(2.0 * context.threads() * static_cast<double>(outside.size() * bytes_of(candidates.weights)),
                           "sampling the kernel");
    const double noise =
        kernel_.table != nullptr ? noise_of_table(kernel_, outside, clusters_.boxes[node], candidates) : 0;
    Interpolation choice = interpolate_columns(kernel_.block(std::move(outside), columns), candidates.weights,
                                               std::max(tolerance, noise), context);
    choice.noise = std::max(choice.noise, noise);
    if (!refine(zones, candidates, choice, tolerance)) return choice;
    context.advance();
  }
}

}  // namespace sdc
