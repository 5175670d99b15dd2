#include "dense/blocked_cholesky.h"

#include "dense/tiled_product.h"
#include "dense/triangular.h"
#include "runtime/context.h"
#include "runtime/threads.h"

namespace sdc {

template <class T>
Index factor_leading_columns(View<T> a, Index columns) {
  for (Index j = 0; j < columns; ++j) {
    if (!(std::real(a(j, j)) > 0)) return j;
    const double root = std::sqrt(std::real(a(j, j)));
    a(j, j) = root;
    for (Index i = j + 1; i < a.rows; ++i) a(i, j) /= root;
    for (Index c = j + 1; c < columns; ++c) {
      const T multiplier = conjugate(a(c, j));
      if (multiplier == T{}) continue;
      for (Index i = c; i < a.rows; ++i) a(i, c) -= times(a(i, j), multiplier);
    }
  }
  return columns;
}

template <class T>
Index factor_cholesky(View<T> a, int threads) {
  constexpr Index kColumns = 4 * kTileStep;
  constexpr Index kRowsPerTask = 15 * kTileStep;
  std::vector<PackedSpace<T>> spaces(threads);
  for (Index first = 0; first < a.rows; first += kColumns) {
    const Index cols = std::min(kColumns, a.rows - first);
    const View<T> diagonal = a.block(first, first, cols, cols);
    if (const Index done = factor_leading_columns(diagonal, cols); done < cols) return first + done;
    const Index rest = a.rows - first - cols;
    if (rest == 0) break;
    const Matrix<T> upper = adjoint<T>(diagonal);
    const View<T> below = a.block(first + cols, first, rest, cols);
    parallel_ranges(threads, rest, kRowsPerTask, [&](Index begin, Index end, int) {
      divide_right<T>(below.row_range(begin, end - begin), upper, Op::kNone);
    });
    // By rows, the longest first. All read the panel's adjoint, whose columns are short.
    const Matrix<T> beside = adjoint<T>(below);
    parallel_ranges(threads, rest, kRowsPerTask, [&](Index from_end, Index to_end, int worker) {
      const Index row = rest - to_end;
      const Index rows = to_end - from_end;
      tiled_gemm<T>(-1, below.row_range(row, rows), Op::kNone, beside.view().col_range(0, row + rows), Op::kNone,
                    Into::kAdd, a.block(first + cols + row, first + cols, rows, row + rows), spaces[worker]);
    });
    checkpoint(as_real(cols));
  }
  return a.rows;
}

template Index factor_leading_columns(View<double>, Index);
template Index factor_leading_columns(View<Complex>, Index);
template Index factor_cholesky(View<double>, int);
template Index factor_cholesky(View<Complex>, int);

}  // namespace sdc
