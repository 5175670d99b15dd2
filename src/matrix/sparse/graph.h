// The off-diagonal pattern of a symmetric sparse matrix, and orders of its rows.
#pragma once

#include <numeric>
#include <span>

#include "runtime/context.h"

namespace sdc {

// order[k] is the vertex that comes k-th.
using Order = std::vector<Slot>;

// Each edge is listed at both its ends.
struct Graph {
  std::vector<Index> starts{0};
  Buffer<Slot> targets;

  Index size() const { return std::ssize(starts) - 1; }
  Index degree(Index v) const { return starts[v + 1] - starts[v]; }
  std::span<const Slot> neighbours(Index v) const {
    return {targets.data() + starts[v], targets.data() + starts[v + 1]};
  }
};

// The graph on n vertices in which each of the `edges` joins the pair ends(edge). A vertex's neighbours keep the order
// of the edges. placed(edge, k, l) is told where the first end lies among the second's neighbours, and the reverse.
template <class Edges, class Ends, class Placed>
Graph graph_of(Index n, const Edges& edges, const Ends& ends, const Placed& placed) {
  Graph graph;
  // Shifted by one place, so that each start moves to its own as the neighbours are put in.
  graph.starts.assign(n + 2, 0);
  for (const auto& edge : edges) {
    const auto [v, w] = ends(edge);
    ++graph.starts[v + 2];
    ++graph.starts[w + 2];
  }
  std::partial_sum(graph.starts.begin(), graph.starts.end(), graph.starts.begin());
  graph.targets.resize(graph.starts.back());
  for (const auto& edge : edges) {
    const auto [v, w] = ends(edge);
    const Index k = graph.starts[w + 1]++;
    const Index l = graph.starts[v + 1]++;
    graph.targets[k] = v;
    graph.targets[l] = w;
    placed(edge, k, l);
  }
  graph.starts.pop_back();
  return graph;
}

Order natural_order(Index n);
// positions[order[k]] = k.
Order positions_in(const Order& order);

// Cuthill and McKee's order, from a far end of each component: a small bandwidth. Reversing it, which helps a
// factorisation, would change no rank.
Order cuthill_mckee_order(const Graph& graph, Context& context);
// Depth first. It follows rings, and keeps each branch of a tree together.
Order depth_first_order(const Graph& graph, Context& context);
// Makes each node of a balanced tree over `order` one half of a breadth-first sweep through its parent.
Order bisection_order(const Graph& graph, Order order, Context& context);

}  // namespace sdc
