#include "eigmat/square_sums.h"

#include "eigmat/apply.h"
#include "eigmat/entry_passes.h"
#include "eigmat/explicit.h"
#include "runtime/machine.h"

namespace sdc {
namespace {

constexpr Index kSquaresAtOnce = 128;

// The functions, cut into runs of eigenvalues. Each run lists only those that do not vanish on it, so that many narrow
// windows cost little more than one wide function.
class Weights {
 public:
  explicit Weights(View<const double> f) : runs_(ceil_div(f.rows, kSquaresAtOnce)) {
    // Smaller values change no digit that Q has, and their products would be subnormal and slow.
    constexpr double kVanishing = 0x1p-200;
    for (Index k = 0; k < std::ssize(runs_); ++k) {
      const View<const double> rows =
          f.row_range(k * kSquaresAtOnce, std::min(kSquaresAtOnce, f.rows - k * kSquaresAtOnce));
      Run& run = runs_[k];
      for (Index j = 0; j < f.cols; ++j) {
        if (largest_entry<double>(rows.col_range(j, 1)) > kVanishing) run.functions.push_back(j);
      }
      run.values = Matrix<double>::uninitialized(rows.rows, std::ssize(run.functions));
      for (Index j = 0; j < run.values.cols(); ++j) {
        std::transform(rows.col(run.functions[j]), rows.col(run.functions[j]) + rows.rows, &run.values(0, j),
                       [](double value) { return std::abs(value) > kVanishing ? value : 0; });
      }
      checkpoint();
    }
  }

  // Whether any function is left on eigenvalues first .. end-1.
  bool reach(Index first, Index end) const {
    return std::any_of(runs_.begin() + first / kSquaresAtOnce, runs_.begin() + ceil_div(end, kSquaresAtOnce),
                       [](const Run& run) { return !run.functions.empty(); });
  }

  // Adds the terms of eigenvectors first .. end-1 to `sums`. square(k, out) writes |Q(i, k)|^2 for its rows.
  template <class Square>
  void add(Index first, Index end, const Square& square, View<double> sums) const {
    auto squares = Matrix<double>::uninitialized(sums.rows, sums.cols > 1 ? kSquaresAtOnce : 1);
    for (Index next = 0; first < end; first = next) {
      next = std::min(end, round_up(first + 1, kSquaresAtOnce));
      const Run& run = runs_[first / kSquaresAtOnce];
      if (run.functions.empty()) continue;
      const View<const double> f = run.values.view().row_range(first % kSquaresAtOnce, next - first);
      if (f.cols == 1) {
        double* sum = sums.col(run.functions[0]);
        for (Index k = first; k < next; ++k) {
          square(k, squares.data());
          const double weight = f(k - first, 0);
          for (Index i = 0; i < sums.rows; ++i) sum[i] += weight * squares(i, 0);
        }
        continue;
      }
      for (Index k = first; k < next; ++k) square(k, &squares(0, k - first));
      if (f.cols == sums.cols) {
        gemm<double>(1, squares.view().col_range(0, f.rows), Op::kNone, f, Op::kNone, 1, sums);
        continue;
      }
      const Matrix<double> terms = product<double>(squares.view().col_range(0, f.rows), f);
      for (Index j = 0; j < f.cols; ++j) {
        for (Index i = 0; i < sums.rows; ++i) sums(i, run.functions[j]) += terms(i, j);
      }
    }
  }

  // The same for a tile of Q.
  template <class S>
  void add(Index first, View<const S> tile, View<double> sums) const {
    const auto square = [&](Index k, double* out) {
      for (Index i = 0; i < tile.rows; ++i) out[i] = abs2(tile(i, k - first));
    };
    add(first, first + tile.cols, square, sums);
  }

 private:
  struct Run {
    std::vector<Index> functions;
    Matrix<double> values;
  };
  std::vector<Run> runs_;
};

// In the units of Factor::cost; infinite where a way is not open.
struct PassCosts {
  double by_columns, by_rows, by_recovery;

  PassCosts(const Decomposition& eig, const FactoredQ& q) {
    const bool is_dense = sole_dense_factor<double>(eig) != nullptr || sole_dense_factor<Complex>(eig) != nullptr;
    const bool has_rows = !is_dense && q.can_form_rows() && eig.transform->keeps_rows();
    by_columns = is_dense ? 0 : q.cost() * as_real(eig.count());
    by_rows = has_rows ? q.cost_of_rows(panel_width(eig.order, kEntriesPanelDoubles)) : HUGE_VAL;
    by_recovery = has_rows ? plan_recovery(eig, q, {0, eig.order, 0, eig.count()}, has_complex_factor(eig) ? 2 : 1).cost
                           : HUGE_VAL;
  }
};

template <class T>
void sum_by_columns(const Decomposition& eig, const Weights& weights, View<double> sums, Context& context) {
  constexpr Index kRowsAtOnce = 256;
  constexpr Index kMostColumns = 768;
  const Index least = panel_width(eig.order, kEntriesPanelDoubles) / kParts<T> * context.threads();
  const Index step = std::max(least, std::min(kMostColumns, kEntriesPanelDoubles / kParts<T> / eig.order));
  auto room = Matrix<T>::uninitialized(eig.order, std::min(step, eig.count()));
  context.begin_stage(kFormingStage, as_real(eig.count()));
  for (Index first = 0; first < eig.count(); first += step) {
    const View<T> columns = room.view().col_range(0, std::min(step, eig.count() - first));
    if (weights.reach(first, first + columns.cols)) {
      const Context quiet(context.options(), context);
      form_eigenvectors(eig, 0, first, columns, Tails::kNormwise);
      parallel_ranges(context.threads(), eig.order, kRowsAtOnce, [&](Index begin, Index end, int) {
        weights.add<T>(first, columns.row_range(begin, end - begin), sums.row_range(begin, end - begin));
      });
    }
    context.advance(as_real(columns.cols));
  }
}

// The next two leave the sums in the order of the stored rows.
template <class S>
void sum_by_rows(const Decomposition& eig, const FactoredQ& q, const Weights& weights, View<double> sums) {
  for_each_row_panel(eig, q, kIsComplex<S>, 0, eig.order, [&](Index first, const Panel& x) {
    const Index rows = x.width / kParts<S>;
    const auto square = [&](Index k, double* out) {
      const auto* entries = reinterpret_cast<const S*>(x.row(eig.slots[k]));
      if (x.live[eig.slots[k]] == 0) return void(std::fill_n(out, rows, 0.0));
      for (Index i = 0; i < rows; ++i) out[i] = abs2(entries[i]);
    };
    weights.add(0, eig.count(), square, sums.row_range(first, rows));
  });
}

template <class S>
bool sum_in_stored_rows(const Decomposition& eig, const Weights& weights, View<double> sums) {
  const FactoredQ q(eig);
  const PassCosts costs(eig, q);
  const auto add = [&](Index row, Index column, View<const S> tile) {
    weights.add<S>(column, tile, sums.row_range(row, tile.rows));
  };
  if (costs.by_recovery < HUGE_VAL) {
    if (visit_recovered<S>(eig, q, {0, eig.order, 0, eig.count()}, std::min(costs.by_rows, costs.by_columns), add))
      return true;
    fill(sums, 0);
  }
  if (costs.by_rows > costs.by_columns) return false;
  sum_by_rows<S>(eig, q, weights, sums);
  return true;
}

template <class T>
Matrix<double> sums_in_rows(const Decomposition& eig, View<const double> f, std::span<const Index> rows) {
  Matrix<T> x(eig.order, std::ssize(rows));
  for (Index j = 0; j < x.cols(); ++j) x(rows[j], j) = 1;
  apply_q<T>(eig, Op::kAdjoint, x, x.view().row_range(0, eig.count()));
  // The squares take the place of each column's first doubles.
  const View<double> squares = as_doubles(x.view()).row_range(0, eig.count());
  for (Index j = 0; j < x.cols(); ++j) {
    for (Index k = 0; k < eig.count(); ++k) squares(k, j) = abs2(x(k, j));
  }
  return product<double>(squares, Op::kTranspose, f, Op::kNone);
}

}  // namespace

void sum_squares(const Decomposition& eig, View<const double> f, View<double> diagonals, Context& context) {
  fill(diagonals, 0);
  if (f.empty()) return;
  const Weights weights(f);
  if (!(has_complex_factor(eig) ? sum_in_stored_rows<Complex> : sum_in_stored_rows<double>)(eig, weights, diagonals))
    return (eig.is_complex ? sum_by_columns<Complex> : sum_by_columns<double>)(eig, weights, diagonals, context);
  for (Index j = 0; j < diagonals.cols && !eig.transform->is_identity(); ++j)
    eig.transform->diagonal_to_caller(std::vector(diagonals.col(j), diagonals.col(j) + eig.order), diagonals.col(j));
}

double seconds_to_sum_squares(const Decomposition& eig, Index functions, int threads) {
  const PassCosts costs(eig, FactoredQ(eig));
  const double parts = has_complex_factor(eig) ? 2 : 1;
  const double forming = std::min(std::min(costs.by_rows, costs.by_recovery) * kMachine.row_product,
                                  costs.by_columns * kMachine.column_product);
  // A fast transform takes several times as long as writing the entries.
  const double transforming = eig.transform->fast != FastTransform::kNone ? 8 * kMachine.forming_entry : 0;
  const double entry = kMachine.sweep_entry + transforming + kMachine.row_product * as_real(functions);
  return (parts * forming + entry * as_real(eig.order) * as_real(eig.count())) / own_gain(eig.order, threads, kMachine);
}

Matrix<double> sum_squares_in_rows(const Decomposition& eig, View<const double> f, std::span<const Index> rows) {
  return eig.is_complex ? sums_in_rows<Complex>(eig, f, rows) : sums_in_rows<double>(eig, f, rows);
}

double seconds_for_rows(const Decomposition& eig, Index rows, int threads) {
  return FactoredQ(eig).cost() * as_real(rows) * (eig.is_complex ? 2 : 1) * kMachine.column_product /
         own_gain(eig.order, threads, kMachine);
}

}  // namespace sdc
