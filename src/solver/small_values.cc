// See small_values.h. Two sets matter. The *doubtful* eigenvalues may have fewer than nine digits, and the *lost* ones
// among them, within the error bound of zero, may have none. docs/accuracy.md states the rules that these constants
// make.
#include "solver/small_values.h"

#include "dense/promise.h"
#include "eigmat/apply.h"
#include "eigmat/column_factors.h"
#include "runtime/error.h"
#include "solver/resolution.h"
#include "solver/slice/refine.h"
#include "solver/slice/vectors.h"

namespace sdc {
namespace {

using slice::IndexRange;

// The limit on Resolver::work, which is a few seconds.
constexpr double kMostWork = 0x1p29;
// So few eigenpairs of so narrow a matrix cost no more than a few solves, at any order.
constexpr Index kFewPairs = 16;
constexpr double kNarrow = 64;
// So many eigenvalues always get nine digits.
constexpr Index kSmallRequest = 512;
// Counts in working precision confirm an estimate to this many eps times the normwise scale. One that is eight times as
// large then has a digit.
constexpr double kConfirmedUnits = 64;

class Resolver {
 public:
  Resolver(const StructuredMatrix& a, IndexRange wanted, bool vectors, LazySlicer& slicer, Solution& solution,
           Context& context)
      : a_(a),
        wanted_(wanted),
        vectors_(vectors),
        slicer_(slicer),
        solution_(solution),
        w_(solution.values),
        context_(context),
        scale_(slice::normwise_scale(a)),
        bound_(promised_error(a.order()) * std::max(scale_, a.condition * largest_magnitude(w_))),
        radius_(kConfirmedUnits * kEps * scale_),
        doubtful_(slice::places_near_zero(w_, std::max(bound_, slice::kDoubtfulShare * scale_), 2 * radius_)),
        lost_(slice::places_near_zero(w_, bound_, 0)) {}

  void run() {
    if (doubtful_.within(wanted_).size() == 0 || (lost_.within(wanted_).size() == 0 && !is_poor())) return;
    solution_.verdicts.assign(w_.size(), Verdict::kNormwise);
    try {
      if (resolve()) return;
    } catch (const Error& error) {
      if (error.status() != SDC_ERR_MEMORY && error.status() != SDC_ERR_NO_CONVERGENCE) throw;
      context_.count_repairs(1);
    }
    if (!is_presumed_null()) std::ranges::replace(verdicts_of(lost_), Verdict::kNormwise, Verdict::kFailed);
  }

 private:
  std::span<Verdict> verdicts_of(IndexRange places) const {
    return std::span(solution_.verdicts).subspan(places.first, places.size());
  }

  // The least magnitude outside the lost ones, over the normwise scale.
  double next_share() const {
    const double below = lost_.first > 0 ? -w_[lost_.first - 1] : HUGE_VAL;
    return std::min(below, lost_.end < std::ssize(w_) ? w_[lost_.end] : HUGE_VAL) / scale_;
  }

  // Whether all the doubtful ones are worth refining. The low end of a fine grid, and the middle of a random spectrum,
  // lose a few digits to any method, and refining them would take many times as long as the solve.
  bool is_poor() const {
    constexpr Index kLargeShare = 64;
    const Index others = doubtful_.size() - lost_.size();
    return others > 0 && (wanted_.size() <= kSmallRequest || kLargeShare * others >= a_.order() ||
                          next_share() <= (others <= kFewPairs ? 1e-8 : 1e-11));
  }

  double work(Index count) const {
    const auto k = static_cast<double>(count);
    return k * static_cast<double>(a_.order()) * (abs2(width_ + 4) + (vectors_ ? k / 64 : 0));
  }
  bool can_afford(Index count) const { return work(count) <= kMostWork || (count <= kFewPairs && width_ <= kNarrow); }

  // Where not even a count can be afforded, a null space is known by the gap beside it.
  bool is_presumed_null() const {
    constexpr double kGap = 1000;
    return !can_afford(1) && next_share() * scale_ > kGap * bound_ && !is_graded(a_);
  }

  // Returns whether no lost one is left.
  bool resolve() {
    width_ = static_cast<double>(a_.rank());
    if (a_.given != nullptr || a_.is_unstructured()) width_ = slicer_->refining_width().value_or(HUGE_VAL);
    if (!can_afford(1)) return false;
    if (is_poor() && refine(doubtful_)) return true;
    return settle_lost() || refine(slice::places_near_zero(w_, bound_, 2 * radius_));
  }

  // Without eigenvectors: if the lost ones are a null space, and others that counts confirm.
  bool settle_lost() {
    const IndexRange tiny = slice::places_near_zero(w_, 8 * radius_, 0).within(lost_);
    const IndexRange zeros = tiny.size() > 0 ? slicer_->null_space() : IndexRange{lost_.first, lost_.first};
    if (tiny.size() > 0 && (zeros.within(tiny) != tiny || zeros.within(lost_) != zeros)) return false;
    if (lost_.size() - zeros.size() > 4 * kFewPairs || !slicer_->confirms(w_, {lost_.first, zeros.first}, radius_) ||
        !slicer_->confirms(w_, {zeros.end, lost_.end}, radius_)) {
      return false;
    }
    std::ranges::fill(verdicts_of(lost_), Verdict::kResolved);
    std::ranges::fill(verdicts_of(zeros), Verdict::kZero);
    std::fill_n(w_.begin() + zeros.first, zeros.size(), 0);
    return true;
  }

  // A turned column is right in norm only. Its entries at tiny masses are then magnified, so X is the better.
  bool replaces_q(IndexRange places) const {
    if (4 * places.within(wanted_).size() >= wanted_.size() || places.size() > wanted_.size()) {
      return can_afford(wanted_.size()) || wanted_.size() <= 2 * kFewPairs;
    }
    return a_.pencil != nullptr && 16 * work(wanted_.size()) <= kMostWork && is_graded(a_);
  }

  // Returns false if that is over the limit.
  bool refine(IndexRange places) {
    if (vectors_ && replaces_q(places)) {
      solution_ = slicer_->refine(w_, wanted_, true);
      return true;
    }
    const bool turns = vectors_ && places.size() > 1;
    if (!turns) places = places.within(wanted_);
    if (!can_afford(places.size())) return false;
    const Solution refined = slicer_->refine(w_, places, turns);
    if (turns) a_.visit([&]<class T>(const Form<T>& /*form*/) { turn<T>(places, refined); });
    std::ranges::copy(refined.values, w_.begin() + places.first);
    std::ranges::copy(refined.verdicts, verdicts_of(places).begin());
    // Only neighbours that are not wanted can be out of order with them.
    for (Index k = 0; k < places.first; ++k) w_[k] = std::min(w_[k], refined.values.front());
    for (Index k = places.end; k < std::ssize(w_); ++k) w_[k] = std::max(w_[k], refined.values.back());
    solution_.statistics.shifts = refined.statistics.shifts;
    solution_.statistics.refined = refined.statistics.refined;
    return true;
  }

  template <class T>
  void turn(IndexRange places, const Solution& refined) {
    const Matrix<T>& x = dynamic_cast<const DenseFactor<T>&>(*refined.blocks[0].inner[0]).entries();
    const Buffer<Slot> slots(&solution_.slots[places.first], solution_.slots.data() + places.end);
    Decomposition part;
    part.order = a_.order();
    part.is_complex = kIsComplex<T>;
    part.values = refined.values;
    part.slots = slots;
    part.transform = solution_.reduced ? solution_.reduced->band->transform : std::make_shared<const Transform>();
    // The solution keeps the tree.
    part.blocks = {std::shared_ptr<void>(), &solution_.blocks};
    part.threads = context_.threads();
    auto u = Matrix<T>::uninitialized(places.size(), places.size());
    apply_q<T>(part, Op::kAdjoint, x, u.view());
    if (!slice::orthonormalize(u.view(), context_))
      fail(SDC_ERR_NO_CONVERGENCE, "the refined vectors leave their subspace");
    if (solution_.statistics.method == Method::kLapack && !solution_.reduced) {
      context_.require_memory(2 * abs2(static_cast<double>(a_.order())) * sizeof(T), "turning eigenvectors");
    }
    turn_columns(solution_.blocks, slots, std::move(u));
  }

  const StructuredMatrix& a_;
  IndexRange wanted_;
  bool vectors_;
  LazySlicer& slicer_;
  Solution& solution_;
  Buffer<double>& w_;
  Context& context_;
  double scale_, bound_, radius_;
  IndexRange doubtful_, lost_;
  double width_ = 0;
};

}  // namespace

void resolve_small_values(const StructuredMatrix& a, IndexRange wanted, bool vectors, LazySlicer& slicer,
                          Solution& solution, Context& context) {
  if (!has_exact_pair(a) || a.norm == 0 || loosest_tolerance(context) > 0) return;
  Resolver(a, wanted, vectors, slicer, solution, context).run();
}

}  // namespace sdc
