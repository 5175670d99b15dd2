#include "solver/cost_model.h"

#include "matrix/band_form.h"
#include "matrix/lowrank_form.h"
#include "runtime/error.h"
#include "solver/methods.h"

namespace sdc {
namespace {

// Fitted to bench/race with method=superdc and method=lapack, near the orders where they tie.
constexpr double kRootSeconds = 2e-7;
constexpr double kCarrySeconds = 8e-9;  // one vector through one root
constexpr double kFactorBytes = 40;     // one root of Q
// The costs are of one thread, and LAPACK's of two.
constexpr double kThreads = 2;
// Forming Q is optional, so it counts for this much.
constexpr double kExplicitShare = 0.75;

double real(Index value) { return static_cast<double>(value); }
// A complex multiply-add is four real ones, but moves only twice the bytes.
double dense_factor(Index parts) { return parts == 1 ? 1 : 3.2; }

struct Estimate {
  double seconds = 0;
  double bytes = 0;
};

Estimate estimate_superdc(const StructuredMatrix& a, bool vectors, const Options& options) {
  return a.visit([&]<class T>(const Form<T>& form) {
    const Index n = form.order();
    const Index rank = form.rank();
    const bool is_low_rank = a.form_as<LowRankForm<T>>() != nullptr;
    const Index kept = is_low_rank ? 0 : (a.form_as<BandForm<T>>() != nullptr ? 2 * rank : rank);
    Estimate estimate{0, merge_bytes(n, (rank + kept / 2) * kParts<T>)};
    Index size = n;
    for (bool more = is_low_rank || size > leaf_size_for(rank, options); more;) {
      const double blocks = real(n) / real(std::max<Index>(size, 1));
      estimate.seconds += blocks * merge_seconds(size, rank, size == n ? 0 : kept, kParts<T>);
      if (vectors) {
        estimate.seconds += kExplicitShare * kCarrySeconds * real(n) * real(size) * real(rank * kParts<T>);
        estimate.bytes += real(n) * real(rank) * (kFactorBytes + real(kParts<T> - 1) * sizeof(Complex));
      }
      size = is_low_rank ? 0 : ceil_div(size, 2);
      more = size > leaf_size_for(rank, options);
    }
    if (size > 0) estimate.seconds += real(n) / real(size) * leaf_seconds(size, kParts<T>);
    estimate.bytes += dense_bytes(size, kParts<T>) + (vectors ? real(n) * real(size) * sizeof(T) : 0);
    estimate.seconds /= kThreads;
    return estimate;
  });
}

}  // namespace

double leaf_seconds(Index size, Index parts) {
  const double n = real(size);
  return dense_factor(parts) * n * n * (7e-8 + 1.7e-10 * n);
}

double merge_seconds(Index size, Index updates, Index rank, Index parts) {
  const double carried = (real(rank) + real(updates) / 2) * real(parts);
  return real(size) * real(updates) * (kRootSeconds + kCarrySeconds * carried);
}

double merge_bytes(Index size, Index width) { return real(size) * (352 + 4 * real(width) * sizeof(double)); }

double dense_bytes(Index size, Index parts) {
  // The matrix, two more for LAPACK's work (three if complex), and the panels of its blocked steps.
  return real(size) * ((parts == 1 ? 3 : 4) * real(size) + 80) * real(parts) * sizeof(double);
}

LapackPlan plan_lapack(const StructuredMatrix& a, bool vectors) {
  return a.visit([&]<class T>(const Form<T>& form) -> LapackPlan {
    constexpr double kMostWorkspace = std::numeric_limits<int>::max();
    const double n = real(form.order());
    const auto* band = a.form_as<BandForm<T>>();
    const double kd = band != nullptr ? real(band->half_bandwidth()) : n;
    const double values = 1.25e-8 * n * n;
    if (band != nullptr && kd <= 1 && !kIsComplex<T>) {
      if (!vectors) return {LapackDriver::kTridiagonal, values, 16 * n, true};
      return {LapackDriver::kTridiagonal, n * n * (3e-8 + 8e-12 * n), 16 * n * n, (n + 4) * n < kMostWorkspace};
    }
    const double scale = dense_factor(kParts<T>);
    if (vectors) {
      return {LapackDriver::kDense, scale * n * n * (6e-8 + 9e-11 * n), dense_bytes(form.order(), kParts<T>),
              (2 * n + 72) * n < kMostWorkspace};
    }
    const double dense = values + scale * n * n * (2e-8 + 2e-11 * n);
    const double banded = values + scale * n * n * (5e-9 + 3.8e-10 * kd);
    if (band != nullptr && banded < dense) return {LapackDriver::kBand, banded, (kd + 3) * n * sizeof(T), true};
    return {LapackDriver::kDense, dense, n * n * sizeof(T), true};
  });
}

Method choose_method(const StructuredMatrix& a, bool vectors, const Context& context) {
  const Method fast = fits_arrowhead(a) ? Method::kArrowhead : Method::kSuperDc;
  const Estimate ours = estimate_superdc(a, vectors, context.options());
  const LapackPlan lapack = plan_lapack(a, vectors);
  const bool lapack_fits = lapack.fits_integers && lapack.bytes <= context.memory_limit();
  const Index rank = a.visit([](const auto& form) { return form.rank(); });
  const bool is_one_leaf = a.order() <= leaf_size_for(rank, context.options());
  if (lapack_fits && (is_one_leaf || lapack.seconds <= ours.seconds || ours.bytes > context.memory_limit())) {
    return Method::kLapack;
  }
  // Deflation can shrink Q tenfold, so only a job far too large is refused before it starts.
  const double least = std::max(estimate_superdc(a, false, context.options()).bytes, ours.bytes / 10);
  context.require_memory(lapack.fits_integers ? std::min(least, lapack.bytes) : least,
                         text("a matrix of order ", a.order(), " and off-diagonal rank ", rank));
  return fast;
}

}  // namespace sdc
