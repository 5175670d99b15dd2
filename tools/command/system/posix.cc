// What Linux and macOS have in common.
#include <fcntl.h>
#include <poll.h>
#include <pthread.h>
#include <spawn.h>
#include <sys/ioctl.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <sys/wait.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <csignal>
#include <cstdlib>

#include "system/system.h"

extern char** environ;  // NOLINT(readability-redundant-declaration): only glibc's headers declare it

namespace sdc::cli::os {
namespace {

pthread_t main_thread;
void (*cleaning_up)() = [] {};

[[noreturn]] void die_of(int signal_number) {
  cleaning_up();
  std::signal(signal_number, SIG_DFL);
  sigset_t only;
  sigemptyset(&only);
  sigaddset(&only, signal_number);
  pthread_sigmask(SIG_UNBLOCK, &only, nullptr);
  std::raise(signal_number);
  _exit(128 + signal_number);  // process 1 of a container is immune to the default action
}

void on_signal(int signal_number) {
  // Only while the main thread is held here can it not be making another file.
  if (pthread_equal(pthread_self(), main_thread) != 0) die_of(signal_number);
  pthread_kill(main_thread, signal_number);
}

FileFacts facts_in(const struct stat& status) {
  return {S_ISREG(status.st_mode), status.st_size, status.st_mode & 0777U, {status.st_dev, status.st_ino}};
}

}  // namespace

// With a standard descriptor closed, an output file would be given its number, and receive what was meant for it.
// Opened the wrong way round, the stand-in fails when it is used, as the closed one would.
void prepare_streams() {
  for (const int descriptor : {STDIN_FILENO, STDOUT_FILENO, STDERR_FILENO}) {
    if (fcntl(descriptor, F_GETFD) < 0) open("/dev/null", descriptor == STDIN_FILENO ? O_WRONLY : O_RDONLY);
  }
}

std::size_t terminal_columns() {
  const char* kind = std::getenv("TERM");
  if (isatty(STDERR_FILENO) == 0 || (kind != nullptr && std::string_view(kind) == "dumb")) return 0;
  winsize size{};
  return ioctl(STDERR_FILENO, TIOCGWINSZ, &size) == 0 && size.ws_col > 0 ? size.ws_col : 80;
}

void confine_memory([[maybe_unused]] double bytes) {
  const rlimit no_core{};
  setrlimit(RLIMIT_CORE, &no_core);
  // A sanitizer's shadow counts as data.
#ifndef __SANITIZE_ADDRESS__
  rlimit limit{};
  if (getrlimit(RLIMIT_DATA, &limit) != 0 || bytes >= static_cast<double>(limit.rlim_cur)) return;
  limit.rlim_cur = static_cast<rlim_t>(bytes);
  setrlimit(RLIMIT_DATA, &limit);
#endif
}

std::string temporary_folder() {
  const char* given = std::getenv("TMPDIR");
  return given != nullptr && *given != '\0' ? given : "/tmp";
}

void on_interruption(void (*clean_up)()) {
  main_thread = pthread_self();
  cleaning_up = clean_up;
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

void end_for_closed_pipe() { die_of(SIGPIPE); }

std::optional<FileFacts> facts_of(const std::string& path) {
  struct stat status {};
  return stat(path.c_str(), &status) == 0 ? std::optional(facts_in(status)) : std::nullopt;
}

std::optional<FileFacts> facts_of(int descriptor) {
  struct stat status {};
  return fstat(descriptor, &status) == 0 ? std::optional(facts_in(status)) : std::nullopt;
}

bool names_stream(std::string_view path) { return path.starts_with("/dev/fd/") || path.starts_with("/proc/"); }

std::string follow_links(std::string path) {
  constexpr int kMostLinks = 40;
  for (int k = 0; k < kMostLinks && !names_stream(path); ++k) {
    std::error_code not_a_link;
    const std::filesystem::path next = std::filesystem::read_symlink(path, not_a_link);
    if (not_a_link) break;
    path = std::filesystem::path(path).parent_path() / next;
  }
  return path;
}

int open_to_read(const std::string& path) { return open(path.c_str(), O_RDONLY); }

int open_to_append(const std::string& path) { return open(path.c_str(), O_WRONLY | O_APPEND); }

int create_file(const char* path, unsigned permissions) { return open(path, O_RDWR | O_CREAT | O_EXCL, permissions); }

void set_permissions(int descriptor, unsigned permissions) { fchmod(descriptor, static_cast<mode_t>(permissions)); }

std::int64_t write_some(int descriptor, std::string_view bytes) {
  const ssize_t count = write(descriptor, bytes.data(), bytes.size());
  if (count >= 0 || (errno != EAGAIN && errno != EINTR)) return count;
  // The parent may have left its pipe non-blocking.
  pollfd writable{descriptor, POLLOUT, 0};
  poll(&writable, 1, -1);
  return 0;
}

bool replace_file(const char* from, const char* to) { return std::rename(from, to) == 0; }

void unmap(void* data, std::size_t size) { munmap(data, size); }

std::optional<Child> start(const std::vector<std::string>& words) {
  std::vector<char*> arguments(words.size() + 1);
  // The call takes them as mutable, but writes to none.
  std::ranges::transform(words, arguments.begin(),
                         [](const std::string& word) { return const_cast<char*>(word.c_str()); });
  std::array<int, 2> ends{};
  if (pipe(ends.data()) != 0) return {};
  for (const int end : ends) fcntl(end, F_SETFD, FD_CLOEXEC);
  std::signal(SIGCHLD, SIG_DFL);  // if it is ignored, the child's status is lost
  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  posix_spawn_file_actions_adddup2(&actions, ends[1], STDOUT_FILENO);
  posix_spawn_file_actions_addopen(&actions, STDERR_FILENO, "/dev/null", O_WRONLY, 0);
  pid_t child = 0;
  const int error = posix_spawnp(&child, arguments[0], &actions, nullptr, arguments.data(), environ);
  posix_spawn_file_actions_destroy(&actions);
  close(ends[1]);
  if (error == 0) return Child{child, ends[0]};
  close(ends[0]);
  errno = error;
  return {};
}

int wait_for(const Child& child) {
  int status = 0;
  while (waitpid(static_cast<pid_t>(child.id), &status, 0) < 0 && errno == EINTR) continue;
  return WIFEXITED(status) ? WEXITSTATUS(status) : -WTERMSIG(status);
}

}  // namespace sdc::cli::os
