// The Cholesky factor that the routines for dense pencils leave in B.
#pragma once

#include "array.h"
#include "matrix.h"

namespace sdc::shim {

// The xPOTRF of the program's own LAPACK.
struct CholeskyRoutine {
  const char* symbol = nullptr;
  // An address in the code that called the drop-in.
  const void* caller = nullptr;
  bool has_wide_integers = false;
};

// It is kept apart from B until the call is certain to be answered.
class CholeskyFactor {
 public:
  // Returns null, or the cause of its failure.
  const char* compute(const Matrix& b, const CholeskyRoutine& routine);
  const Matrix& triangle() const { return triangle_; }
  void overwrite(const Matrix& b) const;

 private:
  Array<double> entries_;
  Matrix triangle_;
};

}  // namespace sdc::shim
