// See merge.h. A complex z is written P |z|, with P a diagonal matrix of phases. P commutes with D, so the secular
// equation sees only the real |z|, and P becomes part of the factor.
#include "solver/merge.h"

#include "eigmat/secular_factor.h"
#include "runtime/threads.h"

namespace sdc {
namespace {

// Gathering z is a few operations a row, so a thread needs many rows to repay waking it.
constexpr Index kRowsPerTask = 1 << 14;

// Makes the factor F of a solved update, applies F^H to `carried`, and keeps F.
void finish_update(Worker& worker, Update update, Buffer<Complex> phases, Panel carried, const Tolerance& tolerance,
                   int threads, std::vector<FactorPtr>& factors) {
  if (!update.tree) return;
  worker.tally.note_roots(update.counts);
  if (!worker.store.keeps_q() && carried.width == 0) return;
  worker.context.advance();
  const Stopwatch watch;
  SecularFactor factor(std::move(update.basis), std::move(phases));
  factor.normalise(carried, *update.tree, tolerance.sums, worker.scratch, threads);
  if (worker.store.keeps_q()) worker.store.keep<SecularFactor>(factors, std::move(factor));
  worker.tally.updates.seconds_carry += watch.seconds() * threads_charged(threads);
}

}  // namespace

template <class T>
void add_rank_one(Worker& worker, Solved<T>& solved, double weight, const Tolerance& tolerance, int threads,
                  std::vector<FactorPtr>& factors) {
  const Stopwatch watch;
  Spectrum& spectrum = solved.spectrum;
  Matrix<T>& carried = solved.carried;
  const Index column = --solved.width;
  // D - z z^H is the negative of -D + z z^H, which has the same eigenvectors.
  if (weight < 0) spectrum.negate();
  Scratch::Frame frame(worker.scratch);
  auto* z = frame.take<double>(spectrum.size());
  const double scale = std::sqrt(std::abs(weight));
  parallel_ranges(threads, spectrum.size(), kRowsPerTask, [&](Index begin, Index end, int) {
    for (Index i = begin; i < end; ++i) {
      const T entry = carried(column, spectrum.slots[i]);
      z[i] = scale * (kIsComplex<T> ? std::sqrt(abs2(entry)) : std::real(entry));
    }
  });
  worker.tally.updates.seconds_deflate += watch.seconds() * threads_charged(threads);
  const UpdateProblem problem{.z = z,
                              .tip = std::nullopt,
                              .rows = carried.cols(),
                              .tolerance = tolerance,
                              .vectors = worker.store.keeps_q() || column > 0,
                              .far_field_error = worker.store.keeps_q() ? 0 : tolerance.sums,
                              .pool = worker.store.pool()};
  Update update = solve_update(spectrum, problem, worker.context, worker.scratch, threads, worker.tally.updates);
  if (weight < 0) spectrum.negate();

  Buffer<Complex> phases(kIsComplex<T> && problem.vectors ? involved_rows(update.basis) : 0, worker.store.pool());
  for (Index i = 0; i < std::ssize(phases); ++i) {
    const T entry = carried(column, involved_row(update.basis, i));
    phases[i] = entry / std::sqrt(abs2(entry));
  }
  const Panel rest{reinterpret_cast<double*>(carried.data()), column * kParts<T>, carried.ld() * kParts<T>,
                   kIsComplex<T>};
  finish_update(worker, std::move(update), std::move(phases), rest, tolerance, threads, factors);
}

void add_border(Worker& worker, Spectrum& spectrum, const double* z, Index z_stride, Tip tip, Index rows, Panel carried,
                const Tolerance& tolerance, int threads, std::vector<FactorPtr>& factors) {
  Scratch::Frame frame(worker.scratch);
  auto* sorted = frame.take<double>(spectrum.size());
  for (Index i = 0; i < spectrum.size(); ++i) sorted[i] = z[spectrum.slots[i] * z_stride];
  const UpdateProblem problem{.z = sorted,
                              .tip = tip,
                              .rows = rows,
                              .tolerance = tolerance,
                              .vectors = worker.store.keeps_q() || carried.width > 0,
                              .far_field_error = worker.store.keeps_q() ? 0 : tolerance.sums,
                              .pool = worker.store.pool()};
  finish_update(worker, solve_update(spectrum, problem, worker.context, worker.scratch, threads, worker.tally.updates),
                {}, carried, tolerance, threads, factors);
}

template void add_rank_one(Worker&, Solved<double>&, double, const Tolerance&, int, std::vector<FactorPtr>&);
template void add_rank_one(Worker&, Solved<Complex>&, double, const Tolerance&, int, std::vector<FactorPtr>&);

}  // namespace sdc
