// G W (a - shift b) W G^H = D in doubled precision, for an ExactPair. The weights W are powers of two that bring every
// row's entries to about 1 at this shift, so the errors are small beside each row's own scale, however the rows differ.
//
// The columns are taken in order into one dense front, which holds the open rows (Irons, IJNME 2, 1970). An unknown is
// eliminated as soon as its column is in and its pivot is stable. Otherwise it waits, until later pivots have changed
// it or until adding another waiting row to it makes a stable one, which does the work of a 2-by-2 pivot.
#pragma once

#include "matrix/pencil/exact_pair.h"

namespace sdc {

// The factors are exact for entries that differ by at most about this, times sqrt(s_i s_j) for the row scales s.
inline constexpr double kDoubledNoise = 0x1p-99;

template <class T>
class DoubledFactors {
 public:
  // `row_scales` are those of a (row_scales.h).
  DoubledFactors(const ExactPair<T>& pair, std::span<const double> row_scales) : pair_(pair), scales_(row_scales) {}

  // Returns the number of negative pivots. `raise`, times each row's scale, is added to its diagonal entry.
  Index factor(Doubled shift, double raise = 0);
  // x = (a - shift b)^-1 x, numbered as the stored form is.
  void solve(T* x);

 private:
  using Number = DoubledOf<T>;

  // One factor of G: the rows of its terms lose multiples of the pivot's row. D^-1 then multiplies that by `inverse`.
  struct Step {
    Slot pivot;
    Slot terms;
    Doubled inverse;
  };

  // Places in the front, with i >= j.
  Number& at(Index i, Index j) { return front_[i * (i + 1) / 2 + j]; }
  Number entry(Index i, Index j) { return i >= j ? at(i, j) : conjugate(at(j, i)); }
  void set(Index i, Index j, const Number& value) { i >= j ? at(i, j) = value : at(j, i) = conjugate(value); }
  double size_of(Index i, Index j) { return largest_part(rounded(at(std::max(i, j), std::min(i, j)))); }
  Index size() const { return std::ssize(rows_); }

  Index place_of(Slot row);
  void take_in(Index column, Doubled shift, double raise);
  double largest_coupling(Index place);
  bool eliminate_single();
  bool eliminate_paired();
  void decouple_waiting();
  void add_row(Index to, Index from, const Number& multiplier);
  void move_last(Index place);
  void eliminate(Index place);

  const ExactPair<T>& pair_;
  std::span<const double> scales_;
  Buffer<double> weights_;
  Index negatives_ = 0;

  // The lower triangle by rows; the row of the matrix at each place, and the reverse, or -1; and the rows that wait.
  std::vector<Number> front_;
  std::vector<Slot> rows_, places_, waiting_;

  Buffer<Step> steps_;
  Buffer<Slot> term_rows_;
  Buffer<Number> terms_, solution_;
  std::vector<Number> multipliers_;
};

}  // namespace sdc
