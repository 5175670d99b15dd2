#include "dense/promise.h"
#include "diagonal/diagonal.h"
#include "eigmat/square_sums.h"
#include "resolvent/resolvent.h"
#include "runtime/error.h"
#include "solver/plan/plan.h"
#include "solver/solve.h"

namespace sdc {
namespace {

[[noreturn]] void refuse_shift(std::span<const Complex> z, Index k) {
  fail(SDC_ERR_SINGULAR, "z[", k, "] = ", z[k],
       " is an eigenvalue to working accuracy, so its resolvent does not exist");
}

// A huge diagonal would not tell: the terms of two eigenvalues, one on each side of the shift, can cancel.
void refuse_eigenvalues(const StructuredMatrix& a, std::span<const Complex> z, Context& context) {
  const double gap = std::max(std::ldexp(kSingularGap * a.norm, a.exponent), std::numeric_limits<double>::denorm_min());
  std::vector<Index> near_axis;
  std::vector<double> ends;
  for (Index k = 0; k < std::ssize(z); ++k) {
    if (std::abs(z[k].imag()) > gap) continue;
    near_axis.push_back(k);
    ends.insert(ends.end(), {z[k].real() - gap, z[k].real() + gap});
  }
  Context step(context.options(), context);
  const std::vector<Index> counts = counts_below(a, ends, step);
  for (Index k = 0; k < std::ssize(near_axis); ++k) {
    if (counts[2 * k] != counts[2 * k + 1]) refuse_shift(z, near_axis[k]);
  }
}

// For a dense matrix, or many shifts of a small one. A decomposition lacks the infinite eigenvalues of massless rows.
bool is_sooner_decomposed(const StructuredMatrix& a, Index shifts, const Context& context) {
  if (!has_resolvent_diagonals(a)) return true;
  const double eliminating = resolvent_cost(a, context.threads()).seconds(shifts);
  const double summing = 2 * as_real(shifts) * abs2(as_real(a.order())) * kMachine.row_product / context.threads();
  if (a.massless() != nullptr || eliminating <= summing) return false;
  const Plan plan = make_plan(describe_job(a, 0, a.order(), true, context));
  return plan.steps.bytes < context.memory_limit() / 2 &&
         2 * (plan.steps.seconds() + plan.forming_seconds + summing) < eliminating;
}

void by_decomposition(const StructuredMatrix& a, std::span<const Complex> z, View<Complex> g, Context& context) {
  const Decomposition eig = decompose(a, {}, context);
  const Index n = eig.order;
  context.require_memory(4 * as_real(n * g.cols) * sizeof(double), "the resolvents' values on the spectrum");
  const double norm = largest_magnitude(eig.values);
  auto f = Matrix<double>::uninitialized(n, 2 * g.cols);
  std::vector<int> exponents(g.cols);
  for (Index j = 0; j < g.cols; ++j) {
    exponents[j] = -exponent_of(std::max(norm, largest_part(z[j])));
    const PowerOfTwo scale(exponents[j]);
    for (Index k = 0; k < n; ++k) {
      const Complex gap = scale(eig.values[k]) - scale(z[j]);
      if (std::abs(gap) <= kSingularGap * scale(norm)) refuse_shift(z, j);
      f(k, 2 * j) = gap.real() / abs2(gap);
      f(k, 2 * j + 1) = -gap.imag() / abs2(gap);
    }
  }
  auto parts = Matrix<double>::uninitialized(n, f.cols());
  sum_squares(eig, f, parts.view(), context);
  for (Index j = 0; j < g.cols; ++j) {
    const PowerOfTwo scale(exponents[j]);
    for (Index i = 0; i < n; ++i) g(i, j) = scale(Complex(parts(i, 2 * j), parts(i, 2 * j + 1)));
  }
}

void by_elimination(const StructuredMatrix& a, std::span<const Complex> z, View<Complex> g, Context& context) {
  std::vector<Shift> shifts;
  double largest = 0;
  for (const Complex value : z) {
    Shift& shift = shifts.emplace_back(shift_at(value, a.exponent));
    largest = std::max(largest, std::ldexp(largest_part(value), -a.exponent));
    // B is the stored pencil's, less A / gamma (matrix/pencil/massless.h).
    if (a.massless() != nullptr) shift.alpha += shift.beta * std::ldexp(1.0, a.exponent - a.massless()->exponent);
  }
  const ResolventDiagonals resolvents = resolvent_diagonals(a, largest, context);
  context.begin_stage("eliminating", as_real(g.cols));
  resolvents(shifts, g);
  const std::vector<double>& scales = a.transform->scales;
  for (Index j = 0; j < g.cols; ++j) {
    for (Index i = 0; i < std::ssize(scales); ++i) g(i, j) = g(i, j) * scales[i] * scales[i];
  }
}

// Only a matrix near the ends of the range of doubles, or a pencil, can have a resolvent beyond them.
void refuse_overflow(const StructuredMatrix& a, View<const Complex> g) {
  constexpr int kLeastSafeExponent = -800;
  if (a.exponent >= kLeastSafeExponent && a.norm > 0 && a.transform->is_unitary()) return;
  for (Index j = 0; j < g.cols; ++j) {
    if (!std::all_of(g.col(j), g.col(j) + g.rows, [](Complex entry) { return is_finite(entry); }))
      fail(SDC_ERR_NOT_FINITE, "the resolvent at z[", j, "] is too large for a double; scale the matrix");
  }
}

}  // namespace

DiagonalStatistics resolvent_diagonal(const StructuredMatrix& a, std::span<const Complex> z, View<Complex> g,
                                      Context& context) {
  if (g.empty()) return {};
  context.check_rank(a.rank());
  context.begin_stage("preparing", 1, 0);
  if (has_resolvent_diagonals(a)) refuse_eigenvalues(a, z, context);
  Options solving = context.options();
  solving.method = Method::kAuto;
  solving.eigenvectors = UseOfQ::kExplicit;
  solving.tol = solving.deflation_tol = 0;
  DiagonalStatistics statistics{.shifts = g.cols};
  if (Context step(solving, context); is_sooner_decomposed(a, g.cols, step)) {
    by_decomposition(a, z, g, step);
    statistics = {.rows = g.rows};
  }
  if (statistics.shifts > 0) by_elimination(a, z, g, context);
  refuse_overflow(a, g);
  return statistics;
}

}  // namespace sdc
