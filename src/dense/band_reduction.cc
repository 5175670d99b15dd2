// The QR factorization of a panel of `width` columns gives I - V T V^H, which changes the rest of the matrix by
//
//   A <- A - V W^H - W V^H,   W^H = T^H Y - (T^H Y V T) V^H / 2,   Y = V^H A.
//
// The next panel is updated and factored first. One sweep then takes each tile of the triangle through this update and
// through both its parts of the next Y, so the matrix is read and written once for each panel.
//
// Sweeps start at a multiple of kTileStep. V and W are zero on the finished rows that this takes in.
#include "dense/band_reduction.h"

#include "dense/panel_qr.h"
#include "runtime/context.h"
#include "runtime/threads.h"

namespace sdc {
namespace {

// A smaller rest of the matrix is swept before another thread has joined in.
constexpr Index kRowsForAThread = 160;

template <class T>
class BandReducer {
 public:
  BandReducer(BlockRows<T> a, Index width, int threads)
      : a_(std::move(a)),
        n_(a_.rows()),
        width_(width),
        threads_(threads),
        band_(width + 1, n_),
        tau_(n_ - width),
        panel_(n_, width),
        t_(width, width),
        wv_(2 * width, n_),
        update_(update_space_.view(n_, 2 * width)),
        next_v_(next_v_space_.view(width, n_)),
        y_(threads),
        y_times_v_(width, width * a_.count()),
        spaces_(threads) {
    for (Matrix<T>& y : y_) y = Matrix<T>::uninitialized(width, n_);
    pack<T>(1, wv_, Op::kAdjoint, update_);
  }

  BandReduction<T> run() && {
    for (Index first = 0;; first += width_) {
      const Index rest = std::min(n_, first + width_);
      update_panel(first, rest);
      if (rest < n_) factor_panel(first, rest);
      for (Index j = first; j < rest; ++j) {
        for (Index i = j; i < std::min(n_, j + width_ + 1); ++i) band_(i - j, j) = panel_(i, j - first);
        band_(0, j) = std::real(band_(0, j));
      }
      if (rest == n_) return {std::move(band_), std::move(a_), std::move(tau_)};
      take_vectors(first, rest);
      form_w(rest, sweep(rest));
      checkpoint(3 * as_real(width_) * abs2(as_real(n_ - rest)) / std::pow(n_, 3));
    }
  }

 private:
  // The columns of one tile, which with its operands stays in the second-level cache.
  static constexpr Index kTileColumns = kTileStep * (kIsComplex<T> ? 1 : 2);

  static Index aligned(Index row) { return row / kTileStep * kTileStep; }
  int threads_from(Index row) const {
    return static_cast<int>(std::clamp<Index>((n_ - row) / kRowsForAThread, 1, threads_));
  }

  // Calls visit(b, first row, rows, worker) for the block rows from aligned(row) on.
  template <class Visit>
  void for_each_block_row(Index row, const Visit& visit) {
    const Index top = row / kBlockRowHeight;
    parallel_for(threads_from(row), a_.count() - top, [&](Index k, int worker) {
      const Index begin = std::max(aligned(row), a_.begin(top + k));
      visit(top + k, begin, a_.end(top + k) - begin, worker);
    });
  }

  // panel_ becomes those columns of A after the pending update, which then leaves them alone.
  void update_panel(Index first, Index end) {
    for_each_block_row(first, [&](Index b, Index row, Index rows, int) {
      const View<T> from = a_.piece(b, row, first, end);
      const View<T> to = panel_.view().block(row, 0, rows, from.cols);
      copy<T>(from, to);
      multiply_packed<T>(update_.row_range(row, rows), wv_.view().col_range(first, to.cols), Op::kNone, Into::kAdd, to);
    });
    fill(wv_.view().col_range(first, end - first), 0);
  }

  // The last panel may have fewer rows than columns. Its other reflectors are the identity.
  void factor_panel(Index first, Index rest) {
    fill(t_.view(), 0);
    const Index count = std::min(width_, n_ - rest);
    factor_panel_qr(panel_.view().row_range(rest, n_ - rest), t_.view().block(0, 0, count, count));
    for (Index j = 0; j < count; ++j) tau_[first + j] = t_(j, j);
  }

  // panel_ becomes V, which is kept in A's place and packed.
  void take_vectors(Index first, Index rest) {
    for (Index j = 0; j < width_; ++j) {
      for (Index i = aligned(rest); i < std::min(n_, rest + j + 1); ++i) panel_(i, j) = i == rest + j ? 1 : 0;
    }
    for_each_block_row(rest, [&](Index b, Index row, Index rows, int) {
      const View<T> v = panel_.view().row_range(row, rows);
      copy<T>(v, a_.piece(b, row, first, rest));
      pack<T>(1, v, Op::kAdjoint, next_v_.col_range(row, rows));
    });
  }

  struct Tile {
    Index block_row, row, col, cols;
  };

  // A diagonal block is cut into narrow tiles that start on its diagonal.
  void list_tiles(Index rest) {
    tiles_.clear();
    for (Index b = rest / kBlockRowHeight; b < a_.count(); ++b) {
      for (Index col = aligned(rest); col < a_.end(b); col += tiles_.back().cols) {
        const Index cols =
            col < a_.begin(b) ? std::min(kTileColumns, a_.begin(b) - col) : std::min(kTileStep, a_.end(b) - col);
        tiles_.push_back({b, std::max(col, a_.begin(b)), col, cols});
      }
    }
  }
  View<T> entries_of(const Tile& tile) { return a_.piece(tile.block_row, tile.row, tile.col, tile.col + tile.cols); }

  // The next tile is fetched during all three products.
  void sweep_tile(const Tile& tile, View<const T> next, View<T> y) {
    const View<T> a = entries_of(tile);
    const Index quarter = next.cols / 4;
    multiply_packed<T>(update_.row_range(tile.row, a.rows), wv_.view().col_range(tile.col, a.cols), Op::kNone,
                       Into::kAdd, a, next.col_range(0, next.cols - 2 * quarter));
    multiply_packed<T>(next_v_.col_range(tile.row, a.rows), a, Op::kNone, Into::kAdd, y.col_range(tile.col, a.cols),
                       next.col_range(next.cols - 2 * quarter, quarter));
    // A square on the diagonal has both its triangles.
    const Index square = tile.row == tile.col ? a.cols : 0;
    multiply_packed<T>(next_v_.col_range(tile.col, a.cols), a.row_range(square, a.rows - square), Op::kAdjoint,
                       Into::kAdd, y.col_range(tile.row + square, a.rows - square),
                       next.col_range(next.cols - quarter, quarter));
  }

  // Each share is a fixed run of tiles with a Y of its own, so no sum depends on timing. Returns their number.
  Index sweep(Index rest) {
    list_tiles(rest);
    std::vector<Index> before{0};
    for (const Tile& tile : tiles_) before.push_back(before.back() + (a_.end(tile.block_row) - tile.row) * tile.cols);
    const int shares = threads_from(rest);
    const auto first_of = [&](Index share) {
      return std::ranges::lower_bound(before, before.back() * share / shares) - before.begin();
    };
    parallel_for(shares, shares, [&](Index share, int) {
      fill(y_[share].view().col_range(aligned(rest), n_ - aligned(rest)), 0);
      for (Index k = first_of(share), end = first_of(share + 1); k < end; ++k) {
        sweep_tile(tiles_[k], k + 1 < end ? entries_of(tiles_[k + 1]) : View<T>{}, y_[share].view());
        if (tiles_[k].row == tiles_[k].col) checkpoint();
      }
    });
    return shares;
  }

  // Makes this panel's update the pending one.
  void form_w(Index rest, Index shares) {
    const View<T> y = y_[0].view();
    for_each_block_row(rest, [&](Index b, Index row, Index rows, int worker) {
      for (Index share = 1; share < shares; ++share) {
        for (Index i = row * width_; i < (row + rows) * width_; ++i) y.data[i] += y_[share].data()[i];
      }
      if (row < rest) fill(y.col_range(row, rest - row), 0);
      tiled_gemm<T>(1, y.col_range(row, rows), Op::kNone, panel_.view().row_range(row, rows), Op::kNone,
                    Into::kOverwrite, y_times_v_.view().col_range(b * width_, width_), spaces_[worker]);
    });
    Matrix<T> sum(width_, width_);
    for (Index b = rest / kBlockRowHeight; b < a_.count(); ++b) {
      for (Index i = 0; i < width_ * width_; ++i) sum.data()[i] += y_times_v_.view().col(b * width_)[i];
    }
    Matrix<T> half(width_, width_);
    tiled_gemm<T>(1, t_, Op::kAdjoint, sum, Op::kNone, Into::kOverwrite, half.view(), spaces_[0]);
    tiled_gemm<T>(1, half, Op::kNone, t_, Op::kNone, Into::kOverwrite, sum.view(), spaces_[0]);
    for_each_block_row(rest, [&](Index, Index row, Index rows, int worker) {
      const View<T> v = panel_.view().row_range(row, rows);
      const View<T> w_adjoint = wv_.view().block(0, row, width_, rows);
      copy_adjoint<T>(v, wv_.view().block(width_, row, width_, rows));
      tiled_gemm<T>(1, t_, Op::kAdjoint, y.col_range(row, rows), Op::kNone, Into::kOverwrite, w_adjoint,
                    spaces_[worker]);
      tiled_gemm<T>(-0.5, sum, Op::kNone, v, Op::kAdjoint, Into::kAdd, w_adjoint, spaces_[worker]);
      pack<T>(-1, v, Op::kNone, update_.block(row, 0, rows, width_));
      pack<T>(-1, w_adjoint, Op::kAdjoint, update_.block(row, width_, rows, width_));
    });
  }

  BlockRows<T> a_;
  const Index n_, width_;
  const int threads_;
  Matrix<T> band_;
  Buffer<T> tau_;
  // The newest panel, with the matrix's row numbers, and its T.
  Matrix<T> panel_, t_;
  // The pending update is the product of update_ = -[V W] and wv_ = [W V]^H.
  Matrix<T> wv_;
  PackedSpace<T> update_space_, next_v_space_;
  const PackedView<T> update_;
  // V^H of the newest panel.
  const PackedView<T> next_v_;
  // The part of Y from each share, and that of Y V from each block row.
  std::vector<Matrix<T>> y_;
  Matrix<T> y_times_v_;
  std::vector<PackedSpace<T>> spaces_;
  std::vector<Tile> tiles_;
};

}  // namespace

template <class T>
BandReduction<T> reduce_to_band(BlockRows<T> a, Index width, int threads) {
  return BandReducer<T>(std::move(a), width, threads).run();
}

template BandReduction<double> reduce_to_band(BlockRows<double>, Index, int);
template BandReduction<Complex> reduce_to_band(BlockRows<Complex>, Index, int);

}  // namespace sdc
