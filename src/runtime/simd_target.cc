#include "runtime/simd_target.h"

#include <hwy/targets.h>

#include <string_view>

namespace sdc {

const char* simd_target() {
  // The lowest bit is the best target.
  const int64_t usable = hwy::SupportedTargets() & HWY_TARGETS;
  const char* name = hwy::TargetName(usable & -usable);
  // Highway has several, which differ in instructions that no kernel uses.
  return std::string_view(name).starts_with("NEON") ? "NEON" : name;
}

}  // namespace sdc
