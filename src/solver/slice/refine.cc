// See refine.h.
#include "solver/slice/refine.h"

#include <numeric>

#include "dense/promise.h"
#include "matrix/pencil/cholesky.h"
#include "runtime/error.h"
#include "runtime/threads.h"
#include "solver/resolution.h"
#include "solver/slice/isolate.h"
#include "solver/slice/vectors.h"

namespace sdc::slice {

double normwise_scale(const StructuredMatrix& a) { return rounding_scale(a) * a.condition; }

// The second term keeps a cluster of vectors.h in one piece.
double slack_of(const StructuredMatrix& a) {
  return promised_error(a.order()) * normwise_scale(a) + kClusterGap / 2 * rounding_level(normwise_scale(a));
}

IndexRange places_near_zero(std::span<const double> values, double limit, double slack) {
  IndexRange places{std::ranges::lower_bound(values, -limit) - values.begin(),
                    std::ranges::upper_bound(values, limit) - values.begin()};
  if (places.size() == 0) return places;
  while (places.first > 0 && values[places.first] - values[places.first - 1] <= 2 * slack) --places.first;
  while (places.end < std::ssize(values) && values[places.end] - values[places.end - 1] <= 2 * slack) ++places.end;
  return places;
}

template <class T>
Refiner<T>::Refiner(const StructuredMatrix& a, Context& context)
    : context_(context), scale_(normwise_scale(a)), slack_(slack_of(a)), pair_(exact_pair<T>(a, context)) {
  context.reserve_memory(static_cast<double>(pair_.bytes()), "the entries in doubled precision");
}

template <class T>
const ShiftedDoubled<T>& Refiner<T>::shifted() {
  if (!shifted_) {
    shifted_.emplace(pair_, scale_);
    context_.reserve_memory(shifted_->factor_bytes() * context_.threads(), "the factors in doubled precision");
  }
  return *shifted_;
}

template <class T>
Iterations<T>& Refiner<T>::iterations() {
  return iterations_ ? *iterations_ : iterations_.emplace(shifted(), context_.threads());
}

template <class T>
void Refiner<T>::refine(const Doubts& doubts, Iterations<T>* plain, Pairs<T>& pairs) {
  const Buffer<double>& w = pairs.values;
  const auto [first, end] = doubts.places;
  std::vector<Run> runs;
  for (Index k = first; k < end; ++k) {
    if (k == first || w[k] - w[k - 1] > 2 * slack_) runs.push_back({{k, k}, k > first ? w[k - 1] : doubts.below, 0});
    runs.back().places.end = k + 1;
    runs.back().above = k + 1 < end ? w[k + 1] : doubts.above;
  }
  const auto is_resolved = [&](const Run& run) {
    return std::ranges::count(std::span(pairs.verdicts).subspan(run.places.first, run.places.size()),
                              Verdict::kNormwise) == 0;
  };
  std::erase_if(runs, is_resolved);
  if (plain != nullptr) {
    parallel_for(context_.threads(), std::ssize(runs), [&](Index r, int worker) {
      if (!refine_by_quotient(runs[r], (*plain)[worker], pairs)) return;
      pairs.verdicts[runs[r].places.first] = Verdict::kResolved;
      context_.advance(1);
    });
    std::erase_if(runs, is_resolved);
  }
  if (runs.empty()) return;

  for (const Run& run : runs) {
    std::fill_n(&pairs.has_vector[run.places.first], run.places.size(), 0);
    std::fill_n(&pairs.is_doubled[run.places.first], run.places.size(), 1);
  }
  isolate_eigenvalues(brackets_of(runs, pairs), Guess::kFromPairs, iterations(), pairs, context_);
  for (const Run& run : runs) judge(run.places, pairs);
}

// With q = L^H x, the residual of S is  z = L^-1 (a - w b) x,  and the quotient is  w + q^H z.
template <class T>
bool Refiner<T>::refine_by_quotient(const Run& run, InverseIteration<T>& iteration, Pairs<T>& pairs) {
  const Index n = pair_.order();
  const Index k = run.places.first;
  const double estimate = pairs.values[k];
  const auto is_certain = [&](double value, double residual) {
    const double gap = std::min(value - run.below, run.above - value) - slack_;
    return gap > residual && residual * (residual / gap + kEps * error_growth(n)) <= kRefinedError * std::abs(value);
  };
  // Rounding the vector alone leaves about this residual.
  if (run.places.size() > 1 || !is_certain(estimate, kEps / 16 * scale_)) return false;

  const T* q = pairs.has_vector[k] != 0 ? &pairs.vectors(0, k) : find_vector(k, iteration, pairs, context_);
  Matrix<T> z(View<const T>{q, n, 1, n});
  if (pair_.l != nullptr) divide_by_factor(*pair_.l, Op::kAdjoint, z.view());
  pair_.multiply_shifted(estimate, z.data());
  if (pair_.l != nullptr) divide_by_factor(*pair_.l, Op::kNone, z.view());
  double correction = 0;
  for (Index i = 0; i < n; ++i) correction += std::real(times(conjugate(q[i]), z(i, 0)));
  for (Index i = 0; i < n; ++i) z(i, 0) -= correction * q[i];
  if (!is_certain(estimate + correction, frobenius_norm<T>(z))) return false;
  pairs.values[k] = estimate + correction;
  return true;
}

// Cuts each run between its estimates. The count at an end is known if the next estimate is far enough.
template <class T>
std::vector<Bracket> Refiner<T>::brackets_of(const std::vector<Run>& runs, const Pairs<T>& pairs) {
  struct Cut {
    double shift;
    std::optional<Index> count;
  };
  const auto known_if = [&](bool is_apart, Index place) {
    return is_apart ? std::optional(pairs.wanted.first + place) : std::nullopt;
  };
  const Buffer<double>& w = pairs.values;
  std::vector<Cut> cuts;
  std::vector<Index> starts{0};
  for (const auto& [places, below, above] : runs) {
    cuts.push_back({w[places.first] - slack_, known_if(w[places.first] - below > 2 * slack_, places.first)});
    for (Index k = places.first + 1; k < places.end; ++k) {
      if (w[k] > w[k - 1]) cuts.push_back({std::midpoint(w[k - 1], w[k]), {}});
    }
    cuts.push_back({w[places.end - 1] + slack_, known_if(above - w[places.end - 1] > 2 * slack_, places.end)});
    starts.push_back(std::ssize(cuts));
  }
  Iterations<T>& workers = iterations();
  parallel_for(context_.threads(), std::ssize(cuts), [&](Index c, int worker) {
    if (!cuts[c].count) cuts[c].count = workers[worker].factor(cuts[c].shift);
  });
  std::vector<Bracket> brackets;
  for (Index r = 0; r < std::ssize(runs); ++r) {
    const Cut& lowest = cuts[starts[r]];
    const Cut& highest = cuts[starts[r + 1] - 1];
    Bracket rest{lowest.shift, highest.shift, {lowest.count.value(), highest.count.value()}};
    const IndexRange own{pairs.wanted.first + runs[r].places.first, pairs.wanted.first + runs[r].places.end};
    if (rest.held.within(pairs.wanted) != own)
      fail(SDC_ERR_NO_CONVERGENCE, "the counts of method slice contradict each other");
    for (Index c = starts[r] + 1; c + 1 < starts[r + 1]; ++c) {
      brackets.push_back(rest.below(cuts[c].shift, cuts[c].count.value()));
      rest = rest.above(cuts[c].shift, cuts[c].count.value());
    }
    brackets.push_back(rest);
  }
  return brackets;
}

// A value within its bound of zero is taken for zero, unless some row is small enough to have such an eigenvalue.
template <class T>
void Refiner<T>::judge(IndexRange places, Pairs<T>& pairs) {
  const double least_row = shifted().least_row_scale();
  IndexRange zeros{places.end, places.first};
  for (Index k = places.first; k < places.end; ++k) {
    const double bound = 2 * rounding_level(pairs.scales[k]);
    const double size = std::abs(pairs.values[k]);
    pairs.verdicts[k] = bound <= kRefinedError * size ? Verdict::kResolved : Verdict::kFailed;
    if (size > bound || bound > kEps * least_row) continue;
    pairs.verdicts[k] = Verdict::kZero;
    zeros = {std::min(zeros.first, k), k + 1};
  }
  const bool stays_in_order =
      zeros.size() > 0 && (zeros.first == places.first || pairs.values[zeros.first - 1] <= 0) &&
      (zeros.end == places.end || pairs.values[zeros.end] >= 0) &&
      std::ranges::count(std::span(pairs.verdicts).subspan(zeros.first, zeros.size()), Verdict::kZero) == zeros.size();
  if (stays_in_order) std::fill_n(&pairs.values[zeros.first], zeros.size(), 0);
}

template class Refiner<double>;
template class Refiner<Complex>;

}  // namespace sdc::slice
