#include "shifted/rotated_tree.h"

#include "dense/blas.h"
#include "dense/concatenate.h"
#include "dense/factorizations.h"
#include "runtime/threads.h"

namespace sdc {
namespace {

// Sets the node, and its R in `bases`, from those of its children.
template <class T>
void rotate_node(const Hss<T>& a, Index i, std::vector<RotatedNode<T>>& nodes, std::vector<Matrix<T>>& bases) {
  const TreeNode& at = a.tree()[i];
  RotatedNode<T>& node = nodes[i];
  Matrix<T> basis;
  if (at.is_leaf()) {
    for (Index row = at.begin; row < at.end(); ++row) node.rows.push_back(static_cast<Slot>(row));
    node.entries = a.diagonal(i);
    basis = i == 0 ? Matrix<T>(at.size, 0) : a.basis(i);
  } else {
    node.left = at.left;
    node.right = at.right;
    for (const RotatedNode<T>* child : {&nodes[at.left], &nodes[at.right]}) {
      node.rows.insert(node.rows.end(), child->rows.end() - child->boundary, child->rows.end());
    }
    const Matrix<T> left = std::move(bases[at.left]);
    const Matrix<T> right = std::move(bases[at.right]);
    const Matrix<T> upper = product<T>(product<T>(left, a.coupling(i)), Op::kNone, right, Op::kAdjoint);
    node.entries = Matrix<T>(node.size(), node.size());
    copy(upper, node.entries.view().block(0, left.rows(), left.rows(), right.rows()));
    copy(adjoint<T>(upper), node.entries.view().block(left.rows(), 0, right.rows(), left.rows()));
    basis = i == 0 ? Matrix<T>(node.size(), 0)
                   : stacked<T>(product<T>(left, a.transfer(at.left)), product<T>(right, a.transfer(at.right)));
  }
  node.boundary = std::min(basis.cols(), node.size());
  const Index inner = node.size() - node.boundary;
  if (inner == 0 || node.boundary == 0) {
    bases[i] = Matrix<T>(basis.view().row_range(0, node.boundary));
    return;
  }
  // The zero columns complete Z.
  const Qr<T> z = qr(side_by_side<T>(basis, Matrix<T>(node.size(), inner)));
  node.rotation = side_by_side<T>(z.q.view().col_range(node.boundary, inner), z.q.view().col_range(0, node.boundary));
  node.entries = product<T>(node.rotation, Op::kAdjoint, product<T>(node.entries, node.rotation), Op::kNone);
  bases[i] = Matrix<T>(z.r.view().block(0, 0, node.boundary, node.boundary));
}

}  // namespace

template <class T>
std::vector<RotatedNode<T>> rotated_tree(const Hss<T>& a, Context& context) {
  std::vector<RotatedNode<T>> nodes(a.tree().node_count());
  std::vector<Matrix<T>> bases(nodes.size());
  const std::vector<std::vector<Index>> levels = a.tree().levels();
  for (auto level = levels.rbegin(); level != levels.rend(); ++level) {
    parallel_for(context.threads(), std::ssize(*level), [&](Index k, int) {
      rotate_node(a, (*level)[k], nodes, bases);
      context.advance();
    });
  }
  return nodes;
}

template std::vector<RotatedNode<double>> rotated_tree(const Hss<double>&, Context&);
template std::vector<RotatedNode<Complex>> rotated_tree(const Hss<Complex>&, Context&);

}  // namespace sdc
