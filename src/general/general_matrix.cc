#include "general/general_matrix.h"

#include "runtime/error.h"

namespace sdc {

template <class T>
void GeneralMatrix::multiply(Op op, ConstView<T> x, View<T> y, int power) const {
  const Index side = stored_side(op == Op::kNone ? 0 : 1);
  const int workers = resolve_threads(threads);
  // With x scaled too, nothing overflows unless the result does.
  Matrix<T> stored(x);
  const int x_exponent = exponent_of(largest_entry<T>(x));
  scale_by_power_of_two(stored.view(), -x_exponent);
  if (op == Op::kTranspose) conjugate_entries(stored.view());
  transforms[1 - side]->to_stored(stored.view(), workers);
  visit([&]<class S>(const GeneralForm<S>& s) {
    if constexpr (std::is_same_v<S, T>) {
      s.multiply(side, stored, y);
    } else if constexpr (kIsComplex<T>) {
      apply_to_parts(stored, y, [&](View<const double> in, View<double> out) { s.multiply(side, in, out); });
    } else {
      fail(SDC_ERR_ARGUMENT, "a complex matrix needs complex vectors");
    }
  });
  transforms[side]->to_caller(y, workers);
  if (op == Op::kTranspose) conjugate_entries(y);
  scale_by_power_of_two(y, clamp_exponent(exponent + power + x_exponent));
}

template <class T>
GeneralMatrix make_general(GeneralFormPtr<T> form, int exponent, double norm, std::array<Transform, 2> transforms,
                           const Context& context) {
  context.check_rank(form->rank());
  return {.form = std::move(form),
          .transforms = {std::make_shared<const Transform>(std::move(transforms[0])),
                         std::make_shared<const Transform>(std::move(transforms[1]))},
          .exponent = exponent,
          .norm = norm,
          .tol = context.options().tol,
          .threads = context.options().threads};
}

template void GeneralMatrix::multiply<double>(Op, View<const double>, View<double>, int) const;
template GeneralMatrix make_general(GeneralFormPtr<double>, int, double, std::array<Transform, 2>, const Context&);
template void GeneralMatrix::multiply<Complex>(Op, View<const Complex>, View<Complex>, int) const;
template GeneralMatrix make_general(GeneralFormPtr<Complex>, int, double, std::array<Transform, 2>, const Context&);

}  // namespace sdc
