// What the ways through a band share: planning and running the solve of the band that they reduce a matrix to.
#pragma once

#include "solver/methods.h"

namespace sdc {

// A first step of that name and time, and then the best plan for a full band of that width. Its memory is the band's.
Plan plan_around_band(const Job& job, Index width, const char* reducing, double seconds);

// The best of plan_for(width) over the widths that suit the kernels, up to `widest`. Nothing if the job is LAPACK's
// alone, or small.
std::optional<Plan> best_through_band(const Job& job, Index widest, const std::function<Plan(Index)>& plan_for);

// Checks the memory, and begins the stage of the plan's first step, which is one unit of work.
void begin_reducing(const Task& task, const Plan& plan);

// `band` is T^H S T, in the storage of Band, for the task's S and this transform.
template <class T>
Solution solve_inner_band(const Task& task, const Plan& plan, Matrix<T> band, Transform transform);

}  // namespace sdc
