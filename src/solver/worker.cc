#include "solver/worker.h"

#include "dense/blas.h"
#include "dense/dense_eigen.h"
#include "dense/stepwise_eigen.h"
#include "eigmat/dense_factor.h"
#include "eigmat/secular_factor.h"
#include "runtime/threads.h"

namespace sdc {
namespace {

constexpr Index kRowsPerTask = 1 << 14;
// From this order on, Q fills a good part of a huge page for each worker.
constexpr Index kRoomyOrder = 2048;
// LAPACK takes a fraction of a second on a leaf of this order. A larger one must be open to cancelling.
constexpr Index kBriefLeaf = 1024;

bool is_tridiagonal(const Matrix<double>& a) {
  for (Index j = 0; j + 2 < a.cols(); ++j) {
    if (std::any_of(&a(j + 2, j), &a(0, j) + a.rows(), [](double x) { return x != 0; })) return false;
  }
  return true;
}

// The block becomes its eigenvectors.
template <class T>
void diagonalise(Matrix<T>& block, double* values) {
  if constexpr (!kIsComplex<T>) {
    if (is_tridiagonal(block)) {
      const Index n = block.rows();
      Buffer<double> e(n);
      for (Index i = 0; i < n; ++i) {
        values[i] = block(i, i);
        e[i] = i + 1 < n ? block(i + 1, i) : 0;
      }
      if (n <= kBriefLeaf) return eigh_tridiagonal(n, values, e.data(), block.view());
      block = eigh_tridiagonal_stoppably(n, values, e.data(), true);
      return;
    }
  }
  if (block.rows() <= kBriefLeaf) return eigh(block.view(), values, true);
  block = eigh_in_steps(std::move(block), values, true, [](double) { checkpoint(); });
}

}  // namespace

Worker::Worker(Context& context, bool keeps_q, Index order) : context_(context), keeps_q_(keeps_q) {
  if (keeps_q) pool_ = std::make_shared<Pool>(order >= kRoomyOrder && context.options().max_memory == 0);
}

template <class T>
Solved<T> Worker::solve_leaf(Matrix<T> block, const Matrix<T>& basis, std::vector<FactorPtr>& factors) {
  const Stopwatch watch;
  Buffer<double> values(block.rows());
  diagonalise(block, values.data());
  if (!values.empty()) note_norm(std::max(-values.front(), values.back()));
  // (Q^H U)^T is the conjugate of U^H Q.
  Solved<T> solved{sorted_spectrum(std::move(values)), product<T>(basis, Op::kAdjoint, block, Op::kNone), basis.cols()};
  for (Index i = 0; kIsComplex<T> && i < block.rows() * basis.cols(); ++i) {
    solved.carried.data()[i] = conjugate(solved.carried.data()[i]);
  }
  if (keeps_q_ && !block.empty()) keep(make_in_pool<DenseFactor<T>>(pool_, Matrix<T>(block, pool_.get())), factors);
  seconds_leaves_ += watch.seconds();
  return solved;
}

template <class T>
void Worker::add_rank_one(Solved<T>& solved, double weight, const Tolerance& tolerance, int threads,
                          std::vector<FactorPtr>& factors) {
  const Stopwatch watch;
  Spectrum& spectrum = solved.spectrum;
  Matrix<T>& carried = solved.carried;
  const Index column = --solved.width;
  // D - z z^H is the negative of -D + z z^H, which has the same eigenvectors.
  if (weight < 0) spectrum.negate();
  Scratch::Frame frame(scratch_);
  auto* z = frame.take<double>(spectrum.size());
  const double scale = std::sqrt(std::abs(weight));
  parallel_ranges(threads, spectrum.size(), kRowsPerTask, [&](Index begin, Index end, int) {
    for (Index i = begin; i < end; ++i) {
      const T entry = carried(column, spectrum.slots[i]);
      z[i] = scale * (kIsComplex<T> ? std::sqrt(abs2(entry)) : std::real(entry));
    }
  });
  tally_.seconds_deflate += watch.seconds() * threads;
  const UpdateProblem problem{z, std::nullopt, carried.cols(), tolerance, keeps_q_ || column > 0, pool_.get()};
  Update update = solve_update(spectrum, problem, context_, scratch_, threads, tally_);
  if (weight < 0) spectrum.negate();

  Buffer<Complex> phases(kIsComplex<T> && problem.vectors ? involved_rows(update.basis) : 0, pool_.get());
  for (Index i = 0; i < std::ssize(phases); ++i) {
    const T entry = carried(column, involved_row(update.basis, i));
    phases[i] = entry / std::sqrt(abs2(entry));
  }
  const Panel rest{reinterpret_cast<double*>(carried.data()), column * kParts<T>, carried.ld() * kParts<T>,
                   kIsComplex<T>};
  finish_update(std::move(update), std::move(phases), rest, threads, factors);
}

void Worker::add_border(Spectrum& spectrum, const double* z, Index z_stride, Tip tip, Index rows, Panel carried,
                        const Tolerance& tolerance, int threads, std::vector<FactorPtr>& factors) {
  Scratch::Frame frame(scratch_);
  auto* sorted = frame.take<double>(spectrum.size());
  for (Index i = 0; i < spectrum.size(); ++i) sorted[i] = z[spectrum.slots[i] * z_stride];
  const UpdateProblem problem{sorted, tip, rows, tolerance, keeps_q_ || carried.width > 0, pool_.get()};
  finish_update(solve_update(spectrum, problem, context_, scratch_, threads, tally_), {}, carried, threads, factors);
}

void Worker::finish_update(Update update, Buffer<Complex> phases, Panel carried, int threads,
                           std::vector<FactorPtr>& factors) {
  if (!update.tree) return;
  if (is_at_top_) {
    const double slow = static_cast<double>(update.counts.over_five) / static_cast<double>(update.counts.roots);
    slow_root_fraction_ = std::max(slow_root_fraction_, slow);
  }
  if (!keeps_q_ && carried.width == 0) return;
  context_.advance();
  const Stopwatch watch;
  SecularFactor factor(std::move(update.basis), std::move(phases));
  if (carried.width > 0) factor.apply(Direction::kAdjoint, carried, *update.tree, scratch_, threads);
  if (keeps_q_) keep(make_in_pool<SecularFactor>(pool_, std::move(factor)), factors);
  tally_.seconds_carry += watch.seconds() * threads;
}

void Worker::keep(FactorPtr factor, std::vector<FactorPtr>& factors) {
  if (const std::size_t grown = pool_->bytes() - pool_bytes_counted_; grown > 0) {
    context_.reserve_memory(static_cast<double>(grown), "the factored Q");
    pool_bytes_counted_ += grown;
  }
  factors.push_back(std::move(factor));
}

void Worker::enter_top(std::vector<Worker>& workers) {
  workers[0].is_at_top_ = true;
  for (auto other = workers.begin() + 1; other != workers.end(); ++other) other->scratch_ = Scratch();
}

Statistics Worker::summarise(const std::vector<Worker>& workers, const Spectrum& spectrum, Method method) {
  Statistics out;
  out.method = method;
  RootCounts counts;
  Index eigenvalues = 0;
  double largest_norm = 0;
  for (const Worker& worker : workers) {
    counts += worker.tally_.counts;
    eigenvalues += worker.tally_.eigenvalues;
    largest_norm = std::max(largest_norm, worker.largest_norm_);
    out.slow_root_fraction = std::max(out.slow_root_fraction, worker.slow_root_fraction_);
    out.seconds_divide += worker.seconds_divide_;
    out.seconds_leaves += worker.seconds_leaves_;
    out.seconds_deflate += worker.tally_.seconds_deflate;
    out.seconds_roots += worker.tally_.seconds_roots;
    out.seconds_weights += worker.tally_.seconds_weights;
    out.seconds_carry += worker.tally_.seconds_carry;
  }
  out.roots = static_cast<double>(counts.roots);
  if (eigenvalues > 0) out.deflated_fraction = 1 - out.roots / static_cast<double>(eigenvalues);
  if (counts.roots > 0) out.iterations_mean = static_cast<double>(counts.iterations) / out.roots;
  out.iterations_max = static_cast<double>(counts.most);
  const double norm = spectrum.size() > 0 ? std::max(-spectrum.values.front(), spectrum.values.back()) : 0;
  if (norm > 0) out.norm_growth = largest_norm / norm;
  return out;
}

std::vector<Worker> make_workers(Context& context, bool keeps_q, Index order) {
  std::vector<Worker> workers;
  workers.reserve(context.threads());
  for (int i = 0; i < context.threads(); ++i) workers.emplace_back(context, keeps_q, order);
  return workers;
}

Solution make_solution(Spectrum spectrum, int exponent, BlockTree blocks, const Statistics& statistics,
                       const Request& request) {
  Solution solution{std::move(spectrum.values), {}, {}, statistics};
  std::transform(solution.values.begin(), solution.values.end(), solution.values.begin(), PowerOfTwo(-exponent));
  solution.statistics.divisions = static_cast<double>(count_divisions(blocks));
  if (request.vectors) {
    solution.slots = std::move(spectrum.slots);
    solution.blocks = std::move(blocks);
  }
  return solution;
}

template Solved<double> Worker::solve_leaf(Matrix<double>, const Matrix<double>&, std::vector<FactorPtr>&);
template Solved<Complex> Worker::solve_leaf(Matrix<Complex>, const Matrix<Complex>&, std::vector<FactorPtr>&);
template void Worker::add_rank_one(Solved<double>&, double, const Tolerance&, int, std::vector<FactorPtr>&);
template void Worker::add_rank_one(Solved<Complex>&, double, const Tolerance&, int, std::vector<FactorPtr>&);

}  // namespace sdc
