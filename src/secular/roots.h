// All roots of a secular equation.
#pragma once

#include "fmm/box_tree.h"
#include "runtime/context.h"
#include "runtime/scratch.h"
#include "secular/equation.h"

namespace sdc {

// Sets the offsets of fmm::Interlacing: `count` of them, or one more with a tip. Fails with SDC_ERR_NO_CONVERGENCE
// rather than return a root that meets no stopping test.
RootCounts find_roots(const SecularEquation& equation, const fmm::BoxTree& tree, double* offsets, Context& context,
                      Scratch& scratch, int threads);

}  // namespace sdc
