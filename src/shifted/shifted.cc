// Which factorization serves a form, and what it costs.
#include "matrix/pencil/joint_order.h"
#include "shifted/kinds.h"
#include "shifted/rotated_tree.h"

namespace sdc {
namespace {

// The leaf size at which a tree of that rank is factored soonest.
Index leaf_size_for_fronts(Index rank) { return std::max<Index>(32, 2 * rank); }

// The order of fronts that, all alike, would cost as much as these do. Such a tree has two for each leaf.
template <class T>
Index typical_front(const Generators<T>& a) {
  double cubes = 0;
  for (Index i = 0; i < a.tree().node_count(); ++i) cubes += std::pow(as_real(front_order(a, i)), 3);
  return std::llround(std::sqrt(cubes / as_real(2 * std::max<Index>(a.tree().order(), 1))));
}

}  // namespace

template <class T>
Elimination elimination_for(const Form<T>& form) {
  if (const Band<T>* band = form.band()) return {Elimination::kBand, band->half_bandwidth()};
  if (const SparsePair<T>* pair = form.sparse_pair()) {
    const Index kd = pair->half_bandwidth();
    if (is_band_like(kd, pair->open_rows)) return {Elimination::kBandPair, kd};
    return {Elimination::kSparsePair, kLeastFrontColumns + pair->open_rows};
  }
  const Generators<T>* stored = form.generators();
  return {form.graded_pair() != nullptr ? Elimination::kGradedPair : Elimination::kTree,
          stored != nullptr ? typical_front(*stored) : std::min(form.order(), leaf_size_for_fronts(form.rank()))};
}

template <class T>
std::unique_ptr<ShiftedMatrix<T>> shifted_matrix(const Form<T>& form, double norm, double condition, Context& context) {
  if (const Band<T>* band = form.band()) return shifted_band<T>(band->lower, {}, norm);
  if (form.sparse_pair() != nullptr || form.graded_pair() != nullptr)
    return shifted_pencil(form, norm * condition, context);
  const Index leaf_size = context.options().leaf_size;
  return shifted_tree(*form.as_hss(leaf_size > 0 ? leaf_size : leaf_size_for_fronts(form.rank()), context), norm,
                      context);
}

ShiftedCost shifted_cost(Elimination elimination, Index parts, const Machine& machine) {
  const auto [kind, width] = elimination;
  // Doubles in a column of the factors, and real multiply-adds in a product with it.
  const double column = as_real(parts * width);
  const double product = as_real(parts) * column;
  ShiftedCost cost{};
  if (kind == Elimination::kBand || kind == Elimination::kBandPair) {
    cost = {machine.band_factor_row + column * (machine.band_factor_entry + column * machine.band_factor_update),
            machine.band_solve_row + product * machine.band_solve_entry,
            2 * (column + as_real(parts)) * sizeof(double)};
  } else {
    // Leaves and their parents together have twice the matrix's unknowns, but a sparse pair's fronts have each once.
    const double share = kind == Elimination::kSparsePair ? machine.sparse_front_share : 1;
    cost = {share * column * (machine.front_factor_entry + column * machine.front_factor_update),
            share * (machine.front_solve_row + product * machine.front_solve_entry), 4 * column * sizeof(double)};
  }
  if (kind != Elimination::kBand && kind != Elimination::kTree) cost.solve += machine.mass_solve_row * as_real(parts);
  if (kind == Elimination::kGradedPair) cost.factor *= machine.graded_pair_factor;
  cost.setup = machine.setup_solves * cost.solve;
  if (kind == Elimination::kTree) cost.setup += machine.front_setup_update * column * column;
  return cost;
}

template Elimination elimination_for(const Form<double>&);
template Elimination elimination_for(const Form<Complex>&);
template std::unique_ptr<ShiftedMatrix<double>> shifted_matrix(const Form<double>&, double, double, Context&);
template std::unique_ptr<ShiftedMatrix<Complex>> shifted_matrix(const Form<Complex>&, double, double, Context&);

}  // namespace sdc
