#include "matrix/compress/kernel_function.h"

#include "matrix/compress/radial_table.h"
#include "runtime/error.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "matrix/compress/kernel_function.cc"
#include <hwy/foreach_target.h>
// The rest of Highway must follow foreach_target.h.
#include <hwy/contrib/math/math-inl.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace sdc::HWY_NAMESPACE {
namespace hn = hwy::HWY_NAMESPACE;

using Tag = hn::CappedTag<double, 8>;
using Vector = hn::Vec<Tag>;

// exp(-x).
HWY_INLINE Vector decay(Vector x) {
  const Tag d;
  const Vector far = hn::Set(d, kLargestDecay);
  return hn::IfThenElseZero(hn::Lt(x, far), hn::Exp(d, hn::Neg(hn::Min(x, far))));
}

HWY_INLINE Vector kernel_of_square(KernelKind kind, Vector square) {
  const Tag d;
  const Vector one = hn::Set(d, 1);
  switch (kind) {
    case KernelKind::kGaussian:
      return decay(hn::Mul(square, hn::Set(d, 0.5)));
    case KernelKind::kExponential:
      return decay(hn::Sqrt(square));
    case KernelKind::kMatern32: {
      const Vector x = hn::Sqrt(hn::Mul(square, hn::Set(d, 3)));
      return hn::Mul(hn::Add(one, x), decay(x));
    }
    case KernelKind::kMatern52: {
      const Vector x = hn::Sqrt(hn::Mul(square, hn::Set(d, 5)));
      return hn::Mul(hn::MulAdd(square, hn::Set(d, 5.0 / 3), hn::Add(one, x)), decay(x));
    }
    case KernelKind::kCauchy:
      return hn::Div(one, hn::Add(one, square));
    case KernelKind::kSqrt:
      break;
  }
  return hn::Sqrt(hn::Sqrt(square));
}

// The rows come in eights.
void kernel_column(const Kernel& kernel, const PointList& rows, const Point& point, double* column) {
  const Tag d;
  const auto lanes = static_cast<Index>(hn::Lanes(d));
  const double inverse = 1 / kernel.length;
  const bool has_inverse = std::isnormal(inverse);
  for (Index i = 0; i < rows.size(); i += lanes) {
    Vector square = hn::Zero(d);
    for (int axis = 0; axis < kernel.dimension; ++axis) {
      const Vector difference = hn::Sub(hn::LoadU(d, &rows.coordinates[axis][i]), hn::Set(d, point[axis]));
      const Vector step =
          has_inverse ? hn::Mul(difference, hn::Set(d, inverse)) : hn::Div(difference, hn::Set(d, kernel.length));
      square = hn::MulAdd(step, step, square);
    }
    // It may have overflowed.
    square = hn::Min(square, hn::Set(d, 1e60));
    hn::StoreU(hn::Mul(hn::LoadU(d, &rows.weights[i]), kernel_of_square(kernel.kind, square)), d, column + i);
  }
}

// Plain code, which the compiler vectorises for each target. The length is a power of two.
void table_column(const Kernel& kernel, const PointList& rows, const Point& point, double* column) {
  const double inverse = 1 / kernel.length;
  std::fill_n(column, rows.size(), 0.0);
  for (int axis = 0; axis < kernel.dimension; ++axis) {
    const double* coordinates = rows.coordinates[axis].data();
    for (Index i = 0; i < rows.size(); ++i) column[i] += abs2((coordinates[i] - point[axis]) * inverse);
  }
  for (Index i = 0; i < rows.size(); ++i) column[i] = std::sqrt(column[i]);
  for (Index i = 0; i < rows.size(); ++i) column[i] = rows.weights[i] * (*kernel.table)(column[i]);
}

}  // namespace sdc::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace sdc {

HWY_EXPORT(kernel_column);
HWY_EXPORT(table_column);

KernelKind kernel_named(std::string_view name) {
  // In the order of KernelKind.
  constexpr std::array<std::string_view, 6> kNames{"gaussian", "exponential", "matern32", "matern52", "cauchy", "sqrt"};
  std::string known;
  for (std::size_t k = 0; k < kNames.size(); ++k) {
    if (kNames[k] == name) return static_cast<KernelKind>(k);
    known += text(k > 0 ? ", " : "", kNames[k]);
  }
  fail(SDC_ERR_ARGUMENT, "no kernel is named \"", name, "\"; the kernels are ", known);
}

double Kernel::decay_exponent(double distance) const {
  if (table != nullptr) return 0;
  const double r = std::min(distance / length, 1e30);
  switch (kind) {
    case KernelKind::kGaussian:
      return r * r / 2;
    case KernelKind::kExponential:
      return r;
    case KernelKind::kMatern32:
      return std::sqrt(3.0) * r;
    case KernelKind::kMatern52:
      return std::sqrt(5.0) * r;
    default:
      return 0;
  }
}

Matrix<double> Kernel::block(PointList rows, const std::vector<Point>& cols) const {
  auto values = Matrix<double>::uninitialized(rows.size(), std::ssize(cols));
  if (values.empty()) return values;
  while (rows.size() % 8 != 0) rows.add({}, 0);
  Buffer<double> column(rows.size());
  for (Index j = 0; j < values.cols(); ++j) {
    if (table != nullptr) {
      HWY_DYNAMIC_DISPATCH(table_column)(*this, rows, cols[j], column.data());
    } else {
      HWY_DYNAMIC_DISPATCH(kernel_column)(*this, rows, cols[j], column.data());
    }
    std::copy_n(column.begin(), values.rows(), &values(0, j));
  }
  return values;
}

std::vector<double> Kernel::at_distances(const std::vector<double>& distances) const {
  PointList rows;
  for (const double distance : distances) rows.add({distance, 0, 0}, 1);
  const Matrix<double> values = block(std::move(rows), {Point{}});
  return {values.data(), values.data() + values.rows()};
}

}  // namespace sdc
#endif
