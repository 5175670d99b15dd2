// The times of the eigensolvers in stepwise_eigen.h, and of the reductions to a band. `parts` is 1 for real and 2 for
// complex entries.
#pragma once

#include "runtime/machine.h"

namespace sdc {

// Below this order threads do not help LAPACK, and without them its bits cannot depend on other calls in flight.
inline int lapack_threads(Index n, int threads) { return n < 384 ? 1 : threads; }

// Who solves the tridiagonal matrix: dsterf or dstedc, or method arrowhead.
enum class Stage { kLapack, kOwn };

// Ours from the order at which it is the faster. The order is fixed, so that refitting the times changes no leaf's
// bits.
inline Stage faster_stage(Index n, bool vectors) { return n >= (vectors ? 48 : 40) ? Stage::kOwn : Stage::kLapack; }

struct DenseProblem {
  Index order = 0;
  Index parts = 1;
  bool vectors = true;
  int threads = 1;
  Stage stage = faster_stage(order, vectors);
};

struct StageSeconds {
  double reduction = 0;
  double tridiagonal = 0;
  double back_transformation = 0;

  double total() const { return reduction + tridiagonal + back_transformation; }
  void operator+=(const StageSeconds& more) {
    reduction += more.reduction;
    tridiagonal += more.tridiagonal;
    back_transformation += more.back_transformation;
  }
};

double tridiagonal_seconds(const DenseProblem& problem, const Machine& machine);
StageSeconds dense_seconds(const DenseProblem& problem, const Machine& machine);
// Of small_eigen.h.
double small_seconds(const DenseProblem& problem, const Machine& machine);
// Of band_reduction.h, with its copy of the matrix; and of applying reflectors to that many vectors.
double to_band_seconds(const DenseProblem& problem, Index width, const Machine& machine);
double reflecting_seconds(const DenseProblem& problem, Index vectors, const Machine& machine);
// For eigenvalues alone: band_narrowing.h, and LAPACK's way.
double narrowing_seconds(const DenseProblem& problem, Index half_bandwidth, Index width, const Machine& machine);
StageSeconds band_seconds(const DenseProblem& problem, Index half_bandwidth, const Machine& machine);

}  // namespace sdc
