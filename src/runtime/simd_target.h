#pragma once

namespace sdc {

// Highway's name for the instruction set that the kernels dispatch to.
const char* simd_target();

}  // namespace sdc
