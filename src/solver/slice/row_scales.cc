// See row_scales.h.
#include "solver/slice/row_scales.h"

#include "runtime/context.h"

namespace sdc::slice {
namespace {

// Rows that differ by less than this are all judged at the scale of the largest.
constexpr double kGradedRatio = 1e3;
// Each sweep of the equilibration halves the logarithm of its error, which starts below that of 2^1074.
constexpr int kEquilibrationSweeps = 10;

}  // namespace

RowScales::RowScales(Index order, double norm, std::function<void(EntryVisitor)> for_each_entry)
    : norm_(norm), for_each_entry_(std::move(for_each_entry)) {
  Buffer<double> weights(order, 1);
  Buffer<double> maxima(order);
  // The largest entry in each row of diag(weights) S diag(weights).
  const auto find_maxima = [&] {
    std::ranges::fill(maxima, 0);
    for_each_entry_([&](Index i, Index j, double size) {
      size = size * weights[i] * weights[j];
      maxima[i] = std::max(maxima[i], size);
      maxima[j] = std::max(maxima[j], size);
    });
    checkpoint();
  };
  find_maxima();
  if (std::ranges::none_of(maxima, [&](double size) { return size > 0 && size * kGradedRatio < norm; })) return;
  for (int sweep = 0; sweep < kEquilibrationSweeps; ++sweep) {
    if (sweep > 0) find_maxima();
    for (Index i = 0; i < order; ++i) {
      // The cap keeps products of two weights finite.
      if (maxima[i] > 0) weights[i] = std::min(weights[i] / std::sqrt(maxima[i]), 0x1p500);
    }
  }
  scales_ = std::move(weights);
  for (double& scale : scales_) scale = 1 / (scale * scale);
}

}  // namespace sdc::slice
