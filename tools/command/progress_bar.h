#pragma once

#include <chrono>
#include <cstdint>
#include <string_view>

namespace sdc::cli {

class Stopwatch {
 public:
  double seconds() const { return std::chrono::duration<double>(Clock::now() - start_).count(); }
  // The same, and starts again.
  double lap() {
    const double passed = seconds();
    start_ = Clock::now();
    return passed;
  }

 private:
  using Clock = std::chrono::steady_clock;
  Clock::time_point start_ = Clock::now();
};

// Drawn on standard error if that is a terminal, and only once the work has lasted long enough to be noticed.
// While it lives, it shows the progress of every library call of this thread.
class ProgressBar {
 public:
  explicit ProgressBar(bool wanted);
  ProgressBar(const ProgressBar&) = delete;
  ProgressBar& operator=(const ProgressBar&) = delete;
  ~ProgressBar();

  // For a step made of several calls: from now on, fractions run over this part of the bar.
  void confine(double begin, double end);
  void show(std::string_view stage, double fraction);

 private:
  static std::int32_t callback(void* user, const char* stage, double fraction) noexcept;

  bool enabled_;
  double begin_ = 0, end_ = 1;
  Stopwatch since_start_, since_drawn_;
};

}  // namespace sdc::cli
