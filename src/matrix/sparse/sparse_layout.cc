#include "matrix/sparse/sparse_layout.h"

#include <algorithm>
#include <bit>

#include "hss/tree.h"

namespace sdc {
namespace {

constexpr Index kRatedLeafSize = 16;
// Costs this close count as equal: the simpler layout is then kept.
constexpr double kSlack = 1.25;
// An order within this factor of a full band with as many entries is not worth trying to improve.
constexpr double kGoodEnough = 2;
// Finding a root costs as much as carrying this many vectors through it.
constexpr double kRootCost = 25;

struct Rating {
  Order order;
  Index bandwidth = 0;
  Index rank = 0;
  double cost = 0;
  std::vector<Index> level_ranks;
};

// A merge takes `rank` updates, each of which is applied to the remaining ones and to the node's basis.
double merge_cost(Index rows, Index rank, Index basis) {
  const auto updates = static_cast<double>(rank);
  return static_cast<double>(rows) * updates * (kRootCost + updates / 2 + static_cast<double>(basis));
}

double band_cost(const Tree& tree, Index kd) {
  double cost = 0;
  for (Index i = 0; i < tree.node_count(); ++i) {
    const TreeNode& at = tree[i];
    const Index open_ends = Index{at.begin > 0} + Index{at.end() < tree.order()};
    if (!at.is_leaf()) cost += merge_cost(at.size, std::min(kd, at.size / 2), std::min(open_ends * kd, at.size));
  }
  return cost;
}

// A row is in a node's basis if it has an entry outside the node. Ranks are bounded by counting such rows.
Rating rate(const Graph& graph, const Tree& tree, Order order, Context& context) {
  const Index n = graph.size();
  // Bit d of a path is the turn taken at depth d, so the lowest bit in which two differ is where they part.
  std::vector<std::uint32_t> node_paths(tree.node_count());
  std::vector<int> depths(tree.node_count());
  std::vector<std::uint32_t> paths(n);
  for (Index i = 1; i < tree.node_count(); ++i) {
    const TreeNode& at = tree[i];
    depths[i] = depths[at.parent] + 1;
    node_paths[i] = node_paths[at.parent] | (i == tree[at.parent].right ? 1U << depths[at.parent] : 0);
    for (Index k = at.begin; at.is_leaf() && k < at.end(); ++k) paths[k] = node_paths[i];
  }
  Rating rating;
  const Order positions = positions_in(order);
  std::vector<std::uint32_t> partings(n);
  for (Index v = 0; v < n; ++v) {
    const Index k = positions[v];
    for (const Slot w : graph.neighbours(v)) {
      const std::uint32_t differ = paths[k] ^ paths[positions[w]];
      partings[k] |= differ & (0 - differ);
      rating.bandwidth = std::max(rating.bandwidth, positions[w] - k);
    }
  }
  const auto count = [&](Index node, std::uint32_t mask) {
    const auto first = partings.begin() + tree[node].begin;
    return std::count_if(first, first + tree[node].size, [mask](std::uint32_t bits) { return (bits & mask) != 0; });
  };
  // Weighted by rows, until the end.
  rating.level_ranks.assign(std::max(1, std::ranges::max(depths)), 0);
  for (Index i = 0; i < tree.node_count(); ++i) {
    if (tree[i].is_leaf()) continue;
    const std::uint32_t here = 1U << depths[i];
    const Index rank = std::min(count(tree[i].left, here), count(tree[i].right, here));
    rating.rank = std::max(rating.rank, rank);
    rating.level_ranks[depths[i]] += rank * tree[i].size;
    rating.cost += merge_cost(tree[i].size, rank, count(i, here - 1));
    context.advance();
  }
  for (Index& rank : rating.level_ranks) rank = ceil_div(rank, std::max<Index>(n, 1));
  // Within the leaves.
  rating.rank = std::max(rating.rank, std::min<Index>(rating.bandwidth, 1));
  rating.order = std::move(order);
  return rating;
}

SparseLayout best_order(const Graph& graph, Context& context) {
  const Index n = graph.size();
  const Tree tree = Tree::balanced(n, std::min(kRatedLeafSize, std::max<Index>(n / 8, 1)));
  const Index mean_width = ceil_div(std::ssize(graph.targets), std::max<Index>(2 * n, 1));
  const double ideal = band_cost(tree, mean_width);
  Rating best = rate(graph, tree, natural_order(n), context);
  Rating narrowest = best;
  const auto consider = [&](Order order) {
    Rating other = rate(graph, tree, std::move(order), context);
    if (other.bandwidth < narrowest.bandwidth) narrowest = other;
    if (kSlack * other.cost < best.cost) best = std::move(other);
  };
  // Always tried, since only a tridiagonal matrix can take the arrowhead method.
  if (best.bandwidth > mean_width) consider(cuthill_mckee_order(graph, context));
  if (best.cost > kGoodEnough * ideal) consider(depth_first_order(graph, context));
  // Bisection takes many sweeps, and cannot rescue a graph that has no small separator.
  if (best.cost > kGoodEnough * ideal && best.rank <= 64 + n / 8) {
    consider(bisection_order(graph, narrowest.order, context));
  }
  const bool band_is_compact = narrowest.bandwidth <= 8 * mean_width;
  if (narrowest.bandwidth <= 1 || (band_is_compact && band_cost(tree, narrowest.bandwidth) <= kSlack * best.cost)) {
    return {std::move(narrowest.order), {}, narrowest.bandwidth, narrowest.bandwidth, {}};
  }
  return {std::move(best.order), {}, best.rank, std::nullopt, std::move(best.level_ranks)};
}

// The hubs stay in the graph, so that the tree rated is the tree used.
Graph without_edges_at(const Graph& graph, const Order& hubs) {
  std::vector<bool> is_hub(graph.size());
  for (const Slot v : hubs) is_hub[v] = true;
  Graph rest;
  for (Index v = 0; v < graph.size(); ++v) {
    for (const Slot w : graph.neighbours(v)) {
      if (!is_hub[v] && !is_hub[w]) rest.targets.push_back(w);
    }
    rest.starts.push_back(std::ssize(rest.targets));
  }
  return rest;
}

}  // namespace

// A row of degree d puts about d/2 rows into some basis, but only two columns if it is taken out as a hub.
Order find_hubs(const Graph& graph) {
  const Index n = graph.size();
  if (n == 0) return {};
  const Index least = 16 + 4 * std::ssize(graph.targets) / n;
  Order hubs;
  Index next_degree = 0;
  for (Index v = 0; v < n; ++v) {
    if (graph.degree(v) >= least) {
      hubs.push_back(static_cast<Slot>(v));
    } else {
      next_degree = std::max(next_degree, graph.degree(v));
    }
  }
  std::sort(hubs.begin(), hubs.end(),
            [&](Slot a, Slot b) { return std::pair(graph.degree(a), a) > std::pair(graph.degree(b), b); });
  const auto basis_size = [&](Index h) {
    return 2 * h + (h < std::ssize(hubs) ? graph.degree(hubs[h]) : next_degree) / 2;
  };
  Index count = 0;
  for (Index h = 1; h <= std::ssize(hubs); ++h) {
    if (basis_size(h) < basis_size(count)) count = h;
  }
  hubs.resize(2 * basis_size(count) <= basis_size(0) ? count : 0);
  return hubs;
}

SparseLayout choose_layout(const Graph& graph, Context& context) {
  Order hubs = find_hubs(graph);
  if (hubs.empty()) return best_order(graph, context);
  SparseLayout layout = best_order(without_edges_at(graph, hubs), context);
  if (layout.level_ranks.empty()) layout.level_ranks = {layout.rank};
  for (Index& rank : layout.level_ranks) rank += std::ssize(hubs);
  layout.rank += std::ssize(hubs);
  layout.hubs = std::move(hubs);
  layout.bandwidth.reset();
  return layout;
}

}  // namespace sdc
