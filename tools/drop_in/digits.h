// Whether LAPACK might find digits that superdc does not.
//
// superdc's error in any eigenvalue is a few eps |A|. LAPACK promises no more, but its QR iteration and its splitting
// into blocks often do as well as rounding the entries allows: eps |q|^T |A| |q|, for the eigenvector q. That is far
// less where q lives on small entries. A "doubt" is null, or a reason to leave the matrix to LAPACK.
#pragma once

#include "scales.h"

namespace sdc::shim {

// Whether a matrix in dense storage is more than a narrow band. LAPACK's reflections then mix its rows as superdc's
// do, and leave small eigenvalues their digits only where the entries show it. So it is judged before solving alone,
// and may be singular.
bool is_full(const Matrix& a, const Scales& scales);

// Before solving.
const char* doubt_from_entries(const Matrix& a, const Scales& scales);

// For a dense pencil, LAPACK solves L^-1 A L^-H, which is graded if B = L L^H is nearly singular. Most often a pivot
// of L shows that; the condition number of B is known only later.
const char* doubt_from_pivots(const Matrix& b, const Matrix& l);
const char* doubt_from_condition(double condition);

// After solving: eigenvalues first .. end-1 are in doubt until their vectors have been seen.
struct Suspects {
  const char* doubt = nullptr;
  int64_t first = 0;
  int64_t end = 0;
  // The index of one that the matrix's structure makes zero, or -1.
  int64_t exact_zero = -1;
};

// w holds all eigenvalues, ascending.
Suspects find_suspects(const Matrix& a, const Scales& scales, const double* w);
// For a suspect's unit eigenvector q.
const char* doubt_from_vector(const Matrix& a, const double* w, const double* q);

// For all eigenvectors z. The QR iteration often finds the digits of tiny entries in their first or last row, which
// superdc does only for a tridiagonal matrix.
const char* doubt_from_tails(const Matrix& a, const double* z, int64_t ldz);

}  // namespace sdc::shim
