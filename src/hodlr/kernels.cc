#include "hodlr/kernels.h"

#include <cblas.h>

#include "runtime/blas_gate.h"
#include "runtime/threads.h"

namespace sdc::hodlr {
namespace {

constexpr Index kRowsPerTask = 512;
constexpr double kTiny = 0x1p-200;

Index rows_per_task(Index rows) { return round_up(ceil_div(rows, std::max<Index>(1, rows / kRowsPerTask)), 8); }

}  // namespace

template <class T>
Matrix<T> tall_product(ConstView<T> a, Op op_a, ConstView<T> b, int threads) {
  if (a.rows < 2 * kRowsPerTask || a.empty() || b.empty()) return product<T>(a, op_a, b, Op::kNone);
  if (op_a == Op::kNone) {
    Matrix<T> c(a.rows, b.cols);
    add_tall_product<T>(1, a, b, c.view(), threads);
    return c;
  }
  const Index grain = rows_per_task(a.rows);
  std::vector<Matrix<T>> parts(ceil_div(a.rows, grain));
  parallel_ranges(threads, a.rows, grain, [&](Index begin, Index end, int) {
    parts[begin / grain] =
        product<T>(a.row_range(begin, end - begin), op_a, b.row_range(begin, end - begin), Op::kNone);
  });
  for (Index i = 1; i < std::ssize(parts); ++i) add_scaled<T>(1, parts[i], Op::kNone, parts[0].view());
  return std::move(parts[0]);
}

template <class T>
void add_tall_product(double alpha, ConstView<T> a, ConstView<T> b, View<T> c, int threads) {
  if (a.empty() || b.empty()) return;
  parallel_ranges(threads, a.rows, rows_per_task(a.rows), [&](Index begin, Index end, int) {
    gemm<T>(alpha, a.row_range(begin, end - begin), Op::kNone, b, Op::kNone, 1, c.row_range(begin, end - begin));
  });
}

template <class T>
double column_norm(ConstView<T> a, Index column) {
  if (a.rows == 0) return 0;
  const auto* parts = reinterpret_cast<const double*>(a.col(column));
  const BlasCall gate;
  return std::sqrt(cblas_ddot(blas_int(a.rows * kParts<T>), parts, 1, parts, 1));
}

template <class T>
void add_scaled(double alpha, ConstView<T> from, Op op, View<T> to) {
  for (Index j = 0; j < to.cols; ++j) {
    if (op == Op::kNone) {
      for (Index i = 0; i < to.rows; ++i) to(i, j) += alpha * from(i, j);
    } else {
      for (Index i = 0; i < to.rows; ++i) to(i, j) += alpha * conjugate(from(j, i));
    }
  }
}

template <class T>
void scale(View<T> a, double factor) {
  for (Index j = 0; j < a.cols; ++j) {
    for (Index i = 0; i < a.rows; ++i) a(i, j) *= factor;
  }
}

template <class T>
void flush_tiny(View<T> a) {
  if (a.empty()) return;
  for (Index j = 0; j < a.cols; ++j) {
    auto* parts = reinterpret_cast<double*>(a.col(j));
    for (Index i = 0; i < a.rows * kParts<T>; ++i) parts[i] = std::abs(parts[i]) < kTiny ? 0 : parts[i];
  }
}

template <class T>
Matrix<T> select_rows(ConstView<T> a, const std::vector<Index>& rows) {
  auto out = Matrix<T>::uninitialized(std::ssize(rows), a.cols);
  for (Index j = 0; j < a.cols; ++j) {
    for (Index i = 0; i < out.rows(); ++i) out(i, j) = a(rows[i], j);
  }
  return out;
}

template <class T>
Matrix<T> select_columns(ConstView<T> a, const std::vector<Index>& columns) {
  auto out = Matrix<T>::uninitialized(a.rows, std::ssize(columns));
  for (Index j = 0; j < out.cols(); ++j) copy<T>(a.col_range(columns[j], 1), out.view().col_range(j, 1));
  return out;
}

// NOLINTBEGIN(bugprone-macro-parentheses): T is a type
#define SDC_INSTANTIATE(T)                                                          \
  template Matrix<T> tall_product<T>(ConstView<T>, Op, ConstView<T>, int);          \
  template void add_tall_product(double, ConstView<T>, ConstView<T>, View<T>, int); \
  template double column_norm<T>(ConstView<T>, Index);                              \
  template void add_scaled(double, ConstView<T>, Op, View<T>);                      \
  template void scale(View<T>, double);                                             \
  template void flush_tiny(View<T>);                                                \
  template Matrix<T> select_rows<T>(ConstView<T>, const std::vector<Index>&);       \
  template Matrix<T> select_columns<T>(ConstView<T>, const std::vector<Index>&);
// NOLINTEND(bugprone-macro-parentheses)
SDC_INSTANTIATE(double)
SDC_INSTANTIATE(Complex)
#undef SDC_INSTANTIATE

}  // namespace sdc::hodlr
