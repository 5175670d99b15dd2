// Where the entries of a block of a ScaLAPACK matrix live.
#pragma once

#include <algorithm>

#include "team.h"

namespace sdc::mpi {

// The indices begin .. end-1.
struct Range {
  Index begin = 0;
  Index end = 0;
  Index size() const { return end - begin; }
  Range counted_from(Index origin) const { return {begin - origin, end - origin}; }
};

// The rows, or the columns, of the block. Indices count from the block's first.
struct Axis {
  Index size, offset, block;
  int source, processes, me;

  // The local indices of those in `range` that this process holds; they are consecutive.
  Range local(Range range) const { return {held_below(range.begin), held_below(range.end)}; }
  Range local() const { return local({0, size}); }

  // Calls visit(Range) for each stretch of `range` that `process` holds, in order.
  template <class Visit>
  void for_each_run(Range range, int process, const Visit& visit) const {
    const Index first_block = (range.begin + offset) / block;
    const Index skipped = (distance(process) + processes - first_block % processes) % processes;
    for (Index start = (first_block + skipped) * block - offset; start < range.end; start += block * processes) {
      const Range run{std::max(start, range.begin), std::min(start + block, range.end)};
      if (run.size() > 0) visit(run);
    }
  }

 private:
  Index distance(int process) const { return (process - source + processes) % processes; }
  Index held_below(Index index) const;
};

// A distributed operand as the caller gives it. Messages call its parts NAME, iNAME, jNAME and descNAME.
struct Operand {
  char name;
  const void* data;
  Index row, col;
  const int* descriptor;
};

struct Layout {
  Axis rows, cols;
  Index leading;
  // The local indices of the array's first element: not 0 in a copy of the block alone.
  Index row_origin = 0;
  Index col_origin = 0;
};

// Collective. Checks that the operand is a valid rows-by-cols block on the grid, described alike on all ranks.
Layout check_layout(const Team& team, const Grid& grid, const Operand& operand, Index rows, Index cols);

}  // namespace sdc::mpi
