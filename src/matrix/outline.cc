#include "matrix/outline.h"

#include "dense/eigen_cost.h"
#include "dense/small_eigen.h"
#include "fmm/nodes.h"

namespace sdc {

Outline balanced_outline(Index order, std::span<const Index> ranks, Index coupled_ends, const Options& options) {
  Outline outline;
  Index size = order;
  const auto count = [&] { return as_real(order) / as_real(std::max<Index>(size, 1)); };
  for (std::size_t depth = 0;; ++depth, size = ceil_div(size, 2)) {
    const Index rank = ranks[std::min(depth, ranks.size() - 1)];
    if (size <= leaf_size_for(rank, options)) break;
    const auto kept = static_cast<Index>(as_real(coupled_ends * rank) * (1 - 1 / count()));
    outline.merges.push_back({{size, rank, kept}, count()});
  }
  outline.leaves.push_back({size, count()});
  return outline;
}

template <class T>
Outline outline_of(const Generators<T>& a, const Options& options) {
  Outline outline;
  for (std::vector<Index> pending{0}; !pending.empty();) {
    const Index node = pending.back();
    pending.pop_back();
    const TreeNode& at = a.tree()[node];
    const Index updates = at.is_leaf() ? 0 : std::min(a.rank(at.left), a.rank(at.right));
    if (at.is_leaf() || at.size <= leaf_size_for(updates, options)) {
      outline.leaves.push_back({at.size});
    } else {
      outline.merges.push_back({{at.size, updates, a.rank(node)}});
      pending.insert(pending.end(), {at.left, at.right});
    }
  }
  return outline;
}

double leaf_seconds(Index size, Index parts, const Machine& machine) {
  return size <= kSmallEigenOrder ? small_seconds({size, parts}, machine)
                                  : dense_seconds({size, parts}, machine).total();
}

TreePrice price_of(const Outline& outline, Index parts, double tol, const Machine& machine) {
  TreePrice price;
  for (const Outline::Leaves& leaves : outline.leaves)
    price.leaf_seconds += leaves.count * leaf_seconds(leaves.size, parts, machine);
  for (const Outline::Merges& merges : outline.merges) {
    price.merge_seconds += merges.count * merge_seconds(merges, parts, machine);
    const double products = merges.products() * as_real(parts);
    price.column_products += products;
    // A row meets one block on each level.
    price.row_products += products * as_real(merges.size);
  }
  price.merge_seconds *= std::pow(as_real(fmm::nodes_for(tol).count) / as_real(fmm::kMaxNodes), machine.nodes_exponent);
  return price;
}

template Outline outline_of(const Generators<double>&, const Options&);
template Outline outline_of(const Generators<Complex>&, const Options&);

}  // namespace sdc
