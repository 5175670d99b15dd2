#include "singular.h"

#include <climits>
#include <complex>

#include "policy.h"
#include "scales.h"
#include "transpose.h"

namespace sdc::shim {
namespace {

int64_t parts_of(const SvdCall& call) { return call.type == SDC_C128 ? 2 : 1; }

// `a` is the caller's matrix, which either side may replace, but only once nothing can fail.
const char* write_vectors(const sdc_singular* svd, const SvdCall& call, const double* a) {
  const int64_t count = std::min(call.m, call.n);
  const int64_t column = call.m * parts_of(call);
  const bool replaces_a = call.u == a;
  const bool is_full = upper_case(call.job) == 'A';
  const int64_t v_count = is_full ? call.n : count;
  const Array<double> v = zeros<double>(call.n * v_count * parts_of(call));
  const Array<double> u = zeros<double>(replaces_a ? column * count : 1);
  if (!u || !v) return kOutOfMemory;
  if (const char* failure = failure_of(core().singular_vectors(svd, 'V', 0, count, call.type, v.get(), call.n)))
    return failure;
  if (const char* failure = failure_of(core().singular_vectors(
          svd, 'U', 0, count, call.type, replaces_a ? u.get() : call.u, replaces_a ? call.m : call.ldu)))
    return failure;
  if (is_full) {
    if (const char* failure = add_complement(call.qr, parts_of(call), call.m, count, call.u, call.ldu)) return failure;
    if (const char* failure = add_complement(call.qr, parts_of(call), call.n, count, v.get(), call.n)) return failure;
  }
  for (int64_t k = 0; k < count && replaces_a; ++k)
    std::copy_n(&u[k * column], column, call.u + k * call.ldu * parts_of(call));
  if (call.type == SDC_F64) {
    transpose(call.n, v_count, v.get(), call.n, call.vt, call.ldvt);
    return nullptr;
  }
  for (int64_t k = 0; k < call.n * v_count; ++k) v[2 * k + 1] = -v[2 * k + 1];
  using Complex = std::complex<double>;
  transpose(call.n, v_count, reinterpret_cast<const Complex*>(v.get()), call.n, reinterpret_cast<Complex*>(call.vt),
            call.ldvt);
  return nullptr;
}

// create(options, &matrix) returns null, or why superdc gives no answer; and so does this.
template <class Create>
const char* decompose(const SvdCall& call, bool wants_vectors, const double* a, const Create& create) {
  if (core().failure != nullptr) return core().failure;
  const int64_t count = std::min(call.m, call.n);
  const Array<double> s = zeros<double>(count);
  if (!s) return kOutOfMemory;
  CoreCall setting;
  if (const char* failure = setting.set_options(count, wants_vectors)) return failure;
  sdc_general* created = nullptr;
  if (const char* cause = create(setting.options(), &created)) return cause;
  Owned<sdc_general> matrix{created, core().general_destroy};
  sdc_singular* found = nullptr;
  const sdc_status status = wants_vectors ? core().svd(created, setting.options(), &found)
                                          : core().svdvals(created, setting.options(), s.get());
  const Owned<sdc_singular> svd{found, core().singular_destroy};
  if (status != SDC_OK) return failure_of(status);
  if (*core().last_warning() != '\0') return "the least singular values would lack digits";
  matrix.reset();
  if (wants_vectors) {
    if (const char* failure = failure_of(core().singular_values(found, s.get()))) return failure;
    if (const char* failure = write_vectors(found, call, a)) return failure;
  }
  std::copy_n(s.get(), count, call.s);
  return nullptr;
}

template <class Create>
Info answer_with(const SvdCall& call, bool wants_vectors, const double* a, const Create& create) {
  if (core().failure == nullptr && core().inside_lapack() != 0) return {};
  const char* cause = decompose(call, wants_vectors, a, create);
  report(call.routine, std::min(call.m, call.n),
         cause == nullptr ? "solved by superdc" : "passed on to LAPACK: ", cause == nullptr ? "" : cause);
  return cause == nullptr ? Info(0) : std::nullopt;
}

// LAPACK's reflectors often keep the digits of small singular values that come from small rows or columns. Those that
// are zero have no digits to lose.
const char* doubt_from_grading(const SvdCall& call, const double* a, int64_t lda) {
  const Array<double> sizes = zeros<double>(call.m + call.n);
  if (!sizes) return kOutOfMemory;
  const int64_t parts = parts_of(call);
  for (int64_t j = 0; j < call.n; ++j) {
    double largest = 0;
    for (int64_t i = 0; i < call.m; ++i) {
      const double* entry = a + (i + j * lda) * parts;
      if (!std::isfinite(entry[0]) || !std::isfinite(entry[parts - 1])) return "an entry is not finite";
      const double size = std::max(std::abs(entry[0]), std::abs(entry[parts - 1]));
      sizes[i] = std::max(sizes[i], size);
      largest = std::max(largest, size);
    }
    sizes[call.m + j] = largest;
  }
  const double* const first = sizes.get();
  const double* const end = first + call.m + call.n;
  const double least = *std::max_element(first, end) / kRowRatio;
  return std::any_of(first, end, [&](double size) { return size > 0 && size < least; })
             ? "its rows or columns differ in size"
             : nullptr;
}

}  // namespace

Info answer_bdsdc(const SvdCall& call, const char* uplo, const double* e) {
  const bool is_upper = upper_case(uplo) == 'U';
  const bool wants_vectors = upper_case(call.job) == 'I';
  if ((!is_upper && upper_case(uplo) != 'L') || (!wants_vectors && upper_case(call.job) != 'N')) return {};
  if (!is_large(call.n, 1) || call.n > INT_MAX || std::min(call.ldu, call.ldvt) < (wants_vectors ? call.n : 1))
    return {};
  return answer_with(call, wants_vectors, nullptr, [&](const sdc_options* options, sdc_general** matrix) {
    const Array<double> band = zeros<double>(2 * call.n);
    if (!band) return kOutOfMemory;
    // In either storage the entries follow one another as they do in the matrix.
    double* chain = band.get() + (is_upper ? 1 : 0);
    for (int64_t i = 0; i < 2 * call.n - 1; ++i) chain[i] = i % 2 == 0 ? call.s[i / 2] : e[i / 2];
    return failure_of(core().general_create_banded(SDC_F64, call.n, call.n, is_upper ? 0 : 1, is_upper ? 1 : 0,
                                                   band.get(), 2, options, matrix));
  });
}

Info answer_gesdd(const SvdCall& given, double* a, int64_t lda, const Workspace& workspace) {
  SvdCall call = given;
  const int64_t count = std::min(call.m, call.n);
  const char job = upper_case(call.job);
  if ((job != 'N' && job != 'S' && job != 'O' && job != 'A') || std::min(call.ldu, call.ldvt) < 1 || lda < call.m)
    return {};
  if (job == 'O') {
    (call.m >= call.n ? call.u : call.vt) = a;
    (call.m >= call.n ? call.ldu : call.ldvt) = lda;
  }
  if (job != 'N' && (call.ldu < call.m || call.ldvt < (job == 'A' ? call.n : count))) return {};
  const auto shorter = static_cast<double>(count);
  const Lengths needs = gesdd_workspace(call.type, job, shorter, static_cast<double>(std::max(call.m, call.n)));
  // For a wide matrix MKL asks for less than LAPACK: only what a square one needs.
  if (!workspace.holds(needs) && !workspace.holds(gesdd_workspace(call.type, job, shorter, shorter))) return {};
  if (!is_large(count, job == 'N' ? DenseJob::kValues : DenseJob::kSingularVectors)) return {};
  const Info info = answer_with(call, job != 'N', a, [&](const sdc_options* options, sdc_general** matrix) {
    const char* doubt = doubt_from_grading(call, a, lda);
    return doubt != nullptr ? doubt
                            : failure_of(core().general_create(call.type, call.m, call.n, a, lda, options, matrix));
  });
  if (info) workspace.announce(needs);
  return info;
}

}  // namespace sdc::shim
