// The eigendecomposition of diag(values) + z z^T, or of the arrowhead matrix [diag(values) z; z^T tip].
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
  double seconds_carry = 0;
};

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
  // Where the basis is to lie, or null for the heap.
  Pool* pool = nullptr;
};

struct Update {
  // Complete only with `vectors`.
  Eigenbasis basis;
  // Over the basis's poles, if it has any.
  std::optional<fmm::BoxTree> tree;
  RootCounts counts;
};

// Replaces `spectrum` by the new one. Deflated eigenvalues keep their slots and the roots share out the others.
Update solve_update(Spectrum& spectrum, const UpdateProblem& problem, Context& context, Scratch& scratch, int threads,
                    UpdateTally& tally);

}  // namespace sdc
