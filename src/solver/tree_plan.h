// What the plans of methods superdc and arrowhead share.
#pragma once

#include "solver/plan/plan.h"

namespace sdc {

// A tree that is one leaf would only call LAPACK.
bool is_worth_a_tree(const Job& job);

// For a solve on that outline, whose leaves and merges take the seconds in `price`.
Plan tree_plan(const Job& job, Method method, const Outline& outline, const TreePrice& price, const char* merging);

}  // namespace sdc
