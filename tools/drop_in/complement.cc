#include "complement.h"

#include <algorithm>

#include "array.h"

namespace sdc::shim {
namespace {

// The rest is H [0; I], for the reflectors H of the given columns.
template <class Int>
const char* complete(void* geqrf, void* ormqr, int64_t parts, Int order, Int count, double* q, Int ldq) {
  using Geqrf = void (*)(const Int*, const Int*, double*, const Int*, double*, double*, const Int*, Int*);
  using Ormqr = void (*)(const char*, const char*, const Int*, const Int*, const Int*, const double*, const Int*,
                         const double*, double*, const Int*, double*, const Int*, Int*, std::size_t, std::size_t);
  // Room for LAPACK's largest blocks and their triangle.
  constexpr Int kBlock = 64;
  const Int lwork = kBlock * (order + kBlock + 1);
  const int64_t column = order * parts;
  const Array<double> reflectors = zeros<double>(column * count);
  const Array<double> tau = zeros<double>(count * parts);
  const Array<double> work = zeros<double>(lwork * parts);
  if (!reflectors || !tau || !work) return kOutOfMemory;
  for (int64_t j = 0; j < order; ++j) {
    double* const entries = q + j * ldq * parts;
    if (j < count) {
      std::copy_n(entries, column, &reflectors[j * column]);
    } else {
      std::fill_n(entries, column, 0.0);
      entries[j * parts] = 1;
    }
  }
  const Int rest = order - count;
  Int info = 0;
  reinterpret_cast<Geqrf>(geqrf)(&order, &count, reflectors.get(), &order, tau.get(), work.get(), &lwork, &info);
  if (info == 0) {
    reinterpret_cast<Ormqr>(ormqr)("L", "N", &order, &rest, &count, reflectors.get(), &order, tau.get(),
                                   q + parts * count * ldq, &ldq, work.get(), &lwork, &info, 1, 1);
  }
  return info == 0 ? nullptr : "LAPACK could not complete the basis";
}

}  // namespace

const char* add_complement(const QrRoutines& routines, int64_t parts, int64_t order, int64_t count, double* q,
                           int64_t ldq) {
  if (count == order) return nullptr;
  void* geqrf = find_next_routine(routines.factor.symbol, routines.factor.caller);
  void* ormqr = find_next_routine(routines.multiply.symbol, routines.multiply.caller);
  if (geqrf == nullptr || ormqr == nullptr) return "there is no LAPACK to complete the basis";
  if (routines.factor.has_wide_integers) return complete<int64_t>(geqrf, ormqr, parts, order, count, q, ldq);
  return complete(geqrf, ormqr, parts, static_cast<int>(order), static_cast<int>(count), q, static_cast<int>(ldq));
}

}  // namespace sdc::shim
