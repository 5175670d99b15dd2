// The tails of an eigenvector q of a real tridiagonal matrix: its entries from either end up to the first large one,
// the anchor. Products with the factors leave noise of about eps there. The ratios r_i = q_i / q_{i+1} obey
//
//   r_i = -e_i / (d_i - lambda + e_{i-1} r_{i-1}),
//
// which is stable from the end inwards, and multiplying back from the anchor gives each entry digits of its own.
// The new entries are kept only where they are close to the old in norm, so the normwise promise stands.
#pragma once

#include <span>

#include "dense/matrix.h"

namespace sdc {

// The matrix as seen from one end. A position counts the rows from there.
struct TailEnd {
  // As in Band, with two rows.
  View<const double> band;
  bool is_top;

  Index order() const { return band.cols; }
  Index row(Index position) const { return is_top ? position : order() - 1 - position; }
  // The first row of positions begin .. end-1.
  Index first_row(Index begin, Index end) const { return is_top ? begin : order() - end; }
  double diagonal(Index position) const { return band(0, row(position)); }
  // To the next position.
  double coupling(Index position) const { return band(1, first_row(position, position + 2)); }
  // Stands in for any smaller pivot, so that the ratio at a node of q is finite.
  double least_pivot(Index position) const {
    return std::max(0x1p-100 * std::abs(coupling(position)), std::numeric_limits<double>::min());
  }
};

// An anchor is larger than this. Every unit vector has one.
inline double anchor_level(Index order) { return std::min(1e-3, 0.05 / std::sqrt(static_cast<double>(order))); }

// How far the tails at one end may change: one of them in the 2-norm, and all together in the Frobenius norm.
struct TailLimits {
  double each;
  double together;
};

// Column k of q is a unit eigenvector for lambda[k]. Entries that would be subnormal become zero.
void restore_tails(View<const double> band, std::span<const double> lambda, TailLimits limits, View<double> q,
                   int threads);

}  // namespace sdc
