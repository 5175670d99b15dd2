#include "signals.h"

#include <pthread.h>
#include <unistd.h>

#include <array>
#include <atomic>
#include <csignal>
#include <string_view>

#include "failure.h"

namespace sdc::cli {
namespace {

constexpr std::string_view kEraseLine = "\r\033[K";

std::array<std::atomic<const char*>, 8> temporary_files;
std::atomic<bool> status_shown = false;
pthread_t main_thread;

void write_to_terminal(std::string_view text) {
  [[maybe_unused]] const ssize_t written = write(STDERR_FILENO, text.data(), text.size());
}

void on_signal(int signal_number) {
  // Only while the main thread is held here can it not be making another file.
  if (pthread_equal(pthread_self(), main_thread) != 0) die_of(signal_number);
  pthread_kill(main_thread, signal_number);
}

}  // namespace

void handle_signals() {
  main_thread = pthread_self();
  for (const int signal_number : {SIGINT, SIGTERM, SIGHUP, SIGQUIT, SIGPIPE, SIGXCPU}) {
    struct sigaction action {};
    // What nohup or a shell chose to ignore stays ignored.
    if (sigaction(signal_number, nullptr, &action) != 0 || action.sa_handler == SIG_IGN) continue;
    action.sa_handler = on_signal;
    action.sa_flags = SA_RESTART;
    sigaction(signal_number, &action, nullptr);
  }
  // Passing the limit on file size then fails the write, with a message.
  std::signal(SIGXFSZ, SIG_IGN);
}

void die_of(int signal_number) {
  for (const auto& slot : temporary_files) {
    if (const char* path = slot) unlink(path);
  }
  hide_status_line();
  std::signal(signal_number, SIG_DFL);
  sigset_t only;
  sigemptyset(&only);
  sigaddset(&only, signal_number);
  pthread_sigmask(SIG_UNBLOCK, &only, nullptr);
  std::raise(signal_number);
  _exit(128 + signal_number);  // process 1 of a container is immune to the default action
}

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
