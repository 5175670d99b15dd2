// The roots of the secular equation (equation.h) beyond the outermost poles: Li's case k = n (sections 2.2 and 4), and
// the first and last root of an arrowhead (Gu and Eisenstat, section 3.2). They may lie far out, so they are not in the
// FMM's tree; each iteration sums all terms directly.
#pragma once

#include "secular/equation.h"

namespace sdc {

// The offset of the root right of the last pole or, for an arrowhead, left of the first.
double find_outer_root(const SecularEquation& equation, bool right, RootCounts& counts);

}  // namespace sdc
