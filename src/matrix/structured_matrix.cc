#include "matrix/structured_matrix.h"

#include "dense/random.h"
#include "runtime/error.h"
#include "runtime/threads.h"

namespace sdc {
namespace {

constexpr int kPowerSteps = 6;

}  // namespace

const Band<double>* StructuredMatrix::tridiagonal() const {
  const Band<double>* real = band<double>();
  return real != nullptr && real->half_bandwidth() <= 1 ? real : nullptr;
}

bool StructuredMatrix::is_unstructured() const {
  // Up to this order a count takes milliseconds either way.
  constexpr Index kSmallOrder = 512;
  return order() > kSmallOrder && 3 * rank() > order();
}

const Massless* StructuredMatrix::massless() const {
  return pencil != nullptr && pencil->massless ? &*pencil->massless : nullptr;
}

Index StructuredMatrix::bytes() const {
  Index sum = visit([](const auto& stored) { return stored.bytes(); }) + transform->bytes();
  if (given != nullptr)
    sum += std::visit([](const auto& m) { return bytes_of(m.diagonal) + bytes_of(m.entries); }, *given);
  if (pencil != nullptr) sum += pencil->a.bytes() + pencil->b.bytes();
  return sum + (massless() != nullptr ? massless()->definite_b.bytes() : 0);
}

template <class T>
void StructuredMatrix::multiply_by_mass(View<T> x) const {
  if (pencil != nullptr) pencil->b.multiply<T>(x, x);
}

template <class T>
void StructuredMatrix::multiply(ConstView<T> x, View<T> y, int power) const {
  if (pencil != nullptr) return pencil->a.multiply<T>(x, y, power);
  const int workers = resolve_threads(threads);
  // With x scaled too, nothing overflows unless the result does.
  Matrix<T> stored(x);
  const int x_exponent = exponent_of(largest_entry<T>(x));
  scale_by_power_of_two(stored.view(), -x_exponent);
  transform->to_stored(stored.view(), workers);
  visit([&]<class S>(const Form<S>& s) {
    if constexpr (std::is_same_v<S, T>) {
      s.multiply(stored, y);
    } else if constexpr (kIsComplex<T>) {
      apply_to_parts(stored, y, [&](View<const double> in, View<double> out) { s.multiply(in, out); });
    } else {
      fail(SDC_ERR_ARGUMENT, "a complex matrix needs complex vectors");
    }
  });
  transform->to_caller(y, workers);
  scale_by_power_of_two(y, clamp_exponent(exponent + power + x_exponent));
}

template <class T>
double estimate_norm(Index order, FunctionRef<View<const T>, View<T>> map) {
  Random random(1);
  auto x = Matrix<T>::uninitialized(order, 1);
  auto y = x;
  for (Index i = 0; i < x.rows(); ++i) x(i, 0) = 2 * random.uniform() - 1;
  double length = frobenius_norm<T>(x);
  for (int step = 0; step < kPowerSteps && length > 0; ++step) {
    for (Index i = 0; i < x.rows(); ++i) x(i, 0) /= length;
    map(x, y.view());
    std::swap(x, y);
    length = frobenius_norm<T>(x);
  }
  return length;
}

template <class T>
StructuredMatrix make_matrix(FormPtr<T> form, int exponent, Transform transform, const Context& context,
                             std::optional<double> norm) {
  context.check_rank(form->rank());
  StructuredMatrix a;
  a.norm = norm ? *norm : estimate_norm(*form);
  a.form = std::move(form);
  a.is_complex = kIsComplex<T> || transform.is_complex();
  a.transform = std::make_shared<const Transform>(std::move(transform));
  a.exponent = exponent;
  a.tol = context.options().tol;
  a.threads = context.options().threads;
  return a;
}

template void StructuredMatrix::multiply<double>(View<const double>, View<double>, int) const;
template void StructuredMatrix::multiply_by_mass(View<double>) const;
template double estimate_norm(Index, FunctionRef<View<const double>, View<double>>);
template void StructuredMatrix::multiply<Complex>(View<const Complex>, View<Complex>, int) const;
template void StructuredMatrix::multiply_by_mass(View<Complex>) const;
template double estimate_norm(Index, FunctionRef<View<const Complex>, View<Complex>>);
template StructuredMatrix make_matrix(FormPtr<double>, int, Transform, const Context&, std::optional<double>);
template StructuredMatrix make_matrix(FormPtr<Complex>, int, Transform, const Context&, std::optional<double>);

}  // namespace sdc
