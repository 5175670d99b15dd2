// Waiting without sleep. Parallel loops follow each other within microseconds, and waking a sleeping thread takes far
// longer.
#pragma once

#include <algorithm>
#include <cctype>
#include <chrono>
#include <cstdlib>
#include <string_view>
#include <thread>

namespace sdc {

inline bool may_spin() {
  static const bool allowed = [] {
    const char* policy = std::getenv("OMP_WAIT_POLICY");  // NOLINT(concurrency-mt-unsafe): nothing here sets it
    return policy == nullptr || !std::ranges::equal(std::string_view(policy), std::string_view("passive"), {},
                                                    [](unsigned char c) { return std::tolower(c); });
  }();
  return allowed;
}

inline void relax() {
#if defined(__x86_64__)
  __builtin_ia32_pause();
#elif defined(__aarch64__)
  asm volatile("yield");
#endif
}

// False if it has not come soon. The caller should then sleep.
template <class Condition>
bool spin_until(const Condition& has_come) {
  using Clock = std::chrono::steady_clock;
  constexpr std::chrono::microseconds kSpinTime{1000};
  constexpr int kLooksPerYield = 64;
  if (has_come()) return true;
  for (const auto start = Clock::now(); may_spin() && Clock::now() - start < kSpinTime; std::this_thread::yield()) {
    for (int look = 0; look < kLooksPerYield; ++look, relax()) {
      if (has_come()) return true;
    }
  }
  return false;
}

}  // namespace sdc
