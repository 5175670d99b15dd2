// One sweep up the tree writes A = U A' U^H + D level by level, with U and D block diagonal, and carries the samples
// to those of A': X' = U^H X and Y' = U^H (Y - D X). A node's rows of Y hold its diagonal block and its block row
// together. Given entries, the first is read and subtracted. Otherwise the samples are combined so that the node's own
// rows of X vanish.
#include "matrix/compress/compress_samples.h"

#include <numeric>

#include "dense/blas.h"
#include "dense/concatenate.h"
#include "dense/dominant_range.h"
#include "dense/factorizations.h"
#include "dense/hermitian_part.h"
#include "dense/pivoting.h"
#include "runtime/threads.h"

namespace sdc {
namespace {

// Samples beyond the rank, without which a range cannot be trusted.
constexpr Index kSpareSamples = 8;
constexpr Index kSmallestRatedNode = 32;

template <class T>
struct Node {
  // On the leaf's rows, or on the two children's bases.
  Matrix<T> d, u;
  // In the node's basis.
  Samples<T> samples;
  // With entries: as many rows of the matrix as the rank, and those rows of the node's full basis.
  std::vector<Index> skeleton;
  Matrix<T> skeleton_basis;
  // Of the block row; -1 if there were too few samples to look.
  Index rank = -1;
  bool short_of_samples = false;
};

// The nodes in groups that may run together, children first. A subtree of about `pilot_rows` rows leads,
// so that a lack of samples mostly shows before the bulk of the work.
std::vector<std::vector<Index>> schedule(const Tree& tree, Index pilot_rows) {
  Index pilot = std::max<Index>(tree[0].left, 0);
  while (!tree[pilot].is_leaf() && tree[pilot].size > 2 * pilot_rows) pilot = tree[pilot].right;
  const std::vector<std::vector<Index>> levels = tree.levels();
  std::vector<std::vector<Index>> groups;
  for (const bool leading : {true, false}) {
    for (auto level = levels.rbegin(); level != levels.rend(); ++level) {
      groups.emplace_back();
      std::copy_if(level->begin(), level->end(), std::back_inserter(groups.back()), [&](Index i) {
        return leading == (tree[i].begin >= tree[pilot].begin && tree[i].end() <= tree[pilot].end());
      });
    }
  }
  return groups;
}

template <class T>
class SampleSweep {
 public:
  SampleSweep(const BlackBox<T>& a, const Samples<T>& samples, const SamplingPlan& plan, Context& context)
      : a_(a),
        samples_(samples),
        plan_(plan),
        context_(context),
        tree_(Tree::balanced(a.order(), plan.leaf_size)),
        nodes_(tree_.node_count()) {}

  SamplingResult<T> run() {
    SamplingResult<T> result;
    for (const std::vector<Index>& group : schedule(tree_, 4 * samples_.x.cols())) {
      for (Index k = 0; plan_.use_entries && k < std::ssize(group); ++k) read_entries(group[k]);
      parallel_for(context_.threads(), std::ssize(group), [&](Index k, int) {
        compress(group[k]);
        context_.advance();
      });
      for (const Index i : group) result.rank = std::max(result.rank, nodes_[i].rank);
      if (std::any_of(group.begin(), group.end(), [&](Index i) { return nodes_[i].short_of_samples; })) return result;
    }
    result.generators = push_down();
    return result;
  }

 private:
  std::vector<Index> candidate_rows(Index i) const {
    const TreeNode& at = tree_[i];
    std::vector<Index> rows(at.is_leaf() ? at.size : 0);
    std::iota(rows.begin(), rows.end(), at.begin);
    if (at.is_leaf()) return rows;
    for (const Index c : {at.left, at.right})
      rows.insert(rows.end(), nodes_[c].skeleton.begin(), nodes_[c].skeleton.end());
    return rows;
  }

  // Leaves in d a leaf's block, or the entries between the children's skeletons.
  void read_entries(Index i) {
    const TreeNode& at = tree_[i];
    nodes_[i].d = at.is_leaf() ? a_.entries(candidate_rows(i), candidate_rows(i))
                               : a_.entries(nodes_[at.left].skeleton, nodes_[at.right].skeleton);
  }

  // [0, B; B^H, 0], where the entries read are U_left(skeleton) B U_right(skeleton)^H.
  Matrix<T> couple(const Node<T>& left, const Node<T>& right, Matrix<T> entries) const {
    const Matrix<T> half = solve_square(left.skeleton_basis, std::move(entries));
    const Matrix<T> lower = solve_square(right.skeleton_basis, adjoint<T>(half));
    Matrix<T> d(left.rank + right.rank, left.rank + right.rank);
    copy(lower.view(), d.view().block(left.rank, 0, right.rank, left.rank));
    copy(adjoint<T>(lower).view(), d.view().block(0, left.rank, left.rank, right.rank));
    return d;
  }

  void choose_skeleton(Index i) {
    const TreeNode& at = tree_[i];
    Node<T>& node = nodes_[i];
    const Matrix<T> basis =
        at.is_leaf()
            ? node.u
            : product<T>(block_diagonal<T>(nodes_[at.left].skeleton_basis, nodes_[at.right].skeleton_basis), node.u);
    const std::vector<Index> candidates = candidate_rows(i);
    node.skeleton_basis = Matrix<T>(node.rank, node.rank);
    for (const Index k : independent_rows<T>(basis)) {
      copy(basis.view().row_range(k, 1), node.skeleton_basis.view().row_range(std::ssize(node.skeleton), 1));
      node.skeleton.push_back(candidates[k]);
    }
  }

  Samples<T> gather(Index i) {
    const TreeNode& at = tree_[i];
    if (at.is_leaf()) {
      return {Matrix<T>(samples_.x.view().row_range(at.begin, at.size)),
              Matrix<T>(samples_.y.view().row_range(at.begin, at.size))};
    }
    const Samples<T> left = std::move(nodes_[at.left].samples);
    const Samples<T> right = std::move(nodes_[at.right].samples);
    return {stacked<T>(left.x, right.x), stacked<T>(left.y, right.y)};
  }

  // From the block row times `count` independent normal vectors, in any orthonormal basis.
  void find_basis(Index i, Matrix<T> sampled, Index count) {
    Node<T>& node = nodes_[i];
    const Index rows = sampled.rows();
    const double share =
        static_cast<double>(std::max(tree_[i].size, kSmallestRatedNode)) / static_cast<double>(tree_.order());
    const double threshold = plan_.threshold * std::sqrt(share * static_cast<double>(count));
    node.u = i == 0 ? Matrix<T>(rows, 0) : dominant_range(std::move(sampled), threshold).basis;
    node.rank = node.u.cols();
    if (node.rank == rows) node.u = Matrix<T>::identity(rows);
    // Interpolation magnifies what a range misses.
    const Index spare = kSpareSamples + (plan_.use_entries ? node.rank / 4 : 0);
    node.short_of_samples = node.rank < rows && node.rank + spare > count;
  }

  void separate_by_entries(Index i, Samples<T>& s) {
    const TreeNode& at = tree_[i];
    Node<T>& node = nodes_[i];
    if (!at.is_leaf()) node.d = couple(nodes_[at.left], nodes_[at.right], std::move(node.d));
    keep_hermitian_part(node.d.view());
    gemm<T>(-1, node.d, Op::kNone, s.x, Op::kNone, 1, s.y.view());
    find_basis(i, s.y, s.y.cols());
    choose_skeleton(i);
  }

  // With X^H = Q R, Y (I - Q Q^H) samples the block row alone. Y X^+ is the diagonal block but for a term in the
  // range of U, so with P = U U^H it gives all of that block but P D P, which is left to the parent.
  void separate_by_products(Index i, Samples<T>& s) {
    Node<T>& node = nodes_[i];
    const Index count = s.x.cols() - s.x.rows();
    // Otherwise X^+ would magnify errors.
    node.short_of_samples = 2 * count < s.x.rows();
    if (node.short_of_samples) return;
    Qr<T> x = qr(adjoint<T>(s.x));
    const Matrix<T> along = product<T>(s.y, x.q);
    Matrix<T> across = s.y;
    gemm<T>(-1, along, Op::kNone, x.q, Op::kAdjoint, 1, across.view());
    find_basis(i, std::move(across), count);
    Matrix<T> known = adjoint<T>(solve_square(std::move(x.r), adjoint<T>(along)));
    gemm<T>(-1, node.u, Op::kNone, product<T>(node.u, Op::kAdjoint, known, Op::kNone), Op::kNone, 1, known.view());
    node.d = known;
    gemm<T>(1, node.u, Op::kNone, product<T>(known, node.u), Op::kAdjoint, 1, node.d.view());
    keep_hermitian_part(node.d.view());
    gemm<T>(-1, node.d, Op::kNone, s.x, Op::kNone, 1, s.y.view());
  }

  void compress(Index i) {
    Samples<T> s = gather(i);
    plan_.use_entries ? separate_by_entries(i, s) : separate_by_products(i, s);
    Node<T>& node = nodes_[i];
    if (node.short_of_samples) return;
    node.samples = {product<T>(node.u, Op::kAdjoint, s.x, Op::kNone), product<T>(node.u, Op::kAdjoint, s.y, Op::kNone)};
  }

  // The diagonal blocks of a parent's D belong to its children.
  Generators<T> push_down() {
    Generators<T> g(tree_);
    for (Index i = 0; i < tree_.node_count(); ++i) {
      const TreeNode& at = tree_[i];
      Node<T> node = std::move(nodes_[i]);
      g[i].rank = node.rank;
      if (at.is_leaf()) {
        keep_hermitian_part(node.d.view());
        g[i].d = std::move(node.d);
        g[i].u = std::move(node.u);
        continue;
      }
      const Index split = nodes_[at.left].rank;
      g[i].b = Matrix<T>(node.d.view().block(0, split, split, nodes_[at.right].rank));
      for (const Index c : {at.left, at.right}) {
        Node<T>& child = nodes_[c];
        const Index first = c == at.left ? 0 : split;
        g[c].r = Matrix<T>(node.u.view().row_range(first, child.rank));
        const Matrix<T> half = product<T>(child.u, node.d.view().block(first, first, child.rank, child.rank));
        gemm<T>(1, half, Op::kNone, child.u, Op::kAdjoint, 1, child.d.view());
      }
      context_.advance();
    }
    return g;
  }

  const BlackBox<T>& a_;
  const Samples<T>& samples_;
  SamplingPlan plan_;
  Context& context_;
  Tree tree_;
  std::vector<Node<T>> nodes_;
};

}  // namespace

template <class T>
SamplingResult<T> compress_samples(const BlackBox<T>& a, const Samples<T>& samples, const SamplingPlan& plan,
                                   Context& context) {
  return SampleSweep<T>(a, samples, plan, context).run();
}

template SamplingResult<double> compress_samples(const BlackBox<double>&, const Samples<double>&, const SamplingPlan&,
                                                 Context&);
template SamplingResult<Complex> compress_samples(const BlackBox<Complex>&, const Samples<Complex>&,
                                                  const SamplingPlan&, Context&);

}  // namespace sdc
