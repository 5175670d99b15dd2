// See slice.h.
#include "solver/slice/slice.h"

#include <map>
#include <numeric>

#include "dense/promise.h"
#include "eigmat/dense_factor.h"
#include "matrix/band_form.h"
#include "runtime/error.h"
#include "solver/resolution.h"
#include "solver/slice/bisect.h"
#include "solver/slice/costs.h"
#include "solver/slice/isolate.h"
#include "solver/slice/sturm.h"
#include "solver/slice/vectors.h"

namespace sdc::slice {
namespace {

constexpr double kInfinity = std::numeric_limits<double>::infinity();
// The share of the call's progress that goes to eigenvalues, if vectors follow. It affects only what is reported.
constexpr double kValuesShare = 0.6;

// The eigenvalues that a relative change of promised_error() in each diagonal entry can move across zero. Such changes
// off the diagonal amount to scaling the rows, which moves none across.
IndexRange sign_in_doubt(View<const double> tridiagonal) {
  Matrix<double> moved(tridiagonal);
  const auto negatives = [&](double change) {
    for (Index i = 0; i < moved.cols(); ++i) moved(0, i) = tridiagonal(0, i) + change * std::abs(tridiagonal(0, i));
    Index count = 0;
    sturm_counts(moved, std::array{0.0}, &count);
    return count;
  };
  return {negatives(promised_error(moved.cols())), negatives(-promised_error(moved.cols()))};
}

template <class T>
class FormSlicer final : public Slicer {
 public:
  FormSlicer(const StructuredMatrix& a, const Form<T>& form, Context& context)
      : a_(a), form_(form), context_(context), norm_(rounding_scale(a)) {
    const auto* band = a.form_as<BandForm<double>>();
    if (band != nullptr && band->half_bandwidth() <= 1) tridiagonal_ = band->band();
  }

  Index count_below(double shift) override {
    // No norm is this far above its estimate, and no factorization need meet such numbers.
    constexpr double kBeyondSpectrum = 0x1p64;
    if (form_.order() == 0 || norm_ == 0 || std::abs(shift) > kBeyondSpectrum * norm_) {
      return shift > 0 ? form_.order() : 0;
    }
    const auto [known, is_new] = counts_.try_emplace(shift, 0);
    if (!is_new) return known->second;
    if (tridiagonal_.empty()) return known->second = iterations()[0].factor(shift);
    sturm_counts(tridiagonal_, std::array{shift}, &known->second);
    ++sturm_shifts_;
    return known->second;
  }

  Index count(const Request& request) override { return wanted_by(request).size(); }

  Solution solve(const Request& request) override {
    const Index n = form_.order();
    const IndexRange wanted = wanted_by(request);
    context_.reserve_memory(result_bytes(n, wanted.size(), request.vectors, kParts<T>, context_.threads()),
                            text("method slice, for ", wanted.size(), " of ", n, " eigenpairs,"));
    Pairs<T> pairs(wanted, n, request.vectors, norm_);
    Solution solution;
    solution.first = wanted.first;
    solution.statistics.method = Method::kSlice;
    if (wanted.size() > 0) {
      if (request.vectors) iterations();
      context_.begin_stage("counting", static_cast<double>(wanted.size()), request.vectors ? kValuesShare : 1);
      find_values(request, pairs);
      solution.unresolved = count_unresolved(pairs);
      if (request.vectors) complete_vectors(form_, iterations(), pairs, context_);
    }
    solution.statistics.shifts = static_cast<double>(sturm_shifts_ + (iterations_ ? iterations_->factorizations() : 0));
    solution.values = std::move(pairs.values);
    if (!request.vectors) return solution;
    solution.slots.resize(wanted.size());
    std::iota(solution.slots.begin(), solution.slots.end(), 0);
    solution.blocks = blocks_of_columns(std::move(pairs.vectors));
    return solution;
  }

 private:
  // A count at this shift is of the eigenvalues up to and including x.
  static double just_above(double x) { return std::nextafter(x, kInfinity); }

  IndexRange wanted_by(const Request& request) {
    const IndexRange in_interval{count_below(just_above(request.lo)), count_below(just_above(request.hi))};
    return in_interval.within({request.first, request.end});
  }

  Iterations<T>& iterations() {
    if (iterations_) return *iterations_;
    if (const auto* band = a_.form_as<BandForm<T>>()) {
      shifted_ = shifted_band<T>(band->band(), {}, norm_);
    } else if (shifted_ = shifted_pencil(form_, norm_ * a_.condition, context_); shifted_ == nullptr) {
      const Index leaf_size = context_.options().leaf_size;
      shifted_ = shifted_tree(*form_.as_hss(leaf_size > 0 ? leaf_size : leaf_size_for_fronts(form_.rank()), context_),
                              norm_, context_);
    }
    context_.reserve_memory(shifted_->factor_bytes() * (context_.threads() + 1), "the factors of method slice");
    return iterations_.emplace(*shifted_, context_.threads());
  }

  // The bracket of the request's interval, with an infinite or far end moved in to where the spectrum ends.
  Bracket first_bracket(const Request& request) {
    // The factor keeps the cuts away from round numbers, which are the eigenvalues of many structured matrices.
    Bracket bracket{-2.137 * norm_, 2.291 * norm_, {}};
    const double lo = just_above(request.lo);
    const double hi = just_above(request.hi);
    while (bracket.lo > lo && count_below(bracket.lo) > 0) bracket.lo *= 4;
    while (bracket.hi < hi && count_below(bracket.hi) < form_.order()) bracket.hi *= 4;
    return {std::max(bracket.lo, lo), std::min(bracket.hi, hi), {count_below(lo), count_below(hi)}};
  }

  void find_values(const Request& request, Pairs<T>& pairs) {
    if (norm_ == 0) return std::fill(pairs.values.begin(), pairs.values.end(), 0);
    const Bracket start = first_bracket(request);
    if (!tridiagonal_.empty()) {
      sturm_shifts_ += bisect_tridiagonal(tridiagonal_, start, pairs.wanted, pairs.values.data(), context_);
      return;
    }
    isolate_eigenvalues(start, iterations(), pairs, context_);
    for (double& value : pairs.values) value = std::clamp(value, just_above(request.lo), request.hi);
  }

  // Nothing where the errors are only normwise, or no eigenvalue is near enough to zero for it to matter.
  std::optional<Index> count_unresolved(const Pairs<T>& pairs) const {
    const double relative = promised_error(form_.order());
    const double bound = promised_error(form_.order(), std::max(a_.tol.value_or(0), context_.tol())) * a_.condition *
                         std::max(norm_, largest_magnitude(pairs.values));
    if (std::ranges::none_of(pairs.values, [&](double value) { return std::abs(value) <= bound; })) return std::nullopt;
    if (!tridiagonal_.empty()) return sign_in_doubt(tridiagonal_).within(pairs.wanted).size();
    if (shifted_ == nullptr || !shifted_->is_graded()) return std::nullopt;
    Index count = 0;
    for (Index k = 0; k < pairs.count(); ++k) count += std::abs(pairs.values[k]) <= relative * pairs.scales[k] ? 1 : 0;
    return count;
  }

  const StructuredMatrix& a_;
  const Form<T>& form_;
  Context& context_;
  double norm_;
  // Empty unless the form is one.
  View<const double> tridiagonal_;
  Index sturm_shifts_ = 0;
  std::map<double, Index> counts_;
  std::unique_ptr<ShiftedMatrix<T>> shifted_;
  std::optional<Iterations<T>> iterations_;
};

// Clang leaves out the virtual functions if only the generic lambda below names the class.
template class FormSlicer<double>;
template class FormSlicer<Complex>;

}  // namespace
}  // namespace sdc::slice

namespace sdc {

std::unique_ptr<Slicer> make_slicer(const StructuredMatrix& a, Context& context) {
  context.begin_stage("counting", 1, 0);
  return a.visit([&]<class T>(const Form<T>& form) -> std::unique_ptr<Slicer> {
    return std::make_unique<slice::FormSlicer<T>>(a, form, context);
  });
}

}  // namespace sdc
