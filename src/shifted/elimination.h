// One step of a Hermitian factorization L D L^H with a diagonal D: with the pivot d and the column c below it,
//
//   l = c / d,   rest <- rest - c l^H
//
// The matrix is held by columns that start at their diagonal entry and lie `stride` entries apart. At least
// kColumnPadding zeros follow each, so that the loops may run over whole SIMD vectors.
#pragma once

#include "runtime/types.h"

namespace sdc {

inline constexpr Index kColumnPadding = 8;

// Which pivots are stable, in rows whose entries are of the size `scale`. An indefinite matrix can have tiny pivots
// beside large columns anywhere. Rounding errors are about eps |c l^H|, so a pivot is taken if that product is not much
// larger than the entries (Bunch, SINUM 11, 1974), or else not much larger than c.
struct PivotRule {
  double scale;
  // How many times larger than the entries it may be.
  double growth;

  // A pivot that is zero to working accuracy is moved to that accuracy, so that solves stay finite.
  double usable(double pivot) const {
    const double least = kEps / 4 * scale + 0x1p-900;
    return std::abs(pivot) >= least ? pivot : (pivot < 0 ? -least : least);
  }
  // `largest` is the largest_part in the column. With the limit 2, a rotation always finds a pivot (front.h).
  bool accepts(double inverse_pivot, double largest) const {
    const double multiplier = largest * std::abs(inverse_pivot);
    return multiplier * largest <= growth * scale || multiplier <= 2;
  }
};

// The growth that leaves rounding errors well inside promised_error(). Larger values refuse fewer pivots.
inline double allowed_growth(Index order) { return std::clamp(std::sqrt(static_cast<double>(order)) / 4, 2.0, 32.0); }

// Updates the `below` columns that follow `column`, and leaves that one as it is. `spare` has room for a column.
template <class T>
void subtract_column(T* column, Index below, Index stride, double inverse_pivot, T* spare);

// Consecutive columns of a band.
template <class T>
struct BandRun {
  T* columns;
  Index stride;
  Index half_bandwidth;
  Index count;
  // PivotRule::scale for each column.
  const double* scales;
  double growth;
  // Receives 1 / d and then l, half_bandwidth + 1 entries for each column.
  T* factors;
  T* spare;
};

// Eliminates columns until the rule refuses a pivot, and returns how many. Adds the negative pivots to `negatives`.
template <class T>
Index eliminate_run(const BandRun<T>& run, Index& negatives);

}  // namespace sdc
