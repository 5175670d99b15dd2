// See factored_q.h. Q X applies a block's inner factors on the way down the tree and its outer ones on the way up, each
// list from last to first. Q^H X does the reverse.
#include "eigmat/factored_q.h"

#include <utility>

#include "eigmat/source_band.h"
#include "eigmat/walk.h"
#include "runtime/context.h"

namespace sdc {
namespace {

// A nominal 10^10 multiply-adds a second. It only decides whether a walk is long enough for threads.
constexpr double kSecondsPerCost = 1e-10;
// Progress is reported after a factor of at least this many multiply-adds. After a cheaper one, the report would take a
// noticeable share of the time.
constexpr double kReportedCost = 1e5;

// Applies factors to a panel, and reports one unit of progress for each real vector that has passed through all of Q.
class PanelPass {
 public:
  PanelPass(Direction direction, Index width, double cost_of_q)
      : direction_(direction), width_(static_cast<double>(width)), cost_of_q_(cost_of_q) {}

  void apply(const std::vector<FactorPtr>& factors, Panel x, Scratch& scratch, int threads) {
    const Index count = std::ssize(factors);
    for (Index i = 0; i < count; ++i) {
      const Factor& factor = *factors[direction_ == Direction::kAdjoint ? i : count - 1 - i];
      factor.apply(direction_, x, scratch, threads);
      if (const double cost = factor.cost() * width_; cost >= kReportedCost) {
        reported_ += cost / cost_of_q_;
        checkpoint(cost / cost_of_q_);
      }
    }
  }
  void finish() const { checkpoint(std::max(0.0, width_ - reported_)); }

 private:
  Direction direction_;
  double width_;
  double cost_of_q_;
  std::atomic<double> reported_ = 0;
};

// Before a factor that ignores Panel::live, the rows that are not live are filled with zeros.
void apply_adjoint_to_live_rows(const std::vector<FactorPtr>& factors, Panel x, Index size, Scratch& scratch) {
  for (const FactorPtr& factor : factors) {
    for (Index i = 0; i < size && !factor->tracks_zeros(); ++i) {
      if (std::exchange(x.live[i], 1) == 0) std::fill_n(x.row(i), x.width, 0.0);
    }
    factor->apply(Direction::kAdjoint, x, scratch, 1);
    if (factor->cost() >= kReportedCost) checkpoint();
  }
}

double cost_of(const std::vector<FactorPtr>& factors) {
  double cost = 0;
  for (const FactorPtr& factor : factors) cost += factor->cost();
  return cost;
}

Index bytes_in(const std::vector<FactorPtr>& factors) {
  Index bytes = bytes_of(factors);
  for (const FactorPtr& factor : factors) bytes += factor->bytes();
  return bytes;
}

}  // namespace

FactoredQ::FactoredQ(const Decomposition& eig) : blocks_(*eig.blocks), updates_(eig.updates), cost_(cost_of(updates_)) {
  for (const Block& block : blocks_) {
    cost_ += cost_of(block.outer) + cost_of(block.inner);
    can_form_rows_ = can_form_rows_ && block.outer.empty();
  }
}

void FactoredQ::apply(Direction direction, Panel x, std::span<Scratch> scratch) const {
  const auto threads = static_cast<int>(scratch.size());
  const bool adjoint = direction == Direction::kAdjoint;
  PanelPass pass(direction, x.width, cost_);
  const auto step = [&](std::vector<FactorPtr> Block::*factors) {
    return [&, factors](Index b, Crew crew) {
      pass.apply(blocks_[b].*factors, x.from_row(blocks_[b].begin), scratch[crew.worker], crew.threads);
    };
  };
  if (!adjoint) pass.apply(updates_, x, scratch[0], threads);
  walk_blocks(blocks_, threads, cost_ * static_cast<double>(x.width) * kSecondsPerCost,
              step(adjoint ? &Block::outer : &Block::inner), step(adjoint ? &Block::inner : &Block::outer));
  if (adjoint) pass.apply(updates_, x, scratch[0], threads);
  pass.finish();
}

double FactoredQ::cost_of_rows(Index together) const {
  double cost = cost_of(updates_) * static_cast<double>(blocks_[0].size);
  for (const Block& block : blocks_) cost += cost_of(block.inner) * static_cast<double>(std::max(block.size, together));
  return cost;
}

void FactoredQ::form_rows(Index first, Panel x, Scratch& scratch) const {
  const Index parts = x.is_complex ? 2 : 1;
  const Index end = first + x.width / parts;
  for (Index i = first; i < end; ++i) {
    std::fill_n(x.row(i), x.width, 0.0);
    x.row(i)[(i - first) * parts] = 1;
  }
  analyse_local(first, end, x, scratch);
}

void FactoredQ::analyse_local(Index begin, Index end, Panel x, Scratch& scratch) const {
  std::fill_n(x.live, blocks_[0].size, 0);
  std::fill(x.live + begin, x.live + end, 1);
  walk_subtree(
      blocks_, 0, [&](Index b) { return blocks_[b].begin < end && begin < blocks_[b].begin + blocks_[b].size; },
      [&](Index b) {
        apply_adjoint_to_live_rows(blocks_[b].inner, x.from_row(blocks_[b].begin), blocks_[b].size, scratch);
      });
  apply_adjoint_to_live_rows(updates_, x, blocks_[0].size, scratch);
}

Index bytes_held(const Decomposition& eig) {
  Index bytes = bytes_of(eig.values) + bytes_of(eig.slots) + eig.transform->bytes() + bytes_of(*eig.blocks);
  for (const Block& block : *eig.blocks) bytes += bytes_in(block.outer) + bytes_in(block.inner);
  return bytes + bytes_in(eig.updates) + (eig.band != nullptr ? eig.band->bytes() : 0);
}

}  // namespace sdc
