// See vectors.h.
#include "solver/slice/vectors.h"

#include <numeric>

#include "dense/promise.h"
#include "dense/triangular.h"
#include "runtime/error.h"
#include "runtime/threads.h"
#include "solver/slice/cluster.h"

namespace sdc::slice {
namespace {

// If the result fails its check, the second try has clusters this many times wider.
constexpr double kSecondTryWidening = 256;
constexpr int kMostSteps = 6;
// Rows that are multiplied together, in the cache, and the columns of X^H X in one product.
constexpr Index kRowsAtOnce = 1024;
constexpr Index kColumnsAtOnce = 32;

struct Cluster {
  IndexRange columns;
  double scale;
  // How far up the real line its eigenvalues draw others in.
  double reach;
};

template <class T>
std::vector<Cluster> clusters_of(const Pairs<T>& pairs, double gap) {
  std::vector<Cluster> clusters;
  for (Index k = 0; k < pairs.count(); ++k) {
    const double radius = gap / 2 * rounding_level(pairs.scales[k]);
    Cluster own{{k, k + 1}, pairs.scales[k], pairs.values[k] + radius};
    for (; !clusters.empty() && clusters.back().reach >= pairs.values[k] - radius &&
           pairs.is_doubled[clusters.back().columns.first] == pairs.is_doubled[k];
         clusters.pop_back()) {
      const Cluster& last = clusters.back();
      own = {{last.columns.first, k + 1}, std::max(own.scale, last.scale), std::max(own.reach, last.reach)};
    }
    clusters.push_back(own);
  }
  return clusters;
}

// The upper triangle of x^H x. The rows are cut into a fixed number of parts, so the bits do not depend on the threads.
template <class T>
Matrix<T> gram_matrix(View<const T> x, Context& context) {
  constexpr Index kMostParts = 8;
  const Index parts = std::clamp<Index>(x.rows / std::max(kRowsAtOnce, kMostParts * x.cols), 1, kMostParts);
  std::vector<Matrix<T>> sums(parts, Matrix<T>(x.cols, x.cols));
  parallel_ranges(context.threads(), x.rows, ceil_div(x.rows, parts), [&](Index begin, Index end, int) {
    const View<T> sum = sums[begin / ceil_div(x.rows, parts)].view();
    for (Index i = begin; i < end; i += kRowsAtOnce) {
      const View<const T> rows = x.row_range(i, std::min(kRowsAtOnce, end - i));
      for (Index j = 0; j < x.cols; j += kColumnsAtOnce) {
        const Index width = std::min(kColumnsAtOnce, x.cols - j);
        gemm<T>(1, rows.col_range(0, j + width), Op::kAdjoint, rows.col_range(j, width), Op::kNone, 1,
                sum.block(0, j, j + width, width));
        context.advance();
      }
    }
  });
  for (Index part = 1; part < parts; ++part) {
    for (Index i = 0; i < x.cols * x.cols; ++i) sums[0].data()[i] += sums[part].data()[i];
  }
  return std::move(sums[0]);
}

template <class T>
bool has_small_residuals(const Form<T>& form, const Pairs<T>& pairs, double scale, Context& context) {
  const Index n = form.order();
  const double limit = promised_error(n) * std::max({scale, -pairs.values.front(), pairs.values.back()});
  std::vector<Matrix<T>> products(context.threads());
  std::atomic<bool> are_small = true;
  parallel_for(context.threads(), pairs.count(), [&](Index k, int worker) {
    Matrix<T>& y = products[worker];
    if (y.empty()) y = Matrix<T>::uninitialized(n, 1);
    form.multiply(pairs.vectors.view().col_range(k, 1), y.view());
    double sum = 0;
    for (Index i = 0; i < n; ++i) sum += abs2(y(i, 0) - pairs.values[k] * pairs.vectors(i, k));
    if (!(std::sqrt(sum) <= limit)) are_small = false;
    context.advance(1);
  });
  return are_small;
}

// Each column is made orthogonal to those before it, and takes on their errors. So where the small eigenvalues have
// the better vectors, those go first.
template <class T>
bool orthonormalize_outwards(Pairs<T>& pairs, Context& context) {
  const View<T> x = pairs.vectors.view();
  const Buffer<double>& w = pairs.values;
  if (w.front() >= 0 || std::ranges::count(pairs.is_doubled, 1) == 0) return orthonormalize(x, context);
  std::vector<Index> order(x.cols);
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, {}, [&](Index k) { return std::abs(w[k]); });
  auto sorted = Matrix<T>::uninitialized(x.rows, x.cols);
  for (Index k = 0; k < x.cols; ++k) std::copy_n(x.col(order[k]), x.rows, &sorted(0, k));
  if (!orthonormalize(sorted.view(), context)) return false;
  for (Index k = 0; k < x.cols; ++k) std::copy_n(&sorted(0, k), x.rows, x.col(order[k]));
  return true;
}

}  // namespace

template <class T>
const T* find_vector(Index k, InverseIteration<T>& iteration, Pairs<T>& pairs, const Context& context) {
  Random random = random_for(pairs.wanted.first + k, context.options());
  iteration.restart(random);
  iteration.factor(pairs.values[k]);
  for (int step = 0; step < kMostSteps; ++step) {
    const double residual = iteration.step().residual;
    pairs.scales[k] = iteration.scale();
    // One step leaves traces of the random start that are too large for tails to replace (eigmat/tails.h).
    if (step > 0 && residual <= rounding_level(pairs.scales[k])) break;
  }
  pairs.set_vector(k, iteration.vector());
  return iteration.vector();
}

template <class T>
bool orthonormalize(View<T> x, Context& context) {
  Matrix<T> gram = gram_matrix<T>(x, context);
  // Under this bound on each row of |X^H X - I|, X has a condition number below 2, and one pass is enough.
  constexpr double kMostOverlap = 0.5;
  std::vector<double> overlaps(x.cols);
  for (Index j = 0; j < x.cols; ++j) {
    overlaps[j] += std::abs(gram(j, j) - 1.0);
    for (Index i = 0; i < j; ++i) {
      overlaps[i] += std::abs(gram(i, j));
      overlaps[j] += std::abs(gram(i, j));
    }
  }
  if (!std::ranges::all_of(overlaps, [](double sum) { return sum <= kMostOverlap; })) return false;
  const Matrix<T> r = dense_cholesky(std::move(gram)).r;
  parallel_ranges(context.threads(), x.rows, kRowsAtOnce, [&](Index begin, Index end, int) {
    divide_right<T>(x.row_range(begin, end - begin), r, Op::kNone);
    context.advance();
  });
  return true;
}

template <class T>
void complete_vectors(const Form<T>& form, double scale, Iterations<T>* plain, Iterations<T>* doubled, Pairs<T>& pairs,
                      Context& context) {
  // The share of the call's progress before the vectors are made orthogonal. It affects only what is reported.
  constexpr double kIteratingShare = 0.9;
  const auto count = static_cast<double>(pairs.count());
  const auto iterations_for = [&](Index k) -> Iterations<T>& { return *(pairs.is_doubled[k] != 0 ? doubled : plain); };
  const auto succeeds = [&](double gap) {
    const std::vector<Cluster> clusters = clusters_of(pairs, gap);
    parallel_for(context.threads(), std::ssize(clusters), [&](Index c, int worker) {
      const Cluster& cluster = clusters[c];
      const Index k = cluster.columns.first;
      if (cluster.columns.size() > 1) {
        return find_cluster_vectors(form, cluster.columns, cluster.scale, iterations_for(k)[worker], pairs, context);
      }
      if (pairs.has_vector[k] == 0) find_vector(k, iterations_for(k)[worker], pairs, context);
      context.advance(1);
    });
    context.begin_stage("checking eigenvectors", count);
    return orthonormalize_outwards(pairs, context) && has_small_residuals(form, pairs, scale, context);
  };

  context.begin_stage("finding eigenvectors", count, kIteratingShare);
  // What counts as close depends on the scales, and only the vectors tell those.
  if (plain != nullptr && plain->matrix().is_graded()) {
    parallel_for(context.threads(), pairs.count(), [&](Index k, int worker) {
      if (pairs.has_vector[k] == 0 && pairs.is_doubled[k] == 0) find_vector(k, (*plain)[worker], pairs, context);
    });
  }
  if (succeeds(kClusterGap)) return;
  context.count_repairs(1);
  std::ranges::fill(pairs.has_vector, 0);
  for (Index k = 0; k < pairs.count(); ++k) {
    if (pairs.is_doubled[k] == 0) pairs.scales[k] = std::max(pairs.scales[k], scale);
  }
  if (succeeds(kClusterGap * kSecondTryWidening)) return;
  fail(SDC_ERR_NO_CONVERGENCE, "method slice could not find accurate eigenvectors; use method superdc");
}

template const double* find_vector(Index, InverseIteration<double>&, Pairs<double>&, const Context&);
template const Complex* find_vector(Index, InverseIteration<Complex>&, Pairs<Complex>&, const Context&);
template bool orthonormalize(View<double>, Context&);
template bool orthonormalize(View<Complex>, Context&);
template void complete_vectors(const Form<double>&, double, Iterations<double>*, Iterations<double>*, Pairs<double>&,
                               Context&);
template void complete_vectors(const Form<Complex>&, double, Iterations<Complex>*, Iterations<Complex>*,
                               Pairs<Complex>&, Context&);

}  // namespace sdc::slice
