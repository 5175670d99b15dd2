// Under AddressSanitizer the vector kernels run about fifty times slower, so the largest tests keep one case of each
// path.
#pragma once

namespace sdc::test {

#ifdef __SANITIZE_ADDRESS__
inline constexpr bool kSanitized = true;
#else
inline constexpr bool kSanitized = false;
#endif

}  // namespace sdc::test
