// The caller's matrix, in either of LAPACK's forms.
#pragma once

#include <algorithm>
#include <cmath>

#include "superdc.h"

namespace sdc::shim {

// Band storage in ab, or, where that is null, a real tridiagonal matrix in d and e.
struct Band {
  sdc_scalar type = SDC_F64;
  int64_t n = 0;
  int64_t kd = 1;
  char uplo = 'L';
  double* ab = nullptr;
  int64_t ldab = 0;
  const double* d = nullptr;
  const double* e = nullptr;
  // The B of a pencil A x = w B x, or null.
  const Band* mass = nullptr;

  static Band tridiagonal(int64_t n, const double* d, const double* e) { return {.n = n, .d = d, .e = e}; }

  // Doubles in an entry.
  int64_t parts() const { return type == SDC_C128 ? 2 : 1; }
  // The columns that the band has in row i.
  int64_t row_begin(int64_t i) const { return std::max<int64_t>(i - kd, 0); }
  int64_t row_end(int64_t i) const { return std::min<int64_t>(i + kd + 1, n); }

  // Where ab holds entry (i, j), i >= j, or its conjugate.
  double* stored(int64_t i, int64_t j) const {
    return ab + parts() * (uplo == 'U' ? kd + j - i + i * ldab : i - j + j * ldab);
  }

  // |A(i, j)| within the band. Like LAPACK, it does not read the diagonal's imaginary part.
  double magnitude(int64_t i, int64_t j) const {
    if (ab == nullptr) return std::abs(i == j ? d[i] : e[std::min(i, j)]);
    const double* entry = stored(std::max(i, j), std::min(i, j));
    return type == SDC_C128 && i != j ? std::hypot(entry[0], entry[1]) : std::abs(entry[0]);
  }
  // The same, after a pencil is scaled so that B has a unit diagonal.
  double weighted(int64_t i, int64_t j) const {
    if (mass == nullptr) return magnitude(i, j);
    return magnitude(i, j) / std::sqrt(*mass->stored(i, i)) / std::sqrt(*mass->stored(j, j));
  }
};

}  // namespace sdc::shim
