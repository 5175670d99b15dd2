#include "dense/reflectors.h"

#include "runtime/context.h"
#include "runtime/threads.h"

namespace sdc {
namespace {

// Each slab of x packs all the vectors again, which takes as long as applying them to some twenty columns.
constexpr Index kWidestSlab = 1536;
constexpr Index kNarrowestSlab = 64;

// c = scale op(a) b, or c += that. So few columns do not repay packing a.
template <class T>
void multiply_piece(double scale, View<const T> a, Op op, View<const T> b, Into into, View<T> c,
                    PackedSpace<T>& space) {
  constexpr Index kMostByVectors = 3;
  if (c.cols > kMostByVectors || a.empty()) return tiled_gemm<T>(scale, a, op, b, Op::kNone, into, c, space);
  Buffer<T> column(c.rows);
  for (Index j = 0; j < c.cols; ++j) {
    gemv<T>(a, op, b.col(j), column.data());
    for (Index i = 0; i < c.rows; ++i) c(i, j) = scale * column[i] + (into == Into::kAdd ? c(i, j) : T{});
  }
}

}  // namespace

template <class T>
Reflectors<T>::Reflectors(BlockRows<T> vectors, Buffer<T> tau, int threads, std::optional<Index> width)
    : vectors_(std::move(vectors)),
      tau_(std::move(tau)),
      width_(width.value_or(order() - std::ssize(tau_))),
      triangles_(reflector_block(order()), std::ssize(tau_)) {
  // Threads take whole blocks if there are enough for all, and otherwise share the rows of each.
  const int outer = std::ssize(tau_) >= 2 * threads * triangles_.rows() ? threads : 1;
  parallel_ranges(outer, std::ssize(tau_), triangles_.rows(), [&](Index first, Index end, int) {
    for (Index c = first; c < end; ++c) {
      for (Index i = first; i < c + width_; ++i) {
        if (c < vectors_.cols_in(i / kBlockRowHeight)) vectors_(i, c) = 0;
      }
      vectors_(c + width_, c) = 1;
    }
    form_triangle(first, threads / outer);
    checkpoint();
  });
}

// T(0 .. j-1, j) = -tau_j T(0 .. j-1, 0 .. j-1) V(:, 0 .. j-1)^H v_j.
template <class T>
void Reflectors<T>::form_triangle(Index first, int threads) {
  const Index count = std::min(triangles_.rows(), std::ssize(tau_) - first);
  const Index top = (first + width()) / kBlockRowHeight;
  // A fixed number, since a saved result must give the same bits on any number of threads.
  constexpr Index kShares = 4;
  const Index shares = std::clamp<Index>((vectors_.count() - top) / kShares, 1, kShares);
  Matrix<T> gram(count, count * shares);
  parallel_for(threads, shares, [&](Index share, int) {
    PackedSpace<T> space;
    for (Index b = top + share; b < vectors_.count(); b += shares) {
      const View<T> v = vectors_.piece(b, first + width(), first, first + count);
      tiled_gemm<T>(1, v, Op::kAdjoint, v, Op::kNone, Into::kAdd, gram.view().block(0, share * count, v.cols, v.cols),
                    space);
    }
  });
  for (Index i = count * count; i < count * count * shares; ++i) gram.data()[i % (count * count)] += gram.data()[i];
  const View<T> t = triangles_.view().block(0, first, count, count);
  for (Index j = 0; j < count; ++j) {
    for (Index k = 0; k < j; ++k) {
      const T weight = -times(tau_[first + j], gram(k, j));
      for (Index i = 0; i <= k; ++i) t(i, j) += times(t(i, k), weight);
    }
    t(j, j) = tau_[first + j];
  }
}

// Threads take block rows, and each then has its own part of V^H x.
template <class T>
void Reflectors<T>::apply_to_slab(Op op, View<T> x, Index given, int threads, double work) const {
  const Index block = triangles_.rows();
  const Index blocks = ceil_div(std::ssize(tau_), block);
  std::vector<PackedSpace<T>> spaces(threads);
  std::vector<Matrix<T>> sums(threads);
  for (Matrix<T>& sum : sums) sum = Matrix<T>::uninitialized(block, x.cols);
  auto weights = Matrix<T>::uninitialized(block, x.cols);
  // Below all the reflectors' ones, the first step need not read whole block rows of zeros, and overwrites them.
  const Index last_one = blocks > 0 ? width() + std::ssize(tau_) : x.rows;
  Index filled = std::min(x.rows, round_up(std::max(given, last_one), kBlockRowHeight));
  fill(x.row_range(given, filled - given), 0);
  for (Index step = 0; step < blocks; ++step, filled = x.rows) {
    const Index first = block * (op == Op::kNone ? blocks - 1 - step : step);
    const Index count = std::min(block, std::ssize(tau_) - first);
    const Index top = (first + width()) / kBlockRowHeight;
    const Index shares = std::min<Index>(threads, vectors_.count() - top);
    const auto for_each_piece = [&](const auto& visit) {
      parallel_for(threads, shares, [&](Index share, int) {
        for (Index b = top + share; b < vectors_.count(); b += shares) {
          const auto v = vectors_.piece(b, first + width(), first, first + count);
          visit(v, x.row_range(v.first_row, v.rows), v.first_row < filled, share);
        }
      });
    };
    for (Index share = 0; share < shares; ++share) fill(sums[share].view(), 0);
    for_each_piece([&](View<const T> v, View<T> rows, bool is_filled, Index share) {
      if (!is_filled) return;
      multiply_piece<T>(1, v, Op::kAdjoint, rows, Into::kAdd, sums[share].view().row_range(0, v.cols), spaces[share]);
    });
    for (Index share = 1; share < shares; ++share) {
      for (Index i = 0; i < block * x.cols; ++i) sums[0].data()[i] += sums[share].data()[i];
    }
    multiply_piece<T>(1, triangles_.view().block(0, first, count, count), op, sums[0].view().row_range(0, count),
                      Into::kOverwrite, weights.view().row_range(0, count), spaces[0]);
    for_each_piece([&](View<const T> v, View<T> rows, bool is_filled, Index share) {
      multiply_piece<T>(-1, v, Op::kNone, weights.view().row_range(0, v.cols),
                        is_filled ? Into::kAdd : Into::kOverwrite, rows, spaces[share]);
    });
    checkpoint(work * 2 * as_real(count) * as_real(std::ssize(tau_) - first) / abs2(as_real(std::ssize(tau_) + block)));
  }
}

template <class T>
template <class X>
void Reflectors<T>::apply_to_top(Op op, View<X> x, Index given, int threads, double work) const {
  if (x.empty()) return;
  const bool by_columns = x.cols >= threads * kNarrowestSlab;
  const Index slabs = by_columns ? round_up(ceil_div(x.cols, kWidestSlab), threads) : ceil_div(x.cols, kWidestSlab);
  const int inner_threads = by_columns ? 1 : threads;
  parallel_ranges(threads / inner_threads, x.cols, round_up(ceil_div(x.cols, slabs), 8),
                  [&](Index begin, Index end, int) {
                    const View<X> slab = x.col_range(begin, end - begin);
                    const double share = work * as_real(slab.cols) / as_real(x.cols);
                    if constexpr (std::is_same_v<X, T>) {
                      apply_to_slab(op, slab, given, inner_threads, share);
                    } else {
                      fill(slab.row_range(given, slab.rows - given), 0);
                      apply_to_parts(slab, slab, [&](View<const double> in, View<double> out) {
                        copy(in, out);
                        apply_to_slab(op, out, given, inner_threads, share);
                      });
                    }
                  });
}

template class Reflectors<double>;
template class Reflectors<Complex>;
template void Reflectors<double>::apply_to_top(Op, View<double>, Index, int, double) const;
template void Reflectors<double>::apply_to_top(Op, View<Complex>, Index, int, double) const;
template void Reflectors<Complex>::apply_to_top(Op, View<Complex>, Index, int, double) const;

}  // namespace sdc
