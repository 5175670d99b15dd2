#include "matrix/compress/skeletonize.h"

#include <numeric>

#include "dense/blas.h"
#include "hss/recompress.h"
#include "matrix/fft.h"
#include "matrix/structured_matrix.h"
#include "runtime/error.h"
#include "runtime/threads.h"

namespace sdc {
namespace {

// The share of the time that is spent before recompression.
constexpr double kInterpolationShare = 0.6;
// Its place in the tree, its skeleton and its empty generators.
constexpr double kBytesPerNode = 600;

Skeleton joined(Skeleton left, const Skeleton& right) {
  left.rows.insert(left.rows.end(), right.rows.begin(), right.rows.end());
  left.weights.insert(left.weights.end(), right.weights.begin(), right.weights.end());
  return left;
}

// The weights take the children's interpolating functions to be orthogonal, which they are within a small factor.
Skeleton kept_rows(const Skeleton& candidates, const Interpolation& choice) {
  Skeleton skeleton;
  for (Index k = 0; k < choice.basis.cols(); ++k) {
    double square = 0;
    for (Index i = 0; i < choice.basis.rows(); ++i) square += abs2(candidates.weights[i] * choice.basis(i, k));
    skeleton.rows.push_back(candidates.rows[choice.kept[k]]);
    skeleton.weights.push_back(std::sqrt(square));
  }
  return skeleton;
}

template <class T>
class Skeletonizer {
 public:
  Skeletonizer(std::span<const SampledMatrix<T>* const> a, std::span<const Tree> trees, double level_tolerance,
               Context& context)
      : a_(a),
        sides_(trees.begin(), trees.end()),
        skeletons_(a.size(), Skeletons(trees[0].node_count())),
        level_tolerance_(level_tolerance),
        context_(context) {}

  // False if the policy gave up.
  bool compress_level(const std::vector<Index>& level, const RankPolicy& policy) {
    require_memory(level);
    const Index count = std::ssize(level);
    std::vector<Skeleton> found(level.size() * a_.size());
    std::atomic<bool> gave_up = false;
    parallel_for(context_.threads(), std::ssize(found), [&](Index k, int) {
      if (gave_up) return;
      found[k] = compress_node(k / count, level[k % count]);
      // Recompression will take off about a third.
      if (policy.gives_up_at(2 * std::ssize(found[k].rows) / 3)) gave_up = true;
      context_.advance(1);
    });
    for (Index k = 0; k < std::ssize(found); ++k) skeletons_[k / count][level[k % count]] = std::move(found[k]);
    return !gave_up;
  }

  std::vector<Generators<T>> take() { return std::move(sides_); }

 private:
  using Skeletons = std::vector<std::optional<Skeleton>>;

  // The generators of a node take about the square of its number of candidates.
  void require_memory(const std::vector<Index>& level) const {
    double bytes = 0;
    Index rank = 0;
    Index most_candidates = 0;
    for (const Generators<T>& side : sides_) {
      bytes += as_real(side.bytes());
      for (const Index i : level) {
        const TreeNode& at = side.tree()[i];
        const Index candidates = at.is_leaf() ? at.size : side[at.left].rank + side[at.right].rank;
        bytes += sizeof(T) * abs2(as_real(candidates)) * (at.is_leaf() ? 1.5 : 1);
        most_candidates = std::max(most_candidates, candidates);
        if (!at.is_leaf()) rank = std::max(rank, side[at.left].rank);
      }
    }
    // Each thread holds two copies of a few hundred samples.
    bytes += sizeof(double) * static_cast<double>(context_.threads() * most_candidates * (500 + 2 * most_candidates));
    context_.require_memory(bytes, text("compression, with a rank of ", rank, " so far,"));
  }

  Skeleton compress_node(Index s, Index i) {
    Generators<T>& side = sides_[s];
    const TreeNode& at = side.tree()[i];
    Skeleton candidates;
    if (at.is_leaf()) {
      candidates = Skeleton::whole(at);
      if (s == 0) side[i].d = a_[s]->entries(candidates.rows, Skeleton::whole(sides_.back().tree()[i]).rows);
    } else {
      // NOLINTBEGIN(bugprone-unchecked-optional-access): the deeper levels are done
      const Skeleton& left = skeletons_[s][at.left].value();
      candidates = joined(left, skeletons_[s][at.right].value());
      side[i].b = a_[s]->entries(left.rows, other_side(skeletons_, s)[at.right].value().rows);
      // NOLINTEND(bugprone-unchecked-optional-access)
    }
    // The squares of a level's tolerances add up to that of level_tolerance_.
    const double share = std::sqrt(as_real(at.size) / as_real(std::max<Index>(side.tree().order(), 1)));
    const Interpolation choice =
        i == 0 || candidates.rows.empty()
            ? Interpolation{{}, Matrix<double>(std::ssize(candidates.rows), 0)}
            : a_[s]->interpolate(i, candidates, share * level_tolerance_, skeletons_[s], context_);
    Matrix<T> basis = widened<T>(choice.basis);
    side[i].rank = basis.cols();
    if (at.is_leaf()) {
      side[i].u = std::move(basis);
    } else {
      const Index split = side[at.left].rank;
      side[at.left].r = Matrix<T>(basis.view().row_range(0, split));
      side[at.right].r = Matrix<T>(basis.view().row_range(split, side[at.right].rank));
    }
    return kept_rows(candidates, choice);
  }

  std::span<const SampledMatrix<T>* const> a_;
  std::vector<Generators<T>> sides_;
  std::vector<Skeletons> skeletons_;
  double level_tolerance_;
  Context& context_;
};

}  // namespace

Skeleton Skeleton::whole(const TreeNode& node) {
  Skeleton all{std::vector<Index>(node.size), std::vector<double>(node.size, 1.0)};
  std::iota(all.rows.begin(), all.rows.end(), node.begin);
  return all;
}

// The levels drop orthogonal parts, from rows and columns alike.
double final_threshold(const Tree& tree, double tol, double norm) {
  return compression_budget(tree.order(), tol, norm) / (2 * std::sqrt(static_cast<double>(tree.levels().size())));
}

// Small, since interpolation magnifies errors somewhat and the optimal truncation that follows can use the rest better.
double interpolation_budget(Index n, double tol, double norm) { return compression_budget(n, tol, norm) / 25; }

// At Chebyshev points of the logarithm of the distance. As functions of that, 1/(distance + offset) are
// analytic in a strip whatever the offset, and their rank is about log(4 count) log(4/accuracy) / pi^2 (Zolotarev).
void sample_distances(Index count, double accuracy, FunctionRef<Index, double> take) {
  if (count == 0) return;
  const auto last = static_cast<double>(count);
  const auto steps = static_cast<Index>(4 + 1.7 * std::log(4 * last) * std::log(4 / accuracy) / abs2(std::numbers::pi));
  Index previous = 0;
  for (Index k = 0; k <= steps && previous < count; ++k) {
    const double place = abs2(exact_sine(k, 2 * steps));
    // Where the points crowd at an end, they move to the nearest distances that are still free.
    const Index distance =
        std::max(previous + 1, std::min(count - (steps - k), Index{std::llround(std::pow(last, place))}));
    take(distance, std::sqrt(static_cast<double>(distance - previous)));
    previous = distance;
  }
}

template <class T>
std::vector<Generators<T>> skeletonize_sides(std::span<const SampledMatrix<T>* const> sides,
                                             std::span<const Tree> trees, double norm, const RankPolicy& policy,
                                             Context& context) {
  const Tree& tree = trees[0];
  const auto nodes = as_real(tree.node_count() * std::ssize(trees));
  context.reserve_memory(kBytesPerNode * nodes, "the tree");
  const auto levels = tree.levels();
  const double budget = interpolation_budget(tree.order(), context.tol(), norm);
  Skeletonizer<T> skeletonizer(sides, trees, budget / std::sqrt(static_cast<double>(levels.size())), context);
  context.begin_stage("compressing", nodes, kInterpolationShare);
  for (auto level = levels.rbegin(); level != levels.rend(); ++level) {
    if (!skeletonizer.compress_level(*level, policy)) return {};
  }
  std::vector<Generators<T>> generators = skeletonizer.take();
  // A square for each node, and the factorizations in progress.
  const Index rank = std::max(generators.front().max_rank(), generators.back().max_rank());
  double bytes = 12.0 * context.threads() * abs2(as_real(rank)) * sizeof(T);
  for (const Generators<T>& side : generators) {
    bytes += as_real(side.bytes());
    for (Index i = 0; i < tree.node_count(); ++i) bytes += abs2(as_real(side[i].rank)) * sizeof(T);
  }
  context.require_memory(bytes, text("compression, with a rank of ", rank, " so far,"));
  context.begin_stage("recompressing", 1);
  if (sides[0]->has_loose_norm()) norm = std::max(norm, estimate_norm_of_sides<T>(generators));
  recompress_weighted<T>(generators, final_threshold(tree, context.tol(), norm), context);
  return generators;
}

std::optional<Generators<double>> skeletonize(const SampledMatrix<double>& a, const Tree& tree, double norm,
                                              const RankPolicy& policy, Context& context) {
  std::vector<Generators<double>> sides = skeletonize_sides<double>(std::array{&a}, {&tree, 1}, norm, policy, context);
  if (sides.empty()) return std::nullopt;
  return std::move(sides[0]);
}

template std::vector<Generators<double>> skeletonize_sides(std::span<const SampledMatrix<double>* const>,
                                                           std::span<const Tree>, double, const RankPolicy&, Context&);
template std::vector<Generators<Complex>> skeletonize_sides(std::span<const SampledMatrix<Complex>* const>,
                                                            std::span<const Tree>, double, const RankPolicy&, Context&);

}  // namespace sdc
