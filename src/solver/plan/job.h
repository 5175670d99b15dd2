// All that planning may know of a solve: numbers, and no matrix.
#pragma once

#include <functional>

#include "matrix/structured_matrix.h"
#include "shifted/shifted.h"
#include "solver/plan/sampled_spectrum.h"

namespace sdc {

struct Job {
  // The stored form. `parts` is 1 for real and 2 for complex entries.
  Index order = 0;
  Index parts = 1;
  Index rank = 0;
  std::optional<Index> half_bandwidth{};
  // Whether its triangle can be copied without expanding it, and whether small eigenvalues can be refined.
  bool holds_entries = false;
  bool has_exact_entries = false;
  bool is_arrowhead = false;
  bool is_unstructured = false;
  // The order of the first of two halves that are not coupled, as the even and odd parts of a Toeplitz matrix; or 0.
  Index first_half = 0;
  // How it would be divided, and factored at a shift.
  Outline outline{};
  Elimination elimination{};
  SampledSpectrum sample{};
  // Finding this out takes a few products, so it is asked only where it changes the plan.
  std::function<bool()> is_graded = [] { return false; };

  // What is wanted: at most `count` eigenpairs, which may all belong to one multiple eigenvalue.
  Index count = 0;
  bool is_one_cluster = false;
  bool vectors = true;
  Options options{};
  // Whether a LAPACK driver may leave its tridiagonal stage to us, and whether method auto may slice.
  bool allows_own_stage = true;
  bool allows_slicing = true;

  // What there is to do it with.
  int threads = 1;
  double memory = std::numeric_limits<double>::infinity();
  const Machine* machine = &kMachine;

  // Makes it the job of finding eigenvalues first .. first+wanted-1.
  void ask_for(Index first, Index wanted);
  bool is_tridiagonal() const { return parts == 1 && half_bandwidth && *half_bandwidth <= 1; }
  double tol() const { return options.tol.value_or(0); }
};

// The job of finding eigenvalues first .. first+count-1. The matrix must outlive it.
Job describe_job(const StructuredMatrix& a, Index first, Index count, bool vectors, const Context& context);

}  // namespace sdc
