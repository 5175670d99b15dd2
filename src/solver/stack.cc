#include "solver/stack.h"

#include <mutex>

#include "dense/eigen_cost.h"
#include "dense/hermitian_part.h"
#include "dense/small_eigen.h"
#include "dense/small_order_two.h"
#include "eigmat/explicit.h"
#include "eigmat/tails.h"
#include "matrix/create/from_entries.h"
#include "runtime/error.h"
#include "runtime/threads.h"
#include "solver/resolution.h"
#include "solver/slice/refine.h"
#include "solver/solve.h"

namespace sdc {
namespace {

// A piece of the stack has about so many entries, which take longer to solve than a thread takes to wake.
constexpr Index kEntriesInPiece = 2048;
// Rows whose largest entries are within this factor give no cause for a warning, nor much to refine.
constexpr double kEvenRows = 1e3;
// A generous count of the arrays of a matrix's size that one solve holds.
constexpr double kArraysInSolve = 8;

// What the quick way needs to know of a small matrix's lower triangle.
struct SmallPattern {
  Index half_bandwidth = 0;
  // By its zeros: a full matrix of order 3 is no band. All that from_dense calls sparse is included.
  bool is_sparse = false;
  bool is_graded = false;
};

template <class T>
SmallPattern small_pattern(View<const T> a, char uplo) {
  const Index n = a.rows;
  SmallPattern pattern;
  std::array<double, kSmallEigenOrder> rows{};
  Index nonzeros = 0;
  for (Index j = 0; j < n; ++j) {
    rows[j] = std::max(rows[j], std::abs(std::real(a(j, j))));
    for (Index i = j + 1; i < n; ++i) {
      const double size = largest_part(uplo == 'U' ? a(j, i) : a(i, j));
      if (size == 0) continue;
      ++nonzeros;
      pattern.half_bandwidth = std::max(pattern.half_bandwidth, i - j);
      rows[i] = std::max(rows[i], size);
      rows[j] = std::max(rows[j], size);
    }
  }
  pattern.is_sparse = pattern.half_bandwidth <= std::clamp<Index>(n - 2, 1, 2) || 8 * nonzeros <= 3 * n * (n - 1);
  const double least = *std::max_element(rows.begin(), rows.begin() + n) / kEvenRows;
  pattern.is_graded = std::any_of(rows.begin(), rows.begin() + n, [&](double row) { return row > 0 && row < least; });
  return pattern;
}

// Copies a to the lower triangle of `lower`. Returns false if from_dense would refuse it.
template <class T>
bool read_small(View<const T> a, char uplo, View<T> lower) {
  const Index n = a.rows;
  bool is_sound = true;
  for (Index j = 0; j < n; ++j) {
    lower(j, j) = std::real(a(j, j));
    for (Index i = j + 1; i < n; ++i) lower(i, j) = uplo == 'U' ? conjugate(a(j, i)) : a(i, j);
    for (Index i = j; i < n; ++i) is_sound &= is_finite(lower(i, j));
  }
  if (uplo != 'F' || !is_sound) return is_sound;
  double largest = 0;
  double half_difference = 0;
  for (Index j = 0; j < n; ++j) {
    for (Index i = j; i < n; ++i) {
      is_sound &= is_finite(a(j, i));
      largest = std::max(largest, largest_part(lower(i, j)));
      half_difference = std::max(half_difference, largest_part(0.5 * a(i, j) - 0.5 * conjugate(a(j, i))));
    }
  }
  return is_sound && half_difference <= symmetry_tolerance(n) / 2 * largest;
}

// Whether the first or last row has entries that would be tails, if the matrix is tridiagonal.
template <class T>
bool has_small_ends(View<const T> q) {
  const double level = abs2(anchor_level(q.rows));
  for (Index j = 0; j < q.cols; ++j) {
    if (std::min(abs2(q(0, j)), abs2(q(q.rows - 1, j))) <= level) return true;
  }
  return false;
}

template <class T>
class StackSolver {
 public:
  StackSolver(const StackProblem<T>& problem, Context& context)
      : problem_(problem),
        n_(problem.values.rows),
        has_vectors_(problem.vectors.first.data != nullptr),
        context_(context),
        options_(context.options()),
        first_failed_(problem.count),
        first_warned_(problem.count) {
    options_.progress = nullptr;
  }

  StackReport run() {
    const Stopwatch watch;
    report_.statistics.method = Method::kLapack;
    if (n_ > 0 && problem_.count > 0) solve_all();
    if (failure_) throw Error(failure_->status(), text(name_of(first_failed_), failure_->what()));
    if (warnings_ > 0) report_.warning = name_of(first_warned_) + warning_for(report_.statistics);
    if (warnings_ > 1) report_.warning += text(". Of the later matrices, ", warnings_ - 1, " have a warning too");
    report_.statistics.seconds = watch.seconds();
    return report_;
  }

 private:
  std::string name_of(Index k) const { return problem_.count > 1 ? text("matrix ", k, ": ") : ""; }

  // One matrix a thread, unless each can use all threads and there are too few to share evenly.
  int threads_across() const {
    const int threads = context_.threads();
    if (lapack_threads(n_, threads) > 1 && problem_.count < Index{4} * threads && problem_.count % threads != 0)
      return 1;
    const double fitting = context_.memory_limit() / (kArraysInSolve * abs2(as_real(n_)) * sizeof(T));
    return static_cast<int>(std::clamp<double>(fitting, 1, threads));
  }

  void solve_all() {
    const int across = threads_across();
    options_.threads = across > 1 ? 1 : lapack_threads(n_, context_.threads());
    const bool is_small = n_ <= kSmallEigenOrder && options_.method == Method::kAuto && options_.max_rank == 0;
    context_.begin_stage("solving a stack", as_real(problem_.count));
    parallel_ranges(across, problem_.count, ceil_div(kEntriesInPiece, n_ * n_), [&](Index begin, Index end, int) {
      auto work = is_small ? Matrix<T>::uninitialized(n_, n_) : Matrix<T>();
      for (Index k = begin; k < end && k < first_failed_; ++k) {
        try {
          if (!is_small || !solve_small(k, work.view())) solve_in_full(k);
        } catch (const Error& error) {
          if (error.status() == SDC_ERR_CANCELLED) throw;
          note_failure(k, error);
        }
      }
      context_.advance(as_real(end - begin));
    });
  }

  // Returns false, with the matrix intact, if it needs the full way.
  bool solve_small(Index k, View<T> q) {
    const std::span<double> w(problem_.values.col(k), n_);
    if (!read_small(problem_.a[k], problem_.uplo, q)) return false;
    if (n_ != 2) {
      eigh_small(q, w.data(), has_vectors_);
      if (has_more_to_give(k, w, q)) return false;
    } else if (!eigh_order_two(q, w.data(), has_vectors_)) {
      return false;
    }
    if (!is_finite(largest_magnitude(w))) return false;
    if (has_vectors_) copy<T>(q, problem_.vectors[k]);
    if (k + 1 == problem_.count) note_statistics(k, small_statistics(w));
    return true;
  }

  // Whether the full way might refine eigenvalues, warn of them, or restore tails.
  bool has_more_to_give(Index k, std::span<const double> w, View<const T> q) const {
    // Twice the share, since the full way has only an estimate of the norm.
    const double doubtful = 2 * slice::kDoubtfulShare * largest_magnitude(w);
    const bool has_doubts = std::ranges::any_of(w, [&](double x) { return std::abs(x) < doubtful; });
    const bool may_have_tails = has_vectors_ && has_small_ends(q);
    if (!has_doubts && !may_have_tails) return false;
    const SmallPattern pattern = small_pattern(problem_.a[k], problem_.uplo);
    return (has_doubts && (pattern.is_sparse || pattern.is_graded)) || (may_have_tails && pattern.half_bandwidth == 1);
  }

  Statistics small_statistics(std::span<const double> w) const {
    Statistics statistics{.method = Method::kLapack, .blas_callers = static_cast<double>(blas_callers())};
    statistics.set_error_bound(promised_error(n_, loosest_tolerance(context_)) * largest_magnitude(w), w);
    if (n_ == 2 && w[0] != 0 && w[1] != 0) std::swap(statistics.resolved, statistics.unresolved);
    statistics.plan.add(n_ == 2 ? "a closed form" : "reduction and QL iteration of a small matrix");
    return statistics;
  }

  void solve_in_full(Index k) {
    Options options = options_;
    options.eigenvectors = UseOfQ::kExplicit;
    const auto step = [&](const auto& work) {
      Context context(options, context_);
      return work(context);
    };
    StructuredMatrix a = step([&](Context& context) { return from_dense(problem_.a[k], problem_.uplo, context); });
    a.is_complex = kIsComplex<T>;
    const auto keep = [&](const auto& found) {
      std::ranges::copy(found.values, problem_.values.col(k));
      note_statistics(k, found.statistics);
    };
    if (!has_vectors_) return keep(step([&](Context& context) { return eigenvalues(a, {}, context); }));
    const Decomposition eig = step([&](Context& context) { return decompose(a, {}, context); });
    a = {};
    step([&](Context& /*context*/) { form_eigenvectors(eig, 0, 0, problem_.vectors[k]); });
    keep(eig);
  }

  void note_statistics(Index k, const Statistics& statistics) {
    const bool warns = statistics.graded != 0;
    const std::lock_guard lock(mutex_);
    if (warns ? k < first_warned_ : warnings_ == 0 && k + 1 == problem_.count) report_.statistics = statistics;
    if (!warns) return;
    ++warnings_;
    first_warned_ = std::min(first_warned_, k);
  }

  // Earlier matrices are still solved, so the failure does not depend on the threads.
  void note_failure(Index k, const Error& error) {
    const std::lock_guard lock(mutex_);
    if (k > first_failed_) return;
    first_failed_ = k;
    failure_ = error;
  }

  const StackProblem<T>& problem_;
  Index n_;
  bool has_vectors_;
  Context& context_;
  // For one matrix.
  Options options_;

  std::mutex mutex_;
  std::atomic<Index> first_failed_;
  std::optional<Error> failure_;
  Index first_warned_;
  Index warnings_ = 0;
  StackReport report_;
};

}  // namespace

template <class T>
StackReport solve_stack(const StackProblem<T>& problem, Context& context) {
  return StackSolver<T>(problem, context).run();
}

template StackReport solve_stack(const StackProblem<double>&, Context&);
template StackReport solve_stack(const StackProblem<Complex>&, Context&);

}  // namespace sdc
