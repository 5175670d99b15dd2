// The last steps of the constructors that end in a sparse matrix.
#pragma once

#include "general/general_matrix.h"
#include "general/sparse_rows.h"

namespace sdc {

// Keeps the order of rows and columns. The entries have any scale, and lowest <= j - i <= highest.
template <class T>
GeneralMatrix from_banded_rows(RowEntries<T> entries, Index lowest, Index highest, Transform right, Context& context);

// Finds an order.
template <class T>
GeneralMatrix from_scattered_rows(RowEntries<T> entries, Context& context);

// Of a matrix with entry(i, j) on the diagonals lowest <= j - i <= highest.
template <class T, class Entry>
GeneralMatrix from_diagonals(Index rows, Index cols, Index lowest, Index highest, const Entry& entry, Transform right,
                             Context& context) {
  const Index most = std::clamp<Index>(highest - lowest + 1, 0, rows) * cols;
  context.require_memory(as_real(most) * (sizeof(T) + sizeof(Slot)) + 48 * as_real(rows), "the band");
  RowEntries<T> entries{cols, {}, {}};
  entries.values.reserve(most);
  entries.pattern.targets.reserve(most);
  entries.pattern.starts.reserve(rows + 1);
  for (Index i = 0; i < rows; ++i) {
    for (Index j = std::max<Index>(0, i + lowest); j < std::min(cols, i + highest + 1); ++j)
      entries.add(j, entry(i, j));
    entries.end_row();
    if (is_checkpoint_due(i, highest - lowest + 1)) context.advance();
  }
  return from_banded_rows(std::move(entries), lowest, highest, std::move(right), context);
}

}  // namespace sdc
