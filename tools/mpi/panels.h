// The work on a distributed matrix is shared out in panels: whole rows, or whole columns, held by one rank.
#pragma once

#include <algorithm>

#include "block_cyclic.h"

namespace sdc::mpi {

// In each round every rank has one panel. The panels are disjoint, cover the matrix, and differ in width by at most 1.
class Panels {
 public:
  static constexpr Index kBufferBytes = Index{64} << 20U;
  // Narrower panels would not repay the pass over the factored Q.
  static constexpr Index kLeastWidth = 32;

  // `count` rows or columns of `bytes` each.
  Panels(Index count, Index bytes, int ranks, Index buffer_bytes = kBufferBytes)
      : count_(count),
        ranks_(ranks),
        rounds_(divide_up(count, ranks * std::max(kLeastWidth, buffer_bytes / std::max<Index>(bytes, 1)))) {}

  // Rows of Q. The library recovers most of a band's rows from a few, but only among some hundreds, so these panels
  // outgrow the buffer while they stay small beside a rank's share.
  static Panels of_rows(Index rows, Index bytes, int ranks) {
    constexpr Index kRecoveredRows = 512, kPanelsInShare = 8;
    const Index wanted = std::min(kRecoveredRows, rows / (kPanelsInShare * ranks));
    return {rows, bytes, ranks, std::max(kBufferBytes, wanted * bytes)};
  }

  Index rounds() const { return rounds_; }
  // The share of the work that is done after this round.
  double share_after(Index round) const { return static_cast<double>(round + 1) / static_cast<double>(rounds_); }
  Index widest() const { return rounds_ == 0 ? 0 : divide_up(count_, rounds_ * ranks_); }
  Range of(Index round, int rank) const { return {start(round * ranks_ + rank), start(round * ranks_ + rank + 1)}; }

 private:
  static Index divide_up(Index a, Index b) { return (a + b - 1) / b; }
  Index start(Index panel) const { return panel * count_ / (rounds_ * ranks_); }

  Index count_, ranks_, rounds_;
};

}  // namespace sdc::mpi
