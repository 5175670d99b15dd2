// See row_scales.h.
#include "shifted/row_scales.h"

#include "runtime/context.h"

namespace sdc {
namespace {

// Rows that differ by less than this are all judged at the scale of the largest.
constexpr double kGradedRatio = 1e3;
// Each sweep of the equilibration halves the logarithm of its error, which starts below that of 2^1074.
constexpr int kMostSweeps = 12;

// The largest entry in each row of diag(weights) S diag(weights).
void find_maxima(const EntrySource& for_each_entry, const Buffer<double>& weights, Buffer<double>& maxima) {
  std::ranges::fill(maxima, 0);
  for_each_entry([&](Index i, Index j, double size) {
    size = size * weights[i] * weights[j];
    maxima[i] = std::max(maxima[i], size);
    maxima[j] = std::max(maxima[j], size);
  });
  checkpoint();
}

}  // namespace

Buffer<double> equilibrating_scales(Index order, const EntrySource& for_each_entry) {
  Buffer<double> weights(order, 1);
  Buffer<double> maxima(order);
  for (int sweep = 0; sweep < kMostSweeps; ++sweep) {
    find_maxima(for_each_entry, weights, maxima);
    for (Index i = 0; i < order; ++i) {
      // The cap keeps products of two weights finite.
      if (maxima[i] > 0) weights[i] = std::min(weights[i] / std::sqrt(maxima[i]), 0x1p500);
    }
    if (std::ranges::all_of(maxima, [](double size) { return size == 0 || (0.5 <= size && size <= 2); })) break;
  }
  for (Index i = 0; i < order; ++i) weights[i] = maxima[i] > 0 ? 1 / (weights[i] * weights[i]) : 0;
  return weights;
}

RowScales::RowScales(Index order, double norm, EntrySource for_each_entry)
    : norm_(norm), for_each_entry_(std::move(for_each_entry)) {
  Buffer<double> maxima(order);
  find_maxima(for_each_entry_, Buffer<double>(order, 1), maxima);
  if (std::ranges::none_of(maxima, [&](double size) { return size > 0 && size * kGradedRatio < norm; })) return;
  scales_ = equilibrating_scales(order, for_each_entry_);
  std::ranges::replace(scales_, 0.0, 1.0);
}

}  // namespace sdc
