#include "general/row_outline.h"

#include "dense/svd_cost.h"

namespace sdc {
namespace {

// A dense SVD costs more than a dense eigenproblem, so the leaves are smaller than those of leaf_size_for.
Index svd_leaf_size(Index appended, const Options& options) {
  return options.leaf_size > 0 ? options.leaf_size : std::max(kLeastSvdLeaf, 7 * appended);
}

}  // namespace

template <class T>
RowTree cut_tree(const TreeForm<T>& a, const Options& options) {
  const Tree& rows = a.tree(0);
  // The rows of each node that still reach outside it.
  Buffer<Index> pending(rows.node_count());
  const auto offered = [&](const TreeNode& at) {
    return at.is_leaf() ? at.size : pending[at.left] + pending[at.right];
  };
  for (Index i = rows.node_count() - 1; i >= 0; --i) pending[i] = std::min(offered(rows[i]), a.basis_rank(0, i));
  RowTree cut{{{}}};
  for (Index b = 0; b < std::ssize(cut.nodes); ++b) {
    const Index i = cut.nodes[b].node;
    const TreeNode& at = rows[i];
    const Index appended = offered(at) - pending[i];
    cut.nodes[b].kept = pending[i] + a.basis_rank(1, i);
    if (at.is_leaf() || ceil_div(at.size + a.tree(1)[i].size, 2) <= svd_leaf_size(appended, options)) continue;
    cut.nodes[b].appended = appended;
    cut.nodes[b].left = std::ssize(cut.nodes);
    cut.nodes.insert(cut.nodes.end(), {{at.left}, {at.right}});
  }
  return cut;
}

template <class T>
Outline row_outline(const TreeForm<T>& a, const Options& options) {
  Outline outline;
  for (const RowTree::Node& at : cut_tree(a, options).nodes) {
    const Index cols = a.tree(1)[at.node].size;
    if (at.left >= 0) {
      outline.merges.push_back({{cols, at.appended, at.kept}});
    } else {
      outline.leaves.push_back({ceil_div(a.tree(0)[at.node].size + cols, 2)});
    }
  }
  return outline;
}

Outline balanced_row_outline(Index cols, Index appended, const Options& options) {
  Options dividing;
  dividing.leaf_size = svd_leaf_size(appended, options);
  return balanced_outline(cols, std::array{appended}, 2, dividing);
}

TreePrice price_of_rows(const Outline& outline, Index parts, double tol, const Machine& machine) {
  TreePrice price = price_of({outline.merges, {}}, parts, tol, machine);
  for (const Outline::Merges& merges : outline.merges) price.merge_seconds += 2 * merges.count * machine.division;
  for (const Outline::Leaves& leaves : outline.leaves)
    price.leaf_seconds += leaves.count * leaf_svd_seconds(leaves.size, parts, machine);
  return price;
}

template RowTree cut_tree(const TreeForm<double>&, const Options&);
template Outline row_outline(const TreeForm<double>&, const Options&);
template RowTree cut_tree(const TreeForm<Complex>&, const Options&);
template Outline row_outline(const TreeForm<Complex>&, const Options&);

}  // namespace sdc
