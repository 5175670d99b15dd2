// The workspace that LAPACK's manual demands of a caller. superdc needs little of it, but must refuse what LAPACK
// would, and must be able to pass a call on.
#pragma once

#include "solve.h"

namespace sdc::shim {

// Lengths of work, rwork and iwork: as doubles, since they overflow any integer LAPACK has.
struct Lengths {
  double work = 1;
  double rwork = 1;
  double iwork = 1;

  bool fit_32_bits() const;
};

Lengths stedc_workspace(sdc_scalar type, Vectors vectors, double n);
Lengths stevd_workspace(Vectors vectors, double n);
Lengths stemr_workspace(Vectors vectors, double n);
Lengths stevr_workspace(double n);
Lengths band_workspace(sdc_scalar type, Vectors vectors, double n);
Lengths pencil_workspace(sdc_scalar type, Vectors vectors, double n);
// These serve the complex routines too, and the second also xSYGVD.
Lengths syev_workspace(sdc_scalar type, double n);
Lengths syevd_workspace(sdc_scalar type, Vectors vectors, double n);
Lengths syevr_workspace(sdc_scalar type, double n);
// This is what LAPACK checks and its query may answer, which is less than its manual says.
Lengths gesdd_workspace(sdc_scalar type, char jobz, double shorter, double longer);

// An array of the caller's integers, of either width.
struct Integers {
  Integers() = default;
  Integers(int* first) : data(first) {}                      // NOLINT(google-explicit-constructor)
  Integers(int64_t* first) : data(first), are_wide(true) {}  // NOLINT(google-explicit-constructor)

  void set(int64_t index, int64_t value) const {
    if (are_wide) {
      static_cast<int64_t*>(data)[index] = value;
    } else {
      static_cast<int*>(data)[index] = static_cast<int>(value);
    }
  }

  void* data = nullptr;
  bool are_wide = false;
};

// The caller's arrays and their lengths. Those that a routine lacks are null.
struct Workspace {
  sdc_scalar type = SDC_F64;
  double* work = nullptr;
  int64_t lwork = 1;
  Integers iwork{};
  int64_t liwork = 1;
  double* rwork = nullptr;
  int64_t lrwork = 1;

  bool is_query() const { return lwork == -1 || lrwork == -1 || liwork == -1; }
  bool holds(const Lengths& least) const {
    return lwork >= least.work && lrwork >= least.rwork && liwork >= least.iwork;
  }
  // Leaves the lengths in the arrays' first elements.
  void announce(const Lengths& least) const;
};

}  // namespace sdc::shim
