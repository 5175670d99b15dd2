// MATLAB's files are opened by superdc-read-mat, a program beside this one. matio and HDF5 trust the sizes in a file
// and may crash on a damaged one; and they load some forty libraries, which no other use of the command should wait
// for.
#include <fcntl.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>
#ifdef __APPLE__
#include <mach-o/dyld.h>
#endif

#include <algorithm>
#include <array>
#include <cerrno>
#include <climits>
#include <csignal>
#include <cstring>
#include <filesystem>
#include <optional>

#include "escape.h"
#include "read/bytes.h"
#include "read/formats.h"
#include "read/npy.h"
#include "read/sparse_arrays.h"
#include "temporary_file.h"

extern char** environ;  // NOLINT(readability-redundant-declaration): only glibc's headers declare it

namespace sdc::cli {
namespace {

std::string helper_path() {
  std::error_code error;
#ifdef __APPLE__
  std::array<char, PATH_MAX> own{};
  std::uint32_t size = own.size();
  _NSGetExecutablePath(own.data(), &size);
  const auto self = std::filesystem::canonical(own.data(), error);
#else
  const auto self = std::filesystem::canonical("/proc/self/exe", error);
#endif
  const std::filesystem::path beside = self.parent_path() / "superdc-read-mat";
  // The bare name is looked up on PATH.
  return std::filesystem::exists(beside, error) ? beside : beside.filename();
}

// Returns the child, which writes to `output` and has no standard error.
pid_t start(std::vector<std::string> words, int output) {
  std::vector<char*> arguments(words.size() + 1);
  std::ranges::transform(words, arguments.begin(), [](std::string& word) { return word.data(); });
  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  posix_spawn_file_actions_adddup2(&actions, output, STDOUT_FILENO);
  posix_spawn_file_actions_addopen(&actions, STDERR_FILENO, "/dev/null", O_WRONLY, 0);
  pid_t child = 0;
  const int error = posix_spawnp(&child, arguments[0], &actions, nullptr, arguments.data(), environ);
  posix_spawn_file_actions_destroy(&actions);
  close(output);
  errno = error;
  return error == 0 ? child : -1;
}

std::string ask_helper(const std::string& path, const ReadOptions& options) {
  std::array<int, 2> ends{};
  if (pipe(ends.data()) != 0) fail("cannot start superdc-read-mat: {}", std::strerror(errno));
  for (const int end : ends) fcntl(end, F_SETFD, FD_CLOEXEC);
  std::signal(SIGCHLD, SIG_DFL);  // if it is ignored, the child's status is lost
  const pid_t child = start({helper_path(), path, fmt::format("{}", options.memory_limit),
                             options.square    ? "matrix"
                             : options.general ? "general"
                                               : "array",
                             options.hints.variable_flag, options.hints.variable},
                            ends[1]);
  if (child < 0) {
    const int error = errno;
    close(ends[0]);
    fail("this is a MATLAB file, and superdc-read-mat, which is built where matio is installed, cannot be started: {}",
         std::strerror(error));
  }
  std::string reply = read_and_close(ends[0], options.memory_limit);
  int status = 0;
  while (waitpid(child, &status, 0) < 0 && errno == EINTR) continue;
  if (WIFEXITED(status) && WEXITSTATUS(status) == 0) return reply;
  if (WIFEXITED(status) && !reply.empty() && !is_npy(reply)) fail("{}", printable(reply));
  fail("the MATLAB file is damaged, or too large for the memory limit: superdc-read-mat ended with {} {}",
       WIFEXITED(status) ? "status" : "signal", WIFEXITED(status) ? WEXITSTATUS(status) : WTERMSIG(status));
}

}  // namespace

MatrixData parse_mat(std::string_view bytes, const std::string& path, const ReadOptions& options) {
  std::optional<TemporaryFile> copy;
  if (const auto mended = check_and_mend_mat(bytes, options.memory_limit); mended || path.empty()) {
    copy.emplace(mended ? *mended : bytes);
  }
  return parse_mat_reply(ask_helper(copy ? copy->path() : path, options), options);
}

MatrixData parse_mat_reply(std::string_view bytes, const ReadOptions& options) {
  if (std::string_view whole = bytes; take_npy_header(whole).shape.size() != 1) {
    return parse_npy(bytes, options.memory_limit);
  }
  const auto next = [&] {
    const NpyHeader header = take_npy_header(bytes);
    return take_npy_values(header, bytes, options.memory_limit);
  };
  const std::vector<Index> shape = to_indices(next(), "sizes");
  const std::vector<Index> starts = to_indices(next(), "indices");
  const std::vector<Index> rows = to_indices(next(), "indices");
  const Values values = next();
  return SparseBuilder(shape, values, options.memory_limit).from_compressed_columns(starts, rows);
}

}  // namespace sdc::cli
