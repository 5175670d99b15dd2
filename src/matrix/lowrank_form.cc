#include "matrix/lowrank_form.h"

#include <numeric>

#include "dense/blas.h"
#include "dense/checks.h"
#include "dense/dense_eigen.h"
#include "dense/hermitian_part.h"
#include "dense/tall_qr.h"
#include "hss/plus_low_rank.h"
#include "hss/recompress.h"
#include "matrix/band_form.h"
#include "runtime/threads.h"

namespace sdc {
namespace {

// Z diag(s) Z^H over 2^exponent: each column's largest entry is near 1, and so is the largest weight.
template <class T>
struct ScaledTerms {
  Matrix<T> z;
  std::vector<double> s;
  int exponent = 0;
};

template <class T>
ScaledTerms<T> scale_terms(View<const T> z, const double* s) {
  std::vector<Index> used;
  std::vector<int> column_exponents;
  int exponent = std::numeric_limits<int>::min();
  for (Index j = 0; j < z.cols; ++j) {
    const double largest = largest_entry<T>(z.col_range(j, 1));
    if (largest == 0 || s[j] == 0) continue;
    used.push_back(j);
    column_exponents.push_back(exponent_of(largest));
    exponent = std::max(exponent, 2 * column_exponents.back() + exponent_of(s[j]));
  }
  ScaledTerms<T> terms{Matrix<T>::uninitialized(z.rows, std::ssize(used)), {}, exponent};
  for (Index k = 0; k < std::ssize(used); ++k) {
    const View<T> column = terms.z.view().col_range(k, 1);
    copy(z.col_range(used[k], 1), column);
    scale_by_power_of_two(column, -column_exponents[k]);
    terms.s.push_back(std::ldexp(s[used[k]], 2 * column_exponents[k] - exponent));
  }
  return terms;
}

}  // namespace

template <class T>
OrthogonalUpdate<T> orthogonalize_update(ConstView<T> z, const double* s, const Transform& transform,
                                         Context& context) {
  ScaledTerms<T> terms = scale_terms<T>(z, s);
  if (!transform.is_identity() && !terms.s.empty()) {
    const int exponent = terms.exponent;
    transform.to_stored(terms.z.view(), context.threads());
    terms = scale_terms<T>(terms.z, terms.s.data());
    if (!terms.s.empty()) terms.exponent += exponent;
  }
  const Qr<T> factors = tall_qr(std::move(terms.z), context);
  const Index k = factors.r.rows();
  Matrix<T> weighted = factors.r;
  double largest_term = 0;
  for (Index j = 0; j < weighted.cols(); ++j) {
    const double length = frobenius_norm<T>(factors.r.view().col_range(j, 1));
    largest_term = std::max(largest_term, std::abs(terms.s[j]) * length * length);
    for (Index i = 0; i < k; ++i) weighted(i, j) *= terms.s[j];
  }
  Matrix<T> core = product<T>(weighted, Op::kNone, factors.r, Op::kAdjoint);
  std::vector<double> values(k);
  eigh(core.view(), values.data(), true);

  std::vector<Index> kept(k);
  std::iota(kept.begin(), kept.end(), 0);
  std::sort(kept.begin(), kept.end(),
            [&](Index i, Index j) { return std::pair(std::abs(values[i]), i) > std::pair(std::abs(values[j]), j); });
  const double noise = k > 0 ? 4 * kEps * std::max(largest_term, std::abs(values[kept[0]])) : 0;
  std::erase_if(kept, [&](Index i) { return std::abs(values[i]) <= noise; });
  if (kept.empty()) return {Matrix<T>(z.rows, 0), {}, 0};

  const int shift = exponent_of(values[kept[0]]);
  auto rotation = Matrix<T>::uninitialized(k, std::ssize(kept));
  std::vector<double> weights;
  for (const Index i : kept) {
    copy(core.view().col_range(i, 1), rotation.view().col_range(std::ssize(weights), 1));
    weights.push_back(std::ldexp(values[i], -shift));
  }
  return {product<T>(factors.q, rotation), std::move(weights), terms.exponent + shift};
}

template <class T>
Matrix<T> LowRankForm<T>::weight_matrix() const {
  Matrix<T> s(rank(), rank());
  for (Index j = 0; j < rank(); ++j) s(j, j) = a_.weights[j];
  return s;
}

template <class T>
void LowRankForm<T>::multiply(View<const T> x, View<T> y) const {
  Matrix<T> inner = product<T>(a_.vectors, Op::kAdjoint, x, Op::kNone);
  for (Index j = 0; j < x.cols; ++j) {
    for (Index i = 0; i < rank(); ++i) inner(i, j) *= a_.weights[i];
    for (Index i = 0; i < x.rows; ++i) y(i, j) = a_.diagonal[i] * x(i, j);
  }
  gemm<T>(1, a_.vectors, Op::kNone, inner, Op::kNone, 1, y);
}

template <class T>
void LowRankForm<T>::to_dense(View<T> a) const {
  gemm<T>(1, product<T>(a_.vectors, weight_matrix()), Op::kNone, a_.vectors, Op::kAdjoint, 0, a);
  keep_hermitian_part(a);
  for (Index i = 0; i < order(); ++i) a(i, i) += a_.diagonal[i];
}

template <class T>
std::shared_ptr<const Hss<T>> LowRankForm<T>::as_hss(Index leaf_size, Context& context) const {
  Matrix<T> band(1, order());
  std::copy(a_.diagonal.begin(), a_.diagonal.end(), band.data());
  const BandForm<T> diagonal(std::move(band), leaf_size);
  Generators<T> sum = plus_low_rank(*diagonal.as_hss(leaf_size, context), a_.vectors, weight_matrix(), context);
  orthonormalize(sum, context);
  return std::make_shared<const Generators<T>>(std::move(sum));
}

template <class T>
StructuredMatrix from_lowrank(const double* d, View<const T> z, const double* s, Context& context) {
  const Index n = z.rows;
  context.require_memory(static_cast<double>(n) * (2 * static_cast<double>(z.cols) + 3) * sizeof(T),
                         "the low-rank term");
  require_finite(d, n, "d");
  require_finite<T>(z, "z");
  require_finite(s, z.cols, "s");
  OrthogonalUpdate<T> update = orthogonalize_update<T>(z, s, {}, context);

  const double largest = largest_entry<double>({d, n, 1, n});
  int exponent = update.weights.empty() ? exponent_of(largest) : update.exponent;
  if (largest > 0) exponent = std::max(exponent, exponent_of(largest));
  std::vector<double> diagonal(d, d + n);
  for (double& entry : diagonal) entry = std::ldexp(entry, -exponent);
  std::vector<double>& weights = update.weights;
  for (double& weight : weights) weight = std::ldexp(weight, update.exponent - exponent);

  // The norm of a sum is at least the difference of the norms.
  const double least_norm = std::abs(std::ldexp(largest, -exponent) - (weights.empty() ? 0 : std::abs(weights[0])));
  while (!weights.empty() && std::abs(weights.back()) <= std::max(context.tol(), kEps) * least_norm) weights.pop_back();
  if (std::ssize(weights) < update.vectors.cols()) {
    update.vectors = Matrix<T>(update.vectors.view().col_range(0, std::ssize(weights)));
  }
  auto form = std::make_shared<const LowRankForm<T>>(
      LowRankSum<T>{std::move(diagonal), std::move(update.vectors), std::move(weights)});
  const double norm = std::max(least_norm, estimate_norm<T>(*form));
  return make_matrix<T>(std::move(form), exponent, {}, context, norm);
}

template OrthogonalUpdate<double> orthogonalize_update<double>(View<const double>, const double*, const Transform&,
                                                               Context&);
template OrthogonalUpdate<Complex> orthogonalize_update<Complex>(View<const Complex>, const double*, const Transform&,
                                                                 Context&);
template class LowRankForm<double>;
template class LowRankForm<Complex>;
template StructuredMatrix from_lowrank(const double*, View<const double>, const double*, Context&);
template StructuredMatrix from_lowrank(const double*, View<const Complex>, const double*, Context&);

}  // namespace sdc
