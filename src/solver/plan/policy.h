// What method auto values beside speed: memory, the likely use of Q, and the digits of small eigenvalues.
#pragma once

#include "solver/plan/plan.h"

namespace sdc {

// A plan that is sure to fit beats one that may, and then the faster wins.
bool is_better(const Job& job, const Plan& plan, const Plan& rival);

// The methods, best first, that keep more digits than this plan if the matrix is graded. LAPACK then runs alone.
std::vector<Method> better_for_graded(const Job& job, const Plan& plan);

}  // namespace sdc
