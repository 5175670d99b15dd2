// See resolution.h. A matrix counts as graded if the norms of its rows, estimated by random products, lie far apart.
#include "solver/resolution.h"

#include "dense/promise.h"
#include "dense/random.h"
#include "runtime/error.h"

namespace sdc {
namespace {

// Rows this far apart in scale leave the smaller ones' eigenvalues about half of their digits at best.
constexpr double kGradedRatio = 1e7;
// One random product may nearly vanish in some row by chance; this many do not.
constexpr Index kProbes = 4;

// For each row, a number within a modest factor of its norm: the entries of S x for random x.
template <class T>
Buffer<double> row_scales(const Form<T>& form) {
  Buffer<double> scales(form.order(), 0);
  Random random(1);
  // A dense form takes no longer over all of them than over one.
  auto x = Matrix<T>::uninitialized(form.order(), form.is_dense() ? kProbes : 1);
  auto y = Matrix<T>::uninitialized(form.order(), x.cols());
  for (Index probe = 0; probe < kProbes; probe += x.cols()) {
    random.fill_uniformly(x.data(), x.rows() * x.cols());
    form.multiply(x, y.view());
    for (Index j = 0; j < y.cols(); ++j) {
      for (Index i = 0; i < y.rows(); ++i) scales[i] = std::max(scales[i], largest_part(y(i, j)));
    }
    checkpoint();
  }
  return scales;
}

}  // namespace

bool is_graded(const StructuredMatrix& a) {
  // The rows of a Toeplitz matrix are alike, whatever those of its transform.
  if (a.transform->fast != FastTransform::kNone) return false;
  double least = std::numeric_limits<double>::infinity();
  double most = 0;
  for (const double scale : a.visit([](const auto& form) { return row_scales(form); })) {
    // A zero row only makes the matrix singular.
    if (scale > 0) least = std::min(least, scale);
    most = std::max(most, scale);
  }
  return most > kGradedRatio * least;
}

double rounding_scale(const StructuredMatrix& a) {
  return std::max(a.norm, a.visit([](const auto& form) { return form.largest_term(); }));
}

double loosest_tolerance(const Context& context) {
  return std::max(context.tol(), context.options().deflation_tol.value_or(0));
}

double error_bound_of(const StructuredMatrix& a, Method method, double norm, const Context& context) {
  double relative = promised_error(a.order(), std::max(a.tol.value_or(0), loosest_tolerance(context)));
  if (method == Method::kSpectral) relative = std::max(relative, promised_spectral_error(context.tol()));
  return relative * a.condition * std::max(norm, rounding_scale(a));
}

void judge_solution(const StructuredMatrix& a, std::span<const double> values, std::span<const Verdict> verdicts,
                    double error_bound, Statistics& statistics) {
  statistics.condition = a.condition;
  statistics.set_error_bound(error_bound, values);
  auto untried = static_cast<Index>(statistics.unresolved);
  Index zero = 0;
  Index failed = 0;
  for (Index k = 0; k < std::ssize(verdicts); ++k) {
    if (verdicts[k] == Verdict::kNormwise) continue;
    const bool is_small = statistics.error_bound > 0 && std::abs(values[k]) <= statistics.error_bound;
    untried -= is_small ? 1 : 0;
    zero += verdicts[k] == Verdict::kZero ? 1 : 0;
    failed += verdicts[k] == Verdict::kFailed ? 1 : 0;
    statistics.resolved += is_small && verdicts[k] == Verdict::kResolved ? 1 : 0;
  }
  statistics.unresolved = static_cast<double>(untried + zero + failed);
  statistics.graded = failed > 0 || (untried > 0 && is_graded(a)) ? 1 : 0;
}

void judge_update(const Decomposition& old, double term, const Context& context, Decomposition& updated) {
  const double old_norm = largest_magnitude(old.values);
  const double norm = std::max({old_norm, term, largest_magnitude(updated.values)});
  Statistics& statistics = updated.statistics;
  statistics.condition = old.statistics.condition;
  statistics.set_error_bound(
      old.statistics.error_bound + statistics.condition * promised_error(old.order, loosest_tolerance(context)) * norm,
      updated.values);
  // A huge term, such as a penalty, swamps the old matrix as a huge row would.
  const bool swamps = old_norm > 0 && term > kGradedRatio * old_norm;
  statistics.graded =
      statistics.unresolved > 0 && (old.statistics.graded != 0 || old.statistics.resolved > 0 || swamps) ? 1 : 0;
}

std::string warning_for(const Statistics& statistics) {
  if (statistics.graded == 0) return "";
  const auto count = static_cast<Index>(statistics.unresolved);
  if (statistics.method == Method::kSlice && statistics.refined > 0) {
    return text(
        count,
        " of the eigenvalues are so small beside the entries they come from that even doubled precision could not "
        "give them nine digits: they may have no correct digit");
  }
  return text("this matrix is graded or badly conditioned, and ", count,
              " of its eigenvalues lie within the error bound, ", statistics.error_bound,
              ", of zero: they may have no correct digit",
              statistics.method == Method::kSlice ? ""
                                                  : ". If it is banded or sparse, ask for a range of them, or use "
                                                    "method slice, which resolves them at any cost");
}

}  // namespace sdc
