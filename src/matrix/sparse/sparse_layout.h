// The order of a sparse matrix's rows that makes it cheapest to solve.
#pragma once

#include "matrix/sparse/graph.h"

namespace sdc {

struct SparseLayout {
  Order order;
  // Rows with so many entries that they are kept as a term of low rank.
  Order hubs;
  // At least the rank of every block that couples two siblings of a balanced tree, down to small leaves.
  Index rank = 0;
  // Set if treating the matrix as a band of this half-bandwidth costs little more.
  std::optional<Index> bandwidth;
  // Unless it is a band: the mean rank at each depth of a balanced tree.
  std::vector<Index> level_ranks;
};

// The vertices with so many neighbours that they are best taken out.
Order find_hubs(const Graph& graph);

SparseLayout choose_layout(const Graph& graph, Context& context);

}  // namespace sdc
