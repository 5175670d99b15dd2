// Whether LAPACK might find digits that superdc does not.
//
// superdc's error in any eigenvalue is a few eps |A|. LAPACK promises no more, but its QR iteration and its splitting
// into blocks often do as well as rounding the entries allows: eps |q|^T |A| |q|, for the eigenvector q. That is far
// less where q lives on small entries. A "doubt" is null, or a reason to leave the matrix to LAPACK.
#pragma once

#include "band.h"

namespace sdc::shim {

// Magnitudes of entries. A row's scale is its largest. A pencil is first scaled so that B has a unit diagonal.
struct Scales {
  bool finite = true;
  double least_row = INFINITY;
  double least_diagonal = INFINITY;
  double largest_diagonal = 0;
  double largest_off_diagonal = 0;
};

bool has_positive_diagonal(const Band& b);
// A pencil's B must have one.
Scales measure_scales(const Band& a);

// Before solving.
const char* doubt_from_entries(const Band& a, const Scales& scales);

// After solving: eigenvalues first .. end-1 are in doubt until their vectors have been seen.
struct Suspects {
  const char* doubt = nullptr;
  int64_t first = 0;
  int64_t end = 0;
  // The index of one that the matrix's structure makes zero, or -1.
  int64_t exact_zero = -1;
};

// w holds all eigenvalues, ascending.
Suspects find_suspects(const Band& a, const Scales& scales, const double* w);
// For a suspect's unit eigenvector q.
const char* doubt_from_vector(const Band& a, const double* w, const double* q);

// For all eigenvectors z. The QR iteration often finds the digits of tiny entries in their first or last row, which
// superdc does only for a tridiagonal matrix.
const char* doubt_from_tails(const Band& a, const double* z, int64_t ldz);

}  // namespace sdc::shim
