// A figure that is slow to read and seldom changes.
#pragma once

#include <atomic>
#include <chrono>

namespace sdc {

// Takes no lock, so it serves inside the allocator and after a fork.
class Recent {
 public:
  constexpr Recent(double (*read)(), std::chrono::milliseconds lifetime) : read_(read), lifetime_(lifetime) {}

  double value() {
    if (Clock::now() >= expiry_.load()) {
      value_ = read_();
      expiry_ = Clock::now() + lifetime_;
    }
    return value_;
  }

 private:
  using Clock = std::chrono::steady_clock;

  double (*const read_)();
  const std::chrono::milliseconds lifetime_;
  std::atomic<double> value_ = 0;
  std::atomic<Clock::time_point> expiry_;
};

}  // namespace sdc
