// One order for the rows of a pencil's A and B, in which few rows are open at any cut (lower_columns.h).
#pragma once

#include "matrix/sparse/graph.h"

namespace sdc {

// The rows of the entries off the diagonal. A pair may be listed twice.
using Edges = std::vector<std::pair<Slot, Slot>>;

template <class Entries>
void add_edges(const Entries& entries, Edges& edges) {
  edges.reserve(edges.size() + entries.size());
  for (const auto& entry : entries) edges.emplace_back(entry.row, entry.col);
}

struct FrontOrder {
  Order order;
  // Over all cuts: the most open rows, and the sums of their numbers and of those squared.
  Index most_open = 0;
  double open_sum = 0;
  double open_squares = 0;
  Index half_bandwidth = 0;
};

FrontOrder measure_order(const Edges& edges, Order order);
FrontOrder best_front_order(Index n, const Edges& edges, Context& context);

// Whether storing the whole band wastes little beside working on the open rows alone.
inline bool is_band_like(Index half_bandwidth, Index most_open) { return half_bandwidth <= 2 * most_open + 4; }

}  // namespace sdc
