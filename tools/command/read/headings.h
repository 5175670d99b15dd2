// The titles and the header above a table's numbers.
//
// A row or column wrongly dropped from a square matrix leaves it not square, which is an error. Points and vectors
// have no such guard, so less is taken for granted about them.
#pragma once

#include "read/cells.h"
#include "read/options.h"

namespace sdc::cli {

struct Headings {
  Cells header;         // the row most like the names of the columns
  Index last_line = 0;  // 0 where there is no heading
  bool has_empty_corner = false;
  // A row of numbers without a corner, taken for the header on condition that the first column bears it out; or 0.
  Index numbered_line = 0;
};

// Leaves layout.rows at the first row of data, or fails.
Headings read_headings(Layout& layout, const ReadOptions& options);

// For numbers on this line that were taken for a matrix's column labels: warns unless they are plainly such, and could
// not be a first row whose corner is missing.
void doubt_labels(const std::vector<double>& labels, bool among_decimals, Index line, const ReadOptions& options);

// Whether value(0), value(1), ... count up from 0 or from 1, as default labels do.
template <class Value>
bool counts_up(Index size, const Value& value) {
  if (size == 0 || (value(0) != 0.0 && value(0) != 1.0)) return false;
  const double start = value(0) == 0.0 ? 0 : 1;
  for (Index k = 1; k < size; ++k) {
    if (value(k) != start + static_cast<double>(k)) return false;
  }
  return true;
}

// Whether they rise, as years and other labels do.
template <class Value>
bool rises(Index size, const Value& value) {
  for (Index k = 1; k < size; ++k) {
    if (!(value(k - 1) < value(k))) return false;
  }
  return size > 0;
}

}  // namespace sdc::cli
