#include "solver/lapack/driver.h"

#include "dense/eigen_cost.h"

namespace sdc {

LapackDriver driver_for(const Job& job) {
  if (job.is_tridiagonal()) return LapackDriver::kTridiagonal;
  if (job.first_half > 0) return LapackDriver::kDenseHalves;
  // With vectors the band driver is the slower at any width, since it gathers its rotations one by one.
  if (job.vectors || !job.half_bandwidth) return LapackDriver::kDense;
  const DenseProblem problem{job.order, job.parts, false, job.threads};
  const bool is_narrow =
      band_seconds(problem, *job.half_bandwidth, *job.machine).total() < dense_seconds(problem, *job.machine).total();
  return is_narrow ? LapackDriver::kBand : LapackDriver::kDense;
}

bool fits_integers(LapackDriver driver, const Job& job) {
  const double n = as_real(job.order);
  const double workspace = (driver == LapackDriver::kTridiagonal ? n + 4 : 2 * n + 72) * n;
  return !job.vectors || workspace < std::numeric_limits<int>::max();
}

}  // namespace sdc
