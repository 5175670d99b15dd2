// OpenBLAS maps a large buffer for each of its threads as it loads, and tries for ever when a limit on memory refuses
// one. So the limits are looked at before any library is initialised: here are no exceptions, no stdio and no getenv.
// Only glibc runs code that early, and hands it main's arguments.
#include <sys/auxv.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <cstdlib>
#include <string_view>

// Null under any other BLAS. It returns a constant, so it may be called this early.
extern "C" [[gnu::weak]] int openblas_get_parallel();

namespace sdc::cli {
namespace {

constexpr int kOpenMpBuild = 2;
constexpr std::size_t kBlasBufferBytes = std::size_t{128} << 20;
// Enough to initialise the libraries and reach main, from where a lack of memory is an ordinary failure.
constexpr std::size_t kStartingBytes = std::size_t{4} << 20;
// Two BLAS buffers, a malloc arena and stacks come to a third of this; the rest is left for the matrix.
constexpr rlim_t kBytesPerThread = rlim_t{1} << 30;
constexpr std::array<std::string_view, 2> kThreadVariables{"OPENBLAS_NUM_THREADS=", "OMP_NUM_THREADS="};

// Both limits count private mappings.
rlim_t mapping_limit() {
  rlim_t least = RLIM_INFINITY;
  for (const auto resource : {RLIMIT_AS, RLIMIT_DATA}) {
    rlimit limit{};
    if (getrlimit(resource, &limit) == 0) least = std::min(least, limit.rlim_cur);
  }
  return least;
}

void* map_or_exit(std::size_t bytes) {
  void* mapped = mmap(nullptr, bytes, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  if (mapped != MAP_FAILED) return mapped;
  constexpr std::string_view kMessage = "superdc: out of memory: ulimit -v or ulimit -d leaves too little to start\n";
  [[maybe_unused]] const ssize_t written = write(STDERR_FILENO, kMessage.data(), kMessage.size());
  _exit(EXIT_FAILURE);
}

// 0 if the variable is not set to a number.
rlim_t value_of(std::string_view variable, char** environment) {
  for (; *environment != nullptr; ++environment) {
    const std::string_view entry = *environment;
    if (!entry.starts_with(variable)) continue;
    rlim_t value = 0;
    std::from_chars(entry.data() + variable.size(), entry.data() + entry.size(), value);
    return value;
  }
  return 0;
}

// Returns if the environment already asks for no more. A change made in place would be lost when libc is initialised.
void restart_with_threads(rlim_t most, char** arguments, char** environment) {
  const auto fits = [&](std::string_view variable) {
    const rlim_t wanted = value_of(variable, environment);
    return wanted >= 1 && wanted <= most;
  };
  if (std::ranges::all_of(kThreadVariables, fits)) return;
  std::size_t count = 0;
  while (environment[count] != nullptr) ++count;
  auto** const changed = static_cast<char**>(map_or_exit((count + kThreadVariables.size() + 1) * sizeof(char*)));
  char** end = std::copy_n(environment, count, changed);
  std::array<std::array<char, 64>, kThreadVariables.size()> settings{};
  for (std::size_t k = 0; k < settings.size(); ++k) {
    const std::string_view variable = kThreadVariables[k];
    if (fits(variable)) continue;
    end = std::remove_if(changed, end, [&](std::string_view entry) { return entry.starts_with(variable); });
    std::to_chars(std::ranges::copy(variable, settings[k].data()).out, &settings[k].back(), most);
    *end++ = settings[k].data();
  }
  *end = nullptr;
  // The path it was started by keeps the process's name, and needs no /proc.
  execve(reinterpret_cast<const char*>(getauxval(AT_EXECFN)), arguments, changed);  // NOLINT(performance-no-int-to-ptr)
  execve("/proc/self/exe", arguments, changed);
}

void fit_memory_limits(int /*count*/, char** arguments, char** environment) {
  const rlim_t limit = mapping_limit();
  if (limit == RLIM_INFINITY) return;
  const rlim_t threads = std::max<rlim_t>(1, limit / kBytesPerThread);
  if (threads < static_cast<rlim_t>(sysconf(_SC_NPROCESSORS_CONF)))
    restart_with_threads(threads, arguments, environment);
  // The OpenMP build takes a buffer even for one thread.
  const bool takes_buffer = openblas_get_parallel != nullptr && openblas_get_parallel() == kOpenMpBuild;
  const std::size_t needed = kStartingBytes + (takes_buffer ? kBlasBufferBytes : 0);
  munmap(map_or_exit(needed), needed);
}

[[gnu::used, gnu::section(".preinit_array")]] constexpr auto kBeforeLibraries = &fit_memory_limits;

}  // namespace
}  // namespace sdc::cli
