#pragma once

#include "solver/plan/plan.h"

namespace sdc::slice {

// The steps of method slice, which takes any job.
std::optional<Plan> plan_slicing(const Job& job);

}  // namespace sdc::slice
