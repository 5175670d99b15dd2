// The columns that make orthonormal ones a unitary matrix, by the program's own LAPACK.
#pragma once

#include <cstdint>

#include "next_lapack.h"

namespace sdc::shim {

// xGEQRF, and DORMQR or ZUNMQR.
struct QrRoutines {
  ProgramRoutine factor, multiply;
};

// q is square, with entries of `parts` doubles, and has its first `count` columns. Returns null, or the cause of its
// failure.
const char* add_complement(const QrRoutines& routines, int64_t parts, int64_t order, int64_t count, double* q,
                           int64_t ldq);

}  // namespace sdc::shim
