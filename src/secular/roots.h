// All roots of the secular equation f(x) = 0 of equation.h, in O(n) operations: Li's iterations (sections 2 to 5) on
// the shifted equation, with the triangular FMM for f (Ou and Xia, sections 4.1.3 and 4.2, and algorithm 2).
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
