// The lower triangle of a square matrix, in little over half the memory. Each block row reaches to the end of its
// diagonal block and is an ordinary matrix by itself, so a sweep along it reads one unbroken run of memory.
#pragma once

#include "dense/tiled_product.h"
#include "runtime/function_ref.h"

namespace sdc {

// An odd number of cache lines, so that the columns of a tile fall into different sets of the cache.
inline constexpr Index kBlockRowHeight = 15 * kTileStep;

// The entries that BlockRows of that order holds, at most.
inline double block_rows_entries(Index order) {
  return as_real(order) * as_real(order + std::min(order, kBlockRowHeight)) / 2;
}

template <class T>
class BlockRows {
 public:
  BlockRows() = default;
  // Uninitialised.
  explicit BlockRows(Index order)
      : order_(order), entries_(order > 0 ? start(count() - 1) + (order - begin(count() - 1)) * order : 0) {}

  Index order() const { return order_; }
  Index bytes() const { return bytes_of(entries_); }
  Index count() const { return ceil_div(order_, kBlockRowHeight); }
  // Block row b has these rows, and the columns before the end.
  static Index begin(Index b) { return b * kBlockRowHeight; }
  Index end(Index b) const { return std::min(order_, begin(b + 1)); }
  View<T> operator[](Index b) { return {entries_.data() + start(b), end(b) - begin(b), end(b), end(b) - begin(b)}; }
  View<const T> operator[](Index b) const { return const_cast<BlockRows&>(*this)[b]; }

  // The part of block row b that lies in rows first_row .. and columns first_col .. end_col-1, and its first row.
  template <class Entry>
  struct Piece : View<Entry> {
    Index first_row;
  };
  Piece<T> piece(Index b, Index first_row, Index first_col, Index end_col) {
    const Index top = std::clamp(first_row, begin(b), end(b));
    const Index cols = std::max<Index>(0, std::min(end_col, end(b)) - first_col);
    return {(*this)[b].block(top - begin(b), first_col, end(b) - top, cols), top};
  }
  Piece<const T> piece(Index b, Index first_row, Index first_col, Index end_col) const {
    const Piece<T> found = const_cast<BlockRows&>(*this).piece(b, first_row, first_col, end_col);
    return {found, found.first_row};
  }
  // For j < end(i / kBlockRowHeight).
  T& operator()(Index i, Index j) { return (*this)[i / kBlockRowHeight](i % kBlockRowHeight, j); }
  const T& operator()(Index i, Index j) const { return (*this)[i / kBlockRowHeight](i % kBlockRowHeight, j); }

 private:
  static Index start(Index b) { return b * (b + 1) / 2 * kBlockRowHeight * kBlockRowHeight; }

  Index order_ = 0;
  Buffer<T> entries_;
};

// A Hermitian matrix, with both triangles of its diagonal blocks. write(row, col, tile) sets tiles that start on or
// below the diagonal, from any thread; what they hold above it is ignored.
template <class T>
BlockRows<T> block_rows_from(Index order, int threads, FunctionRef<Index, Index, View<T>> write);
template <class T>
BlockRows<T> block_rows_of(ConstView<T> lower, int threads) {
  return block_rows_from<T>(lower.rows, threads, [&](Index row, Index col, View<T> tile) {
    copy(lower.block(row, col, tile.rows, tile.cols), tile);
  });
}

// For such a matrix: block = A(row .., col ..), and y = A x.
template <class T>
void read_hermitian(const BlockRows<T>& a, Index row, Index col, View<T> block);
template <class T>
void multiply_hermitian(const BlockRows<T>& a, ConstView<T> x, View<T> y);

}  // namespace sdc
