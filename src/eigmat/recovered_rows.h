// Many rows of Q for a band matrix of half-bandwidth r, of which only about a sixth pass through the factors.
// The rows are cut into blocks with a separator of r rows after each. The separators, and a few probes for each block,
// are sampled through the factors; the blocks follow from them (row_block.h).
//
// Division by gaps magnifies the decomposition's residual. Random products therefore compare the result with the
// factored Q, and the caller falls back on the factors if any column differs by a good part of the promised error.
#pragma once

#include "eigmat/factored_q.h"
#include "runtime/function_ref.h"

namespace sdc {

// Rows row_begin .. row_end-1 of eigenvectors first .. first+count-1, before the transform.
struct EntryRange {
  Index row_begin;
  Index row_end;
  Index first;
  Index count;
};

// Below this order the promised error leaves too little room, and the factors take only milliseconds.
inline constexpr Index kLeastRecoveredOrder = 1024;

// What recovering takes, in the units of Factor::cost.
struct RecoveryPlan {
  Index block_rows = 0;
  // Infinite where the rows cannot be recovered.
  double cost = std::numeric_limits<double>::infinity();
};
// `parts` is 1 for a real and 2 for a complex Q.
RecoveryPlan plan_recovery(const Decomposition& eig, const FactoredQ& q, const EntryRange& range, Index parts);

// The block size with the least multiply-adds for each entry, and those. `row_cost` is what an entry takes through the
// factors, and each row has `columns` entries. Both costs count one part of a complex entry.
RecoveryPlan plan_entry(Index half_bandwidth, double row_cost, Index columns, Index parts);

// Calls visit(row, eigenvector, tile) once for each tile of the range, where the first two say where it starts. Tiles
// with a row in common come from one thread. Returns false if the entries that it gave fail the comparison.
template <class S>
bool recover_rows(const Decomposition& eig, const FactoredQ& q, const EntryRange& range, const RecoveryPlan& plan,
                  FunctionRef<Index, Index, View<const S>> visit);

}  // namespace sdc
