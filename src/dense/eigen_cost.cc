#include "dense/eigen_cost.h"

namespace sdc {
namespace {

double gain_of(const DenseProblem& problem, const Machine& machine) {
  return speed_up(lapack_threads(problem.order, problem.threads), machine.lapack_second_thread);
}

// The reduction reads the whole matrix for each column, and slows as that outgrows the cache.
double cache_factor(const DenseProblem& problem, const Machine& machine) {
  constexpr double kCachedOrder = 2000;
  const double size = as_real(problem.order) * std::sqrt(as_real(problem.parts)) / kCachedOrder;
  return 1 + machine.cache_slowdown * std::clamp(size - 1, 0.0, 1.0);
}

}  // namespace

double tridiagonal_seconds(const DenseProblem& problem, const Machine& machine) {
  const double n = as_real(problem.order);
  const double gain = gain_of(problem, machine);
  const double lapack =
      n * n * (problem.vectors ? machine.stedc_entry + machine.stedc_cube * n / gain : machine.sterf_entry);
  if (problem.stage == Stage::kLapack) return lapack;
  return std::min(lapack, n * (machine.own_stage_row + (problem.vectors ? machine.own_stage_entry * n : 0)) / gain);
}

StageSeconds dense_seconds(const DenseProblem& problem, const Machine& machine) {
  const double n = as_real(problem.order);
  // Threads hardly help the work for each entry.
  const double entries = n * n * as_real(problem.parts);
  const double cube = n * n * n * (problem.parts == 1 ? 1 : machine.complex_factor) / gain_of(problem, machine);
  return {entries * machine.reduction_entry + cube * machine.reduction_cube * cache_factor(problem, machine),
          tridiagonal_seconds(problem, machine),
          problem.vectors ? entries * machine.back_entry + reflecting_seconds(problem, problem.order, machine) : 0};
}

double small_seconds(const DenseProblem& problem, const Machine& machine) {
  const double n = as_real(problem.order);
  return n * n * (machine.small_entry + n * abs2(as_real(problem.parts)) * machine.small_cube) *
         (problem.vectors ? 1 : machine.small_values_share);
}

// Each panel has a serial part, and a sweep that moves the triangle through memory once.
double to_band_seconds(const DenseProblem& problem, Index width, const Machine& machine) {
  const double n = as_real(problem.order);
  const double parts = as_real(problem.parts);
  const double panels = n / as_real(width);
  const double sweeps = n * n * parts * (2 * n * parts / 3 * machine.tiled_product + panels / 6 * machine.sweep_entry);
  const double serial = panels * machine.panel + n * n * parts * machine.panel_entry;
  return serial + sweeps / own_gain(problem.order, problem.threads, machine);
}

double reflecting_seconds(const DenseProblem& problem, Index vectors, const Machine& machine) {
  const double entries = abs2(as_real(problem.order)) * as_real(problem.parts);
  return entries * (machine.reflector_entry + as_real(vectors * problem.parts) * machine.tiled_product) /
         own_gain(problem.order, problem.threads, machine);
}

// Only steps two blocks apart run side by side.
double narrowing_seconds(const DenseProblem& problem, Index half_bandwidth, Index width, const Machine& machine) {
  const double n = as_real(problem.order);
  const double b = as_real(half_bandwidth);
  const double columns = as_real(width * problem.parts);
  const double step = machine.narrowing_step + b * columns * machine.narrowing_panel_entry +
                      b * b * as_real(problem.parts) * (7 * columns * machine.tiled_product + machine.narrowing_entry);
  const double gain = own_gain(problem.order, problem.threads, machine);
  return n / as_real(width) * (n / b + 1) / 2 * step / std::clamp(n / (4 * b), 1.0, gain);
}

StageSeconds band_seconds(const DenseProblem& problem, Index half_bandwidth, const Machine& machine) {
  const double entries = abs2(as_real(problem.order)) * (problem.parts == 1 ? 1 : machine.complex_chasing);
  return {entries * (machine.chasing_entry + machine.chasing_diagonal * as_real(half_bandwidth)),
          tridiagonal_seconds(problem, machine), 0};
}

}  // namespace sdc
