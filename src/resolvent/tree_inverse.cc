// See tree_inverse.h. Let x = Z u be a node's unknowns, with u its inner ones and then its boundary u_b
// (rotated_tree.h), and let y be the force of the rest of the matrix on the boundary. The force on x is then
//
//   f = H u + Z_b y,   H = alpha of_a - beta of_b
//
// A leaf's equations are f = rhs. Eliminating the inner unknowns leaves r equations  N u_b + P y = reduced rhs,  and
// those of two children, where u_b and y are parts of the parent's x and f, are the parent's equations. A Schur
// complement would be P^-1 N, which is huge wherever the shift is near an eigenvalue of the subtree; N and P never are.
//
// The way down passes u_b and y to each child. For the diagonal, the right-hand sides are all the node's own unit
// vectors, and what is passed is the response to those of the child.
#include "resolvent/tree_inverse.h"

#include "dense/blas.h"
#include "dense/concatenate.h"
#include "dense/gauss.h"
#include "dense/triangular.h"
#include "runtime/error.h"
#include "runtime/threads.h"

namespace sdc {

// W is the scalar that it works in. It is given either `x` or `diagonal`.
template <class T>
template <class W>
class TreeInverse<T>::Sweeps {
 public:
  Sweeps(const TreeInverse& a, W alpha, W beta, View<W> x, Complex* diagonal)
      : a_(a), alpha_(alpha), beta_(beta), x_(x), diagonal_(diagonal), states_(a.nodes_.size()) {}

  void run(Context& context) {
    const double share = 1 / as_real(a_.tree_.node_count());
    for (auto level = a_.levels_.rbegin(); level != a_.levels_.rend(); ++level) {
      parallel_for(context.threads(), std::ssize(*level), [&](Index k, int) {
        eliminate((*level)[k]);
        context.advance(share);
      });
    }
    states_[0].from_parent = Matrix<W>(0, x_.cols);
    for (const std::vector<Index>& level : a_.levels_) {
      parallel_for(context.threads(), std::ssize(level), [&](Index k, int) {
        substitute(level[k]);
        context.advance();
      });
    }
  }

 private:
  struct State {
    // The triangular equations for the inner unknowns, on [u; y] and beside their right-hand sides.
    Matrix<W> solved;
    // [N, P] and the reduced right-hand sides.
    Matrix<W> equations, reduced;
    Matrix<W> from_parent;
  };

  bool wants_diagonal() const { return diagonal_ != nullptr; }

  // [x; f] from [u; y].
  Matrix<W> unknowns_and_forces(Index i) const {
    const Node& node = a_.nodes_[i];
    const Index m = node.z.rows();
    const Matrix<T>& of_b = node.of_b.empty() && a_.tree_[i].is_leaf() ? node.z : node.of_b;
    Matrix<W> map(2 * m, m + node.boundary);
    for (Index j = 0; j < m; ++j) {
      std::copy_n(&node.z(0, j), m, &map(0, j));
      for (Index k = 0; k < m; ++k) map(m + k, j) = alpha_ * node.of_a(k, j);
      for (Index k = 0; k < of_b.rows(); ++k) map(m + k, j) -= beta_ * of_b(k, j);
      if (j >= m - node.boundary) std::copy_n(&node.z(0, j), m, &map(m, j + node.boundary));
    }
    return map;
  }

  // The node's equations on [u; y], beside their right-hand sides.
  Matrix<W> system_of(Index i, View<const W> map) {
    const TreeNode& at = a_.tree_[i];
    const Index m = map.rows / 2;
    Matrix<W> system(m, map.cols + (wants_diagonal() ? m : x_.cols));
    const View<W> left = system.view().col_range(0, map.cols);
    const View<W> right = system.view().col_range(map.cols, system.cols() - map.cols);
    for (Index k = 0; k < m && wants_diagonal(); ++k) right(k, k) = 1;
    if (at.is_leaf()) {
      copy(map.row_range(m, m), left);
      if (!wants_diagonal()) copy(x_.row_range(at.begin, m), right);
      return system;
    }
    Index first = 0;
    for (const Index child : {at.left, at.right}) {
      const Matrix<W> equations = std::move(states_[child].equations);
      const Index r = equations.rows();
      for (const Index half : {0, 1}) {
        gemm<W>(1, equations.view().col_range(half * r, r), Op::kNone, map.row_range(half * m + first, r), Op::kNone, 1,
                left.row_range(first, r));
      }
      if (!wants_diagonal()) copy(states_[child].reduced.view(), right.row_range(first, r));
      first += r;
    }
    return system;
  }

  void eliminate(Index i) {
    const TreeNode& at = a_.tree_[i];
    const Matrix<W> map = unknowns_and_forces(i);
    Matrix<W> system = system_of(i, map);
    const Index m = system.rows();
    const Index r = a_.nodes_[i].boundary;
    const Index inner = m - r;
    if (!eliminate_columns(system.view(), inner)) fail(SDC_ERR_SINGULAR, "a shift is an eigenvalue");

    State& state = states_[i];
    const View<W> outer = system.view().col_range(inner, 2 * r);
    const View<W> right = system.view().col_range(m + r, system.cols() - m - r);
    state.equations = Matrix<W>(outer.row_range(inner, r));
    state.reduced = Matrix<W>(right.row_range(inner, r));
    if (!at.is_leaf() || !wants_diagonal()) {
      state.solved = Matrix<W>(system.view().row_range(0, inner));
      return;
    }
    // To save memory, a leaf keeps only how x depends on [u_b; y]. That leaves errors which satisfy no equation, so
    // above the leaves they would be magnified a second time.
    divide_left<W>(system.view().block(0, 0, inner, inner), Op::kNone,
                   system.view().block(0, inner, inner, system.cols() - inner));
    const View<const W> z_inner = map.view().block(0, 0, m, inner);
    state.solved = Matrix<W>(map.view().block(0, inner, m, 2 * r));
    gemm<W>(-1, z_inner, Op::kNone, outer.row_range(0, inner), Op::kNone, 1, state.solved.view());
    std::fill_n(diagonal_ + at.begin, m, 0);
    add_diagonal(at, z_inner, right.row_range(0, inner));
  }

  void substitute(Index i) {
    const TreeNode& at = a_.tree_[i];
    State state = std::move(states_[i]);
    const Matrix<W> outer = wants_diagonal() ? product<W>(state.from_parent, state.reduced) : state.from_parent;
    if (at.is_leaf() && wants_diagonal()) return add_diagonal(at, state.solved, outer);
    const View<W> solved = state.solved.view();
    const Index inner = solved.rows;
    const View<W> inner_unknowns = solved.col_range(inner + outer.rows(), outer.cols());
    gemm<W>(-1, solved.col_range(inner, outer.rows()), Op::kNone, outer, Op::kNone, 1, inner_unknowns);
    divide_left<W>(solved.col_range(0, inner), Op::kNone, inner_unknowns);
    const Matrix<W> map = unknowns_and_forces(i);
    const Matrix<W> unknowns = stacked<W>(inner_unknowns, outer);
    const Index m = map.rows() / 2;
    if (at.is_leaf())
      return gemm<W>(1, map.view().row_range(0, m), Op::kNone, unknowns, Op::kNone, 0, x_.row_range(at.begin, m));
    Index first = 0;
    for (const Index child : {at.left, at.right}) {
      const Index r = a_.nodes_[child].boundary;
      const View<const W> columns = wants_diagonal() ? unknowns.view().col_range(first, r) : unknowns.view();
      states_[child].from_parent =
          product<W>(stacked<W>(map.view().row_range(first, r), map.view().row_range(m + first, r)), columns);
      first += r;
    }
  }

  // Adds that of left right.
  void add_diagonal(const TreeNode& leaf, View<const W> left, View<const W> right) const {
    for (Index k = 0; k < leaf.size; ++k) {
      W sum{};
      for (Index j = 0; j < left.cols; ++j) sum += times(left(k, j), right(j, k));
      diagonal_[leaf.begin + k] += sum;
    }
  }

  const TreeInverse& a_;
  W alpha_, beta_;
  View<W> x_;
  Complex* diagonal_;
  std::vector<State> states_;
};

template <class T>
TreeInverse<T>::TreeInverse(const Hss<T>& a, const Hss<T>* b, Context& context)
    : tree_(a.tree()), levels_(tree_.levels()), nodes_(tree_.node_count()) {
  double bytes = 0;
  for (Index i = 0; i < tree_.node_count(); ++i) {
    const double m = as_real(front_order(a, i));
    // Its Node, and its State in one sweep.
    bytes += m * m * (b != nullptr ? 4 : 2) * sizeof(T) +
             m * (tree_[i].is_leaf() ? m + 3 * as_real(a.rank(i)) : 3 * m) * sizeof(Complex);
  }
  context.require_memory(bytes, "the elimination of a structured matrix");
  for (const auto& [matrix, part] : {std::pair{&a, &Node::of_a}, std::pair{b, &Node::of_b}}) {
    if (matrix == nullptr) continue;
    std::vector<RotatedNode<T>> rotated = rotated_tree(*matrix, context);
    parallel_for(context.threads(), tree_.node_count(), [&, part = part](Index i, int) {
      RotatedNode<T> from = std::move(rotated[i]);
      nodes_[i].boundary = from.boundary;
      nodes_[i].z = from.rotation.empty() ? Matrix<T>::identity(from.size()) : std::move(from.rotation);
      nodes_[i].*part = product<T>(nodes_[i].z, from.entries);
      context.advance();
    });
  }
}

template <class T>
void TreeInverse<T>::diagonal(Shift shift, Complex* diagonal, Context& context) const {
  if constexpr (!kIsComplex<T>) {
    if (shift.is_real()) return Sweeps<double>(*this, shift.alpha.real(), shift.beta.real(), {}, diagonal).run(context);
  }
  Sweeps<Complex>(*this, shift.alpha, shift.beta, {}, diagonal).run(context);
}

template <class T>
void TreeInverse<T>::solve(Shift shift, View<Complex> x, Context& context) const {
  Sweeps<Complex>(*this, shift.alpha, shift.beta, x, nullptr).run(context);
}

template class TreeInverse<double>;
template class TreeInverse<Complex>;

}  // namespace sdc
