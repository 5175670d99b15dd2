// How a job is to be done. Every choice is made here, before any work starts.
#pragma once

#include "runtime/steps.h"
#include "solver/lapack/driver.h"

namespace sdc {

struct Solver;

struct Plan {
  Method method = Method::kAuto;
  // Set by make_plan.
  const Solver* solver = nullptr;
  // The solve itself, with its time and memory.
  Steps steps{};
  // Its memory, should deflation shrink Q as far as it can.
  double least_bytes = 0;
  // What the wanted eigenvectors would take afterwards, as an array.
  double forming_seconds = 0;
  // For a shortcut to an explicit Q: the time of the LAPACK driver that its user would have called. Otherwise 0.
  double customary_seconds = 0;

  // Methods superdc and arrowhead.
  Index leaf_size = 0;
  bool batches_leaves = false;
  // Method lapack.
  LapackDriver driver = LapackDriver::kDense;
  bool allows_own_stage = false;
  // Through a band: its half-bandwidth, and how it is solved.
  Index band_width = 0;
  std::shared_ptr<const Plan> inner{};

  bool slices() const { return method == Method::kSlice || (inner != nullptr && inner->slices()); }
};

// The plan of the method that the job names, or else the best. Fails with SDC_ERR_UNSUPPORTED if the named method does
// not take the job. Where nothing fits in memory, the plan is the one that needs the least.
Plan make_plan(const Job& job);

// Whether a part whose size is yet to be counted could be sliced at all.
bool is_worth_counting(const Job& job);

}  // namespace sdc
