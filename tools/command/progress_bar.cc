#include "progress_bar.h"

#include <fmt/format.h>

#include <cmath>

#include "library.h"
#include "signals.h"
#include "system/system.h"

namespace sdc::cli {
namespace {

constexpr double kSecondsBetweenFrames = 0.1;
constexpr int kBarColumns = 30;

}  // namespace

ProgressBar::ProgressBar(bool wanted) : enabled_(wanted && os::terminal_columns() > 0) {
  if (enabled_) require(sdc_thread_set_progress(callback, this));
}

ProgressBar::~ProgressBar() {
  sdc_thread_set_progress(nullptr, nullptr);
  hide_status_line();
}

void ProgressBar::confine(double begin, double end) {
  begin_ = begin;
  end_ = end;
}

void ProgressBar::show(std::string_view stage, double fraction) {
  fraction = std::lerp(begin_, end_, fraction);
  // A new call may go silent for long (LAPACK does), so its start is always drawn.
  if (!enabled_ || (fraction > 0 ? since_drawn_ : since_start_).seconds() < kSecondsBetweenFrames) return;
  since_drawn_.lap();
  const std::string filled(static_cast<std::size_t>(fraction * kBarColumns), '#');
  const std::string line = fmt::format("{:3.0f}% [{:.<{}}] {:.1f} s  {}", 100 * fraction, filled, kBarColumns,
                                       since_start_.seconds(), stage);
  // A line that wrapped could not be erased.
  show_status_line(line.substr(0, os::terminal_columns() - 1));
}

std::int32_t ProgressBar::callback(void* user, const char* stage, double fraction) noexcept {
  try {
    static_cast<ProgressBar*>(user)->show(stage, fraction);
  } catch (const std::exception&) {
    hide_status_line();  // out of memory: the library will report it, if it matters
  }
  return 0;
}

}  // namespace sdc::cli
