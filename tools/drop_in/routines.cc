// Exports the routines under the names of a system's LAPACK, and under those in the wheels of SciPy and NumPy.
#include "routines.h"

#include <atomic>
#include <cmath>
#include <cstddef>

#include "answer.h"
#include "next_lapack.h"
#include "policy.h"
#include "singular.h"

namespace sdc::shim {
namespace {

// The hidden length of a character argument.
constexpr std::size_t kOneLetter = 1;

// Sets `info`, or else passes the call on. `Ours` gives each routine a static of its own. Inlined, so that the return
// address is that of the routine's caller.
template <auto Ours, class Int, class... Arguments>
[[gnu::always_inline]] inline void finish(Info answer, const char* name, Int n, Int* info, Arguments... arguments) {
  if (answer) {
    *info = static_cast<Int>(*answer);
    return;
  }
  static constinit std::atomic<void*> next = nullptr;
  if (next == nullptr) next = find_next_routine(name, __builtin_return_address(0));
  if (next != nullptr) {
    reinterpret_cast<void (*)(Arguments...)>(next.load())(arguments...);
  } else {
    report(name, n, "failed: ", "there is no LAPACK to pass the call on to");
    *info = 1;
  }
}

// dstemr and zstemr differ in the type of z alone. An answer of ours does not claim the relative accuracy of `tryrac`.
template <auto Ours, class Int>
[[gnu::always_inline]] inline void stemr(const char* symbol, const char* name, sdc_scalar type, const char* jobz,
                                         const char* range, const Int* n, double* d, double* e, const double* vl,
                                         const double* vu, const Int* il, const Int* iu, Int* m, double* w, double* z,
                                         const Int* ldz, const Int* nzc, Int* isuppz, Int* tryrac, double* work,
                                         const Int* lwork, Int* iwork, const Int* liwork, Int* info) {
  const Info answer = answer_stemr({name, jobz, *n, w, type, z, *ldz, {SDC_F64, work, *lwork, iwork, *liwork}}, d, e,
                                   {range, *nzc, m, isuppz});
  if (answer) *tryrac = 0;
  finish<Ours>(answer, symbol, *n, info, jobz, range, n, d, e, vl, vu, il, iu, m, w, z, ldz, nzc, isuppz, tryrac, work,
               lwork, iwork, liwork, info, kOneLetter, kOneLetter);
}

// Nothing if the arguments are invalid. Like LAPACK, it reads only those that `range` names.
template <class Int>
std::optional<Part> part_of(const char* range, Int n, const double* vl, const double* vu, const Int* il,
                            const Int* iu) {
  const char kind = upper_case(range);
  if (kind == 'A' || (kind == 'I' && *il == 1 && *iu == n)) return Part{};
  if (kind == 'I' && 1 <= *il && *il <= *iu && *iu <= n)
    return Part{.kind = Part::kIndices, .first = *il - 1, .count = *iu - *il + 1};
  if (kind == 'V' && std::isless(*vl, *vu)) return Part{.kind = Part::kInterval, .lo = *vl, .hi = *vu};
  return {};
}

template <class Int>
[[gnu::always_inline]] inline ProgramRoutine routine_named(const char* symbol) {
  return {symbol, __builtin_return_address(0), sizeof(Int) == sizeof(int64_t)};
}

// The caller of a routine for banded pencils is promised B's split Cholesky factor, and the order of a minor that is
// not definite.
template <class Int>
[[gnu::always_inline]] inline void factor_mass(const char* name, const char* uplo, const Int* n, const Int* kb,
                                               double* bb, const Int* ldbb, Int* info) {
  using SplitCholesky = void (*)(const char*, const Int*, const Int*, double*, const Int*, Int*, std::size_t);
  void* routine = find_next_routine(name, __builtin_return_address(0));
  Int minor = 0;
  if (routine != nullptr) reinterpret_cast<SplitCholesky>(routine)(uplo, n, kb, bb, ldbb, &minor, kOneLetter);
  if (minor > 0) *info = *n + minor;
}

}  // namespace

#define SDC_QUOTE(symbol) #symbol
#define SDC_TEXT(symbol) SDC_QUOTE(symbol)

namespace usual {
using Int = int;
#define SDC_SYMBOL(name) name##_
#include "routines-inl.h"
#undef SDC_SYMBOL
}  // namespace usual

namespace scipy {
using Int = int;
#define SDC_SYMBOL(name) scipy_##name##_
#include "routines-inl.h"  // NOLINT(readability-duplicate-include)
#undef SDC_SYMBOL
}  // namespace scipy

namespace numpy {
using Int = int64_t;
#define SDC_SYMBOL(name) scipy_##name##_64_
#include "routines-inl.h"  // NOLINT(readability-duplicate-include)
#undef SDC_SYMBOL
}  // namespace numpy

// Julia, and NumPy before version 2.
namespace wide {
using Int = int64_t;
#define SDC_SYMBOL(name) name##_64_
#include "routines-inl.h"  // NOLINT(readability-duplicate-include)
#undef SDC_SYMBOL
}  // namespace wide

}  // namespace sdc::shim
