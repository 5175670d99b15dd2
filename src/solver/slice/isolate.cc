// See isolate.h. Every shift of the iteration is also a count, which narrows the bracket or splits it.
#include "solver/slice/isolate.h"

#include <utility>
#include "runtime/threads.h"

namespace sdc::slice {
namespace {

// Eigenvalues that stay together through this many cuts may be equal, and bisection would need forty more to show it.
constexpr int kStubbornCuts = 4;
// After this many shifts that did not halve the bracket, the next is its midpoint.
constexpr int kPatience = 4;

struct OpenBracket {
  Bracket bracket;
  // Cuts in a row that parted none of its eigenvalues.
  int idle_cuts = 0;
};

double midpoint(const Bracket& bracket) { return bracket.lo + (bracket.hi - bracket.lo) / 2; }

template <class T>
class Search {
 public:
  Search(Guess guess, Iterations<T>& iterations, Pairs<T>& pairs, Context& context)
      : guess_(guess), iterations_(iterations), a_(iterations.matrix()), pairs_(pairs), context_(context) {}

  void run(const std::vector<Bracket>& brackets) {
    for (const Bracket& bracket : brackets) add({bracket, guess_ == Guess::kFromPairs ? kStubbornCuts : 0});
    while (!to_cut_.empty() || !to_converge_.empty()) {
      while (!to_cut_.empty()) cut_all();
      const std::vector<OpenBracket> tasks = std::exchange(to_converge_, {});
      std::vector<std::vector<Bracket>> parts(tasks.size());
      parallel_for(context_.threads(), std::ssize(tasks),
                   [&](Index k, int worker) { parts[k] = converge(tasks[k].bracket, iterations_[worker]); });
      for (const std::vector<Bracket>& both : parts) {
        for (const Bracket& part : both) add({part});
      }
    }
  }

 private:
  void add(const OpenBracket& task) {
    const Bracket& bracket = task.bracket;
    if (!bracket.holds_any(pairs_.wanted)) return;
    const bool is_narrow = bracket.hi - bracket.lo <= 2 * rounding_level(a_.scale());
    (bracket.held.size() == 1 || task.idle_cuts >= kStubbornCuts || is_narrow ? to_converge_ : to_cut_).push_back(task);
  }

  void cut_all() {
    const std::vector<OpenBracket> tasks = std::exchange(to_cut_, {});
    // A lone bracket is cut twice, for a second thread. More would make the bits depend on the number of threads.
    const Index cuts = tasks.size() == 1 ? 2 : 1;
    const auto shift = [&](Index k) {
      const Bracket& bracket = tasks[k / cuts].bracket;
      return std::lerp(bracket.lo, bracket.hi, static_cast<double>(k % cuts + 1) / static_cast<double>(cuts + 1));
    };
    std::vector<Index> counts(tasks.size() * cuts);
    parallel_for(context_.threads(), std::ssize(counts),
                 [&](Index k, int worker) { counts[k] = iterations_[worker].factor(shift(k)); });
    for (Index t = 0; t < std::ssize(tasks); ++t) {
      const auto add_part = [&](const Bracket& part) {
        add({part, part.held.size() == tasks[t].bracket.held.size() ? tasks[t].idle_cuts + 1 : 0});
      };
      Bracket rest = tasks[t].bracket;
      for (Index k = t * cuts; k < (t + 1) * cuts; ++k) {
        add_part(rest.below(shift(k), counts[k]));
        rest = rest.above(shift(k), counts[k]);
      }
      add_part(rest);
    }
  }

  // Steps at one shift, for as long as they promise to converge sooner than a new factorization would.
  Estimate iterate(InverseIteration<T>& iteration, double residual, double& rounding) const {
    for (;;) {
      const Estimate estimate = iteration.step();
      rounding = rounding_level(iteration.scale());
      if (estimate.residual <= rounding) return estimate;
      const double gain = std::exchange(residual, estimate.residual) / estimate.residual;
      if (std::isinf(gain)) continue;
      const double steps_left = std::log(residual / rounding) / std::log(gain);
      if (!(gain > 1 && steps_left <= 1 + a_.solves_per_factorization())) return estimate;
    }
  }

  double first_shift(const Bracket& bracket) const {
    if (guess_ == Guess::kMidpoint) return midpoint(bracket);
    const double estimate = pairs_.values[bracket.held.within(pairs_.wanted).first - pairs_.wanted.first];
    return bracket.lo < estimate && estimate < bracket.hi ? estimate : midpoint(bracket);
  }

  // A shift far from a small eigenvalue is rounded more coarsely than that eigenvalue's own entries are.
  bool is_near(double shift, double value, const InverseIteration<T>& iteration) const {
    return std::abs(shift) <= 2 * std::abs(value) || !a_.is_graded() ||
           std::abs(shift) <= 2 * iteration.scale_at(value);
  }

  // Finds the eigenvalues of `start`, or returns two brackets as soon as a count parts them.
  std::vector<Bracket> converge(const Bracket& start, InverseIteration<T>& iteration) {
    constexpr double kUnknown = std::numeric_limits<double>::infinity();
    Random random = random_for(start.held.first, context_.options());
    iteration.restart(random);
    Bracket bracket = start;
    double shift = first_shift(bracket);
    double residual = kUnknown;
    double last_width = bracket.hi - bracket.lo;
    for (int slow_shifts = 0;;) {
      const Index count = iteration.factor(shift);
      const Bracket below = bracket.below(shift, count);
      const Bracket above = bracket.above(shift, count);
      if (below.held.size() > 0 && above.held.size() > 0) return {below, above};
      bracket = below.held.size() > 0 ? below : above;

      double rounding = 0;
      const auto [value, new_residual] = iterate(iteration, residual, rounding);
      residual = new_residual;
      const bool has_converged = residual <= rounding && is_near(shift, value, iteration);
      // Some eigenvalue lies within the residual of the value, and `start` holds no other than ours.
      const bool is_proved =
          has_converged && start.held.size() == 1 && start.lo + 2 * rounding < value && value < start.hi - 2 * rounding;
      const double width = bracket.hi - bracket.lo;
      if (is_proved || width <= 2 * rounding) {
        record(bracket, is_proved ? value : std::clamp(value, bracket.lo, bracket.hi), is_proved, iteration);
        return {};
      }

      slow_shifts = width <= last_width / 2 ? 0 : slow_shifts + 1;
      if (slow_shifts == 0) last_width = width;
      // Once it has converged, counts just beside the value close the bracket around it.
      shift = !has_converged ? value : value + (value - bracket.lo > bracket.hi - value ? -rounding : rounding) * 0.9;
      if (slow_shifts >= kPatience || !(bracket.lo < shift && shift < bracket.hi)) shift = midpoint(bracket);
      // The vector is turning into a neighbour's, and may have lost all trace of ours.
      if (value + residual + rounding < bracket.lo || value - residual - rounding > bracket.hi) {
        iteration.restart(random);
        residual = kUnknown;
      }
    }
  }

  void record(const Bracket& bracket, double value, bool has_vector, const InverseIteration<T>& iteration) {
    const IndexRange own = bracket.held.within(pairs_.wanted);
    const Index first = own.first - pairs_.wanted.first;
    std::fill_n(&pairs_.values[first], own.size(), value);
    std::fill_n(&pairs_.scales[first], own.size(), iteration.scale());
    if (has_vector) pairs_.set_vector(first, iteration.vector());
    context_.advance(static_cast<double>(own.size()));
  }

  Guess guess_;
  Iterations<T>& iterations_;
  const ShiftedMatrix<T>& a_;
  Pairs<T>& pairs_;
  Context& context_;
  std::vector<OpenBracket> to_cut_, to_converge_;
};

}  // namespace

template <class T>
void isolate_eigenvalues(const std::vector<Bracket>& brackets, Guess guess, Iterations<T>& iterations, Pairs<T>& pairs,
                         Context& context) {
  Search<T>(guess, iterations, pairs, context).run(brackets);
}

template void isolate_eigenvalues(const std::vector<Bracket>&, Guess, Iterations<double>&, Pairs<double>&, Context&);
template void isolate_eigenvalues(const std::vector<Bracket>&, Guess, Iterations<Complex>&, Pairs<Complex>&, Context&);

}  // namespace sdc::slice
