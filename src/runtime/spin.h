// Waiting without sleep. Parallel loops follow each other within microseconds, and waking a sleeping thread takes far
// longer.
#pragma once

#include <sched.h>
#include <strings.h>

#include <chrono>
#include <cstdlib>

namespace sdc {

inline bool may_spin() {
  static const bool allowed = [] {
    const char* policy = std::getenv("OMP_WAIT_POLICY");  // NOLINT(concurrency-mt-unsafe): nothing here sets it
    return policy == nullptr || strcasecmp(policy, "passive") != 0;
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
  for (const auto start = Clock::now(); may_spin() && Clock::now() - start < kSpinTime; sched_yield()) {
    for (int look = 0; look < kLooksPerYield; ++look, relax()) {
      if (has_come()) return true;
    }
  }
  return false;
}

}  // namespace sdc
