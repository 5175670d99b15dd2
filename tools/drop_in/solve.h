// LAPACK's eigenproblems, solved by superdc. Without an answer every input is as it was, so LAPACK can take over.
#pragma once

#include "cholesky.h"
#include "problem.h"

namespace sdc::shim {

enum class Vectors {
  kNone,
  kForm,      // Z = Q
  kMultiply,  // Z = Z Q
};

// Where the results go. Complex arrays are pairs of doubles.
struct Outputs {
  int64_t n = 0;
  double* w = nullptr;
  Vectors vectors = Vectors::kNone;
  sdc_scalar type = SDC_F64;
  double* z = nullptr;
  int64_t ldz = 1;
  // The caller's workspace, in elements of `type`.
  double* spare = nullptr;
  int64_t spare_length = 0;
  Part part{};
  // Null, or where the number of eigenvalues in the part goes.
  int64_t* found = nullptr;
  // For a dense pencil, whose B is replaced by its factor.
  ProgramRoutine cholesky{};
};

// Who would solve the problem if superdc did not. kLapackQr is a routine that finds vectors by the QR iteration.
enum class Rival { kLapack, kLapackQr, kNone };

// Returns null, or why superdc gives no answer. out.w may be the diagonal of `a`, and out.z a dense `a`.
const char* solve(Matrix a, const Outputs& out, Rival rival);

}  // namespace sdc::shim
