// Modified Gram-Schmidt with column pivoting. Unlike LAPACK's geqp3 it stops at the rank, and it recomputes the
// columns' norms in each pass, so they stay true down to rounding errors.
#include "dense/interpolation.h"

#include <cblas.h>

#include <numeric>

#include "dense/blas.h"
#include "dense/sketch.h"
#include "dense/tall_qr.h"
#include "runtime/blas_gate.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "dense/interpolation.cc"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace sdc::HWY_NAMESPACE {
namespace hn = hwy::HWY_NAMESPACE;

// Takes from each column its part along the unit vector q. Rows come in eights; columns are taken in pairs, so one
// more than a.cols may be touched.
void project_out(const double* q, View<double> a, double* parts, double* squares) {
  const hn::CappedTag<double, 8> d;
  const auto lanes = static_cast<Index>(hn::Lanes(d));
  for (Index j = 0; j < a.cols; j += 2) {
    double* x = a.col(j);
    double* y = a.col(j + 1);
    auto x_part = hn::Zero(d);
    auto y_part = hn::Zero(d);
    for (Index i = 0; i < a.rows; i += lanes) {
      const auto along = hn::Load(d, q + i);
      x_part = hn::MulAdd(along, hn::Load(d, x + i), x_part);
      y_part = hn::MulAdd(along, hn::Load(d, y + i), y_part);
    }
    x_part = hn::SumOfLanes(d, x_part);
    y_part = hn::SumOfLanes(d, y_part);
    auto x_square = hn::Zero(d);
    auto y_square = hn::Zero(d);
    for (Index i = 0; i < a.rows; i += lanes) {
      const auto along = hn::Load(d, q + i);
      const auto x_rest = hn::NegMulAdd(along, x_part, hn::Load(d, x + i));
      const auto y_rest = hn::NegMulAdd(along, y_part, hn::Load(d, y + i));
      hn::Store(x_rest, d, x + i);
      hn::Store(y_rest, d, y + i);
      x_square = hn::MulAdd(x_rest, x_rest, x_square);
      y_square = hn::MulAdd(y_rest, y_rest, y_square);
    }
    parts[j] = hn::GetLane(x_part);
    parts[j + 1] = hn::GetLane(y_part);
    squares[j] = hn::GetLane(hn::SumOfLanes(d, x_square));
    squares[j + 1] = hn::GetLane(hn::SumOfLanes(d, y_square));
  }
}

}  // namespace sdc::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace sdc {

HWY_EXPORT(project_out);

namespace {

constexpr Index kRowMultiple = 8;
// A larger matrix falls out of the cache, and BLAS-3 should first make it square.
constexpr Index kCachedEntries = Index{1} << 17;
// A much taller one is first sketched, to this many rows for each column. That adds rounding errors, so the tolerance
// must be well above them.
constexpr Index kSketchHeight = 2;
constexpr Index kLeastSketch = 64;
constexpr double kSketchNoise = 64 * kEps;

double weighted_norm(View<const double> a, const std::vector<double>& weights) {
  double square = 0;
  for (Index j = 0; j < a.cols; ++j) square += abs2(weights[j] * frobenius_norm<double>(a.col_range(j, 1)));
  return std::sqrt(square);
}

// The weighted columns, padded and aligned for project_out.
class Residual {
 public:
  Residual(View<const double> a, const std::vector<double>& weights) {
    const Index rows = round_up(a.rows, kRowMultiple);
    storage_.resize(rows * (a.cols + 2) + kRowMultiple);
    void* start = storage_.data();
    std::size_t space = bytes_of(storage_);
    std::align(kRowMultiple * sizeof(double), sizeof(double), start, space);
    columns_ = {static_cast<double*>(start), rows, a.cols, rows};
    for (Index j = 0; j < a.cols; ++j) {
      std::transform(a.col(j), a.col(j) + a.rows, columns_.col(j), [w = weights[j]](double x) { return w * x; });
    }
  }
  View<double> columns() const { return columns_; }
  // A column that is all zero.
  const double* zeros() const { return columns_.col(columns_.cols + 1); }

 private:
  std::vector<double> storage_;
  View<double> columns_;
};

// From R^T, in pivoted order: the columns that were not kept are R11^-1 R12 in terms of those that were.
Matrix<double> basis_from(View<double> rt, const std::vector<Index>& order, const std::vector<double>& weights) {
  const Index rank = rt.cols;
  if (rank > 0 && rank < rt.rows) {
    const BlasCall gate;
    cblas_dtrsm(CblasColMajor, CblasRight, CblasLower, CblasNoTrans, CblasNonUnit, blas_int(rt.rows - rank),
                blas_int(rank), 1, rt.data, blas_int(rt.ld), &rt(rank, 0), blas_int(rt.ld));
  }
  Matrix<double> basis(rt.rows, rank);
  for (Index k = 0; k < rank; ++k) {
    basis(order[k], k) = 1;
    for (Index j = rank; j < rt.rows; ++j) basis(order[j], k) = rt(j, k) * weights[order[k]] / weights[order[j]];
  }
  return basis;
}

}  // namespace

Interpolation interpolate_columns(View<const double> a, const std::vector<double>& weights, double tolerance,
                                  Context& context) {
  if (a.empty()) return {{}, Matrix<double>(a.cols, 0)};
  if (a.rows * a.cols > kCachedEntries && a.rows > 2 * a.cols) {
    if (a.rows > 2 * kSketchHeight * a.cols) {
      // Fitting k columns to d rows leaves a residual that seems smaller than it is, by the factor 1 - k / d.
      const Matrix<double> sketch = sketch_rows(a, std::max(kSketchHeight * a.cols, kLeastSketch));
      if (tolerance > kSketchNoise * weighted_norm(sketch, weights)) {
        return interpolate_columns(triangular_factor<double>(sketch, context), weights,
                                   tolerance * (1 - 1.0 / kSketchHeight), context);
      }
    }
    return interpolate_columns(triangular_factor<double>(a, context), weights, tolerance, context);
  }
  const auto project = [](auto... arguments) { HWY_DYNAMIC_DISPATCH(project_out)(arguments...); };
  const Index count = a.cols;
  const Residual residual(a, weights);
  const View<double> rest = residual.columns();
  std::vector<double> parts(count + 1);
  std::vector<double> squares(count + 1);
  std::vector<Index> order(count);
  std::iota(order.begin(), order.end(), 0);
  project(residual.zeros(), rest, parts.data(), squares.data());
  const auto error_after = [&](Index k) { return std::sqrt(std::reduce(&squares[k], &squares[count])); };
  const double noise = kEps * error_after(0);

  auto rt = Matrix<double>::uninitialized(count, std::min(a.rows, count));
  Index k = 0;
  for (; k < rt.cols() && error_after(k) > std::max(tolerance, noise); ++k) {
    const Index pivot = std::max_element(&squares[k], &squares[count]) - squares.data();
    const double length = std::sqrt(squares[pivot]);
    if (pivot != k) {
      std::swap_ranges(rest.col(k), rest.col(k + 1), rest.col(pivot));
      std::swap(order[k], order[pivot]);
      for (Index j = 0; j < k; ++j) std::swap(rt(k, j), rt(pivot, j));
    }
    std::transform(rest.col(k), rest.col(k + 1), rest.col(k), [inverse = 1 / length](double x) { return inverse * x; });
    project(rest.col(k), rest.col_range(k + 1, count - k - 1), &parts[k + 1], &squares[k + 1]);
    parts[k] = length;
    std::copy(&parts[k], &parts[count], &rt(k, k));
    if (a.rows * a.cols > kCachedEntries) context.advance();
  }
  Matrix<double> basis = basis_from(rt.view().col_range(0, k), order, weights);
  order.resize(k);
  return {std::move(order), std::move(basis), noise};
}

}  // namespace sdc
#endif
