// One step of the conquering stage: the eigendecomposition Q diag(lambda) Q^T of
//
//   diag(d) + z z^T   (Ou and Xia, (2.11))   or   [diag(d) z; z^T alpha]   (Gu and Eisenstat, section 3).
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

// Replaces `spectrum`, which holds d, by the new eigenvalues. Deflated ones keep their slots, and the roots take the
// slots of the poles and the tip.
Update solve_update(Spectrum& spectrum, const UpdateProblem& problem, Context& context, Scratch& scratch, int threads,
                    UpdateTally& tally);

}  // namespace sdc
