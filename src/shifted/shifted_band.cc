// The factorization of shifted.h for a band. Columns are eliminated in order, and L keeps the band. Where a pivot is
// not stable, the next few rows go through fronts (front.h) until no unknown is delayed any more.
#include "shifted/band_solve.h"
#include "shifted/front.h"
#include "shifted/kinds.h"
#include "shifted/row_scales.h"

namespace sdc {
namespace {

template <class T>
RowScales scales_of(View<const T> band, double norm) {
  return {band.cols, norm, [band](EntryVisitor visit) {
            for (Index j = 0; j < band.cols; ++j) {
              for (Index k = 0; k < band.rows; ++k) {
                if (band(k, j) != T{}) visit(j + k, j, largest_part(band(k, j)));
              }
            }
          }};
}

template <class T>
class ShiftedBand final : public ShiftedMatrix<T> {
 public:
  ShiftedBand(View<const T> band, View<const T> mass, double norm)
      : band_(band), mass_(mass), scales_(scales_of(band, norm)), least_scales_(scales_.is_graded() ? band.cols : 0) {
    for (Index j = 0; j < std::ssize(least_scales_); ++j) {
      least_scales_[j] = scales_[j];
      for (Index i = j + 1; i < std::min(band.cols, j + band.rows); ++i)
        least_scales_[j] = std::min(least_scales_[j], scales_[i]);
    }
  }

  View<const T> band() const { return band_; }
  View<const T> mass() const { return mass_; }
  // The least scale among the rows that the column updates.
  double column_scale(Index j) const { return least_scales_.empty() ? scales_.norm() : least_scales_[j]; }

  Index order() const override { return band_.cols; }
  std::unique_ptr<ShiftedFactors<T>> new_factors() const override;
  double factor_bytes() const override { return 2.0 * static_cast<double>(band_.rows * band_.cols) * sizeof(T); }
  double solves_per_factorization() const override { return 2 + static_cast<double>(band_.rows) / 8; }
  double scale() const override { return scales_.norm(); }
  bool is_graded() const override { return scales_.is_graded(); }
  double scale_along(const T* x, double shift) const override { return std::max(scales_.along(x), std::abs(shift)); }

 private:
  View<const T> band_, mass_;
  RowScales scales_;
  Buffer<double> least_scales_;
};

template <class T>
class BandFactors final : public ShiftedFactors<T> {
 public:
  explicit BandFactors(const ShiftedBand<T>& a)
      : a_(a),
        n_(a.order()),
        kd_(a.band().rows - 1),
        front_rows_(std::max<Index>(2, kd_ / 4)),
        growth_(allowed_growth(n_)),
        factors_(Matrix<T>::uninitialized(kd_ + 1, n_)),
        window_(round_up(kd_ + 1, kColumnPadding) + kColumnPadding, std::min(n_, kWindowRows + 2 * kd_) + kd_ + 1),
        scales_(window_.cols()) {}

  Index factor(double shift) override {
    shift_ = shift;
    base_ = loaded_ = negatives_ = 0;
    fronts_.clear();
    front_spans_.clear();
    for (Index j = 0; j < n_;) {
      load(j, kd_ + 1);
      const Index end = loaded_ == n_ ? n_ : loaded_ - kd_;
      const BandRun<T> run{.columns = column(j),
                           .stride = window_.rows(),
                           .half_bandwidth = kd_,
                           .count = end - j,
                           .scales = &scales_[j - base_],
                           .growth = growth_,
                           .factors = &factors_(0, j),
                           .spare = &window_(0, window_.cols() - 1)};
      j += eliminate_run(run, negatives_);
      if (j < end) j = eliminate_by_fronts(j);
    }
    return negatives_;
  }

  void solve(T* x) override {
    Index j = 0;
    for (Index front = 0; front < fronts_.count(); ++front) {
      forward_band<T>(factors_, j, front_spans_[front].first, x);
      fronts_.forward(front, x);
      j = front_spans_[front].second;
    }
    forward_band<T>(factors_, j, n_, x);
    j = n_;
    for (Index front = fronts_.count() - 1; front >= 0; --front) {
      backward_band<T>(factors_, front_spans_[front].second, j, x);
      fronts_.backward(front, x);
      j = front_spans_[front].first;
    }
    backward_band<T>(factors_, 0, j, x);
  }

 private:
  // The window of a narrow band stays in the first-level cache.
  static constexpr Index kWindowRows = 96;

  T* column(Index j) { return &window_(0, j - base_); }

  // Makes sure that the window holds `count` columns from j on, or all that are left.
  void load(Index j, Index count) {
    if (std::min(j + count, n_) <= loaded_) return;
    std::copy(column(j), column(loaded_), window_.data());
    std::copy(&scales_[j - base_], &scales_[loaded_ - base_], scales_.data());
    base_ = j;
    const Index end = std::min(n_, base_ + window_.cols() - kd_ - 1);
    if ((loaded_ * kd_ * kd_ + loaded_) >> 24U != (end * kd_ * kd_ + end) >> 24U) checkpoint();
    for (; loaded_ < end; ++loaded_) {
      const T* from = a_.band().col(loaded_);
      T* to = column(loaded_);
      if (a_.mass().empty()) {
        to[0] = from[0] - shift_;
        for (Index k = 1; k <= kd_; ++k) to[k] = from[k];
      } else {
        for (Index k = 0; k <= kd_; ++k) to[k] = from[k] - shift_ * a_.mass()(k, loaded_);
      }
      scales_[loaded_ - base_] = a_.column_scale(loaded_) + std::abs(shift_);
    }
  }

  // Each front has the delayed unknowns and a few new rows as candidates, and then the kd rows that those reach.
  // Returns the first row that is left.
  Index eliminate_by_fronts(Index j) {
    Index delayed = 0;
    Index eliminated = 0;
    rows_.clear();
    do {
      load(j, front_rows_ + kd_);
      const Index fresh = std::min(front_rows_, n_ - j);
      const Index own = std::min(fresh + kd_, n_ - j);
      std::swap(front_, last_front_);
      front_.reset(delayed + own);
      // The last front's rest: the delayed unknowns, and then the rows from j on.
      const Index carried = std::ssize(rows_) - eliminated;
      for (Index c = 0; c < delayed; ++c) {
        std::copy_n(&last_front_(eliminated + c, eliminated + c), carried - c, &front_(c, c));
      }
      rows_.erase(rows_.begin(), rows_.begin() + eliminated);
      rows_.resize(delayed);
      for (Index c = 0; c < own; ++c) {
        std::copy_n(column(j + c), std::min(kd_ + 1, own - c), &front_(delayed + c, delayed + c));
        rows_.push_back(static_cast<Slot>(j + c));
      }
      const double scale = *std::min_element(&scales_[j - base_], &scales_[j - base_] + fresh);
      eliminated = front_.eliminate(delayed + fresh, rows_, {scale, growth_}, fronts_, negatives_);
      for (Index c = fresh; c < own; ++c) std::copy_n(&front_(delayed + c, delayed + c), own - c, column(j + c));
      front_spans_.emplace_back(j, j + fresh);
      delayed += fresh - eliminated;
      j += fresh;
    } while (delayed > 0 && j < n_);
    return j;
  }

  const ShiftedBand<T>& a_;
  Index n_, kd_;
  // A front's new rows. More of them repay copying a wide band's window, and cost more arithmetic.
  Index front_rows_;
  double growth_;

  // As band_solve.h has them. The columns in front_spans_ are not used.
  Matrix<T> factors_;
  FrontFactors<T> fronts_;
  std::vector<std::pair<Index, Index>> front_spans_;

  double shift_ = 0;
  Index negatives_ = 0;
  // Columns base_ .. loaded_-1 of what is left of the matrix, as elimination.h lays them out, and their scales. The
  // last kd + 1 columns only take the updates by zeros at the end of the matrix, and serve as spare.
  Matrix<T> window_;
  std::vector<double> scales_;
  Index base_ = 0;
  Index loaded_ = 0;
  Front<T> front_, last_front_;
  std::vector<Slot> rows_;
};

template <class T>
std::unique_ptr<ShiftedFactors<T>> ShiftedBand<T>::new_factors() const {
  return std::make_unique<BandFactors<T>>(*this);
}

}  // namespace

template <class T>
std::unique_ptr<ShiftedMatrix<T>> shifted_band(View<const T> band, View<const T> mass, double norm) {
  return std::make_unique<ShiftedBand<T>>(band, mass, norm);
}

template std::unique_ptr<ShiftedMatrix<double>> shifted_band(View<const double>, View<const double>, double);
template std::unique_ptr<ShiftedMatrix<Complex>> shifted_band(View<const Complex>, View<const Complex>, double);

}  // namespace sdc
