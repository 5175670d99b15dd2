// The projector of projector.h, its products with vectors, and its diagonal.
#include "solver/spectral/projector.h"

#include <numeric>

#include "runtime/error.h"
#include "solver/spectral/sign.h"

namespace sdc {
namespace {

using namespace spectral;
using hodlr::Ref;

// Stored forms have a norm near 1, or 0, so these only keep 1 / radius and its square in range.
constexpr double kFarthestShift = 1e50;
constexpr double kLeastRadius = 1e-50;

template <class T>
Sign<T> projector_below(const Form<T>& form, double norm, double shift, Context& context) {
  const Problem<T> problem = make_problem(form, norm, context);
  if (form.order() == 0) return {problem.blocks};
  const Arithmetic arithmetic{&context, working_tolerance(context)};
  const double radius = std::max(spectrum_extent(problem.blocks, arithmetic).radius_about(shift), kLeastRadius);
  const double least_gap = arithmetic.tolerance * (norm > 0 ? norm / radius : 1);
  Sign<T> sign = matrix_sign(problem, shift, radius, least_gap, 1, arithmetic);
  sign.matrix.scale_and_shift(-0.5, 0.5);
  return sign;
}

// The diagonal of T p T^H, summed over the blocks u v^H of p. A block adds to entry i the inner product of row i of T u
// with row i of T v. V is the scalar type of T u.
template <class V, class T>
class TransformedDiagonal {
 public:
  TransformedDiagonal(const Transform& transform, Index order, int threads)
      : transform_(transform), threads_(threads), sum_(order) {}

  std::vector<double> of(Ref<T> p) && {
    add(p, 0);
    return std::move(sum_);
  }

 private:
  void add(Ref<T> p, Index first) {
    if (p.is_leaf()) {
      add_block({p.stored(), Matrix<T>::identity(p.rows())}, first, first);
      return checkpoint(static_cast<double>(p.rows()));
    }
    add_block(p.off_diagonal(0).times(2), first, first + p.first_col(1));  // with its adjoint
    for (const int side : {0, 1}) add(p.child(side), first + p.first_row(side));
  }

  void add_block(const hodlr::Term<T>& block, Index row, Index col) {
    checkpoint();
    const Matrix<V> u = transformed(block.u, row);
    const Matrix<V> v = transformed(block.v, col);
    for (Index j = 0; j < u.cols(); ++j) {
      for (Index i = 0; i < u.rows(); ++i) sum_[i] += block.weight * std::real(u(i, j) * conjugate(v(i, j)));
    }
  }

  Matrix<V> transformed(View<const T> part, Index first) const {
    Matrix<V> padded(std::ssize(sum_), part.cols);
    for (Index j = 0; j < part.cols; ++j) std::copy_n(part.col(j), part.rows, &padded(first, j));
    transform_.to_caller(padded.view(), threads_);
    return padded;
  }

  const Transform& transform_;
  int threads_;
  std::vector<double> sum_;
};

}  // namespace

Index Projector::order() const {
  return std::visit([](const auto& p) { return p.rows; }, stored);
}

Index Projector::rank() const {
  return std::visit([](const auto& p) { return p.rank(); }, stored);
}

Index Projector::bytes() const {
  return transform->bytes() + std::visit([](const auto& p) { return p.bytes(); }, stored);
}

template <class T>
void Projector::apply(ConstView<T> x, View<T> y) const {
  const int workers = resolve_threads(threads);
  const int exponent = exponent_of(largest_entry<T>(x));
  copy<T>(Matrix<T>(x), y);
  scale_by_power_of_two(y, -exponent);
  transform->to_stored(y, workers);
  if (const auto* p = std::get_if<Hodlr<T>>(&stored)) {
    copy<T>(Ref<T>(*p).times(y, workers), y);
  } else if constexpr (kIsComplex<T>) {
    const Ref<double> real(std::get<Hodlr<double>>(stored));
    apply_to_parts(y, y, [&](View<const double> in, View<double> out) { copy<double>(real.times(in, workers), out); });
  } else {
    fail(SDC_ERR_ARGUMENT, "a complex projector needs complex vectors");
  }
  transform->to_caller(y, workers);
  scale_by_power_of_two(y, exponent);
}

std::vector<double> Projector::diagonal() const {
  const auto of = [&]<class T>(const Hodlr<T>& p) {
    if (!transform->keeps_rows()) {
      const int workers = resolve_threads(threads);
      if (transform->is_complex()) return TransformedDiagonal<Complex, T>(*transform, p.rows, workers).of(p);
      return TransformedDiagonal<T, T>(*transform, p.rows, workers).of(p);
    }
    std::vector<double> moved(p.rows);
    transform->diagonal_to_caller(p.diagonal(), moved.data());
    return moved;
  };
  return std::visit(of, stored);
}

Projector make_projector(const StructuredMatrix& a, double shift, Context& context) {
  if (a.massless() != nullptr) {
    fail(SDC_ERR_UNSUPPORTED,
         "B has zero rows, and a projector needs it positive definite; use sdc_eig_interval and sdc_apply_function");
  }
  context.begin_stage("computing the projector", kUsualHalleySteps + 1);
  double stored_shift = std::clamp(std::ldexp(shift, -a.exponent), -kFarthestShift, kFarthestShift);
  if (a.norm == 0 && shift != 0) stored_shift = std::copysign(1.0, shift);
  Projector p{{}, a.transform, a.is_complex, context.options().threads};
  try {
    a.visit([&](const auto& form) {
      auto below = projector_below(form, a.norm, stored_shift, context);
      const std::vector<double> diagonal = below.matrix.diagonal();
      p.trace = std::accumulate(diagonal.begin(), diagonal.end(), 0.0);
      p.iterations = below.iterations;
      p.stored = std::move(below.matrix);
    });
  } catch (const Error& error) {
    if (error.status() != SDC_ERR_NO_CONVERGENCE) throw;
    fail(error.status(), "shift = ", shift, " meets no gap at tol = ", working_tolerance(context), ": ", error.what(),
         "; move the shift, lower tol, or use method superdc with sdc_apply_function");
  }
  return p;
}

template void Projector::apply<double>(View<const double>, View<double>) const;
template void Projector::apply<Complex>(View<const Complex>, View<Complex>) const;

}  // namespace sdc
