// Column-major views and owning matrices.
#pragma once

#include <algorithm>
#include <new>

#include "runtime/types.h"

namespace sdc {

template <class T>
struct View {
  T* data = nullptr;
  Index rows = 0;
  Index cols = 0;
  Index ld = 1;

  T& operator()(Index i, Index j) const { return data[i + j * ld]; }
  T* col(Index j) const { return data + j * ld; }
  bool empty() const { return rows == 0 || cols == 0; }
  View block(Index i, Index j, Index nrows, Index ncols) const {
    return {nrows > 0 && ncols > 0 ? data + i + j * ld : data, nrows, ncols, ld};
  }
  View row_range(Index first, Index count) const { return block(first, 0, count, cols); }
  View col_range(Index first, Index count) const { return block(0, first, rows, count); }
  operator View<const T>() const { return {data, rows, cols, ld}; }
};

// A read-only view that takes no part in deducing T, so a Matrix or a mutable View converts to it.
template <class T>
using ConstView = std::type_identity_t<View<const T>>;

template <class T>
void copy(ConstView<T> from, View<T> to) {
  if (from.empty()) return;
  for (Index j = 0; j < from.cols; ++j) std::copy_n(from.col(j), from.rows, to.col(j));
}

// to = from^H, a few columns of `from` at a time, so that both are walked by whole cache lines.
template <class T>
void copy_adjoint(ConstView<T> from, View<T> to) {
  constexpr Index kTogether = 8;
  for (Index first = 0; first < from.cols; first += kTogether) {
    const Index end = std::min(from.cols, first + kTogether);
    for (Index i = 0; i < from.rows; ++i) {
      for (Index j = first; j < end; ++j) to(j, i) = conjugate(from(i, j));
    }
  }
}

template <class T>
void conjugate_entries(View<T> a) {
  for (Index j = 0; kIsComplex<T> && j < a.cols; ++j) {
    for (Index i = 0; i < a.rows; ++i) a(i, j) = conjugate(a(i, j));
  }
}

// With two rows for each complex one.
template <class T>
auto as_doubles(View<T> a) {
  using Real = std::conditional_t<std::is_const_v<T>, const double, double>;
  return View<Real>{reinterpret_cast<Real*>(a.data), a.rows * kParts<T>, a.cols, a.ld * kParts<T>};
}

template <class T>
void fill(View<T> a, std::type_identity_t<T> value) {
  if (a.empty()) return;
  for (Index j = 0; j < a.cols; ++j) std::fill_n(a.col(j), a.rows, value);
}

template <class T>
class Matrix {
 public:
  Matrix() = default;
  // All zero.
  Matrix(Index rows, Index cols) : Matrix(uninitialized(rows, cols)) { std::fill(data_.begin(), data_.end(), T{}); }
  explicit Matrix(View<const T> from, Pool* pool = nullptr) : Matrix(uninitialized(from.rows, from.cols, pool)) {
    copy(from, view());
  }

  static Matrix uninitialized(Index rows, Index cols, Pool* pool = nullptr) {
    Index count = 0;
    if (__builtin_mul_overflow(rows, cols, &count)) throw std::bad_alloc();
    Matrix a;
    a.data_ = Buffer<T>(count, pool);
    a.rows_ = rows;
    a.cols_ = cols;
    return a;
  }
  static Matrix identity(Index n) {
    Matrix a(n, n);
    for (Index i = 0; i < n; ++i) a(i, i) = 1;
    return a;
  }

  Index rows() const { return rows_; }
  Index cols() const { return cols_; }
  Index ld() const { return std::max<Index>(rows_, 1); }
  Index bytes() const { return bytes_of(data_); }
  bool empty() const { return data_.empty(); }
  T* data() { return data_.data(); }
  const T* data() const { return data_.data(); }
  T& operator()(Index i, Index j) { return data_[i + j * rows_]; }
  const T& operator()(Index i, Index j) const { return data_[i + j * rows_]; }
  View<T> view() { return {data(), rows_, cols_, ld()}; }
  View<const T> view() const { return {data(), rows_, cols_, ld()}; }
  operator View<const T>() const { return view(); }

 private:
  Buffer<T> data_;
  Index rows_ = 0;
  Index cols_ = 0;
};

template <class T>
Matrix<T> adjoint(ConstView<T> a) {
  auto out = Matrix<T>::uninitialized(a.cols, a.rows);
  copy_adjoint<T>(a, out.view());
  return out;
}

// A copy with entries of type T, which is at least as wide as S.
template <class T, class S>
Matrix<T> widened(const Matrix<S>& a) {
  auto out = Matrix<T>::uninitialized(a.rows(), a.cols());
  std::copy_n(a.data(), a.rows() * a.cols(), out.data());
  return out;
}

// Unscaled: for entries whose squares neither overflow nor matter when they underflow.
template <class T>
double frobenius_norm(ConstView<T> a) {
  double sum = 0;
  for (Index j = 0; j < a.cols; ++j) {
    for (Index i = 0; i < a.rows; ++i) sum += abs2(a(i, j));
  }
  return std::sqrt(sum);
}

// The largest |re| or |im|.
template <class T>
double largest_entry(ConstView<T> a) {
  double largest = 0;
  for (Index j = 0; j < a.cols; ++j) {
    for (Index i = 0; i < a.rows; ++i) largest = std::max(largest, largest_part(a(i, j)));
  }
  return largest;
}

// a *= 2^exponent.
template <class T>
void scale_by_power_of_two(View<T> a, int exponent) {
  const PowerOfTwo scale(exponent);
  for (Index j = 0; j < a.cols; ++j) {
    for (Index i = 0; i < a.rows; ++i) a(i, j) = scale(a(i, j));
  }
}

// Runs a real linear map, given as map(x, y), on complex vectors. x may be y.
template <class RealMap>
void apply_to_parts(View<const Complex> x, View<Complex> y, const RealMap& map) {
  auto in = Matrix<double>::uninitialized(x.rows, 2 * x.cols);
  auto out = Matrix<double>::uninitialized(y.rows, 2 * y.cols);
  for (Index j = 0; j < x.cols; ++j) {
    for (Index i = 0; i < x.rows; ++i) {
      in(i, 2 * j) = x(i, j).real();
      in(i, 2 * j + 1) = x(i, j).imag();
    }
  }
  map(View<const double>(in), out.view());
  for (Index j = 0; j < y.cols; ++j) {
    for (Index i = 0; i < y.rows; ++i) y(i, j) = {out(i, 2 * j), out(i, 2 * j + 1)};
  }
}

}  // namespace sdc
