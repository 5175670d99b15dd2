#include "runtime/simd_target.h"

#include <hwy/targets.h>

namespace sdc {

const char* simd_target() {
  // The lowest bit is the best target.
  const int64_t usable = hwy::SupportedTargets() & HWY_TARGETS;
  return hwy::TargetName(usable & -usable);
}

}  // namespace sdc
