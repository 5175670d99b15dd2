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

void merge_range(const Run first, const Run second, Index begin, Index end, double* values, Slot* slots) {
  Index i = taken_from_first(first, second, begin);
  Index j = begin - i;
  Index k = begin;
  // No branch on the comparison: spectra interleave unpredictably.
  for (; k < end && i < first.count && j < second.count; ++k) {
    const Index from_second = second.values[j] < first.values[i] ? 1 : 0;
    const Slot first_slot = first.slots[i] + first.base;
    values[k] = std::min(first.values[i], second.values[j]);
    slots[k] = first_slot + static_cast<Slot>(from_second) * (second.slots[j] + second.base - first_slot);
    i += 1 - from_second;
    j += from_second;
  }
  const Run& rest = i < first.count ? first : second;
  for (Index from = i < first.count ? i : j; k < end; ++k, ++from) {
    values[k] = rest.values[from];
    slots[k] = rest.slots[from] + rest.base;
  }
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
