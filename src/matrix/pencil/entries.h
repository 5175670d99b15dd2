// The entries of a matrix that has already been made, in the caller's numbering.
#pragma once

#include "matrix/pencil/lower_columns.h"
#include "matrix/sparse/graph.h"
#include "matrix/sparse/triplets.h"
#include "matrix/structured_matrix.h"

namespace sdc {

// Whether it is stored by its entries: as a band, an arrowhead or a sparse matrix, or beside its form.
bool is_sparse(const StructuredMatrix& a);

// All of A / 2^exponent. Here and below, a complex matrix needs a complex T.
template <class T>
Matrix<T> expanded(const StructuredMatrix& a, Context& context);

// A copy of the generators of its stored form.
template <class T>
Generators<T> generators_of(const StructuredMatrix& a, Index leaf_size, Context& context);

// A matrix that is not sparse is expanded for this.
template <class T>
LowerTriangle<T> entries_of(const StructuredMatrix& a, Context& context);

// a = diag(scales) a diag(scales), for scales of at most 1. The largest entry is brought near 1 again.
template <class T>
void scale_rows_and_columns(LowerTriangle<T>& a, const std::vector<double>& scales);

// With row i moved to positions[i], and without the exponent.
template <class T>
LowerColumns<T> by_columns(LowerTriangle<T> a, const Order& positions);

}  // namespace sdc
