// X <- Q X or Q^H X for Q = Q_blocks updates[0] updates[1] ..., by one walk over the tree of factors in block.h (Ou and
// Xia, Section 4.4, Lemma 4.2).
#pragma once

#include <span>

#include "eigmat/decomposition.h"

namespace sdc {

// Leaves out the transform T, and numbers the columns by slot (decomposition.h). apply.h adds T and sorts them.
class FactoredQ {
 public:
  explicit FactoredQ(const Decomposition& eig);

  // Factor::cost of all factors.
  double cost() const { return cost_; }
  // x = Q x or Q^H x, with one scratch for each thread to be used.
  void apply(Direction direction, Panel x, std::span<Scratch> scratch) const;

  // Vector j of x becomes Q e_{slots[j]}. x.live must not be null. Neither it nor x need be initialised.
  // With size > 0 the blocks of at most that many rows are left out, and no progress is reported.
  void form_columns(const Slot* slots, Index size, Panel x, std::span<Scratch> scratch) const;
  // Takes x, which begins at block `root`, through the inner factors there and below, down to the same limit.
  void descend(Index root, Index size, Panel x, Scratch& scratch) const;
  // The cost without those blocks.
  double cost_above(Index size) const;

  // Rows of Q are cheaper than columns: each passes only through the blocks above it, and the other blocks are zero.
  bool can_form_rows() const { return can_form_rows_; }
  // The cost of all rows, summed, when they are formed `together` at a time.
  double cost_of_rows(Index together) const;
  // Vector j of x becomes Q^H e_{first + j}. x.live must not be null. Neither it nor x need be initialised.
  void form_rows(Index first, Panel x, Scratch& scratch) const;
  // x = Q^H x, at about the cost of rows, for vectors that are zero outside rows begin .. end-1. Only those rows of x
  // need be set, and none of x.live.
  void analyse_local(Index begin, Index end, Panel x, Scratch& scratch) const;

 private:
  void pass(Direction direction, Index size, Panel x, std::span<Scratch> scratch) const;

  const BlockTree& blocks_;
  const std::vector<FactorPtr>& updates_;
  double cost_ = 0;
  bool can_form_rows_ = true;
};

// The bytes that a decomposition holds or shares.
Index bytes_held(const Decomposition& eig);

}  // namespace sdc
