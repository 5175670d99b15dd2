// See factored_q.h. Q X applies a block's inner factors on the way down the tree and its outer ones on the way up, each
// list from last to first. Q^H X does the reverse.
#include "eigmat/factored_q.h"

#include <cstring>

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

// Applies factors to a panel, and reports `units` of progress by the time that it has passed through all of Q.
class PanelPass {
 public:
  PanelPass(Direction direction, double units, double cost_of_q)
      : direction_(direction), units_(units), cost_of_q_(cost_of_q) {}

  // The factors act on `size` rows.
  void apply(const std::vector<FactorPtr>& factors, Panel x, Index size, Scratch& scratch, int threads) {
    const Index count = std::ssize(factors);
    if (count == 0 || (x.live != nullptr && std::memchr(x.live, 1, size) == nullptr)) return;
    for (Index i = 0; i < count; ++i) {
      const Factor& factor = *factors[direction_ == Direction::kAdjoint ? i : count - 1 - i];
      if (i + 1 < count) factors[direction_ == Direction::kAdjoint ? i + 1 : count - 2 - i]->prefetch();
      if (!factor.tracks_zeros()) x.make_live(size);
      factor.apply(direction_, x, scratch, threads);
      if (const double cost = factor.cost(); cost * as_real(x.width) >= kReportedCost) {
        reported_ += units_ * cost / cost_of_q_;
        checkpoint(units_ * cost / cost_of_q_);
      }
    }
  }
  void finish() const { checkpoint(std::max(0.0, units_ - reported_)); }

 private:
  Direction direction_;
  double units_;
  double cost_of_q_;
  std::atomic<double> reported_ = 0;
};

// Low in the tree a factor takes less time than the chain of loads that leads to its numbers. So the factors are asked
// for two levels ahead, and their numbers one level ahead.
void prefetch_below(const BlockTree& blocks, const Block& block) {
  for (const Index child : {block.left, block.right}) {
    if (child < 0) continue;
    for (const Index b : {blocks[child].left, blocks[child].right}) {
      if (b < 0 || blocks[b].inner.size() != 1) continue;
      const auto* factor = reinterpret_cast<const char*>(blocks[b].inner[0].get());
      __builtin_prefetch(factor);
      __builtin_prefetch(factor + 64);
    }
    if (blocks[child].inner.size() == 1) blocks[child].inner[0]->prefetch();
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
  pass(direction, 0, x, scratch);
}

void FactoredQ::pass(Direction direction, Index size, Panel x, std::span<Scratch> scratch) const {
  const auto threads = static_cast<int>(scratch.size());
  const bool adjoint = direction == Direction::kAdjoint;
  PanelPass pass(direction, size == 0 ? as_real(x.width) : 0, cost_);
  const auto step = [&](std::vector<FactorPtr> Block::*factors, bool is_down) {
    return [&, factors, is_down](Index b, Crew crew) {
      const Block& block = blocks_[b];
      if (block.size <= size) return;
      if (is_down) prefetch_below(blocks_, block);
      pass.apply(block.*factors, x.from_row(block.begin), block.size, scratch[crew.worker], crew.threads);
    };
  };
  if (!adjoint) pass.apply(updates_, x, blocks_[0].size, scratch[0], threads);
  walk_blocks(blocks_, threads, cost_ * static_cast<double>(x.width) * kSecondsPerCost,
              step(adjoint ? &Block::outer : &Block::inner, true),
              step(adjoint ? &Block::inner : &Block::outer, false));
  if (adjoint) pass.apply(updates_, x, blocks_[0].size, scratch[0], threads);
  pass.finish();
}

void FactoredQ::form_columns(const Slot* slots, Index size, Panel x, std::span<Scratch> scratch) const {
  const Index parts = x.is_complex ? 2 : 1;
  std::fill_n(x.live, blocks_[0].size, 0);
  for (Index j = 0; j < x.width / parts; ++j) {
    x.from_row(slots[j]).make_live(1);
    x.row(slots[j])[j * parts] = 1;
  }
  pass(Direction::kForward, size, x, scratch);
}

void FactoredQ::descend(Index root, Index size, Panel x, Scratch& scratch) const {
  PanelPass pass(Direction::kForward, 0, cost_);
  const auto enter = [&](Index b) {
    const Block& block = blocks_[b];
    if (block.size > size)
      pass.apply(block.inner, x.from_row(block.begin - blocks_[root].begin), block.size, scratch, 1);
    return block.size > size;
  };
  walk_subtree(blocks_, root, enter, [](Index) {});
}

double FactoredQ::cost_above(Index size) const {
  if (size == 0) return cost_;
  double cost = cost_of(updates_);
  for (const Block& block : blocks_) cost += block.size > size ? cost_of(block.outer) + cost_of(block.inner) : 0;
  return cost;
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
  PanelPass pass(Direction::kAdjoint, 0, cost_);
  walk_subtree(
      blocks_, 0, [&](Index b) { return blocks_[b].begin < end && begin < blocks_[b].begin + blocks_[b].size; },
      [&](Index b) { pass.apply(blocks_[b].inner, x.from_row(blocks_[b].begin), blocks_[b].size, scratch, 1); });
  pass.apply(updates_, x, blocks_[0].size, scratch, 1);
}

Index bytes_held(const Decomposition& eig) {
  Index bytes = bytes_of(eig.values) + bytes_of(eig.slots) + eig.transform->bytes() + bytes_of(*eig.blocks);
  for (const Block& block : *eig.blocks) bytes += bytes_in(block.outer) + bytes_in(block.inner);
  bytes += bytes_in(eig.updates);
  // The matrix shares the transform, and any band.
  if (eig.matrix != nullptr) return bytes + eig.matrix->bytes() - eig.transform->bytes();
  return bytes + (eig.band != nullptr ? eig.band->bytes() : 0);
}

}  // namespace sdc
