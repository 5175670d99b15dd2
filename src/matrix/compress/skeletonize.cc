#include "matrix/compress/skeletonize.h"

#include <numeric>

#include "dense/blas.h"
#include "hss/recompress.h"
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

class Skeletonizer {
 public:
  Skeletonizer(const SampledMatrix& a, const Tree& tree, double level_tolerance, Context& context)
      : a_(a), generators_(tree), skeletons_(tree.node_count()), level_tolerance_(level_tolerance), context_(context) {}

  // False if the policy gave up.
  bool compress_level(const std::vector<Index>& level, const RankPolicy& policy) {
    require_memory(level);
    std::vector<Skeleton> found(level.size());
    std::atomic<bool> gave_up = false;
    parallel_for(context_.threads(), std::ssize(level), [&](Index k, int) {
      if (gave_up) return;
      found[k] = compress_node(level[k]);
      // Recompression will take off about a third.
      if (policy.gives_up_at(2 * std::ssize(found[k].rows) / 3)) gave_up = true;
      context_.advance(1);
    });
    for (std::size_t k = 0; k < level.size(); ++k) skeletons_[level[k]] = std::move(found[k]);
    return !gave_up;
  }

  Generators<double> take() { return std::move(generators_); }

 private:
  Index candidate_count(const TreeNode& at) const {
    return at.is_leaf() ? at.size : generators_[at.left].rank + generators_[at.right].rank;
  }

  // The generators of a node take about the square of its number of candidates.
  void require_memory(const std::vector<Index>& level) const {
    auto bytes = static_cast<double>(generators_.bytes());
    Index rank = 0;
    Index most_candidates = 0;
    for (const Index i : level) {
      const TreeNode& at = generators_.tree()[i];
      bytes += sizeof(double) * abs2(static_cast<double>(candidate_count(at))) * (at.is_leaf() ? 1.5 : 1);
      most_candidates = std::max(most_candidates, candidate_count(at));
      if (!at.is_leaf()) rank = std::max(rank, generators_[at.left].rank);
    }
    // Each thread holds two copies of a few hundred samples.
    bytes += sizeof(double) * static_cast<double>(context_.threads() * most_candidates * (500 + 2 * most_candidates));
    context_.require_memory(bytes, text("compression, with a rank of ", rank, " so far,"));
  }

  Skeleton compress_node(Index i) {
    const Tree& tree = generators_.tree();
    const TreeNode& at = tree[i];
    Skeleton candidates;
    if (at.is_leaf()) {
      candidates = Skeleton::whole(at);
      generators_[i].d = a_.entries(candidates.rows, candidates.rows);
    } else {
      const Skeleton& left = skeletons_[at.left].value();    // NOLINT(bugprone-unchecked-optional-access)
      const Skeleton& right = skeletons_[at.right].value();  // NOLINT(bugprone-unchecked-optional-access)
      candidates = joined(left, right);
      generators_[i].b = a_.entries(left.rows, right.rows);
    }
    // The squares of a level's tolerances add up to that of level_tolerance_.
    const double share =
        std::sqrt(static_cast<double>(at.size) / static_cast<double>(std::max<Index>(tree.order(), 1)));
    Interpolation choice = i == 0 ? Interpolation{{}, Matrix<double>(std::ssize(candidates.rows), 0)}
                                  : a_.interpolate(i, candidates, share * level_tolerance_, skeletons_, context_);
    Skeleton skeleton = kept_rows(candidates, choice);
    generators_[i].rank = choice.basis.cols();
    if (at.is_leaf()) {
      generators_[i].u = std::move(choice.basis);
    } else {
      const Index split = generators_[at.left].rank;
      generators_[at.left].r = Matrix<double>(choice.basis.view().row_range(0, split));
      generators_[at.right].r = Matrix<double>(choice.basis.view().row_range(split, generators_[at.right].rank));
    }
    return skeleton;
  }

  const SampledMatrix& a_;
  Generators<double> generators_;
  std::vector<std::optional<Skeleton>> skeletons_;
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

std::optional<Generators<double>> skeletonize(const SampledMatrix& a, const Tree& tree, double norm,
                                              const RankPolicy& policy, Context& context) {
  context.reserve_memory(kBytesPerNode * static_cast<double>(tree.node_count()), "the tree");
  const auto levels = tree.levels();
  const double budget = interpolation_budget(tree.order(), context.tol(), norm);
  Skeletonizer skeletonizer(a, tree, budget / std::sqrt(static_cast<double>(levels.size())), context);
  context.begin_stage("compressing", static_cast<double>(tree.node_count()), kInterpolationShare);
  for (auto level = levels.rbegin(); level != levels.rend(); ++level) {
    if (!skeletonizer.compress_level(*level, policy)) return std::nullopt;
  }
  Generators<double> generators = skeletonizer.take();
  // A square for each node, and the factorizations in progress.
  double squares = 12.0 * context.threads() * abs2(static_cast<double>(generators.max_rank()));
  for (Index i = 0; i < tree.node_count(); ++i) squares += abs2(static_cast<double>(generators[i].rank));
  context.require_memory(static_cast<double>(generators.bytes()) + sizeof(double) * squares,
                         text("compression, with a rank of ", generators.max_rank(), " so far,"));
  context.begin_stage("recompressing", 1);
  if (a.has_loose_norm()) {
    const auto multiply = [&](View<const double> x, View<double> y) { generators.multiply(x, y); };
    norm = std::max(norm, estimate_norm<double>(tree.order(), multiply));
  }
  recompress_weighted(generators, final_threshold(tree, context.tol(), norm), context);
  return generators;
}

}  // namespace sdc
