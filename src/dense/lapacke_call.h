// For the source files that call LAPACKE. They use its _work routines, since the others print when memory runs out.
#pragma once

#include "dense/blas.h"
#include "runtime/blas_gate.h"
#include "runtime/error.h"
#include "runtime/scope.h"

#define lapack_complex_float std::complex<float>
#define lapack_complex_double std::complex<double>
#include <lapacke.h>

namespace sdc {

// Holds the gate, and marks the thread as inside one of the routines that the drop-in replaces.
class LapackCall {
 public:
  static inline thread_local bool is_inside = false;

  explicit LapackCall(BlasDemand demand = BlasDemand::kThreads) : gate_(demand) {}

 private:
  BlasCall gate_;
  decltype(scoped_value(is_inside, true)) mark_ = scoped_value(is_inside, true);
};

// A negative info is our own mistake; a positive one is a failure to converge.
inline void check_info(int info, const char* routine) {
  if (info < 0) fail(SDC_ERR_INTERNAL, "LAPACK's ", routine, " refused argument ", -info);
  if (info > 0) fail(SDC_ERR_NO_CONVERGENCE, "LAPACK's ", routine, " did not converge (info = ", info, ")");
}

// Runs call(work, lwork) as a workspace query and then in earnest, through the gate. `work` has `spare` elements more
// than LAPACK is told.
template <class T, class Call>
int with_workspace(const Call& call, Index spare = 0) {
  const LapackCall gate;
  T wanted{};
  if (const int info = call(&wanted, -1); info != 0) return info;
  const Index size = std::max<Index>(1, static_cast<Index>(std::real(wanted)));
  Buffer<T> work(size + spare);
  return call(work.data(), blas_int(size));
}

}  // namespace sdc
