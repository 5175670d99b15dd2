// Which of LAPACK's drivers serves a job.
#pragma once

#include "solver/plan/job.h"

namespace sdc {

// kDenseHalves solves two halves that are not coupled, one after the other.
enum class LapackDriver { kTridiagonal, kBand, kDense, kDenseHalves };

LapackDriver driver_for(const Job& job);

// Whether the length of its workspace fits LAPACK's 32-bit integers.
bool fits_integers(LapackDriver driver, const Job& job);

}  // namespace sdc
