#include "hodlr/kernels.h"

#include <cblas.h>

#include <numeric>

#include "dense/lapacke_call.h"
#include "runtime/threads.h"

namespace sdc::hodlr {
namespace {

constexpr Index kRowsPerTask = 512;
constexpr double kTiny = 0x1p-200;

Index rows_per_task(Index rows) { return round_up(ceil_div(rows, std::max<Index>(1, rows / kRowsPerTask)), 8); }

template <class T>
void trsm(CBLAS_SIDE side, View<const T> r, Op op, View<T> x) {
  if (x.empty()) return;
  const CBLAS_TRANSPOSE trans = op == Op::kNone ? CblasNoTrans : CblasConjTrans;
  const BlasCall gate;
  if constexpr (kIsComplex<T>) {
    const Complex one = 1;
    cblas_ztrsm(CblasColMajor, side, CblasUpper, trans, CblasNonUnit, blas_int(x.rows), blas_int(x.cols), &one, r.data,
                blas_int(r.ld), x.data, blas_int(x.ld));
  } else {
    cblas_dtrsm(CblasColMajor, side, CblasUpper, trans, CblasNonUnit, blas_int(x.rows), blas_int(x.cols), 1, r.data,
                blas_int(r.ld), x.data, blas_int(x.ld));
  }
}

template <class T>
Matrix<T> leading_triangle(const Matrix<T>& a, Index order) {
  Matrix<T> r(order, order);
  for (Index j = 0; j < order; ++j) std::copy_n(&a(0, j), j + 1, &r(0, j));
  return r;
}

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

template <class T>
void divide_left(ConstView<T> r, Op op, View<T> x) {
  trsm<T>(CblasLeft, r, op, x);
}

template <class T>
void divide_right(View<T> x, ConstView<T> r, Op op) {
  trsm<T>(CblasRight, r, op, x);
}

template <class T>
DenseCholesky<T> dense_cholesky(Matrix<T> a) {
  const int n = blas_int(a.rows());
  int info = 0;
  const BlasCall gate;
  if constexpr (kIsComplex<T>) {
    info = LAPACKE_zpotrf_work(LAPACK_COL_MAJOR, 'U', n, a.data(), blas_int(a.ld()));
  } else {
    info = LAPACKE_dpotrf_work(LAPACK_COL_MAJOR, 'U', n, a.data(), blas_int(a.ld()));
  }
  if (info > 0) fail(SDC_ERR_NO_CONVERGENCE, "a Cholesky factorisation met a pivot that is not positive");
  check_info(info, "potrf");
  DenseCholesky<T> out{leading_triangle(a, n), std::vector<Index>(n)};
  std::iota(out.pivots.begin(), out.pivots.end(), Index{0});
  return out;
}

template <class T>
DenseCholesky<T> pivoted_cholesky(Matrix<T> a, double threshold) {
  const int n = blas_int(a.rows());
  const double least_pivot = threshold * threshold;
  // pstrf takes its first pivot whatever the tolerance.
  double largest = 0;
  for (Index i = 0; i < n; ++i) largest = std::max(largest, std::real(a(i, i)));
  if (!(largest > least_pivot)) return {};
  std::vector<int> order(n);
  Buffer<double> work(Index{2} * n);
  int rank = 0;
  int info = 0;
  const BlasCall gate;
  if constexpr (kIsComplex<T>) {
    info = LAPACKE_zpstrf_work(LAPACK_COL_MAJOR, 'U', n, a.data(), n, order.data(), &rank, least_pivot, work.data());
  } else {
    info = LAPACKE_dpstrf_work(LAPACK_COL_MAJOR, 'U', n, a.data(), n, order.data(), &rank, least_pivot, work.data());
  }
  check_info(std::min(info, 0), "pstrf");  // a positive info only says that rank < n
  DenseCholesky<T> out{leading_triangle(a, rank), std::vector<Index>(rank)};
  for (Index i = 0; i < rank; ++i) out.pivots[i] = order[i] - 1;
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
  template Matrix<T> select_columns<T>(ConstView<T>, const std::vector<Index>&);    \
  template void divide_left(ConstView<T>, Op, View<T>);                             \
  template void divide_right(View<T>, ConstView<T>, Op);                            \
  template DenseCholesky<T> dense_cholesky(Matrix<T>);                              \
  template DenseCholesky<T> pivoted_cholesky(Matrix<T>, double);
// NOLINTEND(bugprone-macro-parentheses)
SDC_INSTANTIATE(double)
SDC_INSTANTIATE(Complex)

}  // namespace sdc::hodlr
