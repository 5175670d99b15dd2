// Each step is priced as the like step of an eigensolver (eigen_cost.h), by the ratio of their operations.
#include "dense/svd_cost.h"

#include "dense/eigen_cost.h"
#include "dense/small_svd.h"
#include "dense/upper_reduction.h"

namespace sdc {
namespace {

// The multiply-adds of a QR factorization, over those of the reduction of a Hermitian matrix of order `cols`.
double qr_share(const SvdProblem& problem) {
  return 1.5 * as_real(problem.rows) / as_real(std::max<Index>(problem.cols, 1)) - 0.5;
}

// Of the panels on one side, each of which takes a sweep over the rest of the matrix.
double one_side_seconds(const SvdProblem& problem, Index width, const Machine& machine) {
  const double n = as_real(problem.cols);
  const double parts = as_real(problem.parts);
  const double panels = n / as_real(width);
  const double swept = qr_share(problem) * n * n * parts / 3;
  const double sweeps = swept * (2 * n * parts * machine.tiled_product + panels * machine.sweep_entry);
  const double serial = panels * machine.panel + as_real(problem.rows) * n * parts * machine.panel_entry;
  return serial + sweeps / own_gain(problem.cols, problem.threads, machine);
}

}  // namespace

// It has the work of a Hermitian matrix of half as many rows again.
int lapack_svd_threads(const SvdProblem& problem) {
  return lapack_threads(std::llround(1.5 * std::sqrt(as_real(problem.rows) * as_real(problem.cols))), problem.threads);
}

double lapack_svd_seconds(const SvdProblem& problem, const Machine& machine) {
  const StageSeconds like =
      dense_seconds({problem.cols, problem.parts, true, problem.threads, Stage::kLapack}, machine);
  const double tall = qr_share(problem);
  // Twice the operations, and its products with a vector read an entry for each, where the Hermitian ones read half.
  const double square = 3.2 * like.reduction;
  // It starts with a QR factorization where that pays, and then also forms Q and multiplies by it.
  const double by_qr = square + (problem.vectors ? 2.5 : 1) * tall * like.back_transformation;
  const double reduction = std::min(tall * square, by_qr);
  if (!problem.vectors) return reduction + dqds_seconds(problem.cols, machine);
  return reduction + 2 * like.tridiagonal + (1 + tall) * like.back_transformation;
}

double dqds_seconds(Index order, const Machine& machine) { return 0.7 * machine.sterf_entry * abs2(as_real(order)); }

double small_svd_seconds(const SvdProblem& problem, const Machine& machine) {
  const double n = as_real(problem.cols);
  const double m = as_real(problem.rows);
  const double products = as_real(problem.parts * problem.parts) * m * n * (problem.vectors ? 2 * n + m / 2 : n / 2);
  return machine.small_entry * n * n + machine.small_cube * products;
}

double leaf_svd_seconds(Index order, Index parts, const Machine& machine) {
  const SvdProblem problem{order, order, parts};
  return order <= kSmallSvdOrder ? small_svd_seconds(problem, machine) : lapack_svd_seconds(problem, machine);
}

double to_upper_band_seconds(const SvdProblem& problem, Index width, const Machine& machine) {
  return 2 * one_side_seconds(problem, width, machine);
}

double to_triangle_seconds(const SvdProblem& problem, const Machine& machine) {
  return one_side_seconds(problem, triangle_panel(problem.rows, problem.cols, problem.parts), machine);
}

double reflecting_all_seconds(const SvdProblem& problem, const Machine& machine) {
  const double length = 2 * as_real(problem.rows) / as_real(std::max<Index>(problem.cols, 1)) - 1;
  return length * reflecting_seconds({problem.cols, problem.parts, true, problem.threads}, problem.cols, machine);
}

}  // namespace sdc
