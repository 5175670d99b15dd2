// See cholesky.h. The factorization and solves for many vectors work on dense fronts (lower_columns.h), so that a wide
// band or a full matrix runs at the speed of matrix products.
#include "matrix/pencil/cholesky.h"

#include "dense/blocked_cholesky.h"
#include "dense/tiled_product.h"
#include "dense/triangular.h"
#include "runtime/context.h"
#include "runtime/threads.h"

namespace sdc {
namespace {

// The columns of one front. More of them repay copying a large front, and cost more unblocked arithmetic.
constexpr Index kLeastFrontColumns = 16;
constexpr Index kMostFrontColumns = 128;
constexpr Index kMostPanelColumns = 4 * kTileStep;
// Dense panels pay from this many entries in a column of L, and this many vectors.
constexpr Index kLeastPanelEntries = 24;
constexpr Index kLeastPanelVectors = 8;
// Vectors that are solved for together. A few hide each other's latency, and many repay gathering a panel.
constexpr Index kInterleavedVectors = 4;
constexpr Index kPanelVectors = 1024;

template <class L, class T>
void divide_by_columns(const LowerColumns<L>& l, Op op, View<T> x) {
  const Index n = x.rows;
  for (Index step = 0; step < n; ++step) {
    const Index j = op == Op::kNone ? step : n - 1 - step;
    const Index first = l.starts[j];
    Index end = l.starts[j + 1];
    while (l.rows[end - 1] >= n) --end;
    const double inverse = 1 / std::real(l.values[first]);
    for (Index c = 0; c < x.cols; ++c) {
      T* column = x.col(c);
      T known = column[j];
      if (op == Op::kNone) {
        column[j] = known *= inverse;
        for (Index k = first + 1; k < end; ++k) column[l.rows[k]] -= l.values[k] * known;
      } else {
        for (Index k = end - 1; k > first; --k) known -= conjugate(l.values[k]) * column[l.rows[k]];
        column[j] = known * inverse;
      }
    }
  }
}

template <class L, class T>
void divide_by_panels(const LowerColumns<L>& l, Op op, View<T> x) {
  const Index width = std::min(kMostPanelColumns, std::ssize(l.rows) / l.order());
  const Index panels = ceil_div(x.rows, width);
  PackedSpace<T> space;
  for (Index step = 0; step < panels; ++step) {
    const Index begin = width * (op == Op::kNone ? step : panels - 1 - step);
    const FrontRows front = FrontRows{begin, begin, {}}.next(std::min(x.rows, begin + width), {&l});
    const FactorPanel<T> panel(l, front);
    const View<T> own = x.row_range(begin, front.own());
    const Index rows = std::ranges::lower_bound(front.open, x.rows) - front.open.begin();
    const View<const T> below = panel.below.view().row_range(0, rows);
    // The open rows of a band or a full matrix follow each other, and need not be gathered.
    const bool is_run = rows == 0 || front.open[rows - 1] == front.end + rows - 1;
    auto gathered = Matrix<T>::uninitialized(is_run ? 0 : rows, x.cols);
    const View<T> open = is_run ? x.row_range(front.end, rows) : gathered.view();
    const auto for_each_gathered = [&](const auto& f) {
      for (Index c = 0; c < x.cols; ++c) {
        for (Index i = 0; i < gathered.rows(); ++i) f(gathered(i, c), x(front.open[i], c));
      }
    };
    for_each_gathered([](T& copied, const T& entry) { copied = entry; });
    if (op == Op::kNone) {
      divide_left<T>(panel.upper, Op::kAdjoint, own);
      tiled_gemm<T>(-1, below, Op::kNone, own, Op::kNone, Into::kAdd, open, space);
      for_each_gathered([](const T& copied, T& entry) { entry = copied; });
    } else {
      tiled_gemm<T>(-1, below, Op::kAdjoint, open, Op::kNone, Into::kAdd, own, space);
      divide_left<T>(panel.upper, Op::kNone, own);
    }
    checkpoint();
  }
}

}  // namespace

template <class T>
std::variant<LowerColumns<T>, NotDefinite> cholesky_factor(const LowerColumns<T>& b) {
  LowerColumns<T> l;
  l.starts.reserve(b.starts.size());
  l.rows.reserve(b.rows.size());
  l.values.reserve(b.values.size());
  FrontRows rows;
  Matrix<T> front;
  while (rows.end < b.order()) {
    const FrontRows last = std::move(rows);
    const Matrix<T> last_front = std::move(front);
    const Index width = std::clamp<Index>(std::ssize(last.open) / 8, kLeastFrontColumns, kMostFrontColumns);
    rows = last.next(std::min(b.order(), last.end + width), {&b});
    front = Matrix<T>(rows.size(), rows.size());
    const std::vector<Index> places = rows.places(last.open);
    for (Index j = 0; j < std::ssize(places); ++j) {
      for (Index i = j; i < std::ssize(places); ++i)
        front(places[i], places[j]) = last_front(last.own() + i, last.own() + j);
    }
    rows.for_each_entry(b, [&](Index i, Index j, T entry) { front(i, j) += entry; });

    const Index own = rows.own();
    if (const Index done = factor_leading_columns(front.view(), own); done < own) return NotDefinite{rows.begin + done};
    const View<T> below = front.view().block(own, 0, rows.size() - own, own);
    gemm<T>(-1, below, Op::kNone, below, Op::kAdjoint, 1, front.view().block(own, own, below.rows, below.rows));
    for (Index j = 0; j < own; ++j) {
      for (Index i = j; i < rows.size(); ++i) {
        if (front(i, j) != T{}) l.add_entry(rows.row(i), front(i, j));
      }
      l.end_column();
    }
    checkpoint(static_cast<double>(own));
  }
  return l;
}

template <class L, class T>
void divide_by_factor(const LowerColumns<L>& l, Op op, View<T> x, int threads) {
  if (x.empty()) return;
  const bool by_panels = std::ssize(l.rows) >= kLeastPanelEntries * l.order() && x.cols >= kLeastPanelVectors;
  const Index slab = ceil_div(x.cols, round_up(ceil_div(x.cols, kPanelVectors), threads));
  parallel_ranges(threads, x.cols, by_panels ? slab : kInterleavedVectors, [&](Index begin, Index end, int) {
    (by_panels ? divide_by_panels<L, T> : divide_by_columns<L, T>)(l, op, x.col_range(begin, end - begin));
    checkpoint();
  });
}

template <class T>
void multiply_by_factor(const LowerColumns<T>& l, Op op, T* x) {
  const Index n = l.order();
  for (Index step = 0; step < n; ++step) {
    const Index j = op == Op::kNone ? n - 1 - step : step;
    const T before = x[j];
    T sum = before * std::real(l.values[l.starts[j]]);
    for (Index k = l.starts[j] + 1; k < l.starts[j + 1]; ++k) {
      if (op == Op::kNone) {
        x[l.rows[k]] += l.values[k] * before;
      } else {
        sum += conjugate(l.values[k]) * x[l.rows[k]];
      }
    }
    x[j] = sum;
  }
}

template <class T>
void FactorPanel<T>::eliminate(View<T> x) const {
  const View<T> own = x.row_range(0, upper.rows());
  divide_left<T>(upper, Op::kAdjoint, own);
  gemm<T>(-1, below, Op::kNone, own, Op::kNone, 1, x.row_range(upper.rows(), below.rows()));
}

template std::variant<LowerColumns<double>, NotDefinite> cholesky_factor(const LowerColumns<double>&);
template std::variant<LowerColumns<Complex>, NotDefinite> cholesky_factor(const LowerColumns<Complex>&);
template void divide_by_factor(const LowerColumns<double>&, Op, View<double>, int);
template void divide_by_factor(const LowerColumns<double>&, Op, View<Complex>, int);
template void divide_by_factor(const LowerColumns<Complex>&, Op, View<Complex>, int);
template void multiply_by_factor(const LowerColumns<double>&, Op, double*);
template void multiply_by_factor(const LowerColumns<Complex>&, Op, Complex*);
template struct FactorPanel<double>;
template struct FactorPanel<Complex>;

}  // namespace sdc
