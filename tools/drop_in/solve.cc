#include "solve.h"

#include <algorithm>
#include <complex>

#include "digits.h"
#include "transpose.h"

namespace sdc::shim {
namespace {

// Room for n-by-n elements of the outputs' type: the caller's workspace, if that is large enough.
class Square {
 public:
  explicit Square(const Outputs& out)
      : own_(out.spare_length >= out.n * out.n ? nullptr
                                               : zeros<double>(out.n * out.n * (out.type == SDC_C128 ? 2 : 1))),
        data_(out.spare_length >= out.n * out.n ? out.spare : own_.get()) {}

  // Null if memory is short.
  double* data() const { return data_; }

 private:
  Array<double> own_;
  double* data_;
};

// Z Q = (Q^T Z^T)^T. Z is written only once nothing can fail.
template <class T>
const char* multiply_by_q(const Problem& problem, const Outputs& out) {
  const Square square(out);
  T* transposed = reinterpret_cast<T*>(square.data());
  if (transposed == nullptr) return kOutOfMemory;
  T* z = reinterpret_cast<T*>(out.z);
  transpose(out.n, out.n, z, out.ldz, transposed, out.n);
  const char* failure = problem.multiply_by_transpose(out.type, transposed);
  if (failure == nullptr) transpose(out.n, out.n, transposed, out.n, z, out.ldz);
  return failure;
}

const char* write_vectors(Problem& problem, const Matrix& a, const Outputs& out, int64_t count, bool judges_tails) {
  if (out.vectors == Vectors::kNone || count == 0) return nullptr;
  if (out.vectors == Vectors::kMultiply)
    return out.type == SDC_C128 ? multiply_by_q<std::complex<double>>(problem, out)
                                : multiply_by_q<double>(problem, out);
  const auto form = [&](double* z, int64_t ldz) {
    const char* failure = problem.form_vectors(0, count, out.type, z, ldz);
    return failure == nullptr && judges_tails ? doubt_from_tails(a, z, ldz) : failure;
  };
  if (out.z != a.entries) return form(out.z, out.ldz);
  // They replace the matrix only once nothing can fail.
  const Square square(out);
  if (square.data() == nullptr) return kOutOfMemory;
  if (const char* failure = form(square.data(), a.n)) return failure;
  const int64_t column = a.n * a.parts();
  for (int64_t k = 0; k < count; ++k) std::copy_n(square.data() + k * column, column, out.z + k * out.ldz * a.parts());
  return nullptr;
}

// xSBEVD leaves a tridiagonal matrix similar to A in the band's two innermost rows. diag(w) is one. xSBGV may leave
// anything.
void leave_tridiagonal_form(const Matrix& a, const double* w) {
  for (int64_t j = 0; j < a.n; ++j) {
    std::fill_n(a.stored(j, j), a.parts(), 0.0);
    *a.stored(j, j) = w[j];
    if (a.kd > 0 && j + 1 < a.n) std::fill_n(a.stored(j + 1, j), a.parts(), 0.0);
  }
}

// Each zero row has an eigenvalue of exactly zero. w holds all eigenvalues, ascending.
void restore_zeros(int64_t n, int64_t zero_rows, double* w) {
  int64_t first = std::lower_bound(w, w + n, 0.0) - w;
  for (int64_t end = first; end - first < zero_rows;) {
    const bool goes_left = end == n || (first > 0 && -w[first - 1] < w[end]);
    w[goes_left ? --first : end++] = 0;
  }
}

// w holds all eigenvalues.
const char* judge_spectrum(Problem& problem, const Matrix& a, const Scales& scales, double* w) {
  const Suspects suspects = find_suspects(a, scales, w);
  if (suspects.doubt != nullptr) return suspects.doubt;
  if (suspects.exact_zero >= 0) w[suspects.exact_zero] = 0;
  const Array<double> q = zeros<double>(a.n * a.parts());
  if (!q) return kOutOfMemory;
  for (int64_t k = suspects.first; k < suspects.end; ++k) {
    if (k == suspects.exact_zero) continue;
    if (const char* failure = problem.form_vectors(k, 1, a.type, q.get(), a.n)) return failure;
    if (const char* doubt = doubt_from_vector(a, w, q.get())) return doubt;
  }
  return nullptr;
}

// For a call that wants a part. w is room for all eigenvalues.
const char* find_and_judge_spectrum(const Matrix& a, const Scales& scales, double* w) {
  Problem whole;
  int64_t count = 0;
  if (const char* failure = whole.construct(a, /*wants_vectors=*/false)) return failure;
  if (const char* failure = whole.find_values({}, w, count)) return failure;
  return judge_spectrum(whole, a, scales, w);
}

// For a matrix whose entries raise no doubt.
const char* find_eigenpairs(const Matrix& a, const Scales& scales, const Outputs& out, Rival rival) {
  const Array<double> w = zeros<double>(a.n);
  if (!w) return kOutOfMemory;
  const bool is_whole = out.part.kind == Part::kAll;
  const bool judges_results = rival != Rival::kNone && !is_full(a, scales);
  if (const char* doubt = judges_results && !is_whole ? find_and_judge_spectrum(a, scales, w.get()) : nullptr)
    return doubt;

  Problem problem;
  if (const char* failure = problem.construct(a, out.vectors != Vectors::kNone)) return failure;
  if (rival != Rival::kNone && a.is_dense() && a.mass != nullptr) {
    double condition = 0;
    if (const char* failure = problem.estimate_condition(condition)) return failure;
    if (const char* doubt = doubt_from_condition(condition)) return doubt;
  }
  int64_t count = 0;
  if (const char* failure = problem.find_values(out.part, w.get(), count)) return failure;
  // LAPACK's interface has no warnings, and eigenvalues with no correct digit must not pass for an answer.
  if (rival == Rival::kNone && *core().last_warning() != '\0') return core().last_warning();
  if (const char* doubt = judges_results && is_whole ? judge_spectrum(problem, a, scales, w.get()) : nullptr)
    return doubt;
  if (is_whole) restore_zeros(a.n, scales.zero_rows, w.get());
  if (const char* doubt = write_vectors(problem, a, out, count, judges_results && rival == Rival::kLapackQr))
    return doubt;
  std::copy_n(w.get(), count, out.w);
  if (out.found != nullptr) *out.found = count;
  return nullptr;
}

}  // namespace

const char* solve(Matrix a, const Outputs& out, Rival rival) {
  if (core().failure != nullptr) return core().failure;
  const Scales scales = measure_scales(a);
  if (scales.failure != nullptr) return scales.failure;
  if (a.is_dense()) a.kd = scales.half_bandwidth;
  if (const char* doubt = rival != Rival::kNone ? doubt_from_entries(a, scales) : nullptr) return doubt;

  const bool factors_mass = a.is_dense() && a.mass != nullptr;
  CholeskyFactor factor;
  if (factors_mass) {
    if (const char* failure = factor.compute(*a.mass, out.cholesky)) return failure;
    if (const char* doubt = rival != Rival::kNone ? doubt_from_pivots(*a.mass, factor.triangle()) : nullptr)
      return doubt;
  }
  if (const char* cause = find_eigenpairs(a, scales, out, rival)) return cause;
  if (factors_mass) factor.overwrite(*a.mass);
  if (a.storage == Storage::kBand) leave_tridiagonal_form(a, out.w);
  return nullptr;
}

}  // namespace sdc::shim
