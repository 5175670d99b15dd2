// The QR factorization of a panel of columns gives I - V T V^H, and that of the rows beside it, transposed, gives
// I - W S W^H. Together they change the rest of the matrix by
//
//   A <- A - V Y - Z W^H,   Y = T^H V^H A,   Z = (A - V Y) W S.
//
// One sweep takes each tile through the last panel's update and through its part of Y. W needs all of Y, so Z takes a
// second sweep, which only reads. It runs backwards, to meet first what the cache still holds.
//
// Sweeps start at a multiple of kTileStep. V is zero on the finished rows that this takes in.
#include "dense/upper_reduction.h"

#include "dense/panel_qr.h"

namespace sdc {
namespace {

template <class T>
class UpperReducer {
 public:
  UpperReducer(BlockRows<T> a, Index width, bool is_two_sided, bool keeps_reflectors, int threads)
      : a_(std::move(a)),
        m_(a_.rows()),
        n_(a_.cols()),
        width_(width),
        is_two_sided_(is_two_sided),
        keeps_(keeps_reflectors),
        threads_(threads),
        rows_(is_two_sided ? width + 1 : n_, n_),
        columns_(m_, width, n_),
        across_(n_, width, is_two_sided ? n_ - width : 0),
        right_vectors_(is_two_sided && keeps_reflectors ? n_ : 0),
        pending_((is_two_sided ? 2 : 1) * width, n_),
        update_(update_space_.view(m_, pending_.rows())),
        sums_(threads),
        spaces_(threads) {
    for (Matrix<T>& sum : sums_) sum = Matrix<T>::uninitialized(width, is_two_sided ? m_ : n_);
  }

  UpperReduction<T> run() && {
    const double all_work = as_real(n_) * as_real(n_) * (as_real(m_) / 2 - as_real(n_) / 6);
    for (Index first = 0; first < n_; first += width_) {
      const Index rest = std::min(n_, first + width_);
      factor_columns(first, rest);
      if (rest == n_) break;
      form_y(first, rest);
      finish_rows(first, rest);
      if (is_two_sided_) form_z(rest);
      checkpoint(as_real(width_) * as_real(m_ - rest) * as_real(n_ - rest) / all_work);
    }
    UpperReduction<T> result{std::move(rows_), nullptr, nullptr};
    if (keeps_)
      result.left = std::make_shared<const Reflectors<T>>(std::move(a_), std::move(columns_.tau), threads_, 0);
    if (keeps_ && is_two_sided_)
      result.right = std::make_shared<const Reflectors<T>>(std::move(right_vectors_), std::move(across_.tau), threads_);
    return result;
  }

 private:
  // The columns of one tile, which with its operands stays in the second-level cache.
  static constexpr Index kTileColumns = kTileStep * (kIsComplex<T> ? 1 : 2);
  // A smaller rest of the matrix is swept before another thread has joined in.
  static constexpr Index kEntriesForAThread = 1 << 14;

  static Index aligned(Index row) { return row / kTileStep * kTileStep; }

  // The newest panel on one side, with the matrix's numbers for its rows.
  struct Panel {
    Panel(Index rows, Index width, Index reflectors)
        : vectors(rows, width), t(width, width), tau(reflectors), packed(space.view(width, rows)) {}

    // Of so many columns, from row `top` down. Their reflectors are numbered from `first`; any others are the identity.
    void factor(Index top, Index cols, Index first) {
      fill(t.view(), 0);
      const Index count = std::min(cols, vectors.rows() - top);
      factor_panel_qr(vectors.view().block(top, 0, vectors.rows() - top, cols), t.view().block(0, 0, count, count));
      for (Index j = 0; j < count; ++j) tau[first + j] = t(j, j);
    }
    // Puts the ones and zeros of V in the place of R.
    void drop_triangle(Index top) {
      for (Index j = 0; j < vectors.cols(); ++j) {
        for (Index i = aligned(top); i < std::min(vectors.rows(), top + j + 1); ++i)
          vectors(i, j) = i == top + j ? 1 : 0;
      }
    }

    Matrix<T> vectors, t;
    Buffer<T> tau;
    PackedSpace<T> space;
    // The adjoint of the vectors.
    PackedView<T> packed;
  };

  int threads_for(Index row, Index cols) const {
    return static_cast<int>(std::clamp<Index>((m_ - row) * cols / kEntriesForAThread, 1, threads_));
  }

  // Calls visit(b, first row, rows, worker) for the block rows from aligned(row) on.
  template <class Visit>
  void for_each_block_row(Index row, const Visit& visit) {
    const Index top = row / kBlockRowHeight;
    parallel_for(threads_for(row, 2 * width_), a_.count() - top, [&](Index k, int worker) {
      const Index begin = std::max(aligned(row), a_.begin(top + k));
      visit(top + k, begin, a_.end(top + k) - begin, worker);
    });
  }

  // Calls visit(tile, row, col, next tile, sum) on the tiles from aligned(row) and col on. Each share is a fixed run of
  // tiles with a sum of its own, so that none depends on timing. Returns their total, from column `summed_from` on.
  template <class Visit>
  View<T> sweep(Index row, Index col, bool backwards, Index summed_from, Index summed_end, const Visit& visit) {
    const Index top = row / kBlockRowHeight;
    const Index across = ceil_div(n_ - col, kTileColumns);
    const auto tile_at = [&](Index k) {
      const Index first = col + k % across * kTileColumns;
      return a_.piece(top + k / across, aligned(row), first, first + kTileColumns);
    };
    const int shares = threads_for(row, n_ - col);
    const auto first_of = [&](Index share) {
      if (share == shares) return (a_.count() - top) * across;
      const Index before = (m_ - aligned(row)) * across * share / shares;
      const Index b = (aligned(row) + before / across) / kBlockRowHeight;
      const Index begin = std::max(aligned(row), a_.begin(b));
      return (b - top) * across + (before - (begin - aligned(row)) * across) / (a_.end(b) - begin);
    };
    parallel_for(shares, shares, [&](Index share, int) {
      const View<T> sum = sums_[share].view();
      fill(sum.col_range(summed_from, summed_end - summed_from), 0);
      const Index begin = first_of(share);
      const Index count = first_of(share + 1) - begin;
      const auto number = [&](Index step) { return begin + (backwards ? count - 1 - step : step); };
      for (Index step = 0; step < count; ++step) {
        const auto tile = tile_at(number(step));
        const View<T> next = step + 1 < count ? View<T>(tile_at(number(step + 1))) : View<T>{};
        visit(tile, tile.first_row, col + number(step) % across * kTileColumns, next, sum);
        if (step % 64 == 63) checkpoint();
      }
    });
    for (Index share = 1; share < shares; ++share) {
      for (Index i = summed_from * width_; i < summed_end * width_; ++i) sums_[0].data()[i] += sums_[share].data()[i];
    }
    return sums_[0].view();
  }

  // Takes the panel through the pending update, and factors it. V is then kept in A's place, and packed.
  void factor_columns(Index first, Index rest) {
    const View<T> panel = columns_.vectors.view().col_range(0, rest - first);
    for_each_block_row(first, [&](Index b, Index row, Index rows, int) {
      copy<T>(a_.piece(b, row, first, rest), panel.row_range(row, rows));
      if (first == 0) return;
      multiply_packed<T>(update_.row_range(row, rows), pending_.view().col_range(first, panel.cols), Op::kNone,
                         Into::kAdd, panel.row_range(row, rows));
    });
    columns_.factor(first, panel.cols, first);
    for (Index j = first; j < rest; ++j) {
      for (Index i = first; i <= j; ++i) rows_(j - i, i) = panel(i, j - first);
    }
    columns_.drop_triangle(first);
    for_each_block_row(first, [&](Index b, Index row, Index rows, int) {
      if (keeps_) copy<T>(panel.row_range(row, rows), a_.piece(b, row, first, rest));
      if (rest < n_) pack<T>(1, panel.row_range(row, rows), Op::kAdjoint, columns_.packed.col_range(row, rows));
    });
  }

  // Completes the pending update, and begins the next with V and Y.
  void form_y(Index first, Index rest) {
    const auto visit = [&](View<T> tile, Index row, Index col, View<const T> next, View<T> y) {
      const Index half = first > 0 ? next.cols / 2 : 0;
      if (first > 0) {
        multiply_packed<T>(update_.row_range(row, tile.rows), pending_.view().col_range(col, tile.cols), Op::kNone,
                           Into::kAdd, tile, next.col_range(0, half));
      }
      multiply_packed<T>(columns_.packed.col_range(row, tile.rows), tile, Op::kNone, Into::kAdd,
                         y.col_range(col, tile.cols), next.col_range(half, next.cols - half));
    };
    const View<T> y = sweep(first, rest, false, rest, n_, visit);
    tiled_gemm<T>(1, columns_.t, Op::kAdjoint, y.col_range(rest, n_ - rest), Op::kNone, Into::kOverwrite,
                  pending_.view().block(0, rest, width_, n_ - rest), spaces_[0]);
    for_each_block_row(rest, [&](Index, Index row, Index rows, int) {
      pack<T>(-1, columns_.vectors.view().row_range(row, rows), Op::kNone, update_.block(row, 0, rows, width_));
    });
  }

  // The rows beside the panel go to B, after their own factorization if there are two sides.
  void finish_rows(Index first, Index rest) {
    const Index cols = n_ - rest;
    const View<T> beside = sums_[0].view().col_range(0, cols);
    for (Index b = first / kBlockRowHeight; b < a_.count() && a_.begin(b) < rest; ++b) {
      const auto piece = a_.piece(b, first, rest, n_);
      const Index rows = std::min(piece.rows, rest - piece.first_row);
      copy<T>(piece.row_range(0, rows), beside.row_range(piece.first_row - first, rows));
    }
    tiled_gemm<T>(-1, columns_.vectors.view().row_range(first, width_), Op::kNone,
                  pending_.view().block(0, rest, width_, cols), Op::kNone, Into::kAdd, beside, spaces_[0]);
    if (!is_two_sided_) {
      for (Index i = 0; i < width_; ++i) {
        for (Index j = 0; j < cols; ++j) rows_(width_ + j - i, first + i) = beside(i, j);
      }
      return;
    }
    const View<T> w = across_.vectors.view().row_range(rest, cols);
    copy_adjoint<T>(beside, w);
    across_.factor(rest, width_, first);
    for (Index i = 0; i < width_; ++i) {
      for (Index j = 0; j <= std::min(i, cols - 1); ++j) rows_(width_ + j - i, first + i) = conjugate(w(j, i));
    }
    across_.drop_triangle(rest);
    for (Index b = rest / kBlockRowHeight; keeps_ && b < right_vectors_.count(); ++b) {
      const auto piece = right_vectors_.piece(b, rest, first, rest);
      copy<T>(across_.vectors.view().row_range(piece.first_row, piece.rows), piece);
    }
    pack<T>(1, w, Op::kAdjoint, across_.packed.col_range(rest, cols));
    copy_adjoint<T>(w, pending_.view().block(width_, rest, width_, cols));
  }

  // As Z^H = S^H (W^H A^H - (W^H Y^H) V^H), so that the sweep reads its tiles where they lie.
  void form_z(Index rest) {
    const auto visit = [&](View<T> tile, Index row, Index col, View<const T> next, View<T> z) {
      multiply_packed<T>(across_.packed.col_range(col, tile.cols), tile, Op::kAdjoint, Into::kAdd,
                         z.col_range(row, tile.rows), next);
    };
    const View<T> z = sweep(rest, rest, true, aligned(rest), m_, visit);
    auto overlap = Matrix<T>::uninitialized(width_, width_);
    multiply_packed<T>(across_.packed.col_range(rest, n_ - rest), pending_.view().block(0, rest, width_, n_ - rest),
                       Op::kAdjoint, Into::kOverwrite, overlap.view());
    for_each_block_row(rest, [&](Index, Index row, Index rows, int worker) {
      tiled_gemm<T>(-1, overlap, Op::kNone, columns_.vectors.view().row_range(row, rows), Op::kAdjoint, Into::kAdd,
                    z.col_range(row, rows), spaces_[worker]);
      auto turned = Matrix<T>::uninitialized(width_, rows);
      tiled_gemm<T>(1, across_.t, Op::kAdjoint, z.col_range(row, rows), Op::kNone, Into::kOverwrite, turned.view(),
                    spaces_[worker]);
      pack<T>(-1, turned, Op::kAdjoint, update_.block(row, width_, rows, width_));
    });
  }

  BlockRows<T> a_;
  const Index m_, n_, width_;
  const bool is_two_sided_, keeps_;
  const int threads_;
  Matrix<T> rows_;
  // V and T; W and S.
  Panel columns_, across_;
  BlockRows<T> right_vectors_;
  // The pending update is the product of update_ = -[V Z] and pending_ = [Y; W^H].
  Matrix<T> pending_;
  PackedSpace<T> update_space_;
  const PackedView<T> update_;
  std::vector<Matrix<T>> sums_;
  std::vector<PackedSpace<T>> spaces_;
};

// The QR factorization of a matrix that is one panel, in its place. Packing so few columns would cost more than they
// do.
template <class T>
UpperReduction<T> factor_in_place(BlockRows<T> a, bool keeps_reflectors, int threads) {
  constexpr Index kBlockRowsForAThread = 4;
  // A share's sums lie so far from the next one's that they have no cache line in common.
  constexpr Index kGap = 16;
  const Index n = a.cols();
  const Index shares = std::clamp<Index>(a.count() / kBlockRowsForAThread, 1, threads);
  Matrix<T> rows(n, n);
  Matrix<T> products(n + kGap, shares);
  Buffer<T> tau(n);
  Buffer<T> weights(n);
  PanelStep<T> step{0, {}, weights.data()};
  for (Index& j = step.column; j < n + (keeps_reflectors ? 1 : 0); ++j) {
    fill(products.view(), 0);
    parallel_for(threads, shares, [&](Index share, int) {
      for (Index b = a.count() * share / shares; b < a.count() * (share + 1) / shares; ++b) {
        const auto piece = a.piece(b, j, 0, n);
        advance_panel_qr(piece, piece.first_row, step, products.view().col(share));
      }
    });
    if (j == n) break;
    for (Index share = 1; share < shares; ++share) {
      for (Index k = j; k < n; ++k) products(k, 0) += products(k, share);
    }
    const Householder<T> h(a(j, j), std::real(products(j, 0)));
    tau[j] = h.tau;
    step.scale = h.scale;
    rows(0, j) = h.beta;
    for (Index k = j + 1; k < n; ++k) {
      weights[k] = times(conjugate(h.tau), a(j, k) + times(conjugate(h.scale), products(k, 0)));
      rows(k - j, j) = a(j, k) - weights[k];
    }
    checkpoint(1 / as_real(n));
  }
  if (!keeps_reflectors) return {std::move(rows), nullptr, nullptr};
  return {std::move(rows), std::make_shared<const Reflectors<T>>(std::move(a), std::move(tau), threads, 0), nullptr};
}

}  // namespace

// One thread passes over a panel once for each of its columns, and all pass over the rest once for each panel. Where a
// panel outgrows the cache, these two take about as long if its width is the root of the number of columns.
Index triangle_panel(Index rows, Index cols, Index parts) {
  constexpr Index kCachedRows = 8000;
  constexpr Index kVectorDoubles = 4;
  constexpr Index kMostDoublesInPlace = 32;
  if (cols * parts <= kMostDoublesInPlace) return cols;
  const Index balanced = round_up(static_cast<Index>(std::sqrt(as_real(cols * parts))), kVectorDoubles);
  return std::min(cols, (rows <= kCachedRows ? kTileStep : std::min(balanced, kTileStep)) / parts);
}

template <class T>
UpperReduction<T> reduce_to_upper_band(BlockRows<T> a, Index width, bool keeps_reflectors, int threads) {
  return UpperReducer<T>(std::move(a), width, true, keeps_reflectors, threads).run();
}

template <class T>
UpperReduction<T> reduce_to_triangle(BlockRows<T> a, bool keeps_reflectors, int threads) {
  const Index width = triangle_panel(a.rows(), a.cols(), kParts<T>);
  if (width == a.cols()) return factor_in_place(std::move(a), keeps_reflectors, threads);
  return UpperReducer<T>(std::move(a), width, false, keeps_reflectors, threads).run();
}

template UpperReduction<double> reduce_to_upper_band(BlockRows<double>, Index, bool, int);
template UpperReduction<Complex> reduce_to_upper_band(BlockRows<Complex>, Index, bool, int);
template UpperReduction<double> reduce_to_triangle(BlockRows<double>, bool, int);
template UpperReduction<Complex> reduce_to_triangle(BlockRows<Complex>, bool, int);

}  // namespace sdc
