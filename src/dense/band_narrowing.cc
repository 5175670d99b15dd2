// Sweep s narrows w columns, from s w on, and then restores the band below them. Its step k works on the b rows from
// r = (s + 1) w + k b on alone. With E the b columns to the left of their diagonal block D:
//
//   E <- E P'         for the last step's reflectors P', which fill E in
//   E <- P^H E        where P is from the QR factorization of the first w columns of E; the rest is later sweeps'
//   D <- P^H D P      as in band_reduction.cc
//
// Step k of sweep s + 1 needs step k + 1 of sweep s. So the steps with one value of 2 s + k can run side by side.
#include "dense/band_narrowing.h"

#include <utility>

#include "dense/hermitian_part.h"
#include "dense/panel_qr.h"
#include "dense/tiled_product.h"
#include "runtime/context.h"
#include "runtime/threads.h"

namespace sdc {
namespace {

template <class T>
class BandNarrower {
 public:
  BandNarrower(View<const T> band, Index width, int threads)
      : n_(band.cols),
        b_(band.rows - 1),
        w_(width),
        threads_(threads),
        // An odd number of cache lines from one column to the next.
        storage_(round_up(3 * b_, 16) + 9, n_),
        a_{storage_.data() + b_, n_, n_, storage_.rows() - 1},
        sweeps_(n_ / b_ + 2, Reflection{Matrix<T>(b_, w_), Matrix<T>(w_, b_)}),
        workers_(threads) {
    for (Index j = 0; j < n_; ++j) std::copy_n(band.col(j), std::min(b_ + 1, n_ - j), &a_(j, j));
  }

  Matrix<T> run() {
    const Index sweeps = ceil_div(n_, w_) - 1;
    const double steps = as_real(sweeps) * (as_real(n_) / as_real(2 * b_) + 0.5);
    for (Index wave = 0, oldest = 0; oldest < sweeps; ++wave) {
      const Index count = std::min(wave / 2 + 1, sweeps) - oldest;
      // Neighbours go to one thread, which will meet much the same rows in the next wave.
      parallel_ranges(threads_, count, ceil_div(std::max<Index>(count, 1), threads_),
                      [&](Index begin, Index end, int worker) {
                        for (Index s = oldest + begin; s < oldest + end; ++s) step(s, wave - 2 * s, workers_[worker]);
                      });
      while (oldest < sweeps && first_row(oldest, wave + 1 - 2 * oldest) >= n_) ++oldest;
      checkpoint(as_real(count) / steps);
    }
    Matrix<T> band(w_ + 1, n_);
    for (Index j = 0; j < n_; ++j) {
      std::copy_n(&a_(j, j), std::min(w_ + 1, n_ - j), &band(0, j));
      band(0, j) = std::real(band(0, j));
    }
    return band;
  }

 private:
  // P = I - V U^H, with U = V T^H. These are V and U^H.
  struct Reflection {
    Matrix<T> v, u_adjoint;
  };
  struct Worker {
    PackedSpace<T> space, left_space;
    Buffer<T> entries;
  };

  Index first_row(Index sweep, Index k) const { return (sweep + 1) * w_ + k * b_; }

  void step(Index sweep, Index k, Worker& worker) {
    const Index r = first_row(sweep, k);
    const Index rows = std::min(b_, n_ - r);
    worker.entries.resize(w_ * (4 * b_ + 2 * w_));
    T* const spare = worker.entries.data();
    Reflection& p = sweeps_[sweep % std::ssize(sweeps_)];
    const auto multiply = [&](double scale, View<const T> a, Op op_a, View<const T> b, Op op_b, Into into, View<T> c) {
      tiled_gemm<T>(scale, a, op_a, b, op_b, into, c, worker.space);
    };

    const View<T> e = k == 0 ? a_.block(r, r - w_, rows, w_) : a_.block(r, r - b_, rows, b_);
    if (k > 0) {
      const View<T> ev_adjoint{spare, w_, rows, w_};
      multiply(1, p.v, Op::kAdjoint, e, Op::kAdjoint, Into::kOverwrite, ev_adjoint);
      multiply(-1, ev_adjoint, Op::kAdjoint, p.u_adjoint, Op::kNone, Into::kAdd, e);
    }

    const View<T> v = p.v.view().row_range(0, rows);
    const View<T> t{spare, w_, w_, w_};
    const Index count = std::min(w_, rows);
    fill(t, 0);
    factor_panel_qr(e.col_range(0, w_), t.block(0, 0, count, count));
    for (Index j = 0; j < w_; ++j) {
      for (Index i = 0; i < rows; ++i) v(i, j) = i > j ? std::exchange(e(i, j), 0) : i == j ? 1 : 0;
    }
    multiply(1, t, Op::kNone, v, Op::kAdjoint, Into::kOverwrite, p.u_adjoint.view().col_range(0, rows));

    // D is kept whole. Since the last sweep it has moved down by w rows, whose mirror images are stale.
    const View<T> d = a_.block(r, r, rows, rows);
    const Index known = sweep == 0 ? 0 : std::min(b_ - w_, rows);
    copy_adjoint<T>(d.block(known, 0, rows - known, known), d.block(0, known, known, rows - known));
    mirror_lower_triangle(d.block(known, known, rows - known, rows - known));

    // The rest of E and D lie side by side, and Y = T^H V^H times both.
    const Index rest = e.cols - w_;
    const View<T> half{spare + w_ * w_, w_, w_, w_};
    const View<T> y{half.data + w_ * w_, 2 * w_, rest + rows, 2 * w_};
    const View<T> w_adjoint = y.block(0, rest, w_, rows);
    const View<T> v_adjoint = y.block(w_, rest, w_, rows);
    multiply(1, t, Op::kAdjoint, v, Op::kAdjoint, Into::kOverwrite, v_adjoint);
    multiply(1, v_adjoint, Op::kNone, a_.block(r, r - rest, rows, rest + rows), Op::kNone, Into::kOverwrite,
             y.row_range(0, w_));
    multiply(1, w_adjoint, Op::kNone, v_adjoint, Op::kAdjoint, Into::kOverwrite, half);
    copy_adjoint<T>(v, v_adjoint);
    multiply(-0.5, half, Op::kNone, v_adjoint, Op::kNone, Into::kAdd, w_adjoint);
    const PackedView<T> vw = worker.left_space.view(rows, 2 * w_);
    pack<T>(-1, v, Op::kNone, vw.col_range(0, w_));
    pack<T>(-1, w_adjoint, Op::kAdjoint, vw.col_range(w_, w_));
    multiply_packed<T>(vw.col_range(0, w_), y.block(0, 0, w_, rest), Op::kNone, Into::kAdd, e.col_range(w_, rest));
    multiply_packed<T>(vw, y.col_range(rest, rows), Op::kNone, Into::kAdd, d);
  }

  const Index n_, b_, w_;
  const int threads_;
  // b diagonals above the main one and 2 b below, and the same as a square matrix.
  Matrix<T> storage_;
  const View<T> a_;
  // The last step's of each sweep that is under way.
  std::vector<Reflection> sweeps_;
  std::vector<Worker> workers_;
};

}  // namespace

template <class T>
Matrix<T> narrowed_band(ConstView<T> band, Index width, int threads) {
  return BandNarrower<T>(band, width, threads).run();
}

template Matrix<double> narrowed_band<double>(View<const double>, Index, int);
template Matrix<Complex> narrowed_band<Complex>(View<const Complex>, Index, int);

}  // namespace sdc
