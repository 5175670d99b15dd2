// See toeplitz_inverse.h. With the cyclic shift C and the reversal J, a matrix M(i, j) = t_{i-j} has
//
//   C M - M C = q e_{n-1}^T - e_0 (J q)^T,   q_0 = 0,  q_i = t_{i-n} - t_i
//
// Its inverse G has G^T = J G J, so with x = G e_0 and y = G q the subdiagonal of G C - C G says that
//
//   G(i, i) - G(i-1, i-1) = y_i x_{n-i} - x_i y_{n-i}
//
// Unlike Gohberg and Semencul's formula this divides by nothing, so it needs no leading block to be invertible.
#include "resolvent/toeplitz_inverse.h"

namespace sdc {

ToeplitzInverse::ToeplitzInverse(const StructuredMatrix& a, const Form<double>& form, Context& context)
    : transform_(*a.transform), stored_(*form.generators(), nullptr, context), sides_(a.order(), 2) {
  const Index n = a.order();
  transform_.scales.clear();
  sides_(0, 0) = 1;
  transform_.to_stored(sides_.view().col_range(0, 1), context.threads());
  Matrix<Complex> t(n, 1);
  apply_to_parts(sides_.view().col_range(0, 1), t.view(),
                 [&](View<const double> x, View<double> y) { form.multiply(x, y); });
  transform_.to_caller(t.view(), context.threads());
  for (Index i = 1; i < n; ++i) sides_(i, 1) = std::conj(t(n - i, 0)) - t(i, 0);
  transform_.to_stored(sides_.view().col_range(1, 1), context.threads());
}

void ToeplitzInverse::diagonal(Shift shift, Complex* diagonal, Context& context) const {
  const Index n = sides_.rows();
  Matrix<Complex> solved = sides_;
  stored_.solve(shift, solved.view(), context);
  transform_.to_caller(solved.view(), context.threads());
  const Complex* x = &solved(0, 0);
  const Complex* y = &solved(0, 1);
  Complex entry = x[0];
  for (Index i = 0; 2 * i < n; ++i) {
    if (i > 0) entry += shift.alpha * (y[i] * x[n - i] - x[i] * y[n - i]);
    diagonal[i] = diagonal[n - 1 - i] = shift.is_real() ? entry.real() : entry;
  }
}

}  // namespace sdc
