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

  bool fit_lapack() const;
};

Lengths stedc_workspace(sdc_scalar type, Vectors vectors, double n);
Lengths stevd_workspace(Vectors vectors, double n);
Lengths band_workspace(sdc_scalar type, Vectors vectors, double n);
Lengths pencil_workspace(sdc_scalar type, Vectors vectors, double n);

// The caller's arrays and their lengths. Those that a routine lacks are null.
struct Workspace {
  sdc_scalar type = SDC_F64;
  double* work = nullptr;
  int lwork = 1;
  int* iwork = nullptr;
  int liwork = 1;
  double* rwork = nullptr;
  int lrwork = 1;

  bool is_query() const { return lwork == -1 || lrwork == -1 || liwork == -1; }
  bool holds(const Lengths& least) const {
    return lwork >= least.work && lrwork >= least.rwork && liwork >= least.iwork;
  }
  // Leaves the lengths in the arrays' first elements.
  void announce(const Lengths& least) const;
};

}  // namespace sdc::shim
