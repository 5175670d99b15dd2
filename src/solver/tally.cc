// Sums and ratios of the counts in tally.h.
#include "solver/tally.h"

namespace sdc {

void Tally::note_roots(const RootCounts& counts) {
  if (!is_at_top) return;
  const double slow = static_cast<double>(counts.over_five) / static_cast<double>(counts.roots);
  slow_root_fraction = std::max(slow_root_fraction, slow);
}

Tally& Tally::operator+=(const Tally& other) {
  updates.counts += other.updates.counts;
  updates.eigenvalues += other.updates.eigenvalues;
  updates.seconds_deflate += other.updates.seconds_deflate;
  updates.seconds_roots += other.updates.seconds_roots;
  updates.seconds_weights += other.updates.seconds_weights;
  updates.seconds_carry += other.updates.seconds_carry;
  seconds_divide += other.seconds_divide;
  seconds_leaves += other.seconds_leaves;
  note_norm(other.largest_norm);
  slow_root_fraction = std::max(slow_root_fraction, other.slow_root_fraction);
  return *this;
}

Statistics Tally::statistics(Method method, double norm) const {
  Statistics out;
  out.method = method;
  out.slow_root_fraction = slow_root_fraction;
  out.seconds_divide = seconds_divide;
  out.seconds_leaves = seconds_leaves;
  out.seconds_deflate = updates.seconds_deflate;
  out.seconds_roots = updates.seconds_roots;
  out.seconds_weights = updates.seconds_weights;
  out.seconds_carry = updates.seconds_carry;
  const RootCounts& counts = updates.counts;
  out.roots = static_cast<double>(counts.roots);
  if (updates.eigenvalues > 0) out.deflated_fraction = 1 - out.roots / static_cast<double>(updates.eigenvalues);
  if (counts.roots > 0) out.iterations_mean = static_cast<double>(counts.iterations) / out.roots;
  out.iterations_max = static_cast<double>(counts.most);
  if (norm > 0) out.norm_growth = largest_norm / norm;
  return out;
}

}  // namespace sdc
