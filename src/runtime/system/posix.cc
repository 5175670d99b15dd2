// What Linux and macOS have in common.
#include "runtime/system/posix.h"

#include <dlfcn.h>
#include <fcntl.h>
#include <pthread.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <cfenv>
#include <csignal>
#include <filesystem>

namespace sdc::os {
namespace {

void* without_message(void* found) {
  dlerror();  // NOLINT(concurrency-mt-unsafe): clears this thread's message, which the host would take for its own
  return found;
}

void* library_at(const void* address) {
  Dl_info info{};
  return address != nullptr && dladdr(address, &info) != 0 ? library_named(info.dli_fname) : nullptr;
}

FileFacts facts_of(const struct stat& status) {
  using Kind = FileFacts::Kind;
  const Kind other = S_ISDIR(status.st_mode) ? Kind::kFolder : Kind::kOther;
  return {S_ISREG(status.st_mode) ? Kind::kRegular : other, status.st_size, status.st_mode & 0777U};
}

std::FILE* adopt(int descriptor, const char* mode) {
  if (descriptor < 0) return nullptr;
  std::FILE* file = fdopen(descriptor, mode);
  if (file == nullptr) {
    const int cause = errno;
    close(descriptor);
    errno = cause;
  }
  return file;
}

}  // namespace

double physical_memory() {
  static const double bytes = static_cast<double>(sysconf(_SC_PHYS_PAGES)) * static_cast<double>(sysconf(_SC_PAGESIZE));
  return bytes;
}

double address_space_limit() {
  double least = kNoLimit;
  for (const auto resource : {RLIMIT_AS, RLIMIT_DATA}) {
    rlimit limit{};
    if (getrlimit(resource, &limit) != 0 || limit.rlim_cur == RLIM_INFINITY) continue;
    least = std::min(least, static_cast<double>(limit.rlim_cur));
  }
  return least;
}

bool can_map(std::size_t bytes) {
  void* mapping = mmap(nullptr, bytes, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
  return mapping != MAP_FAILED && munmap(mapping, bytes) == 0;
}

bool start_thread(ThreadStart* start, std::size_t stack_bytes) {
  pthread_attr_t attributes;
  pthread_attr_init(&attributes);
  pthread_attr_setstacksize(&attributes, stack_bytes);
  pthread_attr_setdetachstate(&attributes, PTHREAD_CREATE_DETACHED);
  // A new thread inherits the mask. Faults, and the ticks of a profiler, belong to the thread that they arise on.
  sigset_t blocked;
  sigset_t found;
  sigfillset(&blocked);
  for (const int number : {SIGSEGV, SIGBUS, SIGFPE, SIGILL, SIGPROF}) sigdelset(&blocked, number);
  pthread_sigmask(SIG_SETMASK, &blocked, &found);
  const auto enter = [](void* argument) -> void* {
    auto* given = static_cast<ThreadStart*>(argument);
    given->run(given);
    return nullptr;
  };
  pthread_t id{};
  const int failure = pthread_create(&id, &attributes, enter, start);
  pthread_sigmask(SIG_SETMASK, &found, nullptr);
  pthread_attr_destroy(&attributes);
  return failure == 0;
}

void use_default_arithmetic() { std::fesetenv(FE_DFL_ENV); }

int hold_cancellation() {
  int state = 0;
  pthread_setcancelstate(PTHREAD_CANCEL_DISABLE, &state);
  return state;
}

void restore_cancellation(int state) { pthread_setcancelstate(state, nullptr); }

bool call_after_fork(void (*handler)()) { return pthread_atfork(nullptr, nullptr, handler) == 0; }

bool threads_outlive_exit() { return true; }

void* library_named(const char* name) { return without_message(dlopen(name, RTLD_LAZY | RTLD_NOLOAD)); }

void* library_defining(void (*routine)()) { return library_at(reinterpret_cast<void*>(routine)); }

void* function_in(void* library, const char* name) { return without_message(dlsym(library, name)); }

void* openmp_library_among(std::initializer_list<const char*> names) {
  void* library = library_at(function_in(RTLD_DEFAULT, "omp_get_max_threads"));
  for (const char* name : names) library = library != nullptr ? library : library_named(name);
  return library;
}

bool look_up(const char* path, FileFacts& facts) {
  struct stat status {};
  if (stat(path, &status) != 0) return false;
  facts = facts_of(status);
  return true;
}

bool may_write(const char* path) { return faccessat(AT_FDCWD, path, W_OK, AT_EACCESS) == 0; }

std::FILE* open_to_read(const char* path, FileFacts& facts) {
  const int descriptor = open(path, O_RDONLY | O_NONBLOCK | O_NOCTTY | O_CLOEXEC);
  if (struct stat status{}; descriptor >= 0 && fstat(descriptor, &status) == 0) facts = facts_of(status);
  return adopt(descriptor, "rb");
}

std::FILE* open_new_file(const char* path, int flags, const FileFacts* like) {
  const auto mode = static_cast<mode_t>(like != nullptr ? like->permissions : 0666U);
  const int descriptor = open(path, flags | O_WRONLY | O_CLOEXEC, mode);
  // This only restores what the umask took, so a file system without permissions may refuse.
  if (descriptor >= 0 && like != nullptr) fchmod(descriptor, mode);
  return adopt(descriptor, "wb");
}

std::FILE* create_file(const char* path, const FileFacts* like) { return open_new_file(path, O_CREAT | O_EXCL, like); }

// EINVAL: the file system has no way to synchronise.
bool write_to_disk(std::FILE* file) { return std::fflush(file) == 0 && (fsync(fileno(file)) == 0 || errno == EINVAL); }

bool replace_file(const char* from, const char* to, const char* folder) {
  if (std::rename(from, to) != 0) return false;
  // The new file is in place whether or not its name reaches the disk now.
  if (const int descriptor = open(folder, O_RDONLY | O_DIRECTORY | O_CLOEXEC); descriptor >= 0) {
    fsync(descriptor);
    close(descriptor);
  }
  return true;
}

void remove_file(const char* path) { unlink(path); }

std::uint64_t file_size_limit() {
  rlimit limit{};
  return getrlimit(RLIMIT_FSIZE, &limit) == 0 ? limit.rlim_cur : std::numeric_limits<std::uint64_t>::max();
}

std::int64_t process_id() { return getpid(); }

bool find_place(const char* path, Place& place) {
  constexpr int kMostLinks = 40;
  std::filesystem::path target = path;
  for (int links = 0; links < kMostLinks; ++links) {
    std::error_code not_a_link;
    const std::filesystem::path next = std::filesystem::read_symlink(target, not_a_link);
    if (not_a_link) {
      place = {target.string(), target.has_parent_path() ? target.parent_path().string() : "."};
      return true;
    }
    target = target.parent_path() / next;
  }
  errno = ELOOP;
  return false;
}

}  // namespace sdc::os
