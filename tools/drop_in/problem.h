// superdc's handles for one matrix, and the calls on them.
#pragma once

#include "core_call.h"
#include "matrix.h"

namespace sdc::shim {

// The eigenvalues that a call asks for.
struct Part {
  enum Kind { kAll, kIndices, kInterval } kind = kAll;
  // Counted from 0.
  int64_t first = 0;
  int64_t count = 0;
  // lo < w <= hi.
  double lo = 0;
  double hi = 0;
};

// Each step returns null, or the cause of its failure.
class Problem {
 public:
  const char* construct(const Matrix& a, bool wants_vectors);
  // Of a pencil's B, scaled to a unit diagonal.
  const char* estimate_condition(double& condition) const;
  // Once only. w has room for all eigenvalues.
  const char* find_values(const Part& part, double* w, int64_t& count);
  // Of the part that was found. Even a call for values alone needs a few, if it has small eigenvalues to judge.
  const char* form_vectors(int64_t first, int64_t count, sdc_scalar type, double* z, int64_t ldz);
  // X = Q^T X, for a square X with no padding.
  const char* multiply_by_transpose(sdc_scalar type, void* x) const;

 private:
  const char* create(const Matrix& a, Owned<sdc_hss>& handle) const;
  const char* decompose();

  int64_t n_ = 0;
  bool wants_vectors_ = false;
  Part part_;
  CoreCall call_;
  Owned<sdc_hss> matrix_{nullptr, core().hss_destroy};
  Owned<sdc_eigen> eig_{nullptr, core().eigen_destroy};
};

}  // namespace sdc::shim
