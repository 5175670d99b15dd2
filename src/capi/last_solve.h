// What each thread's last solve left for sdc_last_warning, sdc_last_plan and sdc_last_statistic.
#pragma once

#include "diagonal/diagonal.h"

namespace sdc {

// Called before a solve, so that a failed one leaves nothing stale.
void forget_last_solve();
void remember_solve(Index order, Index count, bool is_complex, const Statistics& statistics);
// With another warning than the statistics would give.
void remember_solve(Index order, Index count, bool is_complex, const Statistics& statistics, std::string_view warning);

// The last diagonal has statistics of its own, and leaves those of the solve alone.
void forget_last_diagonal();
void remember_diagonal(const DiagonalStatistics& statistics);

}  // namespace sdc
