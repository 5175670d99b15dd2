#include "signals.h"

#include <array>
#include <atomic>
#include <string_view>

#include "failure.h"
#include "system/system.h"

namespace sdc::cli {
namespace {

constexpr std::string_view kEraseLine = "\r\033[K";

std::array<std::atomic<const char*>, 8> temporary_files;
std::atomic<bool> status_shown = false;

void write_to_terminal(std::string_view text) {
  [[maybe_unused]] const auto written = write(STDERR_FILENO, text.data(), text.size());
}

void clean_up() {
  for (const auto& slot : temporary_files) {
    if (const char* path = slot) unlink(path);
  }
  hide_status_line();
}

}  // namespace

void handle_signals() { os::on_interruption(clean_up); }

RemovedOnSignal::RemovedOnSignal(std::string path) : path_(std::move(path)) {
  for (auto& slot : temporary_files) {
    if (slot != nullptr) continue;
    slot = path_.c_str();
    return;
  }
  fail("too many output files are open");
}

RemovedOnSignal::~RemovedOnSignal() {
  for (auto& slot : temporary_files) {
    if (slot == path_.c_str()) slot = nullptr;
  }
}

void show_status_line(const std::string& line) {
  status_shown = true;
  write_to_terminal(fmt::format("\r{}\033[K", line));
}

void hide_status_line() {
  if (status_shown.exchange(false)) write_to_terminal(kEraseLine);
}

}  // namespace sdc::cli
