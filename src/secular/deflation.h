// Deflation of diag(d) + z z^T, or of an arrowhead with diagonal d and border z (Ou and Xia, remark 4.1; Gu and
// Eisenstat, section 4.1). For a tolerance tau, an eigenvalue leaves the secular equation
//
//   - if z_i is negligible: |z_i| |z| <= tau, or |z_i| <= tau for a border;
//   - if two poles are close: |(d_j - d_i) z_i z_j| <= tau (z_i^2 + z_j^2). A Givens rotation then zeroes z_i.
//
// A row z under the singular values d deflates as a border does, with the same rotations on both sides. A column with
// d = 0 has no left vector, and is rotated only into its like.
//
// tau is Tolerance::entry, lowered where the dropped entries together would exceed Tolerance::total.
#pragma once

#include "runtime/options.h"
#include "runtime/scratch.h"
#include "secular/spectrum.h"

namespace sdc {

// How far one update may change a matrix of norm about 1.
struct Tolerance {
  double entry = 0;  // by one dropped entry
  double total = 0;  // by all of them, in the 2-norm
  double sums = 0;   // relatively, by the roots, and by sums on which no orthogonality depends

  // For a matrix of this order and norm whose eigenvectors each pass through this many updates.
  static Tolerance for_updates(const Options& options, double norm, Index order, Index updates);
};

// Row `deflated` becomes c deflated - s kept, and row `kept` becomes s deflated + c kept.
struct Rotation {
  Slot deflated, kept;
  double c, s;
};

// Its arrays live in the frame given to deflate().
struct Deflation {
  // What remains: poles, padded as a SecularEquation needs, with z and z^2.
  double* poles = nullptr;
  double* z = nullptr;
  double* weights = nullptr;
  Slot* slots = nullptr;
  Index count = 0;
  // The eigenvalues that deflated, ascending.
  Run deflated;
  // In the order they were applied to z.
  const Rotation* rotations = nullptr;
  Index rotation_count = 0;
};

// How z enters the matrix: as z z^T, as the border of an arrowhead, or as a row.
enum class Joining { kRankOne, kBorder, kRow };

// z[i] belongs to eigenvalue i.
Deflation deflate(const Spectrum& spectrum, const double* z, Joining joining, const Tolerance& tolerance,
                  Scratch::Frame& frame);

// What remains of a row's problem M = [diag(d); z^T] becomes that of scale^2 M^T M, whose poles are (scale d)^2.
void square_poles(Deflation& kept, double scale);

}  // namespace sdc
