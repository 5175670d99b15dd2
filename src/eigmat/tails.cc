// See tails.h. Compiled once for each SIMD instruction set. Each lane has a column, and columns whose anchors lie close
// together share a pass. The recurrence forgets its start, so a pass begins only where the tails have underflowed.
#include "eigmat/tails.h"

#include "runtime/context.h"
#include "runtime/threads.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "eigmat/tails.cc"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace sdc::HWY_NAMESPACE {
namespace {

namespace hn = hwy::HWY_NAMESPACE;
// Columns are interleaved by fours, which the hardware can take apart again.
constexpr Index kQuad = 4;
using Tag = hn::CappedTag<double, kQuad>;
using Vec = hn::Vec<Tag>;
constexpr Index kLanes = hn::MaxLanes(Tag());
// Enough columns to hide the latency of a division.
constexpr Index kGroup = 4 * kQuad;
// A vector that holds a trace of a close eigenvalue's has a second bump. Later tries anchor this much further out.
constexpr double kLevelStep = 1e-4;
constexpr int kTries = 5;
constexpr Index kFirstReach = 1024;
constexpr Index kRowsPerUnderflowTest = 16;

HWY_INLINE Vec all(double x) { return hn::Set(Tag(), x); }
HWY_INLINE Vec load(const double* from) { return hn::LoadU(Tag(), from); }

// |x - y|^2, where a null x is zero.
HWY_INLINE double squared_distance(const double* x, const double* y, Index count) {
  // Squares that underflow are slow, and too small to matter.
  const auto difference = [&](Index i) HWY_ATTR {
    return hn::Abs(x != nullptr ? load(x + i) - load(y + i) : load(y + i)) + all(0x1p-200);
  };
  Vec even = all(0);
  Vec odd = all(0);
  Index i = 0;
  for (; i + 2 * kLanes <= count; i += 2 * kLanes) {
    even = hn::MulAdd(difference(i), difference(i), even);
    odd = hn::MulAdd(difference(i + kLanes), difference(i + kLanes), odd);
  }
  double sum = hn::GetLane(hn::SumOfLanes(Tag(), even + odd));
  for (; i < count; ++i) sum += abs2((x != nullptr ? x[i] : 0) - y[i]);
  return sum;
}

struct Tail {
  double* column;
  double lambda;
  // Positions: the first entry that is not zero, and the anchor.
  Index onset;
  Index anchor;
};

class Restorer {
 public:
  Restorer(TailEnd end, TailLimits limits) : end_(end), most_(abs2(limits.each)), budget_(abs2(limits.together)) {}

  void run(const double* lambda, View<double> q) {
    std::vector<Tail> tails(q.cols);
    for (Index k = 0; k < q.cols; ++k) tails[k] = {q.col(k), lambda[k], first_above(q.col(k), 0, 0), 0};
    for (int attempt = 0; attempt < kTries && !tails.empty(); ++attempt) {
      // The first try gives each column its even share, and the others may use what is left.
      limit_ = attempt == 0 ? std::min(most_, budget_ / static_cast<double>(q.cols)) : most_;
      const double level = anchor_level(end_.order()) * std::pow(kLevelStep, std::max(0, attempt - 1));
      for (Tail& tail : tails) tail.anchor = first_above(tail.column, tail.onset, level);
      std::erase_if(tails, [&](const Tail& tail) { return tail.anchor == 0 || tail.anchor == end_.order(); });
      std::ranges::stable_sort(tails, {}, &Tail::anchor);
      std::vector<Tail> refused;
      for (Index k = 0; k < std::ssize(tails); k += kGroup) {
        const auto group = std::span(tails).subspan(k, std::min(kGroup, std::ssize(tails) - k));
        std::ssize(group) <= kQuad ? restore<kQuad>(group, refused) : restore<kGroup>(group, refused);
        checkpoint();
      }
      tails = std::move(refused);
    }
  }

 private:
  // The first position from `position` on whose entry exceeds `level`, or the order.
  Index first_above(const double* column, Index position, double level) const {
    for (; position + kGroup <= end_.order(); position += kGroup) {
      const double* entries = column + end_.first_row(position, position + kGroup);
      Vec largest = all(0);
      for (Index i = 0; i < kGroup; i += kLanes) largest = hn::Max(largest, hn::Abs(load(entries + i)));
      if (!hn::AllFalse(Tag(), largest > all(level))) break;
    }
    while (position < end_.order() && !(std::abs(column[end_.row(position)]) > level)) ++position;
    return position;
  }

  // Where `work_` has the lanes from `lane` on, at that position.
  double* at(Index lane, Index position) {
    const Index row = end_.row(position) - end_.first_row(begin_, stop_);
    return &work_[(lane / kQuad * (stop_ - begin_) + row) * kQuad + lane % kQuad];
  }

  template <Index Width>
  void restore(std::span<const Tail> group, std::vector<Tail>& refused) {
    const Index nearest = group.front().anchor;
    stop_ = group.back().anchor;
    for (;; reach_ = 2 * (stop_ - begin_)) {
      begin_ = std::max<Index>(0, nearest - reach_);
      const Index needed = Width * (stop_ - begin_);
      if (std::ssize(work_) < needed) work_ = Buffer<double>(needed + needed / 2);
      find_ratios<Width>(group);
      const std::optional<Index> underflow = multiply_back<Width>(group);
      if (!underflow && begin_ > 0) continue;
      const Index needed_reach = nearest - underflow.value_or(0);
      reach_ = std::max(reach_ - reach_ / 8, needed_reach + (underflow ? needed_reach / 4 : needed_reach));
      return deliver(group, underflow.value_or(0), refused);
    }
  }

  template <Index Width, class Field>
  static HWY_INLINE void load_lanes(std::span<const Tail> group, const Field& field, Vec* lanes) {
    std::array<double, Width> values;
    for (Index j = 0; j < Width; ++j) values[j] = field(group[std::min<Index>(j, std::ssize(group) - 1)]);
    for (Index v = 0; v < Width / kLanes; ++v) lanes[v] = load(&values[v * kLanes]);
  }

  template <Index Width>
  void find_ratios(std::span<const Tail> group) {
    constexpr Index kVectors = Width / kLanes;
    Vec lambda[kVectors], ratio[kVectors];
    double* out[kVectors];
    load_lanes<Width>(
        group, [](const Tail& tail) { return tail.lambda; }, lambda);
    for (Index v = 0; v < kVectors; ++v) {
      ratio[v] = all(0);
      out[v] = at(v * kLanes, begin_);
    }
    const TailEnd end = end_;
    const Index step = end.is_top ? kQuad : -kQuad;
    Vec coupling = all(0);
    for (Index position = begin_, stop = stop_, offset = 0; position < stop; ++position, offset += step) {
      const Vec diagonal = all(end.diagonal(position));
      const Vec least = all(end.least_pivot(position));
      const Vec before = coupling;
      coupling = all(end.coupling(position));
#pragma GCC unroll 16
      for (Index v = 0; v < kVectors; ++v) {
        const Vec pivot = hn::NegMulAdd(before, ratio[v], lambda[v] - diagonal);
        ratio[v] = coupling / hn::IfThenElse(hn::Abs(pivot) < least, least, pivot);
        hn::StoreU(ratio[v], Tag(), out[v] + offset);
      }
    }
  }

  // Turns the ratios into entries. Stops at a position where all tails have underflowed, and returns it.
  template <Index Width>
  std::optional<Index> multiply_back(std::span<const Tail> group) {
    constexpr Index kVectors = Width / kLanes;
    Vec anchor[kVectors], anchored[kVectors], entry[kVectors];
    double* out[kVectors];
    load_lanes<Width>(
        group, [](const Tail& tail) { return static_cast<double>(tail.anchor); }, anchor);
    load_lanes<Width>(
        group, [&](const Tail& tail) { return tail.column[end_.row(tail.anchor)]; }, anchored);
    for (Index v = 0; v < kVectors; ++v) {
      entry[v] = all(0);
      out[v] = at(v * kLanes, stop_ - 1);
    }
    const Index nearest = group.front().anchor;
    const Index step = end_.is_top ? -kQuad : kQuad;
    const Vec least = all(std::numeric_limits<double>::min());
    for (Index position = stop_ - 1, begin = begin_, offset = 0; position >= begin; --position, offset += step) {
      if (position + 1 >= nearest) {
        const Vec next = all(static_cast<double>(position + 1));
        for (Index v = 0; v < kVectors; ++v) entry[v] = hn::IfThenElse(anchor[v] == next, anchored[v], entry[v]);
      }
#pragma GCC unroll 16
      for (Index v = 0; v < kVectors; ++v) {
        const Vec product = entry[v] * load(out[v] + offset);
        entry[v] = hn::IfThenZeroElse(hn::Abs(product) < least, product);
        hn::StoreU(entry[v], Tag(), out[v] + offset);
      }
      if (position >= nearest || position % kRowsPerUnderflowTest != 0) continue;
      Vec sum = all(0);
      for (Index v = 0; v < kVectors; ++v) sum = sum + hn::Abs(entry[v]);
      if (hn::AllTrue(Tag(), sum == all(0))) return position;
    }
    return std::nullopt;
  }

  // The new entries are those of `work_` from position `begin` on, and zero before it.
  void deliver(std::span<const Tail> group, Index begin, std::vector<Tail>& refused) {
    for (Index lane = 0; lane < std::ssize(group); ++lane) {
      const Tail& tail = group[lane];
      const Index count = tail.anchor - begin;
      const Index zeros = std::max<Index>(0, begin - tail.onset);
      const double* fresh = at(lane, end_.is_top ? begin : tail.anchor - 1);
      if (std::ssize(entries_) < count) entries_ = Buffer<double>(2 * count);
      double* entries = entries_.data();
      for (Index i = 0; i < count; ++i) entries[i] = fresh[i * kQuad];
      double* old = tail.column + end_.first_row(begin, tail.anchor);
      double* noise = tail.column + end_.first_row(begin - zeros, begin);
      const double change = squared_distance(entries, old, count) + squared_distance(nullptr, noise, zeros);
      if (change <= std::min(limit_, budget_)) {
        budget_ -= change;
        std::copy_n(entries, count, old);
        std::fill_n(noise, zeros, 0.0);
      } else {
        refused.push_back(tail);
      }
    }
  }

  const TailEnd end_;
  // Squared changes: the most for one column, what is left for all, and the most for one in this try.
  const double most_;
  double budget_;
  double limit_ = 0;
  // How far before its nearest anchor the next pass begins.
  Index reach_ = kFirstReach;
  // The positions of a pass, and its ratios or entries.
  Index begin_ = 0;
  Index stop_ = 0;
  Buffer<double> work_;
  Buffer<double> entries_;
};

}  // namespace

void restore_end(TailEnd end, const double* lambda, TailLimits limits, View<double> q) {
  Restorer(end, limits).run(lambda, q);
}

}  // namespace sdc::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace sdc {

HWY_EXPORT(restore_end);

void restore_tails(View<const double> band, std::span<const double> lambda, TailLimits limits, View<double> q,
                   int threads) {
  // Among this many columns, some have anchors close together.
  constexpr Index kColumnsPerTask = 256;
  parallel_ranges(threads, q.cols, kColumnsPerTask, [&](Index begin, Index end, int) {
    const double share = static_cast<double>(end - begin) / static_cast<double>(q.cols);
    const TailLimits own{limits.each, limits.together * std::sqrt(share)};
    for (const bool is_top : {true, false}) {
      HWY_DYNAMIC_DISPATCH(restore_end)
      ({band, is_top}, &lambda[begin], own, q.col_range(begin, end - begin));
    }
  });
}

}  // namespace sdc
#endif
