// The factorization of shifted.h for a sparse A - shift B that is no band: one front (front.h) for each few columns,
// which holds the unknowns delayed so far, those columns, and the rows that are open after them (lower_columns.h).
#include "shifted/front.h"
#include "shifted/kinds.h"
#include "shifted/row_scales.h"

namespace sdc {
namespace {

template <class T>
class ShiftedSparse final : public ShiftedMatrix<T> {
 public:
  ShiftedSparse(const LowerColumns<T>& matrix, const LowerColumns<T>& mass, double norm)
      : a(matrix), b(mass), scales(a.order(), norm, [&matrix](EntryVisitor visit) {
          matrix.for_each([&](Index i, Index j, T entry) { visit(i, j, largest_part(entry)); });
        }) {
    for (FrontRows front; front.end < a.order(); fronts.push_back(front)) {
      front = front.next(
          std::min(a.order(), front.end + std::max<Index>(kLeastFrontColumns, std::ssize(front.open) / 4)), {&a, &b});
      entries_ += static_cast<double>(front.size() * front.own());
    }
  }

  Index order() const override { return a.order(); }
  std::unique_ptr<ShiftedFactors<T>> new_factors() const override;
  double factor_bytes() const override { return 2 * entries_ * sizeof(T); }
  double solves_per_factorization() const override { return 3 + entries_ / static_cast<double>(order()) / 8; }
  double scale() const override { return scales.norm(); }
  bool is_graded() const override { return scales.is_graded(); }
  double scale_along(const T* x, double shift) const override { return std::max(scales.along(x), std::abs(shift)); }

  const LowerColumns<T>& a;
  const LowerColumns<T>& b;
  RowScales scales;
  std::vector<FrontRows> fronts;

 private:
  double entries_ = 0;
};

template <class T>
class SparseFactors final : public ShiftedFactors<T> {
 public:
  explicit SparseFactors(const ShiftedSparse<T>& matrix) : matrix_(matrix) {}

  Index factor(double shift) override {
    factors_.clear();
    rows_.clear();
    Index negatives = 0;
    Index eliminated = 0;
    Index delayed = 0;
    for (const FrontRows& own : matrix_.fronts) {
      // The last front's rest: the delayed unknowns, and then rows that this front has too.
      places_.resize(rows_.size() - eliminated);
      for (Index k = 0; k < delayed; ++k) places_[k] = k;
      own.locate(std::span(rows_).subspan(eliminated + delayed),
                 [&](Index k, Index place) { places_[delayed + k] = delayed + place; });
      std::swap(front_, last_front_);
      front_.reset(delayed + own.size());
      for (Index j = 0; j < std::ssize(places_); ++j) {
        for (Index i = j; i < std::ssize(places_); ++i)
          front_(places_[i], places_[j]) = last_front_(eliminated + i, eliminated + j);
      }
      own.for_each_entry(matrix_.a, [&](Index i, Index j, T entry) { front_(delayed + i, delayed + j) += entry; });
      own.for_each_entry(matrix_.b,
                         [&](Index i, Index j, T entry) { front_(delayed + i, delayed + j) -= shift * entry; });

      rows_.erase(rows_.begin(), rows_.begin() + eliminated);
      rows_.resize(delayed);
      double scale = std::numeric_limits<double>::max();
      for (Index place = 0; place < own.size(); ++place) {
        rows_.push_back(static_cast<Slot>(own.row(place)));
        scale = std::min(scale, matrix_.scales[own.row(place)]);
      }
      const PivotRule rule{scale + std::abs(shift), allowed_growth(matrix_.order())};
      eliminated = front_.eliminate(delayed + own.own(), rows_, rule, factors_, negatives);
      delayed += own.own() - eliminated;
      if (is_checkpoint_due(factors_.count(), own.size() * own.size())) checkpoint();
    }
    return negatives;
  }

  void solve(T* x) override {
    for (Index k = 0; k < factors_.count(); ++k) factors_.forward(k, x);
    for (Index k = factors_.count() - 1; k >= 0; --k) factors_.backward(k, x);
  }

 private:
  const ShiftedSparse<T>& matrix_;
  FrontFactors<T> factors_;
  Front<T> front_, last_front_;
  std::vector<Slot> rows_;
  std::vector<Index> places_;
};

template <class T>
std::unique_ptr<ShiftedFactors<T>> ShiftedSparse<T>::new_factors() const {
  return std::make_unique<SparseFactors<T>>(*this);
}

}  // namespace

template <class T>
std::unique_ptr<ShiftedMatrix<T>> shifted_sparse(const LowerColumns<T>& a, const LowerColumns<T>& mass, double norm) {
  return std::make_unique<ShiftedSparse<T>>(a, mass, norm);
}

template std::unique_ptr<ShiftedMatrix<double>> shifted_sparse(const LowerColumns<double>&, const LowerColumns<double>&,
                                                               double);
template std::unique_ptr<ShiftedMatrix<Complex>> shifted_sparse(const LowerColumns<Complex>&,
                                                                const LowerColumns<Complex>&, double);

}  // namespace sdc
