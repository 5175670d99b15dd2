#include "eigmat/singular.h"

#include "dense/scan.h"
#include "eigmat/apply.h"
#include "eigmat/explicit.h"
#include "eigmat/factored_q.h"
#include "runtime/error.h"
#include "runtime/threads.h"

namespace sdc {
namespace {

// Scales each column to about 1, so that no sum inside a reflection overflows, and returns the exponents taken out.
template <class T>
std::vector<int> normalise_each(View<T> x) {
  std::vector<int> exponents(x.cols);
  for (Index j = 0; j < x.cols; ++j) {
    exponents[j] = exponent_of(largest_entry<T>(x.col_range(j, 1)));
    scale_by_power_of_two(x.col_range(j, 1), -exponents[j]);
  }
  return exponents;
}

}  // namespace

Index SingularVectors::bytes() const { return bytes_held(q) + (lift != nullptr ? lift->bytes() : 0); }

template <class T>
void SingularVectors::apply(Op op, ConstView<T> x, View<T> y) const {
  if (lift == nullptr) return apply_q<T>(q, op, x, y);
  const int threads = resolve_threads(q.threads);
  Matrix<T> scaled(x);
  const std::vector<int> exponents = normalise_each(scaled.view());
  if (op == Op::kNone) {
    apply_q<T>(q, op, scaled, y.row_range(0, q.order));
    lift->to_caller(y, threads, q.order);
  } else {
    if (op == Op::kTranspose) conjugate_entries(scaled.view());
    lift->to_stored(scaled.view(), threads);
    apply_q<T>(q, Op::kAdjoint, scaled.view().row_range(0, q.order), y);
    if (op == Op::kTranspose) conjugate_entries(y);
  }
  for (Index j = 0; j < y.cols; ++j) scale_by_power_of_two(y.col_range(j, 1), exponents[j]);
}

template <class T>
void SingularVectors::form(Index first, View<T> v) const {
  form_eigenvectors(q, 0, first, v.row_range(0, q.order), Tails::kNormwise);
  if (lift != nullptr) lift->to_caller(v, resolve_threads(q.threads), q.order);
}

template <class T>
void Singular::filter(const double* f, ConstView<T> b, View<T> x) const {
  auto weights = Matrix<T>::uninitialized(count(), b.cols);
  u().apply<T>(Op::kAdjoint, b, weights.view());
  for (Index j = 0; j < b.cols; ++j) {
    for (Index k = 0; k < count(); ++k) weights(k, j) *= f[k];
  }
  if (!is_finite(scan_largest(View<const T>(weights))))
    fail(SDC_ERR_NOT_FINITE, "the result is too large for a double");
  v().apply<T>(Op::kNone, weights, x);
}

template void SingularVectors::apply<double>(Op, View<const double>, View<double>) const;
template void SingularVectors::form(Index, View<double>) const;
template void Singular::filter<double>(const double*, View<const double>, View<double>) const;
template void SingularVectors::apply<Complex>(Op, View<const Complex>, View<Complex>) const;
template void SingularVectors::form(Index, View<Complex>) const;
template void Singular::filter<Complex>(const double*, View<const Complex>, View<Complex>) const;

}  // namespace sdc
