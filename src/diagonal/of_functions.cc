#include "diagonal/diagonal.h"
#include "diagonal/through_poles.h"
#include "eigmat/square_sums.h"

namespace sdc {

DiagonalStatistics function_diagonals(const Decomposition& eig, View<const double> f, View<double> diagonals,
                                      Context& context) {
  if (diagonals.empty()) return {};
  Matrix<double> scaled(f);
  std::vector<int> exponents(f.cols);
  for (Index j = 0; j < f.cols; ++j) {
    exponents[j] = exponent_of(largest_entry<double>(f.col_range(j, 1)));
    scale_by_power_of_two(scaled.view().col_range(j, 1), -exponents[j]);
  }
  const double seconds = seconds_to_sum_squares(eig, f.cols, context.threads());
  const std::optional<DiagonalStatistics> found = diagonals_through_poles(eig, scaled, diagonals, seconds, context);
  if (!found) sum_squares(eig, scaled, diagonals, context);
  for (Index j = 0; j < f.cols; ++j) scale_by_power_of_two(diagonals.col_range(j, 1), exponents[j]);
  return found.value_or(DiagonalStatistics{.rows = eig.order});
}

}  // namespace sdc
