// A matrix as block rows, each an ordinary matrix by itself, so that a sweep along one reads an unbroken run of memory.
// For a lower triangle they reach only to the end of their diagonal blocks, which takes little over half the memory.
#pragma once

#include "dense/tiled_product.h"
#include "runtime/context.h"
#include "runtime/threads.h"

namespace sdc {

// An odd number of cache lines, so that the columns of a tile fall into different sets of the cache.
inline constexpr Index kBlockRowHeight = 15 * kTileStep;

// The entries that BlockRows of that order holds, at most.
inline double block_rows_entries(Index order) {
  return as_real(order) * as_real(order + std::min(order, kBlockRowHeight)) / 2;
}

enum class Stored { kLower, kAll };

template <class T>
class BlockRows {
 public:
  BlockRows() = default;
  // Uninitialised.
  BlockRows(Index rows, Index cols, Stored stored) : rows_(rows), cols_(cols), stored_(stored), starts_(count() + 1) {
    for (Index b = 0; b < count(); ++b) starts_[b + 1] = starts_[b] + (end(b) - begin(b)) * cols_in(b);
    entries_.resize(starts_.back());
  }
  explicit BlockRows(Index order) : BlockRows(order, order, Stored::kLower) {}

  Index rows() const { return rows_; }
  Index cols() const { return cols_; }
  Index bytes() const { return bytes_of(entries_); }
  Index count() const { return ceil_div(rows_, kBlockRowHeight); }
  // Block row b has these rows, and so many columns.
  static Index begin(Index b) { return b * kBlockRowHeight; }
  Index end(Index b) const { return std::min(rows_, begin(b + 1)); }
  Index cols_in(Index b) const { return stored_ == Stored::kAll ? cols_ : std::min(cols_, end(b)); }
  View<T> operator[](Index b) {
    return {entries_.data() + starts_[b], end(b) - begin(b), cols_in(b), end(b) - begin(b)};
  }
  View<const T> operator[](Index b) const { return const_cast<BlockRows&>(*this)[b]; }

  // The part of block row b that lies in rows first_row .. and columns first_col .. end_col-1, and its first row.
  template <class Entry>
  struct Piece : View<Entry> {
    Index first_row;
  };
  Piece<T> piece(Index b, Index first_row, Index first_col, Index end_col) {
    const Index top = std::clamp(first_row, begin(b), end(b));
    const Index cols = std::max<Index>(0, std::min(end_col, cols_in(b)) - first_col);
    return {(*this)[b].block(top - begin(b), first_col, end(b) - top, cols), top};
  }
  Piece<const T> piece(Index b, Index first_row, Index first_col, Index end_col) const {
    const Piece<T> found = const_cast<BlockRows&>(*this).piece(b, first_row, first_col, end_col);
    return {found, found.first_row};
  }
  // For j < cols_in(i / kBlockRowHeight).
  T& operator()(Index i, Index j) { return (*this)[i / kBlockRowHeight](i % kBlockRowHeight, j); }
  const T& operator()(Index i, Index j) const { return (*this)[i / kBlockRowHeight](i % kBlockRowHeight, j); }

 private:
  Index rows_ = 0;
  Index cols_ = 0;
  Stored stored_ = Stored::kLower;
  std::vector<Index> starts_;
  Buffer<T> entries_;
};

// All of a matrix. write(row, tile) sets the block row that starts at that row, from any thread.
template <class T, class Write>
BlockRows<T> all_block_rows(Index rows, Index cols, int threads, const Write& write) {
  BlockRows<T> a(rows, cols, Stored::kAll);
  parallel_for(threads, a.count(), [&](Index b, int) {
    write(a.begin(b), a[b]);
    checkpoint();
  });
  return a;
}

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
