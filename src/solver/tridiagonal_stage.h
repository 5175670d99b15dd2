// Method arrowhead as the middle stage of a dense or band eigensolver, where dstedc takes a third of LAPACK's time.
#pragma once

#include "dense/stepwise_eigen.h"
#include "runtime/context.h"

namespace sdc {

// At working precision, whatever the call's options. Empty at an order where LAPACK's own stage is faster.
TridiagonalSolver tridiagonal_stage(Index order, bool vectors, int threads, Context& context);

}  // namespace sdc
