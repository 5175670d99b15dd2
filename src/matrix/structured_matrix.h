// The matrix behind sdc_hss.
#pragma once

#include <variant>

#include "matrix/form.h"
#include "matrix/sparse/triplets.h"
#include "matrix/transform.h"
#include "runtime/function_ref.h"

namespace sdc {

template <class T>
using FormPtr = std::shared_ptr<const Form<T>>;

struct Massless;
struct Pencil;
using GivenEntries = std::variant<LowerTriangle<double>, LowerTriangle<Complex>>;

// T^H A T = 2^exponent S, with S the form and T the transform.
struct StructuredMatrix {
  std::variant<FormPtr<double>, FormPtr<Complex>> form;
  std::shared_ptr<const Transform> transform = std::make_shared<const Transform>();
  int exponent = 0;
  // At most |S|_2, and within a small factor of it. Tolerances are measured against it.
  double norm = 0;
  // What the caller gave. A complex matrix may have a real form.
  bool is_complex = false;
  // How often the constructor gave up one way of building it for a dearer one.
  Index fallbacks = 0;
  // Those of a sparse matrix whose form has rounded them, in the caller's numbering and over 2^exponent. Otherwise
  // null.
  std::shared_ptr<const GivenEntries> given;
  // What a pencil was made from, and null for a matrix.
  std::shared_ptr<const Pencil> pencil;
  // Of B, scaled to a unit diagonal. All errors are this many times larger.
  double condition = 1;
  // The options it was made with.
  std::optional<double> tol;
  Index threads = 0;

  // Calls f(const Form<T>&).
  template <class F>
  decltype(auto) visit(const F& f) const {
    return std::visit([&](const auto& stored) -> decltype(auto) { return f(*stored); }, form);
  }
  Index order() const {
    return visit([](const auto& stored) { return stored.order(); });
  }
  Index rank() const {
    return visit([](const auto& stored) { return stored.rank(); });
  }
  // Null unless the form is a band with that scalar.
  template <class T>
  const Band<T>* band() const {
    const auto* stored = std::get_if<FormPtr<T>>(&form);
    return stored != nullptr ? (*stored)->band() : nullptr;
  }
  // Null unless it is a real band with at most one subdiagonal.
  const Band<double>* tridiagonal() const;
  // Whether it is large and of high rank. All its eigenvalues then come from LAPACK sooner than one count.
  bool is_unstructured() const;

  // Null unless it is a pencil whose B has zero rows.
  const Massless* massless() const;
  // With all that it shares.
  Index bytes() const;

  // y = 2^power A x and x = B x, in the caller's coordinates. x may be y. Real vectors need a real matrix.
  template <class T>
  void multiply(ConstView<T> x, View<T> y, int power = 0) const;
  template <class T>
  void multiply_by_mass(View<T> x) const;
};

// For a B with zero rows, the form is that of A and the definite B + A / 2^exponent (pencil/massless.h).
struct Massless {
  Index rows;
  int exponent;
  StructuredMatrix definite_b;
};

struct Pencil {
  StructuredMatrix a, b;
  std::optional<Massless> massless;

  const StructuredMatrix& definite_b() const { return massless ? massless->definite_b : b; }
};

// A lower bound, from a few power steps, on the 2-norm of a Hermitian map(x, y) of that order, and on |S|_2.
template <class T>
double estimate_norm(Index order, FunctionRef<View<const T>, View<T>> map);
template <class T>
double estimate_norm(const Form<T>& form) {
  return estimate_norm<T>(form.order(), [&](View<const T> x, View<T> y) { form.multiply(x, y); });
}

// The same for generators with one side or two.
template <class T>
double estimate_norm_of_sides(std::span<const Generators<T>> sides) {
  auto between = Matrix<T>::uninitialized(sides.size() > 1 ? sides[0].tree().order() : 0, 1);
  const double found = estimate_norm<T>(sides.back().tree().order(), [&](View<const T> x, View<T> y) {
    multiply_side<T>(sides, 0, x, sides.size() > 1 ? between.view() : y);
    if (sides.size() > 1) multiply_side<T>(sides, 1, between, y);
  });
  return sides.size() > 1 ? std::sqrt(found) : found;
}

// How every constructor ends: checks max_rank and records the options. Without `norm` it calls estimate_norm.
template <class T>
StructuredMatrix make_matrix(FormPtr<T> form, int exponent, Transform transform, const Context& context,
                             std::optional<double> norm = std::nullopt);

}  // namespace sdc
