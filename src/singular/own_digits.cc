#include "singular/own_digits.h"

#include "dense/factorizations.h"
#include "dense/svd_cost.h"
#include "runtime/stoppable.h"
#include "shifted/sturm.h"
#include "solver/slice/bisect.h"

namespace sdc {

Buffer<double> values_by_dqds(std::span<const double> chain) {
  // Up to this order it takes a fraction of a second.
  constexpr Index kBriefChain = 8000;
  const Index n = std::ssize(chain) / 2;
  // A square matrix whose last diagonal entry is 0 has one more value, which is 0.
  Buffer<double> entries(2 * n + 1, 0);
  for (Index i = 0; i < n; ++i) {
    entries[i] = chain[2 * i];
    entries[n + 1 + i] = chain[2 * i + 1];
  }
  entries = run_stoppably(2 * n > kBriefChain, std::move(entries), [n](Buffer<double>& data) {
    bidiagonal_values(std::span(data).first(n + 1), std::span(data).last(n));
  });
  entries.resize(n);
  return entries;
}

Refinement give_own_digits(std::span<const double> chain, double solve_seconds, std::span<double> values,
                           Context& context) {
  // The usual absolute error of a value over eps |A|_2, with some room.
  constexpr double kUsualError = 16;
  // It may take this long, which covers all values at any order that LAPACK's users know; or this many solves.
  constexpr double kPatientSeconds = 30;
  constexpr double kPatientSolves = 20;
  constexpr double kHalvings = 56;
  const Index n = std::ssize(values);
  if (n == 0 || values[0] == 0) return {};
  const double limit = values[0] * kUsualError / as_real(std::max<Index>(n, 1000));
  const Index count = values.end() - std::ranges::partition_point(values, [&](double value) { return value >= limit; });
  if (count == 0) return {};

  // One thread's, so that the choice, and with it the bits, do not depend on their number.
  const double by_bisection = kMachine.sturm_row * as_real(2 * n) * kHalvings * as_real(count + sturm_batch() / 4);
  const double by_dqds = dqds_seconds(n, kMachine);
  if (std::min(by_bisection, by_dqds) > std::max(kPatientSeconds, kPatientSolves * solve_seconds))
    return {count, false};
  if (by_dqds < by_bisection) {
    std::ranges::copy(values_by_dqds(chain), values.begin());
    return {count, true};
  }
  Matrix<double> band(2, 2 * n + 1);
  for (Index i = 0; i < 2 * n; ++i) band(1, i) = chain[i];
  // The estimates err by far less than the limit, so these values lie below twice that.
  const slice::IndexRange least{n + 1, n + 1 + count};
  const std::span<double> tail = values.last(count);
  context.begin_stage("refining", as_real(count));
  slice::bisect_tridiagonal(band, {0, 2 * limit, {n + 1, 2 * n + 1}}, least, tail.data(), context);
  std::ranges::reverse(tail);
  for (double& value : tail) value = count < n ? std::min(value, values[n - count - 1]) : value;
  return {count, true};
}

}  // namespace sdc
