// What each thread's last solve left for sdc_last_warning, sdc_last_plan and sdc_last_statistic.
#pragma once

#include "capi/arguments.h"
#include "diagonal/diagonal.h"

namespace sdc {

// Of a decomposition. An eigenproblem has as many rows as columns.
struct Shape {
  Index rows = 0;
  Index cols = 0;
  Index count = 0;
  bool is_complex = false;
};

// What sdc_eigen_get, sdc_singular_get and sdc_last_statistic have in common.
std::vector<NamedValue> statistics_table(const Shape& shape, const Statistics& statistics);

// Called before a solve, so that a failed one leaves nothing stale.
void forget_last_solve();
void remember_solve(const Shape& shape, const Statistics& statistics, std::string_view warning);

// The last diagonal has statistics of its own, and leaves those of the solve alone.
void forget_last_diagonal();
void remember_diagonal(const DiagonalStatistics& statistics);

}  // namespace sdc
