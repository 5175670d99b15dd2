#include "digits.h"

#include "promise.h"

namespace sdc::shim {
namespace {

// An eigenvalue under this share of the norm has fewer than ten digits.
constexpr double kSmall = 1e-6;
// Such an eigenvalue's error may be this many times what rounding the entries would cause. LAPACK's own sweeps add
// about as much.
constexpr double kAllowedLoss = 32;
// An entry of a unit vector under this has lost half of its digits.
constexpr double kTail = 1e-8;
// With this many rows for each diagonal, a band is solved in a small part of the time that LAPACK's dense routines
// take.
constexpr int64_t kRowsPerNarrowDiagonal = 128;

constexpr const char* kUnevenRows =
    "the rows differ in scale, and LAPACK may find more digits of the small eigenvalues";
constexpr const char* kNearlySingular =
    "B is nearly singular, and LAPACK may find more digits of the small eigenvalues";

double magnitude_at(const Matrix& a, const double* q, int64_t i) {
  return a.type == SDC_C128 ? std::hypot(q[2 * i], q[2 * i + 1]) : std::abs(q[i]);
}

double norm_of(const Matrix& a, const double* w) { return std::max(-w[0], w[a.n - 1]); }

// With more, computing their vectors would cost a good part of LAPACK's time.
int64_t most_suspects(int64_t n) { return 16 + n / 256; }

}  // namespace

bool is_full(const Matrix& a, const Scales& scales) {
  return a.is_dense() && scales.half_bandwidth > std::max<int64_t>(1, a.n / kRowsPerNarrowDiagonal);
}

const char* doubt_from_entries(const Matrix& a, const Scales& scales) {
  if (a.n > 1 && scales.largest_off_diagonal == 0) return "the matrix is diagonal, so LAPACK is exact";
  if (a.is_dense() && scales.blocks > 1) return "the matrix is block diagonal, and LAPACK keeps its blocks apart";
  // In D H D a row's largest entry can be the geometric mean of two scales, and its diagonal entry shows both halves.
  const bool is_graded = is_full(a, scales) ? scales.least_hollow_row < scales.largest() / std::sqrt(kRowRatio)
                                            : scales.least_row < scales.largest() / kRowRatio;
  return is_graded ? kUnevenRows : nullptr;
}

const char* doubt_from_pivots(const Matrix& b, const Matrix& l) {
  for (int64_t i = 0; i < b.n; ++i) {
    if (l.magnitude(i, i) < std::sqrt(b.magnitude(i, i) / kRowRatio)) return kNearlySingular;
  }
  return nullptr;
}

const char* doubt_from_condition(double condition) { return condition > 1 / kSmall ? kNearlySingular : nullptr; }

Suspects find_suspects(const Matrix& a, const Scales& scales, const double* w) {
  const double norm = norm_of(a, w);
  // |q|^T |A| |q| is at least the least diagonal entry.
  if (scales.least_diagonal >= norm / kAllowedLoss) return {};
  // In D H D a row's largest entry can be the geometric mean of two scales, and so hide half of the grading.
  const bool definite = w[0] > 0 || w[a.n - 1] < 0;
  if (definite && scales.least_diagonal < scales.largest_diagonal / kRowRatio) {
    return {"the diagonal is graded, and LAPACK may find more digits of the small eigenvalues"};
  }

  const auto within = [&](double limit) {
    return Suspects{.first = std::lower_bound(w, w + a.n, -limit) - w, .end = std::upper_bound(w, w + a.n, limit) - w};
  };
  Suspects suspects = within(kSmall * norm);
  const Suspects unresolved = within(working_accuracy(a.n) * norm);
  // The vectors of unresolved eigenvalues are mixtures of one another, and prove nothing.
  if (unresolved.end - unresolved.first > 1 || suspects.end - suspects.first > most_suspects(a.n)) {
    return {"several eigenvalues are tiny beside the norm, and LAPACK may find more digits of them"};
  }
  // With a zero diagonal, the spectrum of a tridiagonal matrix is symmetric.
  if (a.mass == nullptr && a.kd == 1 && scales.largest_diagonal == 0 && a.n % 2 == 1) suspects.exact_zero = a.n / 2;
  return suspects;
}

const char* doubt_from_vector(const Matrix& a, const double* w, const double* q) {
  const auto component = [&](int64_t i) { return magnitude_at(a, q, i); };
  const double norm = norm_of(a, w);
  double sensitivity = 0;
  for (int64_t i = 0; i < a.n; ++i) {
    double row = 0;
    for (int64_t j = a.row_begin(i); j < a.row_end(i); ++j) row += a.magnitude(i, j) / norm * component(j);
    sensitivity += component(i) * row;
  }
  if (sensitivity >= 1 / kAllowedLoss) return nullptr;
  return "a small eigenvalue depends on small entries alone, and LAPACK may find more digits of it";
}

const char* doubt_from_tails(const Matrix& a, const double* z, int64_t ldz) {
  if (a.mass == nullptr && a.kd <= 1) return nullptr;
  for (const int64_t row : {int64_t{0}, a.n - 1}) {
    const double weight = a.mass != nullptr ? std::sqrt(*a.mass->stored(row, row)) : 1;
    for (int64_t k = 0; k < a.n; ++k) {
      if (weight * magnitude_at(a, z, row + k * ldz) < kTail) {
        return "an eigenvector decays towards an end, and LAPACK may find more digits of its tail";
      }
    }
  }
  return nullptr;
}

}  // namespace sdc::shim
