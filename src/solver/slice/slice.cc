// See slice.h.
#include "solver/slice/slice.h"

#include <numeric>

#include "dense/promise.h"
#include "eigmat/dense_factor.h"
#include "runtime/error.h"
#include "solver/methods.h"
#include "solver/plan/memory.h"
#include "solver/resolution.h"
#include "solver/slice/bisect.h"
#include "solver/slice/cost.h"
#include "solver/slice/counter.h"
#include "solver/slice/isolate.h"
#include "solver/slice/vectors.h"

namespace sdc::slice {
namespace {

// The share of the call's progress that goes to eigenvalues, if vectors follow. It affects only what is reported.
constexpr double kValuesShare = 0.6;

template <class T>
class FormSlicer final : public Slicer {
 public:
  FormSlicer(const StructuredMatrix& a, const Form<T>& form, Context& context)
      : a_(a), form_(form), context_(context), norm_(rounding_scale(a)), counter_(a, form, context) {}

  Index count_below(double shift) override { return counter_.below(shift); }

  IndexRange places_of(const Request& request) override {
    const IndexRange places =
        IndexRange{counter_.up_to_end(request.lo), counter_.up_to_end(request.hi)}.within({request.first, request.end});
    return {places.first, places.first + places.size()};
  }

  Solution solve(const Request& request) override {
    Pairs<T> pairs = new_pairs(places_of(request), request.vectors);
    if (pairs.count() == 0) return finished(std::move(pairs), request.vectors, nullptr);
    Iterations<T>* plain = request.vectors ? &counter_.iterations() : nullptr;
    context_.begin_stage("counting", static_cast<double>(pairs.count()), request.vectors ? kValuesShare : 1);
    if (norm_ == 0) {
      std::ranges::fill(pairs.values, 0);
    } else {
      find_values(request, pairs);
      has_exact_pair(a_) ? refine_doubtful(pairs) : judge_by_scales(pairs);
    }
    return finished(std::move(pairs), request.vectors, plain);
  }

  std::optional<double> refining_width() override {
    return counter_.refiner() != nullptr ? std::optional(counter_.refiner()->width()) : std::nullopt;
  }

  IndexRange null_space() override { return counter_.null_space(); }

  Solution refine(std::span<const double> estimates, IndexRange places, bool vectors) override {
    // So many share the passes of bisection, which then costs little beside what its better values save.
    constexpr Index kLeastBisected = 8;
    Pairs<T> pairs = new_pairs(places, vectors);
    std::ranges::copy(estimates.subspan(places.first, places.size()), pairs.values.begin());
    if (!counter_.tridiagonal().empty() && pairs.count() >= kLeastBisected) {
      find_values({}, pairs);
      if (!vectors) bisect_where_determined({0, pairs.count()}, true, pairs);
    }
    // An array may be compressed to ranks far above the width of its entries.
    const bool has_own_form = a_.given == nullptr || !counter_.tridiagonal().empty();
    Iterations<T>* plain = has_own_form && !a_.is_unstructured() ? &counter_.iterations() : nullptr;
    refine_places({{0, pairs.count()},
                   places.first > 0 ? estimates[places.first - 1] : -HUGE_VAL,
                   places.end < std::ssize(estimates) ? estimates[places.end] : HUGE_VAL},
                  plain, pairs);
    return finished(std::move(pairs), vectors, plain);
  }

  bool confirms(std::span<const double> estimates, IndexRange places, double radius) override {
    if (places.size() > 0 && a_.is_unstructured()) return false;
    std::vector<double> shifts;
    for (Index k = places.first; k < places.end; ++k)
      shifts.insert(shifts.end(), {estimates[k] - radius, estimates[k] + radius});
    const std::vector<Index> counts = counter_.rough_counts(shifts);
    for (Index k = 0; k < places.size(); ++k) {
      if (counts[2 * k] > places.first + k || counts[2 * k + 1] <= places.first + k) return false;
    }
    return true;
  }

 private:
  Pairs<T> new_pairs(IndexRange wanted, bool vectors) {
    const Index n = form_.order();
    context_.reserve_memory(slice_bytes(n, wanted.size(), vectors, kParts<T>, context_.threads()),
                            text("method slice, for ", wanted.size(), " of ", n, " eigenpairs,"));
    return {wanted, n, vectors, norm_};
  }

  Solution finished(Pairs<T> pairs, bool vectors, Iterations<T>* plain) {
    if (vectors && pairs.count() > 0) {
      Iterations<T>* doubled =
          std::ranges::count(pairs.is_doubled, 1) > 0 ? &counter_.refiner()->iterations() : nullptr;
      complete_vectors(form_, normwise_scale(a_), plain, doubled, pairs, context_);
    }
    Solution solution;
    solution.first = pairs.wanted.first;
    solution.statistics.method = Method::kSlice;
    solution.statistics.shifts = static_cast<double>(counter_.shifts());
    solution.statistics.refined = static_cast<double>(refined_);
    solution.values = std::move(pairs.values);
    solution.verdicts = std::move(pairs.verdicts);
    if (!vectors) return solution;
    solution.slots.resize(pairs.count());
    std::iota(solution.slots.begin(), solution.slots.end(), 0);
    solution.blocks = blocks_of_columns(std::move(pairs.vectors));
    return solution;
  }

  // One that holds the request's interval, with an infinite or far end moved in to where the spectrum ends.
  Bracket first_bracket(const Request& request, IndexRange wanted) {
    // The factor keeps the cuts away from round numbers, which are the eigenvalues of many structured matrices.
    Bracket bracket{-2.137 * norm_, 2.291 * norm_, {}};
    double lo = counter_.around_end(request.lo).first;
    double hi = counter_.around_end(request.hi).second;
    if (counter_.rough_count(lo) > wanted.first) lo = -HUGE_VAL;
    if (counter_.rough_count(hi) < wanted.end) hi = HUGE_VAL;
    while (bracket.lo > lo && counter_.rough_count(bracket.lo) > 0) bracket.lo *= 4;
    while (bracket.hi < hi && counter_.rough_count(bracket.hi) < form_.order()) bracket.hi *= 4;
    return {std::max(bracket.lo, lo), std::min(bracket.hi, hi), {counter_.rough_count(lo), counter_.rough_count(hi)}};
  }

  void find_values(const Request& request, Pairs<T>& pairs) {
    const Bracket start = first_bracket(request, pairs.wanted);
    if (counter_.tridiagonal().empty()) {
      return isolate_eigenvalues({start}, Guess::kMidpoint, counter_.iterations(), pairs, context_);
    }
    counter_.add_sturm_shifts(
        bisect_tridiagonal(counter_.tridiagonal(), start, pairs.wanted, pairs.values.data(), context_));
  }

  // Without entries to refine from, a small eigenvalue has digits only if its vector meets small rows alone.
  void judge_by_scales(Pairs<T>& pairs) {
    if (!counter_.iterations().matrix().is_graded()) return;
    for (Index k = 0; k < pairs.count(); ++k) {
      if (std::abs(pairs.values[k]) > promised_error(form_.order()) * pairs.scales[k])
        pairs.verdicts[k] = Verdict::kResolved;
    }
  }

  void refine_doubtful(Pairs<T>& pairs) {
    const Buffer<double>& w = pairs.values;
    const IndexRange places = places_near_zero(w, kDoubtfulShare * normwise_scale(a_), slack_of(a_));
    if (places.size() == 0) return;
    // Inverse iteration in working precision is not to be trusted with their vectors.
    if (!counter_.tridiagonal().empty() && pairs.vectors.empty() && bisect_where_determined(places, true, pairs))
      return;
    if (counter_.refiner() == nullptr) return;
    refine_places({places, places.first > 0 ? w[places.first - 1] : room_beside(w.front(), -1, pairs.wanted.first),
                   places.end < pairs.count() ? w[places.end] : room_beside(w.back(), 1, pairs.wanted.end)},
                  &counter_.iterations(), pairs);
  }

  // A point to one side of the outermost value that no other eigenvalue comes before, as the count there shows; or else
  // that value. It is far enough for the Rayleigh quotient, if that has a chance.
  double room_beside(double value, double side, Index count) {
    if (count == 0 || count == form_.order()) return side * HUGE_VAL;
    const double residual = 2 * rounding_level(normwise_scale(a_));
    const double point =
        value + side * (3 * slack_of(a_) +
                        std::min(residual * residual / kRefinedError / std::abs(value), std::abs(value) / 8));
    return counter_.rough_count(point) == count ? point : value;
  }

  void refine_places(const Doubts& doubts, Iterations<T>* plain, Pairs<T>& pairs) {
    const auto verdicts = std::span(pairs.verdicts).subspan(doubts.places.first, doubts.places.size());
    refined_ = std::ranges::count(verdicts, Verdict::kNormwise);
    if (refined_ > 0) counter_.refiner()->refine(doubts, plain, pairs);
    if (counter_.tridiagonal().empty()) return;
    // Bisection needs no more than that the entries determine them, as for the edge states of a dimerised chain.
    IndexRange left = doubts.places;
    while (left.size() > 0 && pairs.verdicts[left.first] == Verdict::kResolved) ++left.first;
    while (left.size() > 0 && pairs.verdicts[left.end - 1] == Verdict::kResolved) --left.end;
    if (left.size() > 0) bisect_where_determined(left, false, pairs);
  }

  // Resolves those places of the pairs to which Sturm counts give their digits, and returns whether that is all.
  bool bisect_where_determined(IndexRange places, bool are_bisected, Pairs<T>& pairs) {
    Buffer<double>& w = pairs.values;
    Pairs<T> bisected({pairs.wanted.first + places.first, pairs.wanted.first + places.end}, form_.order(), false,
                      norm_);
    std::copy_n(&w[places.first], places.size(), bisected.values.begin());
    if (!are_bisected) find_values({}, bisected);
    const std::vector<bool> determined =
        are_determined(counter_.tridiagonal(), bisected.wanted.first, bisected.values, kRefinedError);
    counter_.add_sturm_shifts(2 * places.size());
    for (Index k = 0; k < places.size(); ++k) {
      if (!determined[k]) continue;
      w[places.first + k] = bisected.values[k];
      pairs.verdicts[places.first + k] = bisected.values[k] != 0 ? Verdict::kResolved : Verdict::kZero;
    }
    // Those that are left in doubt keep their places beside them.
    for (Index k = places.first + 1; k < places.end; ++k)
      w[k] = determined[k - places.first] ? w[k] : std::max(w[k], w[k - 1]);
    for (Index k = places.end - 1; k > places.first; --k) w[k - 1] = std::min(w[k - 1], w[k]);
    return std::ranges::count(determined, false) == 0;
  }

  const StructuredMatrix& a_;
  const Form<T>& form_;
  Context& context_;
  double norm_;
  Counter<T> counter_;
  Index refined_ = 0;
};

// Clang leaves out the virtual functions if only the generic lambda below names the class.
template class FormSlicer<double>;
template class FormSlicer<Complex>;

Solution run_slicing(const Task& task, const Plan& /*plan*/) {
  return task.slicer != nullptr ? task.slicer->solve(task.request)
                                : make_slicer(task.a, task.context)->solve(task.request);
}

}  // namespace
}  // namespace sdc::slice

namespace sdc {

constinit const Solver kSliceSolver{Method::kSlice, slice::plan_slicing, slice::run_slicing,
                                    [](const Job& job) { return job.allows_slicing && job.count < job.order; }};

std::unique_ptr<Slicer> make_slicer(const StructuredMatrix& a, Context& context) {
  context.begin_stage("counting", 1, 0);
  return a.visit([&]<class T>(const Form<T>& form) -> std::unique_ptr<Slicer> {
    return std::make_unique<slice::FormSlicer<T>>(a, form, context);
  });
}

}  // namespace sdc
