// MATLAB's files are opened by superdc-read-mat, a program beside this one. matio and HDF5 trust the sizes in a file
// and may crash on a damaged one; and they load some forty libraries, which no other use of the command should wait
// for.
#include <cerrno>
#include <cstring>

#include "escape.h"
#include "read/bytes.h"
#include "read/formats.h"
#include "read/npy.h"
#include "read/sparse_arrays.h"
#include "system/system.h"
#include "temporary_file.h"

namespace sdc::cli {
namespace {

std::string helper_path() {
  const std::filesystem::path self = os::own_path();
  const std::filesystem::path beside =
      (self.parent_path() / "superdc-read-mat").replace_extension(self.extension() == ".exe" ? ".exe" : "");
  std::error_code error;
  return (std::filesystem::exists(beside, error) ? beside : beside.filename()).string();
}

std::string ask_helper(const std::string& path, const ReadOptions& options) {
  const char* wanted = options.square ? "matrix" : options.general ? "general" : "array";
  const auto child = os::start({helper_path(), path, fmt::format("{}", options.memory_limit), wanted,
                                options.hints.variable_flag, options.hints.variable});
  if (!child) {
    fail("this is a MATLAB file, and superdc-read-mat, which is built where matio is installed, cannot be started: {}",
         std::strerror(errno));
  }
  std::string reply = read_and_close(child->output, options.memory_limit);
  const int status = os::wait_for(*child);
  if (status == 0) return reply;
  if (status > 0 && !reply.empty() && !is_npy(reply)) fail("{}", printable(reply));
  fail("the MATLAB file is damaged, or too large for the memory limit: superdc-read-mat ended with {} {}",
       status > 0 ? "status" : "signal", std::abs(status));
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
