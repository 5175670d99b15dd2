// See counter.h.
#include "solver/slice/counter.h"

#include "dense/promise.h"
#include "runtime/threads.h"
#include "shifted/doubled_factors.h"
#include "shifted/sturm.h"
#include "solver/methods.h"
#include "solver/resolution.h"
#include "solver/slice/bisect.h"

namespace sdc::slice {
namespace {

// A count at this shift is of the eigenvalues up to and including x.
double just_above(double x) { return std::nextafter(x, HUGE_VAL); }

}  // namespace

template <class T>
Counter<T>::Counter(const StructuredMatrix& a, const Form<T>& form, Context& context)
    : a_(a), form_(form), context_(context), norm_(rounding_scale(a)) {
  if (const Band<double>* band = a.tridiagonal()) tridiagonal_ = band->lower;
}

template <class T>
std::optional<Index> Counter<T>::obvious_count(double shift) const {
  // No norm is this far above its estimate, and no factorization need meet such numbers.
  constexpr double kBeyondSpectrum = 0x1p64;
  if (form_.order() > 0 && norm_ > 0 && std::abs(shift) <= kBeyondSpectrum * norm_) return std::nullopt;
  return shift > 0 ? form_.order() : 0;
}

template <class T>
std::vector<Index> Counter<T>::rough_counts(const std::vector<double>& shifts) {
  std::vector<double> unknown;
  for (const double shift : shifts) {
    const std::optional<Index> obvious = obvious_count(shift);
    if (obvious) rough_counts_[shift] = *obvious;
    if (!rough_counts_.contains(shift)) unknown.push_back(shift);
  }
  std::vector<Index> counts(unknown.size());
  if (!tridiagonal_.empty()) {
    sturm_counts(tridiagonal_, unknown, counts.data());
    other_shifts_ += std::ssize(unknown);
  } else if (!unknown.empty()) {
    Iterations<T>& workers = iterations();
    parallel_for(context_.threads(), std::ssize(unknown),
                 [&](Index k, int worker) { counts[k] = workers[worker].factor(unknown[k]); });
  }
  for (Index k = 0; k < std::ssize(unknown); ++k) rough_counts_[unknown[k]] = counts[k];
  counts.clear();
  for (const double shift : shifts) counts.push_back(rough_counts_[shift]);
  return counts;
}

template <class T>
Index Counter<T>::count_from_lapack(double shift) {
  if (lapack_values_.empty()) {
    // Whatever method the call names, so that all get the same values.
    Options options = context_.options();
    options.method = Method::kAuto;
    options.tol = options.deflation_tol = std::nullopt;
    Context step(options, context_);
    const Plan plan = make_plan(describe_job(a_, 0, a_.order(), false, step));
    lapack_values_ = plan.solver->run({a_, {.vectors = false}, step}, plan).values;
  }
  return std::ranges::lower_bound(lapack_values_, shift) - lapack_values_.begin();
}

template <class T>
bool Counter<T>::counts_by_lapack() const {
  return !has_own_scales() && (form_.is_dense() || a_.is_unstructured());
}

// A grid would spoil the counts among the low modes of a pencil with tiny masses.
template <class T>
bool Counter<T>::has_own_scales() const {
  return !has_exact_pair(a_) && (form_.sparse_pair() != nullptr || form_.graded_pair() != nullptr) && is_graded(a_);
}

template <class T>
double Counter<T>::grid_step() const {
  return promised_error(form_.order()) / 4 * normwise_scale(a_);
}

// A small eigenvalue moves by far less than kRefinedError, and those of a diagonal matrix are exact.
template <class T>
double Counter<T>::moved_up(double x) const {
  constexpr double kShare = 0x1p-33;
  return tridiagonal_.rows == 1 ? x : x + std::min(grid_step(), kShare * std::abs(x));
}

template <class T>
std::pair<double, double> Counter<T>::around(double x) {
  if (obvious_count(just_above(x)) || has_own_scales()) return {just_above(x), just_above(x)};
  if (has_exact_pair(a_) || counts_by_lapack()) return {x - slack_of(a_), just_above(x) + slack_of(a_)};
  const double point = (std::round(x / grid_step()) + 0.5) * grid_step();
  return {point, point};
}

// The count, unless changing the entries in their last bits could change it.
template <class T>
std::optional<Index> Counter<T>::determined_by_tridiagonal(double x) {
  if (tridiagonal_.empty()) return std::nullopt;
  const double margin = promised_error(form_.order()) * std::abs(x);
  Index least = 0;
  Index most = 0;
  sturm_counts(tridiagonal_, std::array{just_above(x - margin)}, &least, kSturmNoise);
  sturm_counts(tridiagonal_, std::array{just_above(x + margin)}, &most, -kSturmNoise);
  other_shifts_ += 2;
  return least == most ? std::optional(least) : std::nullopt;
}

template <class T>
Index Counter<T>::up_to(double x) {
  if (const std::optional<Index> obvious = obvious_count(just_above(x))) return *obvious;
  if (const auto known = true_counts_.find(x); known != true_counts_.end()) return known->second;
  const auto [lo, hi] = around(x);
  if (lo == hi) return rough_count(lo);
  const std::vector<Index> ends =
      counts_by_lapack() ? std::vector{count_from_lapack(lo), count_from_lapack(hi)} : rough_counts({lo, hi});
  if (ends[0] == ends[1]) return ends[0];
  std::optional<Index> count = determined_by_tridiagonal(x);
  if (!count && refiner() != nullptr) {
    count = refiner()->shifted().count_up_to(x);
    ++other_shifts_;
  }
  return true_counts_[x] = count ? *count : count_from_lapack(just_above(x));
}

template <class T>
Index Counter<T>::below(double shift) {
  if (has_exact_pair(a_) || counts_by_lapack()) return up_to(std::nextafter(shift, -HUGE_VAL));
  return rough_count(shift);
}

template <class T>
IndexRange Counter<T>::null_space() {
  const std::array<double, 2> ends{-std::numeric_limits<double>::denorm_min(), 0};
  std::array<std::optional<Index>, 2> counts{determined_by_tridiagonal(ends[0]), determined_by_tridiagonal(ends[1])};
  if (!counts[0] || !counts[1]) {
    const ShiftedDoubled<T>& shifted = refiner()->shifted();
    if (kDoubledNoise * norm_ > kEps * shifted.least_row_scale()) return {};
    parallel_for(context_.threads(), 2, [&](Index k, int) { counts[k] = shifted.count_up_to(ends[k]); });
    other_shifts_ += 2;
  }
  return {counts[0].value_or(0), counts[1].value_or(0)};
}

template <class T>
Iterations<T>& Counter<T>::iterations() {
  if (iterations_) return *iterations_;
  shifted_ = shifted_matrix(form_, norm_, a_.condition, context_);
  context_.reserve_memory(shifted_->factor_bytes() * (context_.threads() + 1), "the factors of method slice");
  return iterations_.emplace(*shifted_, context_.threads());
}

template <class T>
Refiner<T>* Counter<T>::refiner() {
  // A factorization with this many multiply-adds takes seconds.
  constexpr double kMostWork = 0x1p32;
  if (!has_exact_pair(a_)) return nullptr;
  Refiner<T>& made = refiner_ ? *refiner_ : refiner_.emplace(a_, context_);
  const bool is_too_wide = a_.is_unstructured() && static_cast<double>(form_.order()) * abs2(made.width()) > kMostWork;
  return is_too_wide ? nullptr : &made;
}

template <class T>
Index Counter<T>::shifts() const {
  return other_shifts_ + (iterations_ ? iterations_->factorizations() : 0) +
         (refiner_ ? refiner_->factorizations() : 0);
}

template class Counter<double>;
template class Counter<Complex>;

}  // namespace sdc::slice
