// See cluster.h.
#include "solver/slice/cluster.h"

#include "dense/blas.h"
#include "dense/promise.h"
#include "dense/stepwise_eigen.h"
#include "dense/tall_qr.h"

namespace sdc::slice {
namespace {

// A window spans at most this share of the promised error, and at most this many eps.
constexpr double kWindowShare = 1.0 / 16;
constexpr double kWindowUnits = 32;
constexpr int kMostWindowSteps = 12;
// Rows that are rotated together, in the cache.
constexpr Index kRotatedRows = 512;

// x = (I - q q^H) x.
template <class T>
void project_out(View<const T> q, View<T> x) {
  if (q.cols > 0) gemm<T>(-1, q, Op::kNone, product<T>(q, Op::kAdjoint, x, Op::kNone), Op::kNone, 1, x);
}

// (S - shift I) x.
template <class T>
Matrix<T> shifted_product(const Form<T>& form, double shift, ConstView<T> x) {
  auto y = Matrix<T>::uninitialized(x.rows, x.cols);
  form.multiply(x, y.view());
  for (Index j = 0; j < x.cols; ++j) {
    for (Index i = 0; i < x.rows; ++i) y(i, j) -= shift * x(i, j);
  }
  return y;
}

template <class T>
double longest_column(const Matrix<T>& a) {
  double longest = 0;
  for (Index j = 0; j < a.cols(); ++j) longest = std::max(longest, frobenius_norm<T>(a.view().col_range(j, 1)));
  return longest;
}

// x becomes the vectors for eigenvalues from lo to hi.
template <class T>
void iterate_window(const Form<T>& form, double lo, double hi, double rounding, View<const T> earlier, View<T> x,
                    InverseIteration<T>& iteration, Context& context) {
  iteration.factor(lo - rounding);
  project_out(earlier, x);
  double last_residual = std::numeric_limits<double>::infinity();
  for (int step = 1; step <= kMostWindowSteps; ++step) {
    auto y = Matrix<T>::uninitialized(x.rows, x.cols);
    for (Index j = 0; j < x.cols; ++j) iteration.solve(x.col(j), &y(0, j));
    // The second pass removes what the first one's rounding left.
    for (int pass = 0; pass < 2; ++pass) project_out(earlier, y.view());
    copy(tall_qr(std::move(y), context).q, x);
    if (step == 1) continue;
    const double residual = longest_column(shifted_product(form, (lo + hi) / 2, x));
    if (residual <= (hi - lo) / 2 + rounding || (step > 3 && residual > 0.8 * last_residual)) return;
    last_residual = residual;
  }
}

// x = x V, where V diagonalises x^H (S - shift I) x.
template <class T>
void rayleigh_ritz(const Form<T>& form, double shift, View<T> x) {
  auto v = Matrix<T>::uninitialized(x.cols, x.cols);
  for (Index j = 0; j < x.cols; j += kWindowColumns) {
    const Index width = std::min(kWindowColumns, x.cols - j);
    gemm<T>(1, x, Op::kAdjoint, shifted_product(form, shift, x.col_range(j, width)), Op::kNone, 0,
            v.view().col_range(j, width));
    checkpoint();
  }
  std::vector<double> ritz_values(x.cols);
  v = eigh_in_steps(std::move(v), ritz_values.data(), true, [](double) { checkpoint(); });
  for (Index i = 0; i < x.rows; i += kRotatedRows) {
    const View<T> rows = x.row_range(i, std::min(kRotatedRows, x.rows - i));
    copy(product<T>(rows, v), rows);
    checkpoint();
  }
}

}  // namespace

template <class T>
void find_cluster_vectors(const Form<T>& form, IndexRange cluster, double scale, InverseIteration<T>& iteration,
                          Pairs<T>& pairs, Context& context) {
  const Index n = form.order();
  const Buffer<double>& values = pairs.values;
  const View<T> vectors = pairs.vectors.view();
  const double widest = std::min(kWindowShare * promised_error(n), kWindowUnits * kEps) * scale;
  Random random = random_for(pairs.wanted.first + cluster.first, context.options());
  for (Index first = cluster.first, end = first; first < cluster.end; first = end) {
    while (end < std::min(cluster.end, first + kWindowColumns) && values[end] - values[first] <= widest) ++end;
    random.fill_uniformly(vectors.col(first), n * (end - first));
    iterate_window<T>(form, values[first], values[end - 1], rounding_level(scale),
                      vectors.col_range(cluster.first, first - cluster.first), vectors.col_range(first, end - first),
                      iteration, context);
    context.advance(static_cast<double>(end - first));
  }
  const double lo = values[cluster.first];
  const double hi = values[cluster.end - 1];
  if (hi - lo > rounding_level(scale))
    rayleigh_ritz(form, (lo + hi) / 2, vectors.col_range(cluster.first, cluster.size()));
}

template void find_cluster_vectors(const Form<double>&, IndexRange, double, InverseIteration<double>&, Pairs<double>&,
                                   Context&);
template void find_cluster_vectors(const Form<Complex>&, IndexRange, double, InverseIteration<Complex>&,
                                   Pairs<Complex>&, Context&);

}  // namespace sdc::slice
