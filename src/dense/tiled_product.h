// Matrix products in tiles of registers, on one thread. Unlike BLAS, they let one packed left operand serve many small
// products, and read the right one where it lies: a reduction to a band is made of little else. They also pass no gate.
#pragma once

#include "dense/blas.h"

namespace sdc {

// Every SIMD target's tile divides this, in rows and in columns.
inline constexpr Index kTileStep = 24;

enum class Into { kOverwrite, kAdd };

// A left operand, as strips of one tile's height. A complex column a is kept as the two real ones, a and i a, so that
// one real kernel serves both scalars.
template <class T>
struct PackedView {
  double* data = nullptr;
  Index rows = 0;
  Index cols = 0;
  // The columns that a strip has room for, and the first that is in use.
  Index room = 0;
  Index first_col = 0;

  // `i` is a multiple of kTileStep.
  PackedView block(Index i, Index j, Index nrows, Index ncols) const {
    return {data + i * room * kParts<T> * kParts<T>, nrows, ncols, room, first_col + j};
  }
  PackedView row_range(Index first, Index count) const { return block(first, 0, count, cols); }
  PackedView col_range(Index first, Index count) const { return block(0, first, rows, count); }
};

// Memory for one.
template <class T>
class PackedSpace {
 public:
  // It moves with its views, but a copy would not.
  PackedSpace() = default;
  PackedSpace(PackedSpace&&) noexcept = default;

  // What an earlier view held is lost.
  PackedView<T> view(Index rows, Index cols) {
    constexpr Index kLineDoubles = 8;
    const Index needed = round_up(rows, kTileStep) * cols * kParts<T> * kParts<T> + kLineDoubles;
    if (std::ssize(doubles_) < needed) doubles_ = Buffer<double>(needed);
    void* start = doubles_.data();
    std::size_t space = bytes_of(doubles_);
    return {static_cast<double*>(std::align(kLineDoubles * sizeof(double), 0, start, space)), rows, cols, cols};
  }

 private:
  Buffer<double> doubles_;
};

// to = scale op(a).
template <class T>
void pack(double scale, ConstView<T> a, Op op, PackedView<T> to);

// c = a op(b), or c += a op(b). `ahead` is fetched into the cache meanwhile.
template <class T>
void multiply_packed(PackedView<T> a, ConstView<T> b, Op op_b, Into into, View<T> c, ConstView<T> ahead = {});

// The same for scale op(a), of any size, which it packs a block at a time.
template <class T>
void tiled_gemm(double scale, ConstView<T> a, Op op_a, ConstView<T> b, Op op_b, Into into, View<T> c,
                PackedSpace<T>& space);

}  // namespace sdc
