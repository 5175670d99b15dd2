// The caller's matrix, in any of LAPACK's forms.
#pragma once

#include <algorithm>
#include <cmath>

#include "superdc.h"

namespace sdc::shim {

enum class Storage { kTridiagonal, kBand, kDense };

// One triangle in `entries`, or a real tridiagonal matrix in d and e.
struct Matrix {
  Storage storage = Storage::kTridiagonal;
  sdc_scalar type = SDC_F64;
  int64_t n = 0;
  // Entries farther from the diagonal are zero.
  int64_t kd = 1;
  char uplo = 'L';
  double* entries = nullptr;
  int64_t ld = 0;
  const double* d = nullptr;
  const double* e = nullptr;
  // The B of a pencil A x = w B x, or null.
  const Matrix* mass = nullptr;

  static Matrix tridiagonal(int64_t n, const double* d, const double* e) { return {.n = n, .d = d, .e = e}; }

  bool is_dense() const { return storage == Storage::kDense; }
  // Doubles in an entry.
  int64_t parts() const { return type == SDC_C128 ? 2 : 1; }
  // The columns that the band has in row i.
  int64_t row_begin(int64_t i) const { return std::max<int64_t>(i - kd, 0); }
  int64_t row_end(int64_t i) const { return std::min<int64_t>(i + kd + 1, n); }

  // Where `entries` holds entry (i, j), i >= j, or its conjugate.
  double* stored(int64_t i, int64_t j) const {
    if (is_dense()) return entries + parts() * (uplo == 'U' ? j + i * ld : i + j * ld);
    return entries + parts() * (uplo == 'U' ? kd + j - i + i * ld : i - j + j * ld);
  }
  // Entry (i, j) within the band, or its conjugate.
  const double* at(int64_t i, int64_t j) const {
    if (storage == Storage::kTridiagonal) return i == j ? d + i : e + std::min(i, j);
    return stored(std::max(i, j), std::min(i, j));
  }
  // Like LAPACK, it does not read the diagonal's imaginary part.
  double magnitude(int64_t i, int64_t j) const {
    const double* entry = at(i, j);
    return type == SDC_C128 && i != j ? std::hypot(entry[0], entry[1]) : std::abs(entry[0]);
  }
};

}  // namespace sdc::shim
