// The steps of update.h in order, and the assignment of slots to the new eigenvalues.
#include "secular/update.h"

#include "runtime/threads.h"
#include "secular/loewner.h"
#include "secular/roots.h"

namespace sdc {
namespace {

// With more rows than this for each root, the slots are sorted; otherwise all rows are scanned. It trades the
// logarithm of a sort against the length of the scan, and does not change the result.
constexpr Index kSortAboveRowsPerRoot = 32;

// Löwner's formula makes inexact roots exact for other weights, each of which feels the errors of several roots.
constexpr double kRootsPerWeight = 2;

// Squaring doubles the range of exponents, and the kernels multiply eight differences of poles before they divide. With
// a row's problem scaled so that the least pole is about 2^-40, those products stay far within the range of doubles.
double scale_of_row(const Tolerance& tolerance) { return std::ldexp(1.0, -exponent_of(tolerance.entry) - 20); }

// Merges the roots with the deflated eigenvalues into `spectrum`.
void merge_roots(Eigenbasis& basis, const UpdateProblem& problem, const Run& deflated, Spectrum& spectrum,
                 Scratch& scratch, int threads) {
  const fmm::Interlacing points = basis.matrix().points;
  const Index shift = basis.order - points.count;
  Scratch::Frame frame(scratch);
  auto* roots = frame.take<double>(basis.order);
  const Slot* slots = basis.root_rows();
  for (Index k = 0; k < points.count; ++k) {
    roots[k + shift] = points.poles[k + (points.offsets[k] < 0 ? 1 : 0)] + points.offsets[k];
  }
  if (shift > 0) {
    roots[0] = points.poles[0] + points.offsets[points.count];
    auto* ascending = frame.take<Slot>(basis.order);
    std::rotate_copy(slots, slots + points.count, slots + basis.order, ascending);
    slots = ascending;
  }
  if (problem.is_row) {
    const double unscale = 1 / scale_of_row(problem.tolerance);
    for (Index k = 0; k < basis.order; ++k) roots[k] = unscale * std::sqrt(roots[k]);
  }
  merge_runs(deflated, {roots, slots, basis.order}, spectrum.values.data(), spectrum.slots.data(), threads);
}

}  // namespace

void assign_root_rows(Eigenbasis& basis, Index rows, Scratch& scratch) {
  Slot* out = basis.root_rows();
  if (basis.order * kSortAboveRowsPerRoot < rows) {
    std::copy_n(basis.pole_rows(), basis.order, out);
    std::sort(out, out + basis.order);
  } else {
    Scratch::Frame frame(scratch);
    auto* used = frame.take<std::uint8_t>(rows);
    std::fill_n(used, rows, 0);
    for (Index i = 0; i < basis.order; ++i) used[basis.pole_rows()[i]] = 1;
    for (Index slot = 0, k = 0; k < basis.order; k += used[slot++]) out[k] = static_cast<Slot>(slot);
  }
  // The root left of all poles is stored last.
  std::rotate(out, out + (basis.order - basis.pole_count), out + basis.order);
}

Update solve_update(Spectrum& spectrum, const UpdateProblem& problem, Context& context, Scratch& scratch, int threads,
                    UpdateTally& tally) {
  Stopwatch watch;
  const auto lap = [&] { return watch.lap() * threads_charged(threads); };
  Scratch::Frame frame(scratch);
  const std::optional<Tip>& tip = problem.tip;
  const Joining joining = problem.is_row ? Joining::kRow : tip ? Joining::kBorder : Joining::kRankOne;
  Deflation kept = deflate(spectrum, problem.z, joining, problem.tolerance, frame);
  if (tip) {
    const Index size = spectrum.size() + 1;
    spectrum = {Buffer<double>(size), Buffer<Slot>(size)};
  }
  tally.eigenvalues += spectrum.size();
  Update update;
  if (kept.count == 0) {
    if (tip) merge_runs(kept.deflated, {&tip->value, &tip->slot, 1}, spectrum.values.data(), spectrum.slots.data());
    tally.seconds_deflate += lap();
    return update;
  }

  if (problem.is_row) square_poles(kept, scale_of_row(problem.tolerance));
  Eigenbasis& basis = update.basis = Eigenbasis(kept.count, tip.has_value(), problem.pool);
  if (problem.vectors) basis.rotations.assign(kept.rotations, kept.rotations + kept.rotation_count);
  std::copy_n(kept.poles, kept.count, basis.poles());
  std::copy_n(kept.slots, kept.count, basis.pole_rows());
  SecularEquation equation{kept.poles, kept.weights, kept.count, std::nullopt,
                           problem.tolerance.sums / kRootsPerWeight};
  if (tip) {
    basis.poles()[kept.count] = kTipPole;
    basis.pole_rows()[kept.count] = tip->slot;
    equation.tip = tip->value;
  }
  assign_root_rows(basis, problem.rows, scratch);
  tally.seconds_deflate += lap();

  const fmm::BoxTree& tree = update.tree.emplace(kept.poles, kept.count, fmm::nodes_for(problem.far_field_error));
  update.counts = find_roots(equation, tree, basis.offsets(), context, scratch, threads);
  tally.counts += update.counts;
  tally.seconds_roots += lap();

  merge_roots(basis, problem, kept.deflated, spectrum, scratch, threads);
  tally.seconds_deflate += lap();

  if (problem.vectors) {
    context.advance();
    set_pole_scales(basis, kept.z, tree, scratch, threads);
    tally.seconds_weights += lap();
  }
  return update;
}

}  // namespace sdc
