// Householder QR of a few columns, for the reductions to a band. LAPACK spends most of such a panel's time on calls.
#pragma once

#include "dense/matrix.h"

namespace sdc {

// The adjoint of I - tau v v^H takes [alpha; x] to [beta; 0], where v = [1; scale x] and square = |x|^2.
template <class T>
struct Householder {
  Householder(T alpha, double square) : beta(alpha) {
    // The squares of a shorter x may have underflowed, and it is dropped.
    constexpr double kLeastSquare = 0x1p-900;
    if (square < kLeastSquare) return;
    const double norm = -std::copysign(std::sqrt(abs2(alpha) + square), std::real(alpha));
    beta = norm;
    tau = (norm - alpha) / norm;
    scale = conjugate(alpha - norm) / abs2(alpha - norm);
  }

  T beta, tau{}, scale{};
};

// a = (I - V T V^H) R, for columns of a matrix whose norm is about 1. a becomes R and, below the diagonal, V without
// its ones. The upper triangle of t, whose order is the smaller of a's sizes, becomes T.
void factor_panel_qr(View<double> a, View<double> t);
void factor_panel_qr(View<Complex> a, View<Complex> t);

// For a panel that is too tall for the cache, and is passed over once for each column.
template <class T>
struct PanelStep {
  Index column;
  // Of the column before, which `scale` turns into v. Column k loses weights[k] v.
  T scale;
  const T* weights;
};
// `a` is the panel's rows from first_row >= step.column on. Applies the last reflector to them, and adds to products[k]
// their part of x^H a_k, where x is the step's column below the diagonal.
void advance_panel_qr(View<double> a, Index first_row, const PanelStep<double>& step, double* products);
void advance_panel_qr(View<Complex> a, Index first_row, const PanelStep<Complex>& step, Complex* products);

}  // namespace sdc
