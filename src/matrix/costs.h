// Rough times of divide and conquer and of LAPACK. They hold the one rule for handing over to LAPACK, which method auto
// applies to a stored form (solver/cost_model.h) and the compressors to the ranks found so far.
// `parts` is 1 for real and 2 for complex entries. Only the ratios of times matter.
#pragma once

#include "runtime/options.h"

namespace sdc {

// One thread's seconds for a dense leaf, and for a merge that carries `kept` vectors on to its parent.
double leaf_seconds(Index size, Index parts);
double merge_seconds(Index size, Index updates, Index kept, Index parts);
// The same for a tridiagonal leaf in a batch (solver/arrowhead/leaf_batch.h).
double batched_leaf_seconds(Index size);

// One thread's seconds for a multiply-add in a matrix product.
inline constexpr double kProductSeconds = 6e-11;
// Multiply-adds that take one vector through one root of a secular equation with that many.
double product_cost(double roots);

// Below this order threads do not help LAPACK, and without them its bits cannot depend on other calls in flight.
inline constexpr Index kThreadedLapackOrder = 384;

// From this order on, our own tridiagonal solver beats dstedc or dsterf as a stage of a dense one.
inline Index least_own_stage_order(bool vectors) { return vectors ? 48 : 40; }

// How many times sooner that many threads finish.
double speed_up(int threads);

// The seconds of the dense driver, of dsterf or dstedc, and of the band driver. The first and the last have our own
// tridiagonal stage, as under method auto.
double dense_lapack_seconds(Index n, Index parts, bool vectors, int threads);
double tridiagonal_lapack_seconds(Index n, bool vectors, int threads);
double band_lapack_seconds(Index n, Index half_bandwidth, Index parts);

// The off-diagonal rank up to which compressing a matrix of order n and solving it by SuperDC beats LAPACK.
Index worthwhile_rank(Index n, Index parts, UseOfQ use);

}  // namespace sdc
