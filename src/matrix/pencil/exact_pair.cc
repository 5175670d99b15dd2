#include "matrix/pencil/exact_pair.h"

#include "matrix/pencil/entries.h"
#include "matrix/pencil/joint_order.h"
#include "matrix/pencil/reduced_form.h"

namespace sdc {
namespace {

template <class T>
LowerColumns<DoubledOf<T>> columns_of_band(View<const T> band) {
  LowerColumns<DoubledOf<T>> columns;
  columns.starts.reserve(band.cols + 1);
  columns.rows.reserve(band.rows * band.cols);
  columns.values.reserve(band.rows * band.cols);
  for (Index j = 0; j < band.cols; ++j) {
    for (Index k = 0; k < band.rows; ++k) {
      if (k == 0 || band(k, j) != T{}) columns.add_entry(j + k, doubled(band(k, j)));
    }
    columns.end_column();
  }
  return columns;
}

// 2^exponent diag(scales) m diag(scales), with the caller's row order[i] as row i. The given scalar G is complex for a
// real T only where the graph is a tree and the transform holds phases, which make every entry its modulus.
template <class T, class G>
LowerColumns<DoubledOf<T>> scaled_columns(LowerTriangle<G> m, int exponent, const std::vector<double>& scales,
                                          const Order& order) {
  exponent += m.exponent;
  // Scales and their products may be far out of range, although the results are not.
  std::vector<double> mantissas(order.size(), 1);
  std::vector<int> exponents(order.size(), 0);
  for (Index i = 0; i < std::ssize(scales); ++i) mantissas[i] = std::frexp(scales[order[i]], &exponents[i]);
  LowerColumns<G> given = by_columns(std::move(m), positions_in(order));
  LowerColumns<DoubledOf<T>> out;
  out.values.reserve(given.values.size());
  given.for_each([&](Index i, Index j, G entry) {
    const int power = clamp_exponent(exponent + exponents[i] + exponents[j]);
    const auto value = doubled(PowerOfTwo(power)(entry)) * exact_product(mantissas[i], mantissas[j]);
    if constexpr (std::is_same_v<T, G>) {
      out.values.push_back(value);
    } else {
      out.values.push_back(i == j ? real_part(value) : modulus(value));
    }
  });
  static_cast<LowerPattern&>(out) = std::move(given);
  return out;
}

template <class T, class G>
ExactPair<T> from_callers_entries(const StructuredMatrix& a, Context& context) {
  const Transform& t = *a.transform;
  const Order stored = t.permutation.empty() ? natural_order(a.order()) : t.permutation;
  const SparsePair<T>* reduced = std::get<FormPtr<T>>(a.form)->sparse_pair();
  LowerTriangle<G> entries = entries_of<G>(a.pencil != nullptr ? a.pencil->a : a, context);
  ExactPair<T> pair;
  Order order = stored;
  if (reduced != nullptr || a.band<T>() != nullptr) {
    pair.width = static_cast<double>(a.rank());
  } else {
    Edges edges;
    add_edges(entries.entries, edges);
    FrontOrder best = best_front_order(a.order(), edges, context);
    pair.width = std::sqrt(best.open_squares / static_cast<double>(a.order()));
    order = std::move(best.order);
  }
  pair.a = scaled_columns<T>(std::move(entries), -a.exponent, t.scales, order);
  // Rounding a diagonal B changes each eigenvalue in its own last bits only.
  if (reduced != nullptr && t.has_cholesky()) {
    pair.b = scaled_columns<T>(entries_of<G>(a.pencil->definite_b(), context), 0, t.scales, order);
    pair.l = reduced->l.get();
  }
  const Order positions = positions_in(stored);
  for (Slot& row : order) row = positions[row];
  pair.rows = std::move(order);
  return pair;
}

// y += factor h x, for the Hermitian h with that lower triangle.
template <class T, class Factor>
void add_product(const LowerColumns<DoubledOf<T>>& h, const Factor& factor, const Order& rows, const T* x,
                 Buffer<DoubledOf<T>>& y) {
  h.for_each([&](Index i, Index j, const DoubledOf<T>& stored) {
    const DoubledOf<T> entry = factor(stored);
    y[i] = y[i] + entry * doubled(x[rows[j]]);
    if (i != j) y[j] = y[j] + conjugate(entry) * doubled(x[rows[i]]);
  });
}

}  // namespace

template <class T>
void ExactPair<T>::multiply_shifted(double shift, T* x) const {
  const auto times_minus_shift = [&](const DoubledOf<T>& entry) { return entry * doubled(-shift); };
  Buffer<DoubledOf<T>> work(order());
  for (Index i = 0; i < order(); ++i) work[i] = l == nullptr ? times_minus_shift(doubled(x[rows[i]])) : DoubledOf<T>{};
  add_product(a, std::identity(), rows, x, work);
  add_product(b, times_minus_shift, rows, x, work);
  for (Index i = 0; i < order(); ++i) x[rows[i]] = rounded(work[i]);
}

bool has_exact_pair(const StructuredMatrix& a) {
  return a.pencil != nullptr ? is_sparse(a.pencil->a) && is_sparse(a.pencil->b) : is_sparse(a);
}

template <class T>
ExactPair<T> exact_pair(const StructuredMatrix& a, Context& context) {
  if (const auto* band = a.band<T>(); band != nullptr && a.pencil == nullptr && a.given == nullptr) {
    return {columns_of_band<T>(band->lower), {}, natural_order(a.order()), nullptr, static_cast<double>(a.rank())};
  }
  if constexpr (!kIsComplex<T>) {
    if (!a.is_complex) return from_callers_entries<T, double>(a, context);
  }
  return from_callers_entries<T, Complex>(a, context);
}

template struct ExactPair<double>;
template struct ExactPair<Complex>;
template ExactPair<double> exact_pair(const StructuredMatrix&, Context&);
template ExactPair<Complex> exact_pair(const StructuredMatrix&, Context&);

}  // namespace sdc
