// LAPACK's SVDs, taken on the terms of answer.h.
#pragma once

#include "answer.h"
#include "complement.h"

namespace sdc::shim {

// A = U diag(s) VT. Complex arrays are pairs of doubles.
struct SvdCall {
  const char* routine;
  // jobz or compq.
  const char* job;
  sdc_scalar type;
  int64_t m, n;
  double* s;
  double* u;
  int64_t ldu;
  double* vt;
  int64_t ldvt;
  // For the job that wants square U and VT.
  QrRoutines qr{};
};

// The diagonal is in call.s.
Info answer_bdsdc(const SvdCall& call, const char* uplo, const double* e);
Info answer_gesdd(const SvdCall& call, double* a, int64_t lda, const Workspace& workspace);

}  // namespace sdc::shim
