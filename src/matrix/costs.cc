// The constants are fitted to bench/choice.py on an AMD Zen 3 with OpenBLAS 0.3.21, on one and two threads.
#include "matrix/costs.h"

#include "matrix/form.h"

namespace sdc {
namespace {

// Setting up one update; and deflating, finding and weighting one of its roots.
constexpr double kUpdateSeconds = 3e-6;
constexpr double kRootSeconds = 3.8e-7;
// For each entry of a leaf in a batch.
constexpr double kBatchedLeafSeconds = 2.5e-9;
// The FMM's multiply-adds for each root, once the roots are many.
constexpr double kFmmCost = 200;
// Each further thread adds this much of a thread's speed.
constexpr double kThreadYield = 0.9;
// Compressing takes about this share of the solve's time.
constexpr double kCompressionShare = 0.5;

double real(Index value) { return static_cast<double>(value); }

// A complex multiply-add is four real ones, but moves only twice the bytes, and the tridiagonal stage stays real.
double complex_factor(Index parts) { return parts == 1 ? 1 : 3; }

// The reduction to tridiagonal form reads the whole matrix for each column. It slows as that outgrows the cache.
double cache_factor(Index n, Index parts) {
  constexpr double kCachedEntries = 4e6;
  constexpr double kSlowdown = 0.8;
  return 1 + kSlowdown * std::clamp(std::sqrt(real(n) * real(n * parts) / kCachedEntries) - 1, 0.0, 1.0);
}

double lapack_speed_up(Index n, int threads) { return n < kThreadedLapackOrder ? 1 : speed_up(threads); }

}  // namespace

double leaf_seconds(Index size, Index parts) { return dense_lapack_seconds(size, parts, true, 1); }

double batched_leaf_seconds(Index size) { return kBatchedLeafSeconds * real(size) * real(size); }

double product_cost(double roots) { return std::min(roots, kFmmCost); }

double merge_seconds(Index size, Index updates, Index kept, Index parts) {
  const double carried = (real(kept) + real(updates) / 2) * real(parts);
  return real(updates) *
         (kUpdateSeconds + real(size) * (kRootSeconds + kProductSeconds * product_cost(real(size)) * carried));
}

double speed_up(int threads) { return 1 + kThreadYield * (threads - 1); }

double dense_lapack_seconds(Index n, Index parts, bool vectors, int threads) {
  // For each entry, which threads hardly help, and for each n^3.
  const double quadratic = vectors ? 4.8e-8 : 2e-8;
  const double cubic = vectors ? 1.1e-10 : 4.8e-11;
  const double shared = complex_factor(parts) * cache_factor(n, parts) * cubic * real(n) / lapack_speed_up(n, threads);
  return real(n) * real(n) * (quadratic * real(parts) + shared);
}

double tridiagonal_lapack_seconds(Index n, bool vectors, int threads) {
  constexpr double kValues = 1.5e-8;
  constexpr double kQuadratic = 4.4e-8;
  constexpr double kCubic = 2.8e-11;
  return real(n) * real(n) * (vectors ? kQuadratic + kCubic * real(n) / lapack_speed_up(n, threads) : kValues);
}

double band_lapack_seconds(Index n, Index half_bandwidth, Index parts) {
  constexpr double kChasing = 3e-9;
  constexpr double kRotating = 1.3e-9;  // for each diagonal
  constexpr double kOwnStage = 2e-6;    // for each row
  return std::min(tridiagonal_lapack_seconds(n, false, 1), kOwnStage * real(n)) +
         complex_factor(parts) * real(n) * real(n) * (kChasing + kRotating * real(half_bandwidth));
}

// A constructor does not know whether Q will be wanted, unless it is told that Q will stay factored; LAPACK's time is
// then taken midway between its two jobs. Threads help both sides alike. Leaving them out keeps the stored form the
// same on any number.
Index worthwhile_rank(Index n, Index parts, UseOfQ use) {
  const double with_vectors = dense_lapack_seconds(n, parts, true, 1);
  const double lapack =
      use == UseOfQ::kFactored ? with_vectors : (with_vectors + dense_lapack_seconds(n, parts, false, 1)) / 2;
  const auto wins = [&](Index rank) {
    double seconds = 0;
    Index size = n;
    for (; size > leaf_size_for(rank, {}); size = ceil_div(size, 2)) {
      seconds += real(n) / real(size) * merge_seconds(size, rank, size == n ? 0 : rank, parts);
    }
    seconds += real(n) / real(std::max<Index>(size, 1)) * leaf_seconds(size, parts);
    return size < n && (1 + kCompressionShare) * seconds < lapack;
  };
  Index winning = 0;
  for (Index losing = n; losing - winning > 1;) {
    const Index middle = (winning + losing) / 2;
    (wins(middle) ? winning : losing) = middle;
  }
  return winning;
}

}  // namespace sdc
