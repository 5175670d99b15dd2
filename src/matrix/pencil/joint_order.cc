#include "matrix/pencil/joint_order.h"

#include "matrix/sparse/sparse_layout.h"

namespace sdc {
namespace {

// Costs this close count as equal. An earlier candidate is then kept, and a band preferred.
constexpr double kOrderSlack = 1.25;

double cost_of(const FrontOrder& order) {
  return order.open_squares * (is_band_like(order.half_bandwidth, order.most_open) ? 1 : kOrderSlack * kOrderSlack);
}

Graph without_repeats(Index n, Edges edges) {
  for (auto& [v, w] : edges) {
    if (v > w) std::swap(v, w);
  }
  std::ranges::sort(edges);
  edges.erase(std::unique(edges.begin(), edges.end()), edges.end());
  return graph_of(n, edges, std::identity(), [](const auto&, Index, Index) {});
}

// Children before their parent in a spanning forest, the largest subtree first. If the graph is a forest, a row is then
// open only while a subtree of at most half its own is being passed, so at most log2(n) are open at once.
Order largest_subtree_first(const Graph& graph, const Order& breadth_first) {
  const Index n = graph.size();
  const Order positions = positions_in(breadth_first);
  // Vertices are named by those positions here, and n is a parent for the roots.
  Order parents(n, static_cast<Slot>(n));
  std::vector<Index> sizes(n + 1, 1);
  Order largest_child(n + 1, -1);
  for (Index v = n - 1; v >= 0; --v) {
    for (const Slot w : graph.neighbours(breadth_first[v])) {
      if (positions[w] < v) parents[v] = std::min(parents[v], positions[w]);
    }
    sizes[parents[v]] += sizes[v];
    Slot& largest = largest_child[parents[v]];
    if (largest < 0 || sizes[v] > sizes[largest]) largest = static_cast<Slot>(v);
  }
  // Each subtree takes a stretch of the order, and ends with its root.
  std::vector<Index> starts(n + 1, 0);
  std::vector<Index> used(n + 1);
  for (Index v = 0; v <= n; ++v) used[v] = largest_child[v] < 0 ? 0 : sizes[largest_child[v]];
  Order order(n);
  for (Index v = 0; v < n; ++v) {
    const Slot parent = parents[v];
    starts[v] = starts[parent];
    if (v != largest_child[parent]) {
      starts[v] += used[parent];
      used[parent] += sizes[v];
    }
    order[starts[v] + sizes[v] - 1] = breadth_first[v];
  }
  return order;
}

Order hubs_last(SparseLayout layout) {
  std::vector<bool> is_hub(layout.order.size());
  for (const Slot hub : layout.hubs) is_hub[hub] = true;
  std::stable_partition(layout.order.begin(), layout.order.end(), [&](Slot v) { return !is_hub[v]; });
  return std::move(layout.order);
}

}  // namespace

FrontOrder measure_order(const Edges& edges, Order order) {
  const Index n = std::ssize(order);
  const Order positions = positions_in(order);
  // A row is open from its first column until its own.
  Order first_columns = natural_order(n);
  for (const auto& [v, w] : edges) {
    Slot& first = first_columns[std::max(positions[v], positions[w])];
    first = std::min({first, positions[v], positions[w]});
  }
  FrontOrder measured{std::move(order)};
  std::vector<Slot> changes(n);
  for (Index i = 0; i < n; ++i) {
    ++changes[first_columns[i]];
    --changes[i];
    measured.half_bandwidth = std::max(measured.half_bandwidth, i - first_columns[i]);
  }
  Index open = 0;
  for (const Slot change : changes) {
    open += change;
    measured.most_open = std::max(measured.most_open, open);
    measured.open_sum += static_cast<double>(open);
    measured.open_squares += static_cast<double>(open * open);
  }
  return measured;
}

FrontOrder best_front_order(Index n, const Edges& edges, Context& context) {
  FrontOrder best = measure_order(edges, natural_order(n));
  // Each open row is there for an entry, unless it waits between distant ones.
  if (best.open_sum <= static_cast<double>(edges.size()) && is_band_like(best.half_bandwidth, best.most_open))
    return best;
  const auto consider = [&](Order order) {
    FrontOrder other = measure_order(edges, std::move(order));
    if (kOrderSlack * cost_of(other) < cost_of(best)) best = std::move(other);
  };
  const Graph graph = without_repeats(n, edges);
  const Order breadth_first = cuthill_mckee_order(graph, context);
  consider({breadth_first.rbegin(), breadth_first.rend()});
  if (best.open_sum <= kOrderSlack * static_cast<double>(graph.targets.size()) / 2) return best;
  consider(largest_subtree_first(graph, breadth_first));
  consider(hubs_last(choose_layout(graph, context)));
  return best;
}

}  // namespace sdc
