// See reduction.h, whose letters these are. One pass up the tree joins the nodes' W, V and N. What a node adds to its
// second child's block has the form  basis H basis^H,  and one pass down takes each H to the leaves.
#include "matrix/pencil/reduction.h"

#include "dense/concatenate.h"
#include "dense/hermitian_part.h"
#include "matrix/pencil/cholesky.h"
#include "runtime/threads.h"

namespace sdc {
namespace {

// Nodes in one task. The smallest take microseconds.
constexpr Index kMostNodesPerTask = 64;

template <class T>
class Reduction {
 public:
  // One of `sparse` and `hss` is null.
  Reduction(const LowerColumns<T>* sparse, const Generators<T>* hss, const LowerColumns<T>& l, Tree tree,
            Context& context)
      : sparse_(sparse), hss_(hss), l_(l), context_(context), c_(std::move(tree)), nodes_(c_.tree().node_count()) {}

  Generators<T> run() && {
    find_fronts();
    const std::vector<std::vector<Index>> levels = c_.tree().levels();
    for (auto level = levels.rbegin(); level != levels.rend(); ++level) {
      for_each_node(*level, [&](Index i) { c_.tree()[i].is_leaf() ? start_leaf(i) : join(i); });
    }
    nodes_[0].h = Matrix<T>(c_[0].rank, c_[0].rank);
    for (const std::vector<Index>& level : levels) for_each_node(level, [&](Index i) { pass_down(i); });
    return std::move(c_);
  }

 private:
  struct Node {
    // Of a leaf: its front, and the places there of the rows that were open before it.
    FrontRows front;
    std::vector<Index> entering;
    Matrix<T> w, v, n, h;
  };

  // The widths of the three parts of a basis.
  struct Parts {
    explicit Parts(const Node& node) : u(node.v.cols()), p(node.w.cols()), k(node.w.rows()) {}
    Index u, p, k;
    Index total() const { return u + p + k; }
  };

  template <class Body>
  void for_each_node(const std::vector<Index>& level, const Body& body) {
    const Index grain = std::clamp<Index>(std::ssize(level) / kMostNodesPerTask, 1, kMostNodesPerTask);
    parallel_ranges(context_.threads(), std::ssize(level), grain, [&](Index begin, Index end, int) {
      for (Index k = begin; k < end; ++k) body(level[k]);
      context_.advance();
    });
  }

  void find_fronts() {
    const FrontRows none;
    const FrontRows* last = &none;
    for (std::vector<Index> pending{0}; !pending.empty();) {
      const TreeNode& at = c_.tree()[pending.back()];
      Node& node = nodes_[pending.back()];
      pending.pop_back();
      if (!at.is_leaf()) {
        pending.insert(pending.end(), {at.right, at.left});
        continue;
      }
      node.front = sparse_ != nullptr ? last->next(at.end(), {sparse_, &l_}) : last->next(at.end(), {&l_});
      node.entering = node.front.places(last->open);
      last = &node.front;
    }
  }

  void start_leaf(Index i) {
    Node& node = nodes_[i];
    const FrontRows front = std::move(node.front);
    const Index own = front.own();
    const Index open = front.size() - own;
    const Index rank = hss_ != nullptr && i > 0 ? hss_->rank(i) : 0;
    const Index entering = std::ssize(node.entering);
    // [A_0, U, the injection of z_in], so that one elimination serves all three.
    Matrix<T> x(front.size(), front.size() + rank + entering);
    if (hss_ != nullptr) {
      copy((*hss_)[i].d.view(), x.view().block(0, 0, own, own));
      if (rank > 0) copy((*hss_)[i].u.view(), x.view().block(0, front.size(), own, rank));
    } else {
      front.for_each_entry(*sparse_,
                           [&](Index row, Index col, T entry) { x(col, row) = conjugate(x(row, col) = entry); });
    }
    for (Index k = 0; k < entering; ++k) x(node.entering[k], front.size() + rank + k) = 1;
    const FactorPanel<T> panel(l_, front);
    panel.eliminate(x.view());
    Matrix<T> both_sides = adjoint<T>(x.view().col_range(0, front.size()));
    panel.eliminate(both_sides.view());
    keep_hermitian_part(both_sides.view());

    c_[i].d = Matrix<T>(both_sides.view().block(0, 0, own, own));
    c_[i].u = side_by_side<T>(x.view().block(0, front.size(), own, rank + entering),
                              both_sides.view().block(0, own, own, open));
    c_[i].rank = c_[i].u.cols();
    node.v = Matrix<T>(x.view().block(own, front.size(), open, rank));
    node.w = Matrix<T>(x.view().block(own, front.size() + rank, open, entering));
    node.n = Matrix<T>(both_sides.view().block(own, own, open, open));
  }

  void join(Index i) {
    const TreeNode& at = c_.tree()[i];
    Node& node = nodes_[i];
    Node& first = nodes_[at.left];
    Node& second = nodes_[at.right];
    const Parts one(first);
    const Parts two(second);
    const Index rank = hss_ != nullptr && i > 0 ? hss_->rank(i) : 0;
    node.w = product<T>(second.w, first.w);
    node.v = Matrix<T>(two.k, rank);
    const Parts both(node);
    c_[i].rank = both.total();

    Matrix<T>& b = c_[i].b = Matrix<T>(one.total(), two.total());
    Matrix<T>& r1 = c_[at.left].r = Matrix<T>(one.total(), both.total());
    Matrix<T>& r2 = c_[at.right].r = Matrix<T>(two.total(), both.total());
    first.h = Matrix<T>(one.total(), one.total());
    second.h = Matrix<T>(two.total(), two.total());
    for (Index k = 0; k < one.k; ++k) b(one.u + one.p + k, two.u + k) = 1;
    for (Index k = 0; k < one.p; ++k) r1(one.u + k, both.u + k) = 1;
    for (Index k = 0; k < two.k; ++k) r2(two.u + two.p + k, both.u + both.p + k) = 1;
    copy(first.w.view(), r2.view().block(two.u, both.u, two.p, both.p));
    copy(first.n.view(), second.h.view().block(two.u, two.u, two.p, two.p));
    if (hss_ != nullptr) {
      const Matrix<T>& coupling = (*hss_)[i].b;
      copy(coupling.view(), b.view().block(0, 0, one.u, two.u));
      const Matrix<T> reaching = product<T>(first.v, coupling);
      copy(reaching.view(), second.h.view().block(two.u, 0, two.p, two.u));
      copy(adjoint<T>(reaching).view(), second.h.view().block(0, two.u, two.u, two.p));
      if (rank > 0) {
        copy((*hss_)[at.left].r.view(), r1.view().block(0, 0, one.u, rank));
        copy((*hss_)[at.right].r.view(), r2.view().block(0, 0, two.u, rank));
        gemm<T>(1, first.v, Op::kNone, (*hss_)[at.left].r, Op::kNone, 0, r2.view().block(two.u, 0, two.p, rank));
      }
    }
    // The second child's [M U, P] reaches z_out through [V, W], and so do b and H, which act on that part of its basis.
    const Matrix<T> out = side_by_side<T>(second.v, second.w);
    const Index reach = out.cols();
    const View<T> k2 = r2.view().block(0, both.u + both.p, reach, both.k);
    gemm<T>(1, out, Op::kNone, r2.view().block(0, 0, reach, rank), Op::kNone, 0, node.v.view());
    gemm<T>(1, b.view().col_range(0, reach), Op::kNone, out, Op::kAdjoint, 0,
            r1.view().col_range(both.u + both.p, both.k));
    gemm<T>(1, second.h.view().block(0, 0, reach, reach), Op::kNone, out, Op::kAdjoint, 0, k2);
    node.n = std::move(second.n);
    gemm<T>(1, out, Op::kNone, k2, Op::kNone, 1, node.n.view());
    for (Node* child : {&first, &second}) child->w = child->v = child->n = {};
  }

  void pass_down(Index i) {
    const TreeNode& at = c_.tree()[i];
    const Matrix<T> h = std::move(nodes_[i].h);
    if (at.is_leaf()) {
      gemm<T>(1, product<T>(c_[i].u, h), Op::kNone, c_[i].u, Op::kAdjoint, 1, c_[i].d.view());
      return keep_hermitian_part(c_[i].d.view());
    }
    for (const Index child : {at.left, at.right}) {
      const Matrix<T> half = product<T>(c_[child].r, h);
      gemm<T>(1, half, Op::kNone, c_[child].r, Op::kAdjoint, 1, nodes_[child].h.view());
      if (child == at.left) gemm<T>(1, half, Op::kNone, c_[at.right].r, Op::kAdjoint, 1, c_[i].b.view());
    }
  }

  const LowerColumns<T>* sparse_;
  const Generators<T>* hss_;
  const LowerColumns<T>& l_;
  Context& context_;
  Generators<T> c_;
  std::vector<Node> nodes_;
};

}  // namespace

template <class T>
Generators<T> reduced_generators(const LowerColumns<T>& a, const LowerColumns<T>& l, Tree tree, Context& context) {
  return Reduction<T>(&a, nullptr, l, std::move(tree), context).run();
}

template <class T>
Generators<T> reduced_generators(const Generators<T>& a, const LowerColumns<T>& l, Context& context) {
  return Reduction<T>(nullptr, &a, l, a.tree(), context).run();
}

template Generators<double> reduced_generators(const LowerColumns<double>&, const LowerColumns<double>&, Tree,
                                               Context&);
template Generators<Complex> reduced_generators(const LowerColumns<Complex>&, const LowerColumns<Complex>&, Tree,
                                                Context&);
template Generators<double> reduced_generators(const Generators<double>&, const LowerColumns<double>&, Context&);
template Generators<Complex> reduced_generators(const Generators<Complex>&, const LowerColumns<Complex>&, Context&);

}  // namespace sdc
