// The times of dense SVDs, and of the reductions in upper_reduction.h.
#pragma once

#include "runtime/machine.h"

namespace sdc {

// rows >= cols. `parts` is 1 for real and 2 for complex entries.
struct SvdProblem {
  Index rows = 0;
  Index cols = 0;
  Index parts = 1;
  bool vectors = true;
  int threads = 1;
};

int lapack_svd_threads(const SvdProblem& problem);

// LAPACK's dgesdd, and its dqds for the values of a bidiagonal matrix.
double lapack_svd_seconds(const SvdProblem& problem, const Machine& machine);
double dqds_seconds(Index order, const Machine& machine);
// Of small_svd.h.
double small_svd_seconds(const SvdProblem& problem, const Machine& machine);
// A square leaf of divide and conquer, by the one of those two that takes its order.
double leaf_svd_seconds(Index order, Index parts, const Machine& machine);

double to_upper_band_seconds(const SvdProblem& problem, Index width, const Machine& machine);
double to_triangle_seconds(const SvdProblem& problem, const Machine& machine);
// Applying `cols` reflectors of that many rows to as many vectors.
double reflecting_all_seconds(const SvdProblem& problem, const Machine& machine);

}  // namespace sdc
