// Merging and sorting of the (value, slot) pairs of spectrum.h.
#include "secular/spectrum.h"

#include <algorithm>
#include <numeric>

#include "runtime/threads.h"

namespace sdc {
namespace {

// Enough work to pay for handing it to a thread.
constexpr Index kPairsPerTask = 1 << 14;

// How many of the first `total` merged pairs come from `first`, which wins ties.
Index taken_from_first(const Run& first, const Run& second, Index total) {
  Index lo = std::max<Index>(0, total - second.count);
  Index hi = std::min(total, first.count);
  while (lo < hi) {
    const Index i = (lo + hi) / 2;
    if (first.values[i] <= second.values[total - i - 1]) {
      lo = i + 1;
    } else {
      hi = i;
    }
  }
  return lo;
}

// Writes the merged pairs begin .. end-1.
class RangeMerger {
 public:
  RangeMerger(const Run& first, const Run& second, Index begin, Index end, double* values, Slot* slots)
      : first_(first),
        second_(second),
        i_(taken_from_first(first, second, begin)),
        j_(begin - i_),
        end_(end),
        values_(values),
        slots_(slots) {}

  // So many steps are sure to stay within both runs.
  Index safe_steps() const { return std::min({end_ - i_ - j_, first_.count - i_, second_.count - j_}); }

  // No branch on the comparison: spectra interleave unpredictably.
  void step() {
    const Index from_second = second_.values[j_] < first_.values[i_] ? 1 : 0;
    const Slot first_slot = first_.slots[i_] + first_.base;
    values_[i_ + j_] = std::min(first_.values[i_], second_.values[j_]);
    slots_[i_ + j_] = first_slot + static_cast<Slot>(from_second) * (second_.slots[j_] + second_.base - first_slot);
    i_ += 1 - from_second;
    j_ += from_second;
  }

  void finish() {
    while (safe_steps() > 0) step();
    const Run rest = i_ < first_.count ? first_ : second_;
    for (Index k = i_ + j_, from = i_ < first_.count ? i_ : j_; k < end_; ++k, ++from) {
      values_[k] = rest.values[from];
      slots_[k] = rest.slots[from] + rest.base;
    }
  }

 private:
  const Run first_, second_;
  Index i_, j_;
  const Index end_;
  double* const values_;
  Slot* const slots_;
};

// Each step waits for the one before, so the two halves of the range take turns.
void merge_range(const Run& first, const Run& second, Index begin, Index end, double* values, Slot* slots) {
  RangeMerger lower(first, second, begin, (begin + end) / 2, values, slots);
  RangeMerger upper(first, second, (begin + end) / 2, end, values, slots);
  while (Index steps = std::min(lower.safe_steps(), upper.safe_steps())) {
    for (; steps > 0; --steps) {
      lower.step();
      upper.step();
    }
  }
  lower.finish();
  upper.finish();
}

}  // namespace

void Spectrum::negate() {
  std::reverse(values.begin(), values.end());
  std::reverse(slots.begin(), slots.end());
  for (double& value : values) value = -value;
}

void merge_runs(const Run& first, const Run& second, double* values, Slot* slots, int threads) {
  parallel_ranges(threads, first.count + second.count, kPairsPerTask,
                  [&](Index begin, Index end, int) { merge_range(first, second, begin, end, values, slots); });
}

Spectrum merged(const Run& first, const Run& second, int threads) {
  Spectrum both{Buffer<double>(first.count + second.count), Buffer<Slot>(first.count + second.count)};
  merge_runs(first, second, both.values.data(), both.slots.data(), threads);
  return both;
}

void sort_pairs(double* values, Slot* slots, Index count) {
  if (std::is_sorted(values, values + count)) return;
  std::vector<std::pair<double, Slot>> pairs(count);
  for (Index i = 0; i < count; ++i) pairs[i] = {values[i], slots[i]};
  std::sort(pairs.begin(), pairs.end());
  for (Index i = 0; i < count; ++i) std::tie(values[i], slots[i]) = pairs[i];
}

Spectrum sorted_spectrum(Buffer<double> values) {
  Spectrum spectrum{std::move(values), {}};
  spectrum.slots.resize(spectrum.size());
  std::iota(spectrum.slots.begin(), spectrum.slots.end(), 0);
  sort_pairs(spectrum.values.data(), spectrum.slots.data(), spectrum.size());
  return spectrum;
}

}  // namespace sdc
