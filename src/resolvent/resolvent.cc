// Which elimination serves a form, and what it costs.
#include "resolvent/resolvent.h"

#include "matrix/pencil/reduced_form.h"
#include "resolvent/band_inverse.h"
#include "resolvent/pair_tree.h"
#include "resolvent/toeplitz_inverse.h"
#include "runtime/threads.h"
#include "shifted/shifted.h"

namespace sdc {
namespace {

bool is_band(Elimination elimination) {
  return elimination.kind == Elimination::kBand || elimination.kind == Elimination::kBandPair;
}

// For a form that makes its generators on demand.
Index leaf_size_for_inverse(Index rank) { return std::max<Index>(16, 3 * rank); }

template <class T>
ResolventDiagonals of_band(const Form<T>& form, Context& context) {
  if (const Band<T>* band = form.band()) {
    return [band, &context](std::span<const Shift> shifts, View<Complex> g) {
      band_inverse_diagonals<T>(band->lower, {}, shifts, g, context);
    };
  }
  const SparsePair<T>& pair = *form.sparse_pair();
  const Index kd = pair.half_bandwidth();
  context.reserve_memory(2 * as_real((kd + 1) * form.order()) * sizeof(T), "the bands of the pencil");
  return [a = pair.a.as_band(kd), b = pair.b.as_band(kd), &context](std::span<const Shift> shifts, View<Complex> g) {
    band_inverse_diagonals<T>(a, b, shifts, g, context);
  };
}

// `weights` are those of a PairTree, or empty.
template <class Inverse>
ResolventDiagonals shift_by_shift(Inverse inverse, std::vector<double> weights, Context& context) {
  return [inverse = std::move(inverse), weights = std::move(weights), &context](std::span<const Shift> shifts,
                                                                                View<Complex> g) {
    for (Index k = 0; k < g.cols; ++k) {
      inverse.diagonal(shifts[k], g.col(k), context);
      for (Index i = 0; i < std::ssize(weights); ++i) g(i, k) *= weights[i] * weights[i];
      scale_by_power_of_two(g.col_range(k, 1), shifts[k].exponent);
    }
  };
}

// In the order of the stored rows.
template <class T>
ResolventDiagonals of_form(const StructuredMatrix& a, const Form<T>& form, double largest_shift, Context& context) {
  if (is_band(elimination_for(form))) return of_band(form, context);
  if (a.transform->has_cholesky() || form.sparse_pair() != nullptr) {
    PairTree<T> pair = pair_tree(a, form, largest_shift, context);
    return shift_by_shift(TreeInverse<T>(pair.a, &pair.b, context), std::move(pair.weights), context);
  }
  const auto generators = form.as_hss(leaf_size_for_inverse(form.rank()), context);
  return shift_by_shift(TreeInverse<T>(*generators, nullptr, context), {}, context);
}

}  // namespace

bool has_resolvent_diagonals(const StructuredMatrix& a) {
  return a.order() > 0 && !a.visit([](const auto& form) { return form.is_dense(); });
}

bool needs_given_pair(const StructuredMatrix& a) {
  return a.transform->has_cholesky() && a.visit([](const auto& form) { return form.sparse_pair() == nullptr; });
}

ResolventDiagonals resolvent_diagonals(const StructuredMatrix& a, double largest_shift, Context& context) {
  if (a.transform->fast != FastTransform::kNone)
    return shift_by_shift(ToeplitzInverse(a, *std::get<FormPtr<double>>(a.form), context), {}, context);
  ResolventDiagonals stored = a.visit([&](const auto& form) { return of_form(a, form, largest_shift, context); });
  // Phases cancel on the diagonal.
  const std::vector<Slot>& rows = a.transform->permutation;
  if (rows.empty()) return stored;
  return [stored = std::move(stored), &rows, &context](std::span<const Shift> shifts, View<Complex> g) {
    stored(shifts, g);
    parallel_for(context.threads(), g.cols, [&](Index k, int) {
      const Buffer<Complex> before(g.col(k), g.col(k) + g.rows);
      for (Index i = 0; i < g.rows; ++i) g(rows[i], k) = before[i];
      context.advance();
    });
  };
}

ResolventCost resolvent_cost(const StructuredMatrix& a, int threads, const Machine& machine) {
  const double n = as_real(a.order());
  const Elimination elimination = a.visit([](const auto& form) { return elimination_for(form); });
  double width = as_real(elimination.width);
  if (is_band(elimination)) {
    const double steps = width > 1 ? machine.band_inverse_product * (width + 2) * (width + 2) : 0;
    return {machine.call, n * (machine.band_inverse_row + steps), band_inverse_lanes() * threads};
  }
  // A pair's bases are those of A and B side by side.
  if (elimination.kind == Elimination::kSparsePair) width = std::max(width, 8 * as_real(a.rank()));
  const double row =
      machine.tree_inverse_row + width * (machine.tree_inverse_entry + width * machine.tree_inverse_product);
  const double shift = n * row / own_gain(a.order(), threads, machine);
  return {machine.call + shift / 2, shift, 1};
}

}  // namespace sdc
