// A panel is a few vectors X = [x_1 ... x_k] that pass through the factors of Q together, stored by rows. Row i holds
// entry i of each vector, so moving or rotating rows touches contiguous memory, and a real factor sees a complex vector
// as two real ones.
#pragma once

#include "dense/matrix.h"

namespace sdc {

struct Panel {
  double* data = nullptr;
  Index width = 0;          // doubles in a row
  Index stride = 0;         // doubles from one row to the next
  bool is_complex = false;  // the doubles are (re, im) pairs
  // Optional flags that let work on sparse vectors be skipped. A row is live if it may be nonzero. Where live[i] is 0,
  // row i counts as zero and its memory may hold anything. Null means that all rows are live.
  std::uint8_t* live = nullptr;

  double* row(Index i) const { return data + i * stride; }
  Panel from_row(Index i) const { return {row(i), width, stride, is_complex, live != nullptr ? live + i : nullptr}; }
  // Fills with zeros those of the first `rows` rows that are not live.
  void make_live(Index rows) const {
    for (Index i = 0; live != nullptr && i < rows; ++i) {
      if (live[i] == 0) std::fill_n(row(i), width, 0.0);
      live[i] = 1;
    }
  }
  // The first `rows` rows as the columns of a matrix: X^T.
  template <class T>
  View<T> transposed(Index rows) const {
    return {reinterpret_cast<T*>(data), width / kParts<T>, rows, std::max<Index>(1, stride / kParts<T>)};
  }
};

// The most doubles in a row of a panel. Wider panels spread the cost of the FMM's operators over more vectors, and
// narrower ones stay in cache.
inline constexpr Index kMaxPanelWidth = 48;
// Widths are multiples of this: a cache line of doubles.
inline constexpr Index kPanelWidthStep = 8;

// At large orders panels are narrowed to save memory. These are the doubles that one may hold in a product with Q
// (128 MiB), and in forming entries of Q (64 MiB), where a thread holds a few arrays of that size at once.
inline constexpr Index kProductPanelDoubles = Index{1} << 24;
inline constexpr Index kEntriesPanelDoubles = Index{1} << 23;

// The width of a panel of `order` > 0 rows that holds at most `doubles`, or else the least width.
inline Index panel_width(Index order, Index doubles) {
  return std::clamp(doubles / order / kPanelWidthStep * kPanelWidthStep, kPanelWidthStep, kMaxPanelWidth);
}

// The width that cuts `total` > 0 doubles into as few panels as `most` does, and into the most even ones.
inline Index even_width(Index total, Index most) {
  return total < kPanelWidthStep ? total : round_up(ceil_div(total, ceil_div(total, most)), kPanelWidthStep);
}

// Copy the leading rows of a panel from and to the columns of a matrix. S is the panel's scalar.
void load_columns(View<const double> columns, const Panel& x);
template <class S, class T>
void store_columns(const Panel& x, View<T> columns, int threads);

}  // namespace sdc
