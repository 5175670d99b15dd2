// The Cholesky factor that the routines for dense pencils leave in B.
#pragma once

#include "array.h"
#include "matrix.h"
#include "next_lapack.h"

namespace sdc::shim {

// It is kept apart from B until the call is certain to be answered.
class CholeskyFactor {
 public:
  // The routine is xPOTRF. Returns null, or the cause of its failure.
  const char* compute(const Matrix& b, const ProgramRoutine& routine);
  const Matrix& triangle() const { return triangle_; }
  void overwrite(const Matrix& b) const;

 private:
  Array<double> entries_;
  Matrix triangle_;
};

}  // namespace sdc::shim
