// superdc takes a call only if it is valid and large, and the answer as good as LAPACK's. LAPACK gets all others, so
// that it is LAPACK that answers workspace queries, numbers bad arguments and calls xerbla.
#include "routines.h"

#include <atomic>
#include <cstddef>
#include <optional>

#include "core.h"
#include "next_lapack.h"
#include "policy.h"
#include "solve.h"
#include "workspace.h"

namespace sdc::shim {
namespace {

char upper_case(const char* flag) {
  return *flag >= 'a' && *flag <= 'z' ? static_cast<char>(*flag - 'a' + 'A') : *flag;
}

std::optional<Vectors> parse_jobz(const char* jobz) {
  if (upper_case(jobz) == 'N') return Vectors::kNone;
  if (upper_case(jobz) == 'V') return Vectors::kForm;
  return std::nullopt;
}

std::optional<Vectors> parse_compz(const char* compz) {
  if (upper_case(compz) == 'I') return Vectors::kForm;
  if (upper_case(compz) == 'V') return Vectors::kMultiply;
  return parse_jobz(compz);
}

// No caller can supply a workspace that overflows LAPACK's integers, and LAPACK would misjudge it. So superdc has
// every such call, whatever its bandwidth.
void answer_alone(const char* routine, const Band& a, const Outputs& out, const Workspace& given, int* info) {
  *info = 0;
  if (!given.is_query()) {
    const char* failure = solve(a, out, Rival::kNone);
    report(routine, out.n, failure == nullptr ? "solved by superdc" : "failed: ", failure == nullptr ? "" : failure);
    if (failure != nullptr) *info = 1;
  }
  given.announce({});
}

// Whether the call has been answered, with *info set; if not, it is LAPACK's.
bool answer(const char* routine, const Band& a, const Outputs& out, const Workspace& given, const Lengths& lapack_needs,
            int* info) {
  if (out.n < 0 || out.ldz < (out.vectors != Vectors::kNone ? out.n : 1)) return false;
  if (!lapack_needs.fit_lapack()) {
    answer_alone(routine, a, out, given, info);
    return true;
  }
  if (given.is_query() || !given.holds(lapack_needs) || !is_large(out.n, a.kd)) return false;
  if (core().failure == nullptr && core().inside_lapack() != 0) return false;
  if (const char* cause = solve(a, out, Rival::kLapack)) {
    report(routine, out.n, "passed on to LAPACK: ", cause);
    return false;
  }
  report(routine, out.n, "solved by superdc");
  *info = 0;
  given.announce(lapack_needs);
  return true;
}

bool answer_stedc(const char* routine, const char* compz, int n, double* d, const double* e, double* z, int ldz,
                  const Workspace& given, int* info) {
  const auto vectors = parse_compz(compz);
  if (!vectors) return false;
  // LAPACK sets Z = 1 for n = 1 even where it should multiply.
  const Vectors wanted = n == 1 && vectors == Vectors::kMultiply ? Vectors::kForm : *vectors;
  const Outputs out{n, d, wanted, given.type, z, ldz, given.work, given.lwork};
  return answer(routine, Band::tridiagonal(n, d, e), out, given, stedc_workspace(given.type, wanted, n), info);
}

bool answer_stevd(const char* routine, const char* jobz, int n, double* d, const double* e, double* z, int ldz,
                  const Workspace& given, int* info) {
  const auto vectors = parse_jobz(jobz);
  if (!vectors) return false;
  const Outputs out{n, d, *vectors, SDC_F64, z, ldz};
  return answer(routine, Band::tridiagonal(n, d, e), out, given, stevd_workspace(*vectors, n), info);
}

bool answer_band(const char* routine, const char* jobz, const char* uplo, int n, int kd, double* ab, int ldab,
                 double* w, double* z, int ldz, const Workspace& given, int* info) {
  const auto vectors = parse_jobz(jobz);
  const char triangle = upper_case(uplo);
  if (!vectors || (triangle != 'L' && triangle != 'U') || kd < 0 || ldab <= kd) return false;
  const Outputs out{n, w, *vectors, given.type, z, ldz};
  const Band a{.type = given.type, .n = n, .kd = kd, .uplo = triangle, .ab = ab, .ldab = ldab};
  return answer(routine, a, out, given, band_workspace(given.type, *vectors, n), info);
}

// The hidden length of a character argument.
constexpr std::size_t kOneLetter = 1;

// The arguments that the four routines for pencils share.
struct PencilCall {
  const char *jobz, *uplo;
  int n, ka, kb;
  double* ab;
  int ldab;
  double* bb;
  int ldbb;
  double *w, *z;
  int ldz;
};

// Inlined for the same reason as pass_on. The routines without lengths for their workspace give an empty one.
[[gnu::always_inline]] inline bool answer_pencil(const char* routine, const PencilCall& call, const Workspace& given,
                                                 int* info) {
  const auto vectors = parse_jobz(call.jobz);
  const char triangle = upper_case(call.uplo);
  if (!vectors || (triangle != 'L' && triangle != 'U') || call.kb < 0 || call.kb > call.ka || call.ldab <= call.ka ||
      call.ldbb <= call.kb)
    return false;
  const Band b{.type = given.type, .n = call.n, .kd = call.kb, .uplo = triangle, .ab = call.bb, .ldab = call.ldbb};
  const Band a{
      .type = given.type, .n = call.n, .kd = call.ka, .uplo = triangle, .ab = call.ab, .ldab = call.ldab, .mass = &b};
  const Lengths needs = given.work != nullptr ? pencil_workspace(given.type, *vectors, call.n) : Lengths{};
  if (!answer(routine, a, {call.n, call.w, *vectors, given.type, call.z, call.ldz}, given, needs, info)) return false;
  if (given.is_query()) return true;
  // The caller is promised B's split Cholesky factor, and the order of a minor that is not definite.
  using SplitCholesky = void (*)(const char*, const int*, const int*, double*, const int*, int*, std::size_t);
  void* split = find_next_routine(given.type == SDC_C128 ? "zpbstf_" : "dpbstf_", __builtin_return_address(0));
  int minor = 0;
  if (split != nullptr)
    reinterpret_cast<SplitCholesky>(split)(call.uplo, &call.n, &call.kb, call.bb, &call.ldbb, &minor, kOneLetter);
  if (minor > 0) *info = call.n + minor;
  return true;
}

// `Ours` gives each routine a static of its own. Inlined, so that the return address is that of the routine's caller.
template <auto Ours, class... Arguments>
[[gnu::always_inline]] inline void pass_on(const char* name, int n, int* info, Arguments... arguments) {
  static constinit std::atomic<void*> next = nullptr;
  if (next == nullptr) next = find_next_routine(name, __builtin_return_address(0));
  if (next != nullptr) {
    reinterpret_cast<void (*)(Arguments...)>(next.load())(arguments...);
  } else {
    report(name, n, "failed: ", "there is no LAPACK to pass the call on to");
    *info = 1;
  }
}

}  // namespace
}  // namespace sdc::shim

using sdc::shim::answer_band;
using sdc::shim::answer_pencil;
using sdc::shim::answer_stedc;
using sdc::shim::answer_stevd;
using sdc::shim::kOneLetter;
using sdc::shim::pass_on;

void dstedc_(const char* compz, const int* n, double* d, double* e, double* z, const int* ldz, double* work,
             const int* lwork, int* iwork, const int* liwork, int* info) {
  if (answer_stedc("dstedc", compz, *n, d, e, z, *ldz, {SDC_F64, work, *lwork, iwork, *liwork}, info)) return;
  pass_on<dstedc_>(__func__, *n, info, compz, n, d, e, z, ldz, work, lwork, iwork, liwork, info, kOneLetter);
}

void zstedc_(const char* compz, const int* n, double* d, double* e, double* z, const int* ldz, double* work,
             const int* lwork, double* rwork, const int* lrwork, int* iwork, const int* liwork, int* info) {
  const sdc::shim::Workspace given{SDC_C128, work, *lwork, iwork, *liwork, rwork, *lrwork};
  if (answer_stedc("zstedc", compz, *n, d, e, z, *ldz, given, info)) return;
  pass_on<zstedc_>(__func__, *n, info, compz, n, d, e, z, ldz, work, lwork, rwork, lrwork, iwork, liwork, info,
                   kOneLetter);
}

void dstevd_(const char* jobz, const int* n, double* d, double* e, double* z, const int* ldz, double* work,
             const int* lwork, int* iwork, const int* liwork, int* info) {
  if (answer_stevd("dstevd", jobz, *n, d, e, z, *ldz, {SDC_F64, work, *lwork, iwork, *liwork}, info)) return;
  pass_on<dstevd_>(__func__, *n, info, jobz, n, d, e, z, ldz, work, lwork, iwork, liwork, info, kOneLetter);
}

void dsterf_(const int* n, double* d, double* e, int* info) {
  if (answer_stevd("dsterf", "N", *n, d, e, nullptr, 1, {}, info)) return;
  pass_on<dsterf_>(__func__, *n, info, n, d, e, info);
}

void dsbevd_(const char* jobz, const char* uplo, const int* n, const int* kd, double* ab, const int* ldab, double* w,
             double* z, const int* ldz, double* work, const int* lwork, int* iwork, const int* liwork, int* info) {
  const sdc::shim::Workspace given{SDC_F64, work, *lwork, iwork, *liwork};
  if (answer_band("dsbevd", jobz, uplo, *n, *kd, ab, *ldab, w, z, *ldz, given, info)) return;
  pass_on<dsbevd_>(__func__, *n, info, jobz, uplo, n, kd, ab, ldab, w, z, ldz, work, lwork, iwork, liwork, info,
                   kOneLetter, kOneLetter);
}

void zhbevd_(const char* jobz, const char* uplo, const int* n, const int* kd, double* ab, const int* ldab, double* w,
             double* z, const int* ldz, double* work, const int* lwork, double* rwork, const int* lrwork, int* iwork,
             const int* liwork, int* info) {
  const sdc::shim::Workspace given{SDC_C128, work, *lwork, iwork, *liwork, rwork, *lrwork};
  if (answer_band("zhbevd", jobz, uplo, *n, *kd, ab, *ldab, w, z, *ldz, given, info)) return;
  pass_on<zhbevd_>(__func__, *n, info, jobz, uplo, n, kd, ab, ldab, w, z, ldz, work, lwork, rwork, lrwork, iwork,
                   liwork, info, kOneLetter, kOneLetter);
}

void dsbgv_(const char* jobz, const char* uplo, const int* n, const int* ka, const int* kb, double* ab, const int* ldab,
            double* bb, const int* ldbb, double* w, double* z, const int* ldz, double* work, int* info) {
  const sdc::shim::Workspace given{SDC_F64};
  if (answer_pencil("dsbgv", {jobz, uplo, *n, *ka, *kb, ab, *ldab, bb, *ldbb, w, z, *ldz}, given, info)) return;
  pass_on<dsbgv_>(__func__, *n, info, jobz, uplo, n, ka, kb, ab, ldab, bb, ldbb, w, z, ldz, work, info, kOneLetter,
                  kOneLetter);
}

void zhbgv_(const char* jobz, const char* uplo, const int* n, const int* ka, const int* kb, double* ab, const int* ldab,
            double* bb, const int* ldbb, double* w, double* z, const int* ldz, double* work, double* rwork, int* info) {
  const sdc::shim::Workspace given{SDC_C128};
  if (answer_pencil("zhbgv", {jobz, uplo, *n, *ka, *kb, ab, *ldab, bb, *ldbb, w, z, *ldz}, given, info)) return;
  pass_on<zhbgv_>(__func__, *n, info, jobz, uplo, n, ka, kb, ab, ldab, bb, ldbb, w, z, ldz, work, rwork, info,
                  kOneLetter, kOneLetter);
}

void dsbgvd_(const char* jobz, const char* uplo, const int* n, const int* ka, const int* kb, double* ab,
             const int* ldab, double* bb, const int* ldbb, double* w, double* z, const int* ldz, double* work,
             const int* lwork, int* iwork, const int* liwork, int* info) {
  const sdc::shim::Workspace given{SDC_F64, work, *lwork, iwork, *liwork};
  if (answer_pencil("dsbgvd", {jobz, uplo, *n, *ka, *kb, ab, *ldab, bb, *ldbb, w, z, *ldz}, given, info)) return;
  pass_on<dsbgvd_>(__func__, *n, info, jobz, uplo, n, ka, kb, ab, ldab, bb, ldbb, w, z, ldz, work, lwork, iwork, liwork,
                   info, kOneLetter, kOneLetter);
}

void zhbgvd_(const char* jobz, const char* uplo, const int* n, const int* ka, const int* kb, double* ab,
             const int* ldab, double* bb, const int* ldbb, double* w, double* z, const int* ldz, double* work,
             const int* lwork, double* rwork, const int* lrwork, int* iwork, const int* liwork, int* info) {
  const sdc::shim::Workspace given{SDC_C128, work, *lwork, iwork, *liwork, rwork, *lrwork};
  if (answer_pencil("zhbgvd", {jobz, uplo, *n, *ka, *kb, ab, *ldab, bb, *ldbb, w, z, *ldz}, given, info)) return;
  pass_on<zhbgvd_>(__func__, *n, info, jobz, uplo, n, ka, kb, ab, ldab, bb, ldbb, w, z, ldz, work, lwork, rwork, lrwork,
                   iwork, liwork, info, kOneLetter, kOneLetter);
}
