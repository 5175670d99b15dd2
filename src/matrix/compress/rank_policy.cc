#include "matrix/compress/rank_policy.h"

#include "dense/eigen_cost.h"
#include "dense/factorizations.h"
#include "dense/promise.h"
#include "matrix/compress/dense_form.h"
#include "runtime/error.h"
#include "runtime/threads.h"

namespace sdc {
namespace {

constexpr Index kSmallestProbe = 32;
// Its SVD, which cannot be cancelled, takes a fraction of a second.
constexpr Index kLargestProbe = 640;
// Compressing takes about this share of the solve's time.
constexpr double kCompressionShare = 0.5;
// The roots that do not deflate in a merge of an analytic kernel, over its rank.
constexpr double kAnalyticRootsForRank = 3;
// The width of the band that a dense matrix is priced through.
constexpr Index kUsualBandDoubles = 16;

}  // namespace

// A constructor does not know whether Q will be wanted, unless it is told that Q will stay factored; the dense time is
// then taken midway between its two jobs. Threads help both sides alike. Leaving them out keeps the stored form the
// same on any number.
Index worthwhile_rank(Index n, Index parts, const Options& options, bool is_analytic) {
  const auto tree_seconds = [&](const Outline& outline) {
    const TreePrice price = price_of(outline, parts, options.tol.value_or(0), kMachine);
    return price.leaf_seconds + price.merge_seconds;
  };
  const Index width = kUsualBandDoubles / parts;
  const double through_band =
      to_band_seconds({n, parts}, width, kMachine) + tree_seconds(balanced_outline(n, std::array{width}, 2, {}));
  const double factored = std::min(through_band, dense_seconds({n, parts, true}, kMachine).total());
  const double values = std::min(through_band, dense_seconds({n, parts, false}, kMachine).total());
  const double dense = options.eigenvectors == UseOfQ::kFactored ? factored : (factored + values) / 2;
  const auto wins = [&](Index rank) {
    Outline outline = balanced_outline(n, std::array{rank}, 1, {});
    for (Outline::Merges& merges : outline.merges) {
      if (is_analytic) merges.survival = std::min(1.0, kAnalyticRootsForRank * as_real(rank) / as_real(merges.size));
    }
    return !outline.merges.empty() && (1 + kCompressionShare) * tree_seconds(outline) < dense;
  };
  return last_winning_rank(n, wins);
}

Index last_winning_rank(Index limit, const std::function<bool(Index)>& wins) {
  Index winning = 0;
  for (Index losing = limit; losing - winning > 1;) {
    const Index middle = (winning + losing) / 2;
    (wins(middle) ? winning : losing) = middle;
  }
  return winning;
}

double compression_budget(Index n, double tol, double norm) { return norm * (promised_error(n, tol) / 2); }

RankPolicy::RankPolicy(Index n, Index scalar_bytes, bool may_give_up, const Context& context, bool is_analytic)
    : RankPolicy(n, n, worthwhile_rank(n, scalar_bytes / Index{sizeof(double)}, context.options(), is_analytic),
                 scalar_bytes, may_give_up, context) {}

RankPolicy::RankPolicy(Index m, Index n, Index worthwhile, Index scalar_bytes, bool may_give_up, const Context& context)
    : n_(n), worthwhile_rank_(worthwhile), row_bytes_(static_cast<double>(m * scalar_bytes)), context_(context) {
  Options options = context.options();
  // No coupling can break such a cap.
  if (options.max_rank >= n / 2) options.max_rank = 0;
  // The triangle, and at least one whole copy for the solve.
  const bool fits = 2 * row_bytes_ * static_cast<double>(n) <= context.memory_limit();
  may_give_up_ = may_give_up && fits && may_stay_dense(options);
}

bool RankPolicy::gives_up_at(Index basis_rank) const {
  const bool high = basis_rank > 2 * worthwhile_rank_;
  if (high && may_give_up_) return true;
  // Two bases of full length are alive at once. At a high rank the generators alone are four times that.
  const double bytes = row_bytes_ * static_cast<double>(std::min(2 * n_, (high ? 8 : 2) * basis_rank));
  if (bytes > context_.memory_limit()) {
    context_.require_memory(bytes, text("a matrix of order ", n_, " whose off-diagonal rank reaches ", basis_rank));
  }
  return false;
}

template <class T>
bool RankPolicy::gives_up_on(const std::function<Matrix<T>(Index)>& coupling_block, double threshold) const {
  const Index max_rank = context_.options().max_rank;
  if (!may_give_up_ && max_rank == 0) return false;
  const Index limit = may_give_up_ ? worthwhile_rank_ : std::min(max_rank, n_);
  const Index largest = std::min({n_ / 2, kLargestProbe, 2 * limit + 4});
  if (largest <= limit) return false;
  for (Index order = std::min(kSmallestProbe, limit + 1);;) {
    const Index rank = rank_above(coupling_block(order), threshold);
    context_.check_rank(rank);
    if (rank > limit) return true;
    if (order == largest || 2 * rank < order) return false;
    // While the rank is full, a block that is just over the limit may be enough.
    order = std::min(3 * order, rank == order ? limit + 1 : largest);
  }
}

template bool RankPolicy::gives_up_on(const std::function<Matrix<double>(Index)>&, double) const;
template bool RankPolicy::gives_up_on(const std::function<Matrix<Complex>(Index)>&, double) const;

}  // namespace sdc
