// The lower triangle of a sparse matrix, by columns, and the small dense fronts that a sweep down its columns meets.
//
// After some leading columns have been dealt with, the later rows in which they had entries are "open". The front of
// the next block of columns is that block's own rows followed by the rows still open after it. For a band, the open
// rows are the next kd; for a ring or a tree in a good order they are as few, although the bandwidth is huge.
#pragma once

#include <span>

#include "dense/matrix.h"

namespace sdc {

struct LowerPattern {
  std::vector<Index> starts{0};
  // Ascending within each column, and the first is the diagonal's.
  Buffer<Slot> rows;

  Index order() const { return std::ssize(starts) - 1; }
  std::span<const Slot> rows_of(Index j) const { return {rows.data() + starts[j], rows.data() + starts[j + 1]}; }
  Index half_bandwidth() const;
};

template <class T>
struct LowerColumns : LowerPattern {
  // The diagonal is real.
  Buffer<T> values;

  void add_entry(Index row, T value) {
    rows.push_back(static_cast<Slot>(row));
    values.push_back(value);
  }
  void end_column() { starts.push_back(std::ssize(rows)); }
  Index bytes() const { return bytes_of(starts) + bytes_of(rows) + bytes_of(values); }

  // Calls f(i, j, entry) for all that are stored.
  template <class F>
  void for_each(const F& f) const {
    for (Index j = 0; j < order(); ++j) {
      for (Index k = starts[j]; k < starts[j + 1]; ++k) f(Index{rows[k]}, j, values[k]);
    }
  }
  // As Band::lower, with at least half_bandwidth() subdiagonals.
  Matrix<T> as_band(Index subdiagonals) const {
    Matrix<T> band(subdiagonals + 1, order());
    for_each([&](Index i, Index j, T entry) { band(i - j, j) = entry; });
    return band;
  }
  // y = H x, for the Hermitian H with this lower triangle. x and y do not overlap.
  void multiply_hermitian(View<const T> x, View<T> y) const;
};

// The rows of one front: begin .. end-1, and then `open`.
struct FrontRows {
  Index begin = 0;
  Index end = 0;
  // Ascending.
  std::vector<Slot> open;

  Index own() const { return end - begin; }
  Index size() const { return own() + std::ssize(open); }
  Index row(Index place) const { return place < own() ? begin + place : open[place - own()]; }
  // The front of the following columns up to `next_end`, for a matrix with the entries of all these patterns.
  FrontRows next(Index next_end, std::initializer_list<const LowerPattern*> patterns) const;

  // Calls f(k, the place of rows[k] in the front), for ascending rows that all lie in it.
  template <class F>
  void locate(std::span<const Slot> rows, const F& f) const {
    Index passed = 0;
    for (Index k = 0; k < std::ssize(rows); ++k) {
      while (rows[k] >= end && open[passed] < rows[k]) ++passed;
      f(k, rows[k] < end ? rows[k] - begin : own() + passed);
    }
  }
  std::vector<Index> places(std::span<const Slot> rows) const {
    std::vector<Index> found(rows.size());
    locate(rows, [&](Index k, Index place) { found[k] = place; });
    return found;
  }
  // Calls f(i, j, entry) for the entries in its own columns, with i >= j their places in the front.
  template <class T, class F>
  void for_each_entry(const LowerColumns<T>& a, const F& f) const {
    for (Index j = begin; j < end; ++j) {
      locate(a.rows_of(j), [&](Index k, Index place) { f(place, j - begin, a.values[a.starts[j] + k]); });
    }
  }
};

}  // namespace sdc
