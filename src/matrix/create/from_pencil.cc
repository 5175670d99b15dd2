// See from_pencil.h. There are four ways to S:
//
//   A sparse and B diagonal    S is sparse itself, and an ordinary matrix in every way
//   A compressed and B sparse  generators from A's, if few of B's rows are open (lower_columns.h) in A's order
//   A dense, or B not sparse   S in full, unless it is graded or has massless rows
//   any other pair             ReducedForm, from the entries of both. That takes n^2 of them unless both are sparse
#include "matrix/create/from_pencil.h"

#include <utility>
#include "hss/recompress.h"
#include "matrix/compress/dense_form.h"
#include "matrix/compress/rank_policy.h"
#include "matrix/create/from_matvec.h"
#include "matrix/create/from_sparse.h"
#include "matrix/pencil/dense_pair.h"
#include "matrix/pencil/graded_pair.h"
#include "matrix/pencil/joint_order.h"
#include "matrix/pencil/mass.h"
#include "matrix/pencil/massless.h"
#include "matrix/pencil/reduced_form.h"
#include "matrix/pencil/reduction.h"

namespace sdc {
namespace {

// Up to this order, reading a Toeplitz matrix in full costs less than compressing it again.
constexpr Index kLargestReadInFull = 1024;

template <class T>
StructuredMatrix by_entries(const StructuredMatrix& a, Mass<T>& mass, Context& context) {
  LowerTriangle<T> entries = entries_of<T>(a, context);
  scale_rows_and_columns(entries, mass.scales());
  if (mass.entries().empty() && is_sparse(a)) {
    return mass.join(from_lower_triangle(entries, context), 0);
  }
  Edges edges;
  add_edges(entries.entries, edges);
  add_edges(mass.entries(), edges);
  FrontOrder joint = best_front_order(a.order(), std::exchange(edges, {}), context);
  mass.factor(joint.order, mass.entries().empty() ? 0 : joint.open_sum, context);
  const int exponent = entries.exponent;
  auto form =
      std::make_shared<const ReducedForm<T>>(SparsePair<T>{by_columns(std::move(entries), positions_in(joint.order)),
                                                           std::move(mass.columns()), mass.l(), joint.most_open},
                                             context.options());
  return mass.join(make_matrix<T>(std::move(form), 0, reordering(std::move(joint.order)), context), exponent);
}

// From the scaled A, and the scales in its order.
template <class T>
GradedPair<T> graded_pair(Generators<T> a, double norm_of_a, std::vector<double> scales, Mass<T>& mass,
                          Context& context) {
  for (double& scale : scales) scale *= scale * norm_of_a;
  Generators<T> b = sparse_generators(mass.columns(), a.tree(), context);
  return {std::move(a), std::move(b), mass.l(), std::move(scales)};
}

// Nothing if B is too wide in A's order.
template <class T>
std::optional<StructuredMatrix> by_generators(const StructuredMatrix& a, Mass<T>& mass, Context& context) {
  const Index n = a.order();
  Edges edges;
  add_edges(mass.entries(), edges);
  const FrontOrder own =
      measure_order(edges, a.transform->permutation.empty() ? natural_order(n) : a.transform->permutation);
  if (2 * own.most_open > worthwhile_rank(n, kParts<T>, context.options())) return std::nullopt;
  mass.factor(own.order, own.open_sum, context);
  Generators<T> scaled = generators_of<T>(a, leaf_size_for(a.rank() + own.most_open, context.options()), context);
  std::vector<double> scales(n);
  for (Index i = 0; i < n; ++i) scales[i] = mass.scales()[own.order[i]];
  scaled.scale_rows_and_columns(scales);
  Generators<T> s = edges.empty() ? scaled : reduced_generators(scaled, *mass.l(), context);
  edges.empty() ? orthonormalize(s, context) : recompress_to_tol(s, context);
  FormPtr<T> form;
  if (mass.is_graded() && a.norm > 0) {
    form = std::make_shared<const GradedPairForm<T>>(
        std::move(s), graded_pair(std::move(scaled), a.norm, std::move(scales), mass, context));
  } else {
    form = std::make_shared<const HssForm<T>>(std::move(s));
  }
  return mass.join(make_matrix<T>(std::move(form), 0, *a.transform, context), a.exponent);
}

// A Toeplitz matrix has its low rank in the coordinates of a fast transform, where B has none unless it is a multiple
// of I. One whose entries vary smoothly has it in the caller's coordinates too.
template <class T>
bool needs_own_coordinates(const StructuredMatrix& a, const Mass<T>& mass) {
  const std::vector<double>& scales = mass.scales();
  return !a.transform->keeps_rows() &&
         !(mass.entries().empty() && std::ranges::count(scales, scales[0]) == std::ssize(scales));
}

bool is_dense(const StructuredMatrix& a) {
  return a.visit([](const auto& form) { return form.is_dense(); });
}

template <class T>
StructuredMatrix reduce(StructuredMatrix a, const StructuredMatrix& b, LowerTriangle<T> entries_of_b,
                        Context& context) {
  Mass<T> mass(std::move(entries_of_b));
  Index fallbacks = 0;
  if (is_sparse(b) && a.order() > kLargestReadInFull && needs_own_coordinates(a, mass)) {
    a = from_products<T>(a, context);
    fallbacks = 1;
  }
  std::optional<StructuredMatrix> reduced;
  if (is_sparse(b) && !is_sparse(a) && !is_dense(a) && a.order() > 0 && !needs_own_coordinates(a, mass))
    reduced = by_generators(a, mass, context);
  if (!reduced) {
    reduced = by_entries(a, mass, context);
    fallbacks += is_sparse(a) && is_sparse(b) ? 0 : 1;
  }
  reduced->fallbacks = fallbacks;
  return std::move(*reduced);
}

}  // namespace

template <class T>
StructuredMatrix from_pencil(const StructuredMatrix& a, const StructuredMatrix& b, Context& context) {
  Pencil given{a, b, {}};
  if (may_stay_dense(context.options()) && (!is_sparse(b) || (!is_sparse(a) && is_dense(a)))) {
    if (std::optional<StructuredMatrix> pencil = reduce_dense_pair<T>(a, b, context)) {
      pencil->fallbacks = 1;
      pencil->pencil = std::make_shared<const Pencil>(std::move(given));
      return std::move(*pencil);
    }
  }
  LowerTriangle<T> mass = entries_of<T>(b, context);
  if (const Index rows = count_massless_rows(mass); rows > 0) {
    const int exponent = add_stiffness(entries_of<T>(a, context), mass, context);
    given.massless = {rows, exponent, from_lower_triangle(mass, context)};
  }
  StructuredMatrix pencil = reduce<T>(a, given.definite_b(), std::move(mass), context);
  if (given.massless && !(is_sparse(a) && is_sparse(b))) pencil.fallbacks = 1;
  pencil.pencil = std::make_shared<const Pencil>(std::move(given));
  return pencil;
}

template StructuredMatrix from_pencil<double>(const StructuredMatrix&, const StructuredMatrix&, Context&);
template StructuredMatrix from_pencil<Complex>(const StructuredMatrix&, const StructuredMatrix&, Context&);

}  // namespace sdc
