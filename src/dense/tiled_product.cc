// A tile of c is up to three SIMD vectors high. Each step of its sum loads one column of a strip of a, and broadcasts
// one number of b for each of the tile's columns, so b may have any strides.
#include "dense/tiled_product.h"

#include <utility>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "dense/tiled_product.cc"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace sdc::HWY_NAMESPACE {
namespace {

namespace hn = hwy::HWY_NAMESPACE;
using Tag = hn::CappedTag<double, 8>;
constexpr Index kLanes = hn::MaxLanes(Tag());
// With one lane a strip must still hold whole complex numbers.
constexpr Index kStripVectors = kLanes > 1 ? 3 : 2;
constexpr Index kStrip = kStripVectors * kLanes;
constexpr Index kLineDoubles = 8;
constexpr bool kHas32Registers = kLanes == 8 || HWY_ARCH_ARM_A64;

// As many as leave registers for the operands.
constexpr Index tile_columns(Index vectors) { return kHas32Registers || vectors == 1 ? 8 : 12 / vectors; }

// The steps of a sum between two turns of the Prefetcher.
constexpr Index kStepsInTurn = 16;

// Asks for the lines of a matrix, a few at each turn, so that the memory is never idle and never flooded.
class Prefetcher {
 public:
  Prefetcher(View<const double> lines, Index turns)
      : lines_(lines), each_(lines.empty() ? 0 : ceil_div(ceil_div(lines.rows, kLineDoubles) * lines.cols, turns)) {}

  HWY_INLINE void take_turn() {
    if (lines_.cols <= 0) return;
    const Index end = std::min(lines_.rows, row_ + each_ * kLineDoubles);
    for (; row_ < end; row_ += kLineDoubles) __builtin_prefetch(lines_.data + row_, 0, 2);
    if (row_ < lines_.rows) return;
    row_ = 0;
    if (--lines_.cols > 0) lines_.data += lines_.ld;
  }

 private:
  // The columns that are left.
  View<const double> lines_;
  Index each_;
  Index row_ = 0;
};

// In doubles. Entry (k, j) of op(b) starts at b + k step + j stride.
struct Operands {
  const double* a;
  Index strip_stride;
  const double* b;
  Index step, stride, depth;
  View<double> c;
  Into into;
};

// kSign is that of the imaginary parts of b, and 0 if it has none.
template <Index kVectors, int kSign>
HWY_NOINLINE void multiply_tile(const Operands& of, Index row, Index col, Prefetcher& prefetcher) {
  constexpr Index kCols = tile_columns(kVectors);
  const Index rows = std::min(kVectors * kLanes, of.c.rows - row);
  const Index cols = std::min(kCols, of.c.cols - col);
  const Index ldc = of.c.ld;
  double* const c = &of.c(row, col);
  hn::Vec<Tag> sums[kCols][kVectors];
  Index offsets[kCols];
#pragma GCC unroll 8
  for (Index j = 0; j < kCols; ++j) {
    // Columns past the edge repeat the last, and are dropped.
    offsets[j] = std::min(j, cols - 1) * of.stride;
#pragma GCC unroll 3
    for (Index v = 0; v < kVectors; ++v) sums[j][v] = hn::Zero(Tag());
  }
  const double* a = of.a + row / kStrip * of.strip_stride;
  const double* b = of.b + col * of.stride;
  const Index step = of.step;
  for (Index left = of.depth; left > 0; left -= kStepsInTurn) {
    prefetcher.take_turn();
    for (Index k = std::min(left, kStepsInTurn); k > 0; --k, b += step) {
#pragma GCC unroll 2
      for (Index part = 0; part < (kSign == 0 ? 1 : 2); ++part, a += kStrip) {
        hn::Vec<Tag> column[kVectors];
#pragma GCC unroll 3
        for (Index v = 0; v < kVectors; ++v) column[v] = hn::Load(Tag(), a + v * kLanes);
#pragma GCC unroll 8
        for (Index j = 0; j < kCols; ++j) {
          const auto entry = hn::Set(Tag(), b[offsets[j] + part]);
#pragma GCC unroll 3
          for (Index v = 0; v < kVectors; ++v) {
            sums[j][v] = kSign * part < 0 ? hn::NegMulAdd(column[v], entry, sums[j][v])
                                          : hn::MulAdd(column[v], entry, sums[j][v]);
          }
        }
      }
    }
  }
  const bool adds = of.into == Into::kAdd;
  if (HWY_LIKELY(rows == kVectors * kLanes && cols == kCols)) {
#pragma GCC unroll 8
    for (Index j = 0; j < kCols; ++j) {
#pragma GCC unroll 3
      for (Index v = 0; v < kVectors; ++v) {
        double* to = c + j * ldc + v * kLanes;
        hn::StoreU(adds ? hn::LoadU(Tag(), to) + sums[j][v] : sums[j][v], Tag(), to);
      }
    }
    return;
  }
  alignas(64) double edge[kCols][kVectors * kLanes];
#pragma GCC unroll 8
  for (Index j = 0; j < kCols; ++j) {
#pragma GCC unroll 3
    for (Index v = 0; v < kVectors; ++v) hn::Store(sums[j][v], Tag(), edge[j] + v * kLanes);
  }
  for (Index j = 0; j < cols; ++j) {
    for (Index i = 0; i < rows; ++i) c[i + j * ldc] = adds ? c[i + j * ldc] + edge[j][i] : edge[j][i];
  }
}

// The columns of b that one tile needs stay in the first-level cache while the strips pass.
template <Index kVectors, int kSign>
void multiply_strips(const Operands& of, Index begin, Index end, View<const double> ahead) {
  constexpr Index kCols = tile_columns(kVectors);
  if (ahead.rows == ahead.ld) ahead = {ahead.data, ahead.rows * ahead.cols, std::min<Index>(ahead.cols, 1), ahead.ld};
  Prefetcher prefetcher(ahead,
                        ceil_div(of.c.cols, kCols) * ceil_div(end - begin, kStrip) * ceil_div(of.depth, kStepsInTurn));
  for (Index col = 0; col < of.c.cols; col += kCols) {
    for (Index row = begin; row < end; row += kStrip) multiply_tile<kVectors, kSign>(of, row, col, prefetcher);
  }
}

template <int kSign>
void multiply_all(const Operands& of, View<const double> ahead) {
  const Index last_vectors = ceil_div(of.c.rows, kLanes) % kStripVectors;
  const Index full = last_vectors == 0 ? of.c.rows : of.c.rows / kStrip * kStrip;
  if (full > 0) multiply_strips<kStripVectors, kSign>(of, 0, full, std::exchange(ahead, {}));
  if (last_vectors == 1) multiply_strips<1, kSign>(of, full, of.c.rows, ahead);
  if (last_vectors == 2) multiply_strips<2, kSign>(of, full, of.c.rows, ahead);
}

template <class T>
void multiply_as(PackedView<T> a, View<const T> b, Op op, Into into, View<T> c, View<const T> ahead) {
  const View<const double> parts = as_doubles(b);
  const Operands of{a.data + a.first_col * kParts<T> * kStrip,
                    a.room * kParts<T> * kStrip,
                    parts.data,
                    op == Op::kNone ? kParts<T> : parts.ld,
                    op == Op::kNone ? parts.ld : kParts<T>,
                    a.cols,
                    as_doubles(c),
                    into};
  if constexpr (kIsComplex<T>) {
    op == Op::kAdjoint ? multiply_all<-1>(of, as_doubles(ahead)) : multiply_all<1>(of, as_doubles(ahead));
  } else {
    multiply_all<0>(of, ahead);
  }
}

// Entry i of the strip's column k is from[i step + k stride]. The rows below `rows` become zero.
template <class T>
HWY_INLINE void pack_strip(double scale, double sign, const T* HWY_RESTRICT from, Index step, Index stride, Index rows,
                           Index cols, double* HWY_RESTRICT to) {
  for (Index k = 0; k < cols; ++k, from += stride, to += kParts<T> * kStrip) {
    if (rows * kParts<T> < kStrip) {
      for (Index i = 0; i < kParts<T> * kStrip; i += kLanes) hn::Store(hn::Zero(Tag()), Tag(), to + i);
    }
    for (Index i = 0; i < rows; ++i) {
      if constexpr (kIsComplex<T>) {
        const double re = scale * from[i * step].real();
        const double im = sign * scale * from[i * step].imag();
        to[2 * i] = to[kStrip + 2 * i + 1] = re;
        to[2 * i + 1] = im;
        to[kStrip + 2 * i] = -im;
      } else {
        to[i] = scale * from[i * step];
      }
    }
  }
}

template <class T>
void pack_as(double scale, View<const T> a, Op op, PackedView<T> to) {
  constexpr Index kRows = kStrip / kParts<T>;
  const double sign = op == Op::kAdjoint ? -1 : 1;
  double* strip = to.data + to.first_col * kParts<T> * kStrip;
  for (Index row = 0; row < to.rows; row += kRows, strip += to.room * kParts<T> * kStrip) {
    const Index rows = std::min(kRows, to.rows - row);
    if (op != Op::kNone) {
      pack_strip(scale, sign, a.col(row), a.ld, 1, rows, to.cols, strip);
    } else if (rows == kRows) {
      // With a constant height the copy is unrolled.
      pack_strip(scale, sign, a.data + row, 1, a.ld, kRows, to.cols, strip);
    } else {
      pack_strip(scale, sign, a.data + row, 1, a.ld, rows, to.cols, strip);
    }
  }
}

}  // namespace

void pack_real(double scale, View<const double> a, Op op, PackedView<double> to) { pack_as(scale, a, op, to); }
void pack_complex(double scale, View<const Complex> a, Op op, PackedView<Complex> to) { pack_as(scale, a, op, to); }
void multiply_real(PackedView<double> a, View<const double> b, Op op, Into into, View<double> c,
                   View<const double> ahead) {
  multiply_as(a, b, op, into, c, ahead);
}
void multiply_complex(PackedView<Complex> a, View<const Complex> b, Op op, Into into, View<Complex> c,
                      View<const Complex> ahead) {
  multiply_as(a, b, op, into, c, ahead);
}

}  // namespace sdc::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace sdc {

HWY_EXPORT(pack_real);
HWY_EXPORT(pack_complex);
HWY_EXPORT(multiply_real);
HWY_EXPORT(multiply_complex);

template <class T>
void pack(double scale, ConstView<T> a, Op op, PackedView<T> to) {
  if (a.empty()) return;
  if constexpr (kIsComplex<T>) {
    HWY_DYNAMIC_DISPATCH(pack_complex)(scale, a, op, to);
  } else {
    HWY_DYNAMIC_DISPATCH(pack_real)(scale, a, op, to);
  }
}

template <class T>
void multiply_packed(PackedView<T> a, ConstView<T> b, Op op_b, Into into, View<T> c, ConstView<T> ahead) {
  if (c.empty() || a.cols == 0) return into == Into::kAdd ? void() : fill(c, 0);
  if constexpr (kIsComplex<T>) {
    HWY_DYNAMIC_DISPATCH(multiply_complex)(a, b, op_b, into, c, ahead);
  } else {
    HWY_DYNAMIC_DISPATCH(multiply_real)(a, b, op_b, into, c, ahead);
  }
}

template <class T>
void tiled_gemm(double scale, ConstView<T> a, Op op_a, ConstView<T> b, Op op_b, Into into, View<T> c,
                PackedSpace<T>& space) {
  // A packed block stays in a second-level cache of 512 kB, and a tile's columns of b in the first.
  constexpr Index kBlockEntries = 360 * 120 / (kParts<T> * kParts<T>);
  constexpr Index kLongestSide = 360 / kParts<T> / kTileStep * kTileStep;
  const Index inner = op_a == Op::kNone ? a.cols : a.rows;
  if (c.empty() || inner == 0) return into == Into::kAdd ? void() : fill(c, 0);
  const Index depth = ceil_div(inner, ceil_div(inner, kLongestSide));
  const Index height = std::min(kLongestSide, kBlockEntries / depth / kTileStep * kTileStep);
  const auto block_of = [](View<const T> x, Op op, Index i, Index j, Index rows, Index cols) {
    return op == Op::kNone ? x.block(i, j, rows, cols) : x.block(j, i, cols, rows);
  };
  for (Index k = 0; k < inner; k += depth) {
    for (Index i = 0; i < c.rows; i += height) {
      const PackedView<T> packed = space.view(std::min(height, c.rows - i), std::min(depth, inner - k));
      pack<T>(scale, block_of(a, op_a, i, k, packed.rows, packed.cols), op_a, packed);
      // The columns that follow, of whichever of b and c is the higher, are fetched ahead.
      constexpr Index kColumns = 2 * kTileStep;
      const View<const T> all_b = block_of(b, op_b, k, 0, packed.cols, c.cols);
      const View<T> all_c = c.row_range(i, packed.rows);
      const View<const T> streamed = op_b == Op::kNone && all_b.rows > all_c.rows ? all_b : View<const T>(all_c);
      for (Index j = 0; j < c.cols; j += kColumns) {
        const Index cols = std::min(kColumns, c.cols - j);
        multiply_packed<T>(packed, block_of(all_b, op_b, 0, j, packed.cols, cols), op_b, k > 0 ? Into::kAdd : into,
                           all_c.col_range(j, cols),
                           streamed.col_range(j + cols, std::min(kColumns, c.cols - j - cols)));
      }
    }
  }
}

template void pack<double>(double, View<const double>, Op, PackedView<double>);
template void pack<Complex>(double, View<const Complex>, Op, PackedView<Complex>);
template void multiply_packed<double>(PackedView<double>, View<const double>, Op, Into, View<double>,
                                      View<const double>);
template void multiply_packed<Complex>(PackedView<Complex>, View<const Complex>, Op, Into, View<Complex>,
                                       View<const Complex>);
template void tiled_gemm<double>(double, View<const double>, Op, View<const double>, Op, Into, View<double>,
                                 PackedSpace<double>&);
template void tiled_gemm<Complex>(double, View<const Complex>, Op, View<const Complex>, Op, Into, View<Complex>,
                                  PackedSpace<Complex>&);

}  // namespace sdc
#endif
