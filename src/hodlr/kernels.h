// The dense steps of HODLR arithmetic, for double and Complex. Empty operands are allowed.
#pragma once

#include "dense/blas.h"

namespace sdc::hodlr {

// op(a) b, shared among threads along the rows of a. The pieces do not depend on `threads`, so neither do the bits.
template <class T>
Matrix<T> tall_product(ConstView<T> a, Op op_a, ConstView<T> b, int threads);

// c += alpha a b, likewise.
template <class T>
void add_tall_product(double alpha, ConstView<T> a, ConstView<T> b, View<T> c, int threads);

template <class T>
double column_norm(ConstView<T> a, Index column);

// to += alpha op(from), where op is kNone or kAdjoint.
template <class T>
void add_scaled(double alpha, ConstView<T> from, Op op, View<T> to);

template <class T>
void scale(View<T> a, double factor);

// Zeroes entries that decay has taken so far below any tolerance that their products would be slow subnormals.
template <class T>
void flush_tiny(View<T> a);

template <class T>
Matrix<T> select_rows(ConstView<T> a, const std::vector<Index>& rows);
template <class T>
Matrix<T> select_columns(ConstView<T> a, const std::vector<Index>& columns);

}  // namespace sdc::hodlr
