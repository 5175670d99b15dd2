// See merge.h. A complex z is written P |z|, with P a diagonal matrix of phases. P commutes with D, so the secular
// equation sees only the real |z|, and P becomes part of the factor.
#include "solver/merge.h"

#include "dense/blas.h"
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

// Solves for `scale` times the last carried vector, which then no longer counts among them.
template <class T>
Update use_last_vector(Worker& worker, Solved<T>& solved, double scale, bool is_row, const Tolerance& tolerance,
                       int threads) {
  const Stopwatch watch;
  Spectrum& spectrum = solved.spectrum;
  const Matrix<T>& carried = solved.carried;
  const Index column = --solved.width;
  Scratch::Frame frame(worker.scratch);
  auto* z = frame.take<double>(spectrum.size());
  parallel_ranges(threads, spectrum.size(), kRowsPerTask, [&](Index begin, Index end, int) {
    for (Index i = begin; i < end; ++i) {
      const T entry = carried(column, spectrum.slots[i]);
      z[i] = scale * (kIsComplex<T> ? std::sqrt(abs2(entry)) : std::real(entry));
    }
  });
  worker.tally.updates.seconds_deflate += watch.seconds() * threads_charged(threads);
  const UpdateProblem problem{.z = z,
                              .tip = std::nullopt,
                              .is_row = is_row,
                              .rows = carried.cols(),
                              .tolerance = tolerance,
                              .vectors = worker.store.keeps_q() || column > 0,
                              .far_field_error = worker.store.keeps_q() ? 0 : tolerance.sums,
                              .pool = worker.store.pool()};
  return solve_update(spectrum, problem, worker.context, worker.scratch, threads, worker.tally.updates);
}

// Those of the vector that was just used up.
template <class T>
Buffer<Complex> phases_of(const Worker& worker, const Solved<T>& solved, const Eigenbasis& basis) {
  const bool is_needed = kIsComplex<T> && (worker.store.keeps_q() || solved.width > 0);
  Buffer<Complex> phases(is_needed ? involved_rows(basis) : 0, worker.store.pool());
  for (Index i = 0; i < std::ssize(phases); ++i) {
    const T entry = solved.carried(solved.width, involved_row(basis, i));
    phases[i] = entry / std::sqrt(abs2(entry));
  }
  return phases;
}

template <class T>
Panel still_carried(Solved<T>& solved) {
  return {reinterpret_cast<double*>(solved.carried.data()), solved.width * kParts<T>, solved.carried.ld() * kParts<T>,
          kIsComplex<T>};
}

// D stays real if each left vector takes the phase of its right one. The new row has none.
Buffer<Complex> left_phases(const Buffer<Complex>& phases, const Eigenbasis& right, const Eigenbasis& left,
                            Pool* pool) {
  if (phases.empty()) return {};
  Buffer<Complex> own(involved_rows(left), pool);
  std::copy_n(phases.begin() + unpaired_poles(right), left.pole_count, own.begin());
  own[left.pole_count] = 1;
  std::copy(phases.end() - std::ssize(left.rotations), phases.end(), own.begin() + left.order);
  return own;
}

}  // namespace

template <class T>
void carry_over(const Solved<T>& child, ConstView<T> map, View<T> to, int threads) {
  // Enough to repay a call of BLAS, and few enough to share among threads.
  constexpr Index kSlotsPerProduct = 1 << 12;
  parallel_ranges(threads, to.cols, kSlotsPerProduct, [&](Index begin, Index end, int) {
    gemm<T>(1, map, Op::kTranspose, child.carried.view().block(0, begin, child.width, end - begin), Op::kNone, 0,
            to.col_range(begin, end - begin));
  });
}

template <class T>
void add_rank_one(Worker& worker, Solved<T>& solved, double weight, const Tolerance& tolerance, int threads,
                  std::vector<FactorPtr>& factors) {
  // D - z z^H is the negative of -D + z z^H, which has the same eigenvectors.
  if (weight < 0) solved.spectrum.negate();
  Update update = use_last_vector(worker, solved, std::sqrt(std::abs(weight)), false, tolerance, threads);
  if (weight < 0) solved.spectrum.negate();
  Buffer<Complex> phases = phases_of(worker, solved, update.basis);
  finish_update(worker, std::move(update), std::move(phases), still_carried(solved), tolerance, threads, factors);
}

template <class T>
void append_row(Worker& worker, Solved<T>& solved, Slot row, const Tolerance& tolerance, int threads,
                std::vector<FactorPtr>& factors, const LeftSide& left) {
  // A negligible singular value becomes 0, and gives up its left vector.
  Spectrum& spectrum = solved.spectrum;
  for (Index i = 0; i < spectrum.size() && spectrum.values[i] <= tolerance.entry; ++i) {
    spectrum.values[i] = 0;
    if (worker.store.keeps_q()) left.pairing.left_of[spectrum.slots[i]] = kNoSlot;
  }
  Update update = use_last_vector(worker, solved, 1, true, tolerance, threads);
  const bool has_factors = update.tree && worker.store.keeps_q();
  Buffer<Complex> phases = phases_of(worker, solved, update.basis);
  finish_update(worker, std::move(update), std::move(phases), still_carried(solved), tolerance, threads, factors);
  if (!has_factors) return;

  auto right = std::static_pointer_cast<const SecularFactor>(factors.back());
  Eigenbasis basis = make_left_basis(right->basis(), left.pairing, row, worker.scratch, worker.store.pool());
  pair_roots(right->basis(), basis, left.pairing);
  phases = left_phases(right->phases(), right->basis(), basis, worker.store.pool());
  worker.store.keep<SecularFactor>(left.factors, std::move(basis), std::move(phases), std::move(right));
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

template void carry_over(const Solved<double>&, View<const double>, View<double>, int);
template void carry_over(const Solved<Complex>&, View<const Complex>, View<Complex>, int);
template void add_rank_one(Worker&, Solved<double>&, double, const Tolerance&, int, std::vector<FactorPtr>&);
template void add_rank_one(Worker&, Solved<Complex>&, double, const Tolerance&, int, std::vector<FactorPtr>&);
template void append_row(Worker&, Solved<double>&, Slot, const Tolerance&, int, std::vector<FactorPtr>&,
                         const LeftSide&);
template void append_row(Worker&, Solved<Complex>&, Slot, const Tolerance&, int, std::vector<FactorPtr>&,
                         const LeftSide&);

}  // namespace sdc
