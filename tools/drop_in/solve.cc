#include "solve.h"

#include <algorithm>
#include <complex>
#include <memory>

#include "array.h"
#include "core.h"
#include "digits.h"

namespace sdc::shim {
namespace {

// A smaller call takes milliseconds, and on a busy machine would spend longer waiting for its threads.
constexpr int kThreadedOrder = 1024;

constexpr const char* kOutOfMemory = "out of memory";

template <class Handle>
using Owned = std::unique_ptr<Handle, void (*)(Handle*)>;

const char* failure_of(sdc_status status) { return status == SDC_OK ? nullptr : core().last_error(); }

// A host that also calls superdc itself does not expect its callback from inside LAPACK.
class SuspendedProgress {
 public:
  SuspendedProgress() {
    core().thread_get_progress(&progress_, &user_);
    core().thread_set_progress(nullptr, nullptr);
  }
  SuspendedProgress(const SuspendedProgress&) = delete;
  SuspendedProgress& operator=(const SuspendedProgress&) = delete;
  ~SuspendedProgress() { core().thread_set_progress(progress_, user_); }

 private:
  sdc_progress_fn progress_ = nullptr;
  void* user_ = nullptr;
};

// In tiles, so that both matrices are walked within the cache.
template <class T>
void transpose(int64_t n, const T* from, int64_t ld_from, T* to, int64_t ld_to) {
  constexpr int64_t kTile = 32;
  for (int64_t j0 = 0; j0 < n; j0 += kTile) {
    for (int64_t i0 = 0; i0 < n; i0 += kTile) {
      for (int64_t j = j0; j < std::min(n, j0 + kTile); ++j) {
        for (int64_t i = i0; i < std::min(n, i0 + kTile); ++i) to[j + i * ld_to] = from[i + j * ld_from];
      }
    }
  }
}

// Z Q = (Q^T Z^T)^T. Z is written only once nothing can fail.
template <class T>
const char* multiply_by_q(const sdc_eigen* eig, const Outputs& out) {
  const int64_t n = out.n;
  const bool has_spare = out.spare_length >= n * n;
  const Array<T> own = has_spare ? nullptr : zeros<T>(n * n);
  T* transposed = has_spare ? reinterpret_cast<T*>(out.spare) : own.get();
  if (transposed == nullptr) return kOutOfMemory;
  T* z = reinterpret_cast<T*>(out.z);
  transpose(n, z, out.ldz, transposed, n);
  const char* failure = failure_of(core().apply_Q(eig, 'T', out.type, n, transposed, n, transposed, n));
  if (failure == nullptr) transpose(n, transposed, n, z, out.ldz);
  return failure;
}

const char* write_vectors(const sdc_eigen* eig, const Outputs& out) {
  if (out.vectors == Vectors::kNone) return nullptr;
  if (out.vectors == Vectors::kForm) return failure_of(core().eigenvectors(eig, 0, out.n, out.type, out.z, out.ldz));
  return out.type == SDC_C128 ? multiply_by_q<std::complex<double>>(eig, out) : multiply_by_q<double>(eig, out);
}

// xSBEVD leaves a tridiagonal matrix similar to A in the band's two innermost rows. diag(w) is one. xSBGV may leave
// anything.
void leave_tridiagonal_form(const Band& a, const double* w) {
  for (int64_t j = 0; j < a.n; ++j) {
    std::fill_n(a.stored(j, j), a.parts(), 0.0);
    *a.stored(j, j) = w[j];
    if (a.kd > 0 && j + 1 < a.n) std::fill_n(a.stored(j + 1, j), a.parts(), 0.0);
  }
}

// superdc's handles for one matrix. Each step returns null, or the cause of its failure.
class Problem {
 public:
  explicit Problem(const Band& a) : a_(a) {}

  const char* construct(Vectors vectors) {
    sdc_options* opts = nullptr;
    if (const char* failure = failure_of(core().options_create(&opts))) return failure;
    options_.reset(opts);
    if (a_.n < kThreadedOrder) {
      if (const char* failure = failure_of(core().options_set_int(opts, "threads", 1))) return failure;
    }
    // A call for values alone decomposes only to judge a few of them.
    const char* use = vectors == Vectors::kNone ? "factored" : "explicit";
    if (const char* failure = failure_of(core().options_set_string(opts, "eigenvectors", use))) return failure;
    if (const char* failure = create(a_, matrix_); failure != nullptr || a_.mass == nullptr) return failure;
    Owned<sdc_hss> mass{nullptr, core().hss_destroy};
    if (const char* failure = create(*a_.mass, mass)) return failure;
    sdc_hss* pencil = nullptr;
    const sdc_status status = core().hss_create_pencil(matrix_.get(), mass.get(), opts, &pencil);
    matrix_.reset(pencil);
    return failure_of(status);
  }

  const char* find_values(Vectors vectors, double* w) {
    if (vectors == Vectors::kNone) return failure_of(core().eigvals(matrix_.get(), options_.get(), w));
    const char* failure = decompose();
    return failure != nullptr ? failure : failure_of(core().eigenvalues(eig(), w));
  }

  // Even a call for values alone needs a few eigenvectors, if it has small eigenvalues to judge.
  const char* judge(const Scales& scales, double* w) {
    const Suspects suspects = find_suspects(a_, scales, w);
    if (suspects.doubt != nullptr) return suspects.doubt;
    if (suspects.exact_zero >= 0) w[suspects.exact_zero] = 0;
    const Array<double> q = zeros<double>(a_.n * a_.parts());
    if (!q) return kOutOfMemory;
    for (int64_t k = suspects.first; k < suspects.end; ++k) {
      if (k == suspects.exact_zero) continue;
      if (const char* failure = decompose()) return failure;
      if (const char* failure = failure_of(core().eigenvectors(eig(), k, 1, a_.type, q.get(), a_.n))) return failure;
      if (const char* doubt = doubt_from_vector(a_, w, q.get())) return doubt;
    }
    return nullptr;
  }

  const sdc_eigen* eig() const { return eig_.get(); }

 private:
  const char* create(const Band& a, Owned<sdc_hss>& handle) const {
    const sdc_options* opts = options_.get();
    sdc_hss* matrix = nullptr;
    const sdc_status status = a.ab != nullptr
                                  ? core().hss_create_banded(a.type, a.uplo, a.n, a.kd, a.ab, a.ldab, opts, &matrix)
                                  : core().hss_create_tridiagonal(a.type, a.n, a.d, a.e, opts, &matrix);
    handle.reset(matrix);
    return failure_of(status);
  }

  const char* decompose() {
    if (eig_) return nullptr;
    sdc_eigen* eig = nullptr;
    const sdc_status status = core().eig(matrix_.get(), options_.get(), &eig);
    eig_.reset(eig);
    return failure_of(status);
  }

  Band a_;
  Owned<sdc_options> options_{nullptr, core().options_destroy};
  Owned<sdc_hss> matrix_{nullptr, core().hss_destroy};
  Owned<sdc_eigen> eig_{nullptr, core().eigen_destroy};
};

}  // namespace

const char* solve(const Band& a, const Outputs& out, Rival rival) {
  if (core().failure != nullptr) return core().failure;
  if (a.mass != nullptr && !has_positive_diagonal(*a.mass)) return "B is not positive definite";
  const Scales scales = measure_scales(a);
  if (const char* doubt = rival != Rival::kNone ? doubt_from_entries(a, scales) : nullptr) return doubt;

  const SuspendedProgress suspended;
  const Array<double> w = zeros<double>(a.n);
  if (!w) return kOutOfMemory;
  Problem problem(a);
  if (const char* failure = problem.construct(out.vectors)) return failure;
  if (const char* failure = problem.find_values(out.vectors, w.get())) return failure;
  if (rival != Rival::kNone) {
    if (const char* doubt = problem.judge(scales, w.get())) return doubt;
  } else if (const char* warning = core().last_warning(); *warning != '\0') {
    // LAPACK's interface has no warnings, and eigenvalues with no correct digit must not pass for an answer.
    return warning;
  }
  if (const char* failure = write_vectors(problem.eig(), out)) return failure;
  if (const char* doubt = rival == Rival::kLapackQr ? doubt_from_tails(a, out.z, out.ldz) : nullptr) return doubt;
  std::copy_n(w.get(), a.n, out.w);
  if (a.ab != nullptr) leave_tridiagonal_form(a, out.w);
  return nullptr;
}

}  // namespace sdc::shim
