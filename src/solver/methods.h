// The methods. Each computes S = Q diag(w) Q^H for the stored form S of a matrix or a pencil (matrix/transform.h).
#pragma once

#include "solver/plan/plan.h"
#include "solver/solution.h"

namespace sdc {

class Slicer;

struct Task {
  const StructuredMatrix& a;
  const Request& request;
  Context& context;
  // The one that counted the request's eigenvalues, if any did. It has its factorizations ready.
  Slicer* slicer = nullptr;
};

struct Solver {
  Method method;
  // Its steps for the job, or nothing if it cannot take it.
  std::optional<Plan> (*plan)(const Job& job);
  Solution (*run)(const Task& task, const Plan& plan);
  // Whether method auto may take it for a job that it can do.
  bool (*is_candidate)(const Job& job) = [](const Job& /*job*/) { return true; };
  // For whoever names it for a job that it cannot do.
  const char* refusal = "";
};

// Each is defined beside its code. Of two plans that tie, the earlier is taken.
extern const Solver kLapackSolver, kArrowheadSolver, kSuperDcSolver, kSpectralSolver, kSliceSolver, kSmallSolver,
    kFromDenseSolver, kNarrowingSolver;
inline constexpr std::array kSolvers{&kLapackSolver, &kArrowheadSolver, &kSuperDcSolver,   &kSpectralSolver,
                                     &kSliceSolver,  &kSmallSolver,     &kFromDenseSolver, &kNarrowingSolver};

// The one that runs if the method is named: its first in the list. Not for Method::kAuto.
inline const Solver& solver_for(Method method) {
  return **std::ranges::find(kSolvers, method, [](const Solver* solver) { return solver->method; });
}

}  // namespace sdc
