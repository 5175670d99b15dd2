// Decides whether superdc takes a call, and answers it if so. It takes one only if it is valid and large, and the
// answer as good as LAPACK's. LAPACK gets all others, so that it is LAPACK that answers workspace queries, numbers bad
// arguments and calls xerbla.
//
// Each function returns `info` if it has answered the call, and nothing if the call is LAPACK's.
#pragma once

#include <optional>

#include "workspace.h"

namespace sdc::shim {

using Info = std::optional<int64_t>;

// What every routine is given.
struct Call {
  const char* routine;
  // jobz or compz.
  const char* job;
  int64_t n;
  double* w;
  // Of z, and of a band or a dense matrix.
  sdc_scalar type;
  double* z;
  int64_t ldz;
  Workspace workspace{};
};

struct BandStorage {
  const char* uplo;
  int64_t kd;
  double* ab;
  int64_t ldab;
};

// The diagonal is in call.w.
Info answer_stedc(const Call& call, const double* e);
Info answer_stevd(const Call& call, const double* e);

// For xSTEMR and xSTEVR, which can select eigenvalues; only calls for all of them are taken.
struct Selection {
  const char* range;
  // Room in z.
  int64_t columns;
  Integers found;
  Integers support;
};
Info answer_stemr(const Call& call, const double* d, const double* e, const Selection& selection);
Info answer_stevr(const Call& call, const double* d, const double* e, const Selection& selection);

// The routines that take no lengths of their workspace give an empty one.
Info answer_band(const Call& call, const BandStorage& a);
Info answer_pencil(const Call& call, const BandStorage& a, const BandStorage& b);

struct DenseStorage {
  const char* uplo;
  double* a;
  int64_t lda;
};

// These serve the complex routines too. In all but xSYEVR, call.z is the matrix.
Info answer_syev(const Call& call, const char* uplo);
Info answer_syevd(const Call& call, const char* uplo);
Info answer_sygvd(const Call& call, int64_t itype, const DenseStorage& b, const ProgramRoutine& cholesky);
// `part` is nothing if the arguments that select it are invalid.
Info answer_syevr(const Call& call, const DenseStorage& a, const std::optional<Part>& part, Integers found,
                  Integers support);

inline char upper_case(const char* flag) {
  return *flag >= 'a' && *flag <= 'z' ? static_cast<char>(*flag - 'a' + 'A') : *flag;
}

}  // namespace sdc::shim
