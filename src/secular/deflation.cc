// The two tests of deflation.h, and their tolerances.
#include "secular/deflation.h"

#include <algorithm>

#include "dense/promise.h"
#include "secular/equation.h"

namespace sdc {
namespace {

// tau over the norm at working precision: the papers' small multiple of eps. A larger one deflates more, and spends
// more of the promised error.
constexpr double kWorkingEntry = 4 * kEps;

// The sum of the z^2 that are at most `limit`.
double squares_up_to(const double* z, Index count, double limit) {
  double sums[4] = {};
  for (Index i = 0; i < count; ++i) sums[i % 4] += z[i] * z[i] <= limit ? z[i] * z[i] : 0;
  return (sums[0] + sums[1]) + (sums[2] + sums[3]);
}

// The largest z^2 that may be dropped. Dropping a part of z changes z z^T by that part's norm times the norm of z.
double negligible_weight(const double* z, Index count, bool is_border, const Tolerance& tolerance) {
  // The squared change of the matrix for each unit of z^2 dropped.
  const double amplification = is_border ? 1 : squares_up_to(z, count, std::numeric_limits<double>::infinity());
  if (amplification <= tolerance.entry && !is_border) return amplification;
  const double budget = tolerance.total * tolerance.total / amplification;
  double limit = tolerance.entry * tolerance.entry / amplification;
  while (limit * static_cast<double>(count) > budget && squares_up_to(z, count, limit) > budget) limit /= 4;
  return limit;
}

struct Pairs {
  Pairs(Scratch::Frame& frame, Index room) : values(frame.take<double>(room)), slots(frame.take<Slot>(room)) {}
  void push(double value, Slot slot) {
    values[count] = value;
    slots[count++] = slot;
  }
  Run run() const { return {values, slots, count}; }

  double* values;
  Slot* slots;
  Index count = 0;
};

// Rotates the z of each pole into its right neighbour's, where the off-diagonal entry that this creates is negligible.
// `coupling / weight^2` is the square of that entry.
void rotate_close_poles(Deflation& out, Joining joining, const Tolerance& tolerance, Rotation* rotations,
                        Pairs& rotated) {
  const double entry_limit = tolerance.entry * tolerance.entry;
  const double chain_limit = tolerance.total * tolerance.total;
  const double even_share = std::min(entry_limit, chain_limit / static_cast<double>(out.count));
  // The squares dropped in a run of consecutive rotations. They add up in the row of the pole that remains.
  double chain = 0;
  Index last = 0;
  for (Index i = 1; i < out.count; ++i) {
    const double gap = out.poles[i] - out.poles[last];
    const double weight = out.weights[last] + out.weights[i];
    const double coupling = gap * gap * out.weights[last] * out.weights[i];
    const double limit = std::max(even_share, std::min(entry_limit, chain_limit - chain));
    if (coupling > limit * weight * weight || (joining == Joining::kRow && out.poles[last] == 0 && gap > 0)) {
      ++last;
      out.poles[last] = out.poles[i];
      out.z[last] = out.z[i];
      out.weights[last] = out.weights[i];
      chain = 0;
    } else {
      const double length = std::sqrt(weight);
      const Rotation rotation{out.slots[last], out.slots[i], out.z[i] / length, out.z[last] / length};
      const double shift = std::min(gap * out.weights[last] / weight, gap);
      rotations[rotated.count] = rotation;
      rotated.push(out.poles[last] + shift, rotation.deflated);
      out.poles[last] = std::max(out.poles[i] - shift, out.poles[last]);
      out.z[last] = length;
      out.weights[last] = weight;
      chain += coupling / (weight * weight);
    }
    out.slots[last] = out.slots[i];
  }
  out.count = last + 1;
}

// As SecularEquation requires, with poles `step` apart.
void pad(Deflation& out, double step) {
  out.poles[-1] = out.poles[0] - step;
  out.weights[-1] = 0;
  for (Index i = out.count; i < out.count + kEquationPadding; ++i) {
    out.poles[i] = out.poles[i - 1] + step;
    out.weights[i] = 0;
  }
}

}  // namespace

// The errors of successive updates point in unrelated directions, so they add like a random walk: each update gets the
// share 2 / sqrt(updates). At working precision they then sum to 4 eps sqrt(n), a fifth of promised_error().
Tolerance Tolerance::for_updates(const Options& options, double norm, Index order, Index updates) {
  const double share = std::min(1.0, 2 / std::sqrt(static_cast<double>(std::max<Index>(updates, 1))));
  const double asked = options.deflation_tol.value_or(options.tol.value_or(0)) * share;
  const double working_total = kWorkingEntry * share * error_growth(order) / 2;
  return {norm * std::max(asked, std::min(kWorkingEntry, working_total)), norm * std::max(asked, working_total),
          std::min(asked, options.tol.value_or(0) * share)};
}

Deflation deflate(const Spectrum& spectrum, const double* z, Joining joining, const Tolerance& tolerance,
                  Scratch::Frame& frame) {
  const Index size = spectrum.size();
  Deflation out;
  out.poles = frame.take<double>(size + 1 + kEquationPadding) + 1;
  out.weights = frame.take<double>(size + 1 + kEquationPadding) + 1;
  out.z = frame.take<double>(size);
  out.slots = frame.take<Slot>(size);
  Pairs small_z(frame, size);
  const double negligible = negligible_weight(z, size, joining != Joining::kRankOne, tolerance);
  Index count = 0;
  for (Index i = 0; i < size; ++i) {
    if (z[i] * z[i] <= negligible) {
      small_z.push(spectrum.values[i], spectrum.slots[i]);
      continue;
    }
    out.poles[count] = spectrum.values[i];
    out.z[count] = z[i];
    out.weights[count] = z[i] * z[i];
    out.slots[count++] = spectrum.slots[i];
  }
  out.count = count;
  out.deflated = small_z.run();
  if (count == 0) return out;

  auto* rotations = frame.take<Rotation>(count);
  Pairs rotated(frame, count);
  rotate_close_poles(out, joining, tolerance, rotations, rotated);
  out.rotations = rotations;
  out.rotation_count = rotated.count;
  sort_pairs(rotated.values, rotated.slots, rotated.count);
  if (small_z.count == 0) {
    out.deflated = rotated.run();
  } else if (rotated.count > 0) {
    Pairs both(frame, small_z.count + rotated.count);
    merge_runs(small_z.run(), rotated.run(), both.values, both.slots);
    out.deflated = {both.values, both.slots, small_z.count + rotated.count};
  }
  pad(out, 1);
  return out;
}

void square_poles(Deflation& kept, double scale) {
  for (Index i = 0; i < kept.count; ++i) {
    kept.poles[i] = abs2(scale * kept.poles[i]);
    kept.z[i] *= scale;
    kept.weights[i] *= scale * scale;
  }
  pad(kept, kept.poles[kept.count - 1] + kept.weights[kept.count - 1]);
}

}  // namespace sdc
