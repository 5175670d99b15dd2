// The caller's sparse A and B, with the scaling that the stored form has but none of its rounding:
//
//   S = L^-1 a L^-H  and  L L^H = b,  to working accuracy
//
// One rounding of a beam's entries would change its fundamental beyond recognition, so these are in doubled precision.
#pragma once

#include "dense/doubled.h"
#include "matrix/sparse/graph.h"
#include "matrix/structured_matrix.h"

namespace sdc {

template <class T>
struct ExactPair {
  // Row i of these is row rows[i] of the stored form, in an order that keeps few rows open (lower_columns.h). b has no
  // columns where it is the identity, and l is then null.
  LowerColumns<DoubledOf<T>> a, b;
  Order rows;
  const LowerColumns<T>* l = nullptr;
  // The root of the mean square of the number of open rows.
  double width = 0;

  Index order() const { return a.order(); }
  Index bytes() const { return a.bytes() + b.bytes() + bytes_of(rows); }
  // x = (a - shift b) x, rounded only at the end. x is numbered as the stored form is.
  void multiply_shifted(double shift, T* x) const;
};

// Whether it is a sparse matrix, or a pencil of two.
bool has_exact_pair(const StructuredMatrix& a);

// T is the scalar of the stored form, which must outlive the result.
template <class T>
ExactPair<T> exact_pair(const StructuredMatrix& a, Context& context);

}  // namespace sdc
