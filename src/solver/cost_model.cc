// Adds up the times of matrix/costs.h over the tree of a stored form, and the memory beside them.
#include "solver/cost_model.h"

#include "dense/dense_eigen.h"
#include "eigmat/recovered_rows.h"
#include "fmm/nodes.h"
#include "matrix/band_form.h"
#include "matrix/lowrank_form.h"
#include "runtime/error.h"
#include "secular/deflation.h"
#include "solver/methods.h"
#include "solver/resolution.h"
#include "solver/slice/costs.h"

namespace sdc {
namespace {

// One root of a stored Q: its pole, offset, two scales and two rows.
constexpr double kFactorBytes = 40;
// Under `eigenvectors` = "any", forming Q counts for this much. Whoever does form it then loses about a tenth at most,
// against the LAPACK driver that they could have called on the whole matrix.
constexpr double kLikelyExplicit = 0.9;
// Method arrowhead's time over method superdc's, where both fit.
constexpr double kArrowheadShare = 0.8;
// At this order further threads give half of what they give at large ones.
constexpr double kHalfYieldOrder = 400;
// Deflation can shrink Q this many times, so only a job far too large is refused before it starts.
constexpr double kMostShrinking = 10;
// Under "any", the columns of a part may never be formed. Slicing then takes at most this many whole solves longer.
constexpr double kMostWasted = 2;
// A small part of the spectrum is a quarter of it, but within these counts.
constexpr Index kAlwaysSmallPart = 32;
constexpr Index kLargestSmallPart = 512;

double real(Index value) { return static_cast<double>(value); }

// The share of the roots that survives deflation, for stored generators. Eigenvalues closer than the tolerance deflate,
// so a block keeps about one root for each such interval that holds any. The eigenvalues of a few leaves stand for the
// block's. Bands deflate by localisation instead, which this cannot see, and count as not deflating.
class Survival {
 public:
  Survival() = default;
  template <class T>
  Survival(const Generators<T>& a, double tolerance) : tolerance_(tolerance) {
    // They must cost next to nothing beside any solve.
    constexpr Index kLeaves = 4;
    const Index n = a.tree().order();
    const Index largest_leaf = std::min<Index>(n / 8, 256);
    for (Index k = 0; k < kLeaves; ++k) {
      const Index row = (2 * k + 1) * n / (2 * kLeaves);
      Index node = 0;
      while (!a.tree()[node].is_leaf()) {
        const TreeNode& at = a.tree()[node];
        node = row < a.tree()[at.left].end() ? at.left : at.right;
      }
      if (a.tree()[node].size > largest_leaf) continue;
      Matrix<T> block = a.diagonal(node);
      values_.resize(values_.size() + block.rows());
      eigh(block.view(), values_.data() + (std::ssize(values_) - block.rows()), false);
      leaf_ends_.push_back(std::ssize(values_));
    }
  }

  double share(Index size) const {
    double sum = 0;
    Index begin = 0;
    for (const Index end : leaf_ends_) {
      // Each eigenvalue of the leaf stands for this many of the block, spread over the gap below it.
      const double stands_for = std::max(1.0, real(size) / real(std::max<Index>(1, end - begin)));
      for (Index k = begin; k < end; ++k) {
        const double room = k > begin ? (values_[k] - values_[k - 1]) / (tolerance_ * stands_for) : 1;
        sum += room < 1 ? room : 1;
      }
      begin = end;
    }
    const double spread = values_.empty() ? 1 : sum / real(std::ssize(values_));
    // Where few survive, the smaller updates have hardly any weight on most of those either.
    return spread * std::sqrt(spread);
  }

 private:
  double tolerance_ = 0;
  std::vector<double> values_;
  std::vector<Index> leaf_ends_;
};

struct Estimate {
  // One thread's, for the solve and for all entries of Q.
  double seconds = 0;
  double forming_seconds = 0;
  // The same for one column of Q alone.
  double column_seconds = 0;
  // For eigenvalues alone, and what Q adds if nothing deflates.
  double bytes = 0;
  double factor_bytes = 0;

  double seconds_to_form(Index columns) const { return std::min(forming_seconds, real(columns) * column_seconds); }
};

template <class T>
Estimate estimate_superdc(const StructuredMatrix& a, const Form<T>& form, const Context& context) {
  const Index n = form.order();
  const Index rank = form.rank();
  const bool is_low_rank = a.form_as<LowRankForm<T>>() != nullptr;
  const bool is_band = a.form_as<BandForm<T>>() != nullptr;
  // A block of a band is coupled at both ends, unless it lies at an end of the matrix.
  const Index kept = is_low_rank ? 0 : (is_band ? 2 * rank : rank);
  Estimate estimate{.bytes = merge_bytes(n, (rank + kept / 2) * kParts<T>)};
  // Multiply-adds for one row of Q.
  double row_cost = 0;
  Index size = n;
  for (bool more = is_low_rank || size > leaf_size_for(rank, context.options()); more;) {
    const double blocks = real(n) / real(std::max<Index>(size, 1));
    const auto carried = static_cast<Index>(real(kept) * (1 - 1 / std::max(blocks, 1.0)));
    estimate.seconds += blocks * merge_seconds(size, rank, carried, kParts<T>);
    row_cost += real(size) * real(rank * kParts<T>) * product_cost(real(size));
    estimate.column_seconds += kProductSeconds * real(n) * real(rank * kParts<T>) * product_cost(real(size));
    estimate.factor_bytes += real(n) * real(rank) * (kFactorBytes + real(kParts<T> - 1) * sizeof(Complex));
    size = is_low_rank ? 0 : ceil_div(size, 2);
    more = size > leaf_size_for(rank, context.options());
  }
  if (size > 0) estimate.seconds += real(n) / real(size) * leaf_seconds(size, kParts<T>);
  if (fits_arrowhead(a)) estimate.seconds *= kArrowheadShare;
  estimate.bytes += dense_bytes(size, kParts<T>);
  estimate.factor_bytes += real(n) * real(size) * sizeof(T);
  if (is_band && context.tol() == 0 && n >= kLeastRecoveredOrder) {
    const RecoveryPlan plan = plan_entry(rank, row_cost / real(n * kParts<T>), n, kParts<T>);
    if (n >= 2 * (plan.block_rows + rank)) row_cost = std::min(row_cost, plan.cost * real(n * kParts<T>));
  }
  estimate.forming_seconds = kProductSeconds * real(n) * row_cost;
  return estimate;
}

// The times for stored generators, whose ranks differ from node to node.
template <class T>
Estimate estimate_by_node(const Generators<T>& a, const Survival& survival, const Options& options) {
  Estimate estimate;
  const Tree& tree = a.tree();
  for (std::vector<Index> pending{0}; !pending.empty();) {
    const Index node = pending.back();
    pending.pop_back();
    const TreeNode& at = tree[node];
    const double size = real(at.size);
    const Index updates = at.is_leaf() ? 0 : std::min(a.rank(at.left), a.rank(at.right));
    if (at.is_leaf() || at.size <= leaf_size_for(updates, options)) {
      estimate.seconds += leaf_seconds(at.size, kParts<T>);
      continue;
    }
    const double share = survival.share(at.size);
    estimate.seconds += share * merge_seconds(at.size, updates, a.rank(node), kParts<T>);
    const double column = kProductSeconds * share * size * real(updates * kParts<T>) * product_cost(share * size);
    estimate.column_seconds += column;
    estimate.forming_seconds += size * column;
    pending.insert(pending.end(), {at.left, at.right});
  }
  return estimate;
}

template <class T>
Estimate estimate_with_deflation(const StructuredMatrix& a, const HssForm<T>& form, const Context& context) {
  const Tolerance tolerance =
      Tolerance::for_updates(context.options(), a.norm, form.order(), form.rank() * form.levels());
  return estimate_by_node(form.generators(), {form.generators(), tolerance.entry}, context.options());
}

template <class T>
bool has_uncoupled_halves(const Generators<T>& a) {
  const TreeNode& root = a.tree()[0];
  return !root.is_leaf() && a[0].b.empty() && a.tree()[root.left].size > 0 && a.tree()[root.right].size > 0;
}

// From one thread's times for a solve and for forming entries of Q.
double wall_seconds(double solving, double forming, Index order, const Context& context) {
  const double gain = 1 + (speed_up(context.threads()) - 1) * real(order) / (real(order) + kHalfYieldOrder);
  // About half of a solve goes with the number of the FMM's nodes, which a loose tol lowers.
  const double effort = (1 + real(fmm::nodes_for(context.tol()).count) / real(fmm::kMaxNodes)) / 2;
  return (effort * solving + forming) / gain;
}

// Where LAPACK seems the faster, deflation may still turn that round.
template <class T>
bool superdc_is_faster(const StructuredMatrix& a, const Form<T>& form, Index count, double forming_share,
                       double lapack_seconds, const Context& context) {
  const auto wins = [&](const Estimate& ours) {
    return wall_seconds(ours.seconds, forming_share * ours.seconds_to_form(count), form.order(), context) <
           lapack_seconds;
  };
  const auto* stored = a.form_as<HssForm<T>>();
  if (stored == nullptr) return wins(estimate_superdc(a, form, context));
  if (wins(estimate_by_node(stored->generators(), {}, context.options()))) return true;
  return wins(estimate_with_deflation(a, *stored, context));
}

}  // namespace

double merge_bytes(Index size, Index width) {
  // The spectra, the secular equation and its FMM; and the carried vectors, before and after, with their expansions.
  constexpr double kRowBytes = 352;
  constexpr double kCopies = 4;
  return real(size) * (kRowBytes + kCopies * real(width) * sizeof(double));
}

double dense_bytes(Index size, Index parts) {
  // The matrix, two more for LAPACK's work (three if complex), and the panels of its blocked steps.
  constexpr double kPanelColumns = 80;
  return real(size) * ((parts == 1 ? 3 : 4) * real(size) + kPanelColumns) * real(parts) * sizeof(double);
}

LapackPlan plan_lapack(const StructuredMatrix& a, bool vectors, int threads) {
  return a.visit([&]<class T>(const Form<T>& form) -> LapackPlan {
    constexpr double kMostWorkspace = std::numeric_limits<int>::max();
    const Index order = form.order();
    const double n = real(order);
    const auto* band = a.form_as<BandForm<T>>();
    const Index kd = band != nullptr ? band->half_bandwidth() : order;
    if (band != nullptr && kd <= 1 && !kIsComplex<T>) {
      return {.driver = LapackDriver::kTridiagonal,
              .seconds = tridiagonal_lapack_seconds(order, vectors, threads),
              .bytes = 2 * sizeof(double) * (vectors ? n * n : n),
              .fits_integers = !vectors || (n + 4) * n < kMostWorkspace};
    }
    LapackDriver driver = LapackDriver::kDense;
    double dense = dense_lapack_seconds(order, kParts<T>, vectors, threads);
    if (const auto* stored = a.form_as<HssForm<T>>(); stored != nullptr && has_uncoupled_halves(stored->generators())) {
      const Tree& tree = stored->generators().tree();
      driver = LapackDriver::kDenseHalves;
      dense = dense_lapack_seconds(tree[tree[0].left].size, kParts<T>, vectors, threads) +
              dense_lapack_seconds(tree[tree[0].right].size, kParts<T>, vectors, threads);
    }
    if (const double banded = band_lapack_seconds(order, kd, kParts<T>);
        !vectors && band != nullptr && banded < dense) {
      return {.driver = LapackDriver::kBand,
              .seconds = banded,
              .bytes = real(kd + 3) * n * sizeof(T),
              .fits_integers = true};
    }
    return {.driver = driver,
            .seconds = dense,
            .bytes = vectors ? dense_bytes(order, kParts<T>) : n * n * sizeof(T),
            .fits_integers = !vectors || (2 * n + 72) * n < kMostWorkspace};
  });
}

Method choose_method(const StructuredMatrix& a, Index count, bool vectors, const Context& context) {
  const Options& options = context.options();
  double forming_share = options.eigenvectors == UseOfQ::kExplicit ? 1 : kLikelyExplicit;
  if (!vectors || options.eigenvectors == UseOfQ::kFactored) forming_share = 0;
  const LapackPlan lapack = plan_lapack(a, vectors, context.threads());
  return a.visit([&]<class T>(const Form<T>& form) {
    const bool may_stay_factored = vectors && options.eigenvectors == UseOfQ::kAny;
    const double to_beat = may_stay_factored && lapack.driver == LapackDriver::kDenseHalves
                               ? dense_lapack_seconds(a.order(), kParts<T>, true, context.threads())
                               : lapack.seconds;
    const Estimate ours = estimate_superdc(a, form, context);
    const double bytes = ours.bytes + (vectors ? ours.factor_bytes : 0);
    const bool is_one_leaf = a.order() <= leaf_size_for(form.rank(), options);
    // Leaves in batches beat dsterf sooner than the estimate says. Of a graded matrix dsterf may keep more digits.
    const auto beats_dsterf = [&] {
      return !vectors && lapack.driver == LapackDriver::kTridiagonal && a.order() >= least_own_stage_order(false) &&
             !is_graded(a);
    };
    if (lapack.fits_integers && lapack.bytes <= context.memory_limit() &&
        (is_one_leaf || bytes > context.memory_limit() ||
         !(superdc_is_faster(a, form, count, forming_share, to_beat, context) || beats_dsterf()))) {
      return Method::kLapack;
    }
    const double least = std::max(ours.bytes, bytes / kMostShrinking);
    context.require_memory(lapack.fits_integers ? std::min(least, lapack.bytes) : least,
                           text("a matrix of order ", a.order(), " and off-diagonal rank ", form.rank()));
    return fits_arrowhead(a) ? Method::kArrowhead : Method::kSuperDc;
  });
}

bool prefers_slicing(const StructuredMatrix& a, Index count, bool vectors, const Context& context) {
  const Index n = a.order();
  if (count == 0 || count == n) return count < n;
  const slice::Cost part = slice::estimate_cost(a, count, vectors, context.threads());
  if (part.bytes > context.memory_limit()) return false;
  const UseOfQ use = vectors ? context.options().eigenvectors : UseOfQ::kFactored;
  const LapackPlan lapack = plan_lapack(a, vectors, context.threads());
  return a.visit([&]<class T>(const Form<T>& form) {
    const Estimate sizes = estimate_superdc(a, form, context);
    const auto* stored = a.form_as<HssForm<T>>();
    const Estimate ours = stored != nullptr ? estimate_with_deflation(a, *stored, context) : sizes;
    const double forming = use == UseOfQ::kFactored ? 0 : ours.seconds_to_form(count);
    double whole = std::numeric_limits<double>::infinity();
    if (sizes.bytes + (vectors ? sizes.factor_bytes / kMostShrinking : 0) <= context.memory_limit()) {
      whole = wall_seconds(ours.seconds, use == UseOfQ::kAny ? std::min(forming, kMostWasted * ours.seconds) : forming,
                           n, context);
    }
    if (lapack.fits_integers && lapack.bytes <= context.memory_limit()) whole = std::min(whole, lapack.seconds);
    if (part.seconds <= whole) return true;
    if (slice::fronts_are_too_large(a)) return false;
    return count <= std::clamp(n / 4, kAlwaysSmallPart, kLargestSmallPart) && is_graded(a);
  });
}

}  // namespace sdc
