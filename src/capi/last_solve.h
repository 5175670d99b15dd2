// What each thread's last solve left for sdc_last_warning, sdc_last_plan and sdc_last_statistic.
#pragma once

#include "eigmat/decomposition.h"

namespace sdc {

// Called before a solve, so that a failed one leaves nothing stale.
void forget_last_solve();
void remember_solve(Index order, Index count, bool is_complex, const Statistics& statistics);
// With another warning than the statistics would give.
void remember_solve(Index order, Index count, bool is_complex, const Statistics& statistics, std::string_view warning);

}  // namespace sdc
