#include "dense/block_rows.h"

#include "dense/hermitian_part.h"
#include "runtime/context.h"
#include "runtime/threads.h"

namespace sdc {

template <class T>
BlockRows<T> block_rows_from(Index order, int threads, FunctionRef<Index, Index, View<T>> write) {
  constexpr Index kTileColumns = kBlockRowHeight / 3;
  BlockRows<T> a(order);
  // The longest first. Each thread then faults in pages of its own.
  parallel_for(threads, a.count(), [&](Index k, int) {
    const Index b = a.count() - 1 - k;
    for (Index col = 0; col < a.end(b); col += kTileColumns) {
      const View<T> tile = a.piece(b, col, col, col + kTileColumns);
      write(a.end(b) - tile.rows, col, tile);
      checkpoint();
    }
    mirror_lower_triangle(a[b].col_range(a.begin(b), a[b].rows));
  });
  return a;
}

template <class T>
void read_hermitian(const BlockRows<T>& a, Index row, Index col, View<T> block) {
  for (Index b = row / kBlockRowHeight; b < a.count() && a.begin(b) < row + block.rows; ++b) {
    const auto stored = a.piece(b, row, col, col + block.cols);
    const Index rows = std::min(stored.rows, row + block.rows - stored.first_row);
    copy<T>(stored.row_range(0, rows), block.block(stored.first_row - row, 0, rows, stored.cols));
    for (Index c = std::max(b + 1, col / kBlockRowHeight); c < a.count() && a.begin(c) < col + block.cols; ++c) {
      const auto mirrored = a.piece(c, col, stored.first_row, stored.first_row + rows);
      const Index cols = std::min(mirrored.rows, col + block.cols - mirrored.first_row);
      copy_adjoint<T>(mirrored.row_range(0, cols),
                      block.block(stored.first_row - row, mirrored.first_row - col, rows, cols));
    }
  }
}

// As y^H = x^H A, so that only x is packed.
template <class T>
void multiply_hermitian(const BlockRows<T>& a, ConstView<T> x, View<T> y) {
  constexpr Index kTileColumns = 2 * kTileStep;
  PackedSpace<T> space;
  const PackedView<T> packed = space.view(x.cols, x.rows);
  pack<T>(1, x, Op::kAdjoint, packed);
  Matrix<T> sums(round_up(x.cols, 8 / kParts<T>), x.rows);
  const PackedView<T> padded = packed.row_range(0, sums.rows());
  for (Index b = 0; b < a.count(); ++b) {
    for (Index col = 0; col < a.end(b); col += kTileColumns) {
      const View<const T> tile = a.piece(b, 0, col, col + kTileColumns);
      multiply_packed<T>(padded.col_range(a.begin(b), tile.rows), tile, Op::kNone, Into::kAdd,
                         sums.view().col_range(col, tile.cols),
                         a.piece(b, 0, col + kTileColumns, col + 2 * kTileColumns));
      const View<const T> below = tile.col_range(0, std::clamp<Index>(a.begin(b) - col, 0, tile.cols));
      multiply_packed<T>(padded.col_range(col, below.cols), below, Op::kAdjoint, Into::kAdd,
                         sums.view().col_range(a.begin(b), tile.rows));
    }
    checkpoint();
  }
  copy_adjoint<T>(sums.view().row_range(0, x.cols), y);
}

template BlockRows<double> block_rows_from(Index, int, FunctionRef<Index, Index, View<double>>);
template BlockRows<Complex> block_rows_from(Index, int, FunctionRef<Index, Index, View<Complex>>);
template void read_hermitian(const BlockRows<double>&, Index, Index, View<double>);
template void read_hermitian(const BlockRows<Complex>&, Index, Index, View<Complex>);
template void multiply_hermitian(const BlockRows<double>&, View<const double>, View<double>);
template void multiply_hermitian(const BlockRows<Complex>&, View<const Complex>, View<Complex>);

}  // namespace sdc
