// The off-diagonal pattern of a symmetric sparse matrix, and orders of its rows.
#pragma once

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
