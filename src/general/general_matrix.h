// The matrix behind sdc_general.
#pragma once

#include <variant>

#include "general/general_form.h"
#include "matrix/transform.h"

namespace sdc {

template <class T>
using GeneralFormPtr = std::shared_ptr<const GeneralForm<T>>;

// T_0^H A T_1 = 2^exponent S, with S the form and a unitary transform T for each side. Where the caller's matrix has
// more columns than rows, A is its adjoint.
struct GeneralMatrix {
  std::variant<GeneralFormPtr<double>, GeneralFormPtr<Complex>> form;
  std::array<std::shared_ptr<const Transform>, 2> transforms;
  bool is_adjoint = false;
  int exponent = 0;
  // At most |S|_2. Tolerances are measured against it.
  double norm = 0;
  // The options it was made with.
  std::optional<double> tol;
  Index threads = 0;

  // Calls f(const GeneralForm<T>&).
  template <class F>
  decltype(auto) visit(const F& f) const {
    return std::visit([&](const auto& stored) -> decltype(auto) { return f(*stored); }, form);
  }
  bool is_complex() const { return form.index() == 1; }
  // The stored side that is side 0 or 1 of the caller's matrix.
  Index stored_side(Index side) const { return is_adjoint ? 1 - side : side; }
  // The caller's rows for side 0, and columns for side 1.
  Index size(Index side) const {
    return visit([&](const auto& stored) { return stored_side(side) == 0 ? stored.rows() : stored.cols(); });
  }
  Index bytes() const {
    return visit([](const auto& stored) { return stored.bytes(); }) + transforms[0]->bytes() + transforms[1]->bytes();
  }

  // y = 2^power op(A) x for the caller's matrix. x may be y. Real vectors need a real matrix.
  template <class T>
  void multiply(Op op, ConstView<T> x, View<T> y, int power = 0) const;
};

// How every constructor ends: checks max_rank and records the options.
template <class T>
GeneralMatrix make_general(GeneralFormPtr<T> form, int exponent, double norm, std::array<Transform, 2> transforms,
                           const Context& context);

}  // namespace sdc
