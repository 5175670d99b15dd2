// See through_poles.h. The promise is about the diagonal that Q gives, which is that of f(A + E) for the backward error
// E of the solve, whereas resolvents give that of f(A). In row i they differ by at most |E| times
//
//   s_i = the sum over p of |c_p| |(A - z_p)^-1 e_i|^2,
//
// and by about the slope of f at most. The resolvents give s_i for nothing. Rows where that bound breaks the promise
// are taken from Q. If they are many, it is first measured how much of the bound is attained, where it is largest.
#include "diagonal/through_poles.h"

#include "dense/blas.h"
#include "dense/promise.h"
#include "eigmat/entry_passes.h"
#include "eigmat/source_band.h"
#include "eigmat/square_sums.h"
#include "rational/fit.h"
#include "resolvent/resolvent.h"

namespace sdc {
namespace {

// The shares of the other way's time for the search for poles, and for rows of Q.
constexpr double kFittingShare = 0.15;
constexpr double kRowsShare = 0.4;
// Rows from all over Q that are always measured, and the most that are taken from Q on the bound alone.
constexpr Index kMeasuredRows = 8;
constexpr Index kMostDoubtfulRows = 96;
constexpr Index kMostRowsAtOnce = 24;
// |E| / |A|_2, as it is where many deflations meet in one localised eigenvector.
constexpr double kWorstBackwardError = 32 * kEps;
// Rows that were not measured are taken to be this many times worse than any that were.
constexpr double kMargin = 4;
// The eliminations' own rounding errors, over those of the solve. Unlike those, they do not cancel among the poles.
constexpr double kEliminationShare = 1.0 / 16;
// What Q's loss of orthogonality does to a row, whatever f is.
constexpr double kRowNoise = 32 * kEps;

// A loaded decomposition has no matrix, but can work out a band.
bool has_matrix(const Decomposition& eig) {
  return eig.matrix != nullptr || (eig.band != nullptr && !eig.band->is_given() && eig.transform->keeps_rows());
}

StructuredMatrix matrix_of(const Decomposition& eig) {
  if (eig.matrix != nullptr) return *eig.matrix;
  StructuredMatrix band = has_complex_factor(eig) ? eig.band->matrix<Complex>(eig) : eig.band->matrix<double>(eig);
  band.transform = eig.transform;
  return band;
}

// All at the scale of the stored form, and without a pencil's scales.
class PoleSum {
 public:
  PoleSum(const StructuredMatrix& a, Reals w, const RationalFit& fit, View<double> diagonals)
      : a_(a), w_(w), fit_(fit), diagonals_(diagonals), bounds_(a.order()), masses_(a.order(), 1.0) {}

  void add_all(Index batch, Context& context) {
    std::vector<Shift> shifts;
    double largest = 0;
    for (const Complex pole : fit_.poles) {
      shifts.push_back(shift_at(pole, 0));
      largest = std::max(largest, std::abs(pole));
    }
    if (a_.transform->has_cholesky()) shifts.push_back(kInverseOfB);
    shifts_ = std::ssize(shifts);
    fill(diagonals_, 0);
    if (shifts_ > 0) {
      const ResolventDiagonals resolvents = resolvent_diagonals(a_, largest, context);
      context.begin_stage("eliminating", as_real(shifts_), 0.8);
      auto room = Matrix<Complex>::uninitialized(a_.order(), std::min(batch, shifts_));
      for (Index first = 0; first < shifts_; first += batch) {
        const View<Complex> g = room.view().col_range(0, std::min(batch, shifts_ - first));
        resolvents(std::span(shifts).subspan(first, g.cols), g);
        parallel_ranges(context.threads(), g.rows, kRowsAtOnce,
                        [&](Index begin, Index end, int) { add(first, begin, g.row_range(begin, end - begin)); });
      }
    }
    for (Index j = 0; j < diagonals_.cols; ++j) {
      for (Index i = 0; i < diagonals_.rows; ++i) diagonals_(i, j) += fit_.constants[j] * masses_[i];
    }
  }

  Index shifts() const { return shifts_; }
  // The sum over k of |Q(i, k)|^2, which errors in row i are measured against.
  double mass(Index i) const { return masses_[i]; }
  // By how many times |E| row i may be off, over its mass.
  double sensitivity(Index i) const {
    const double bound = bounds_[i] / masses_[i];
    return std::isnan(bound) ? HUGE_VAL : std::min(bound, fit_.slope) + kEliminationShare * bound;
  }

 private:
  static constexpr Index kRowsAtOnce = 1024;

  // g has the resolvents from `first` on, in the rows from `row` on.
  void add(Index first, Index row, View<const Complex> g) {
    const Index poles = std::min(g.cols, std::ssize(fit_.poles) - first);
    for (Index i = 0; i < g.rows && poles < g.cols; ++i) masses_[row + i] = g(i, poles).real();
    auto parts = Matrix<double>::uninitialized(g.rows, 2 * poles);
    auto coefficients = Matrix<double>::uninitialized(2 * poles, diagonals_.cols);
    for (Index p = 0; p < poles; ++p) {
      double largest = 0;
      for (Index j = 0; j < diagonals_.cols; ++j) {
        const Complex residue = fit_.residues(first + p, j);
        coefficients(2 * p, j) = residue.real();
        coefficients(2 * p + 1, j) = -residue.imag();
        largest = std::max(largest, std::abs(residue));
      }
      // |G e_i|^2 is Im G(i, i) / Im z. For a real z it is at most |G(i, i)| / distance outside the spectrum.
      const Complex z = fit_.poles[first + p];
      const double inverse = 1 / distance_to(w_, z);
      const bool is_outside = z.real() < w_.front() || z.real() > w_.back();
      const bool is_complex = z.imag() * inverse > 1e-6;
      const double by_imaginary = is_complex ? largest / z.imag() : 0;
      const double by_real = !is_complex && is_outside ? largest * inverse : 0;
      const double least = !is_complex && !is_outside ? largest * inverse * inverse : 0;
      for (Index i = 0; i < g.rows; ++i) {
        parts(i, 2 * p) = g(i, p).real();
        parts(i, 2 * p + 1) = g(i, p).imag();
        bounds_[row + i] += by_imaginary * std::abs(g(i, p).imag()) + by_real * std::abs(g(i, p).real()) + least;
      }
    }
    gemm<double>(1, parts, Op::kNone, coefficients, Op::kNone, 1, diagonals_.row_range(row, g.rows));
  }

  const StructuredMatrix& a_;
  Reals w_;
  const RationalFit& fit_;
  View<double> diagonals_;
  std::vector<double> bounds_, masses_;
  Index shifts_ = 0;
};

// Replaces the rows in doubt by those that Q gives.
class RowCheck {
 public:
  // `room` is what the fit has left of the promise, and `norm` is |S|_2.
  RowCheck(const Decomposition& eig, const PoleSum& sum, double fit_error, double room, double norm)
      : eig_(eig),
        sum_(sum),
        fit_error_(fit_error),
        room_(room),
        is_exact_(eig.order),
        worst_error_((kWorstBackwardError + eig.neglected) * norm),
        measured_error_(eig.neglected * norm) {
    Transform unscaled = *eig.transform;
    unscaled.scales.clear();
    eig_.transform = std::make_shared<const Transform>(std::move(unscaled));
  }

  // The number of rows taken from Q; nothing if more than `most` would have to be.
  std::optional<Index> run(View<const double> f, View<double> diagonals, Index most) {
    if (std::ssize(rows_in_doubt(measured_error_)) > most) return std::nullopt;
    std::vector<Index> rows = rows_in_doubt(worst_error_);
    if (std::ssize(rows) > kMostDoubtfulRows) {
      rows = most_sensitive_in_parts(kMostDoubtfulRows / 2);
    } else {
      for (const Index row : most_sensitive_in_parts(kMeasuredRows)) {
        if (std::ranges::count(rows, row) == 0) rows.push_back(row);
      }
    }
    Index taken = 0;
    for (; !rows.empty(); rows = rows_in_doubt(measured_error_)) {
      if (taken > 0 && taken + std::ssize(rows) > most) return std::nullopt;
      for (Index first = 0; first < std::ssize(rows); first += kMostRowsAtOnce) {
        const auto some = std::span(rows).subspan(first, std::min(kMostRowsAtOnce, std::ssize(rows) - first));
        replace(some, sum_squares_in_rows(eig_, f, some), diagonals);
      }
      taken += std::ssize(rows);
    }
    return taken;
  }

 private:
  std::vector<Index> most_sensitive_in_parts(Index parts) const {
    std::vector<Index> rows;
    const Index length = ceil_div(eig_.order, parts);
    for (Index i = 0; i < eig_.order; ++i) {
      if (i % length == 0) rows.push_back(i);
      if (sum_.sensitivity(i) > sum_.sensitivity(rows.back())) rows.back() = i;
    }
    return rows;
  }

  std::vector<Index> rows_in_doubt(double backward_error) const {
    std::vector<Index> rows;
    for (Index i = 0; i < eig_.order; ++i) {
      if (!is_exact_[i] && !(backward_error * sum_.sensitivity(i) <= room_)) rows.push_back(i);
    }
    return rows;
  }

  void replace(std::span<const Index> rows, const Matrix<double>& exact, View<double> diagonals) {
    for (Index k = 0; k < std::ssize(rows); ++k) {
      const Index i = rows[k];
      for (Index j = 0; j < diagonals.cols; ++j) {
        const double error = std::abs(diagonals(i, j) - exact(k, j)) / sum_.mass(i);
        // What the fit and the rounding explain says nothing of E.
        const double excess = error - fit_error_ - kRowNoise;
        if (!(excess <= 0)) measured_error_ = std::max(kMargin * excess / sum_.sensitivity(i), measured_error_);
        diagonals(i, j) = exact(k, j);
      }
      is_exact_[i] = true;
    }
  }

  Decomposition eig_;
  const PoleSum& sum_;
  double fit_error_, room_;
  std::vector<bool> is_exact_;
  double worst_error_, measured_error_;
};

}  // namespace

std::optional<DiagonalStatistics> diagonals_through_poles(const Decomposition& eig, View<const double> f,
                                                          View<double> diagonals, double seconds, Context& context) {
  if (eig.count() < eig.order || !has_matrix(eig)) return std::nullopt;
  const double row_seconds = seconds_for_rows(eig, 1, context.threads());
  // A product with a few vectors costs about as much as one with twice as many.
  const double for_shifts = (1 - kFittingShare) * seconds - 2 * kMeasuredRows * row_seconds;
  if (for_shifts <= 0) return std::nullopt;
  const StructuredMatrix a = matrix_of(eig);
  const ResolventCost cost = resolvent_cost(a, context.threads());
  const auto batches = static_cast<Index>(std::clamp((for_shifts - cost.setup) / cost.batch, 0.0, 1e4));
  if (batches == 0) return std::nullopt;

  std::vector<double> w(eig.count());
  std::ranges::transform(eig.values, w.begin(), PowerOfTwo(clamp_exponent(-a.exponent)));
  const double promise = promised_error(eig.order) * eig.statistics.condition;
  context.begin_stage("fitting", 1, 0.1);
  const std::optional<RationalFit> fit = fit_rational(
      w, f,
      {promised_error(eig.order) / 2, batches * cost.shifts_in_batch, kFittingShare * seconds, context.threads()});
  if (!fit) return std::nullopt;
  // Some row has a sensitivity of about 1 at least, unless f is flat.
  const double norm = largest_magnitude(w);
  if (eig.neglected * std::min(norm * fit->slope, 1.0) > promise) return std::nullopt;

  PoleSum sum(a, w, *fit, diagonals);
  sum.add_all(std::max<Index>(cost.shifts_in_batch, 4), context);
  context.begin_stage("checking", 1, 0);
  const Context quiet(context.options(), context);
  const std::optional<Index> rows =
      RowCheck(eig, sum, fit->error, promise - fit->error - kRowNoise, norm)
          .run(f, diagonals, static_cast<Index>(std::min(kRowsShare * seconds / row_seconds, 1e9)));
  if (!rows) return std::nullopt;
  const std::vector<double>& scales = eig.transform->scales;
  for (Index j = 0; j < diagonals.cols; ++j) {
    for (Index i = 0; i < std::ssize(scales); ++i) diagonals(i, j) = diagonals(i, j) * scales[i] * scales[i];
  }
  return DiagonalStatistics{sum.shifts(), *rows};
}

}  // namespace sdc
