// One step of the conquering stage: the eigendecomposition Q diag(lambda) Q^T of
//
//   diag(d) + z z^T   (Ou and Xia, (2.11))   or   [diag(d) z; z^T alpha]   (Gu and Eisenstat, section 3).
//
// For the SVD, d are singular values and z is a row: [diag(d); z^T] has the roots of diag(d^2) + z z^T as the squares
// of its singular values, and that Q as its right vectors. The rounded d^2 count as the exact poles.
//
// It deflates (deflation.h), finds the roots (roots.h), and forms Q (loewner.h, eigenbasis.h).
#pragma once

#include "runtime/context.h"
#include "secular/eigenbasis.h"
#include "secular/equation.h"

namespace sdc {

// What updates have done and what it took, summed over all that one worker ran.
struct UpdateTally {
  RootCounts counts;
  Index eigenvalues = 0;
  double seconds_deflate = 0;
  double seconds_roots = 0;
  double seconds_weights = 0;
  double seconds_carry = 0;  // applying each Q^T to the "carried" vectors, from which later updates take their z
};

// The corner entry alpha of an arrowhead, and its row.
struct Tip {
  double value;
  Slot slot;
};

struct UpdateProblem {
  // z[i] belongs to eigenvalue i.
  const double* z = nullptr;
  std::optional<Tip> tip;
  // Whether z is a row. Each singular value is then 0 or above Tolerance::entry.
  bool is_row = false;
  // Slots are below this.
  Index rows = 0;
  Tolerance tolerance;
  bool vectors = true;
  // The relative error allowed in the FMM's sums. Anything but 0 spoils the orthogonality of the basis by as much.
  double far_field_error = 0;
  // Where the basis is to lie, or null for the heap.
  Pool* pool = nullptr;
};

struct Update {
  // With `vectors` it lacks only the root scales, which SecularFactor::normalise finds along with the first product.
  Eigenbasis basis;
  // Over the basis's poles, if it has any.
  std::optional<fmm::BoxTree> tree;
  RootCounts counts;
};

// Gives the roots the slots of the poles, which are below `rows`. Ascending roots take ascending slots, which keeps
// later passes over the vectors' rows nearly sequential.
void assign_root_rows(Eigenbasis& basis, Index rows, Scratch& scratch);

// Replaces `spectrum`, which holds d, by the new eigenvalues. Deflated ones keep their slots, and the roots take the
// slots of the poles and the tip.
Update solve_update(Spectrum& spectrum, const UpdateProblem& problem, Context& context, Scratch& scratch, int threads,
                    UpdateTally& tally);

}  // namespace sdc
