#include "read/read_matrix.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <filesystem>

#include "read/asymmetry.h"
#include "read/bytes.h"
#include "read/formats.h"
#include "read/npy.h"
#include "read/text.h"

namespace sdc::cli {
namespace {

struct Signature {
  std::size_t offset;
  std::string_view bytes, advice;
};

constexpr std::array kUnreadable{Signature{0, "\x89SDCEIG", "a saved decomposition, which superdc info reads"},
                                 Signature{0, "\x89SDCSVD", "a saved SVD, which superdc info reads"},
                                 Signature{0, "\xD0\xCF\x11\xE0", "an Excel workbook; save it as .csv"},
                                 Signature{0, "\x89HDF", "an HDF5 file; save the matrix as .npy or .mtx"},
                                 Signature{4, "1AY&SY", "compressed with bzip2; unpack it first"},
                                 Signature{0, "\3757zXZ", "compressed with xz; unpack it first"},
                                 Signature{0, "\x28\xB5\x2F\xFD", "compressed with zstd; unpack it first"},
                                 Signature{0, "\x1F\x8B", "compressed twice; unpack it first"},
                                 Signature{257, std::string_view("ustar\0", 6), "a tar archive; unpack it first"},
                                 Signature{257, std::string_view("ustar  \0", 8), "a tar archive; unpack it first"}};

void refuse_other_formats(std::string_view bytes) {
  for (const auto& [offset, start, advice] : kUnreadable) {
    if (bytes.size() > offset && bytes.substr(offset).starts_with(start)) fail("this is {}", advice);
  }
}

MatrixData parse_format(std::string bytes, std::string_view name, std::string path, ReadOptions options) {
  if (is_gzip(bytes)) {
    bytes = gunzip(bytes, options.memory_limit);
    path.clear();
  }
  if (extension(name) == ".gz") name.remove_suffix(3);
  options.extension = extension(name);
  if (is_zip(bytes)) return parse_npz(bytes, options);
  if (is_mat(bytes)) return parse_mat(bytes, path, options);
  refuse_other_formats(bytes);
  if (!options.hints.variable.empty()) {
    fail("{} picks an array of a .npz or a binary .mat file, and this is neither", options.hints.variable_flag);
  }
  if (is_npy(bytes) || (options.extension == ".npy" && !bytes.empty())) return parse_npy(bytes, options.memory_limit);

  const std::string text = plain_text(std::move(bytes));
  if (text.find_first_not_of(" \t\n") == std::string::npos) fail("the file is empty");
  if (is_harwell_boeing(text)) return parse_harwell_boeing(text, options);
  if (is_matrix_market(text, options)) return parse_matrix_market(text, options);
  return parse_text(text, options);
}

void require_finite(const Values& values, const std::function<std::pair<Index, Index>(Index)>& place) {
  const auto bad = std::ranges::find_if(values.parts, [](double part) { return !std::isfinite(part); });
  if (bad == values.parts.end()) return;
  const auto [row, col] = place((bad - values.parts.begin()) / values.width());
  fail("the entry in row {}, column {} (counting from 1) is not a finite double", row + 1, col + 1);
}

MatrixData checked(MatrixData data, const ReadOptions& options) {
  auto* const dense = std::get_if<Dense>(&data);
  auto* const sparse = std::get_if<Sparse>(&data);
  if (dense == nullptr && sparse == nullptr) return data;
  const Index rows = dense != nullptr ? dense->rows : sparse->rows,
              cols = dense != nullptr ? dense->cols : sparse->cols;
  if (options.square && rows != cols) fail("a {}-by-{} array is not a square matrix", rows, cols);
  mirror_triangle(data, options.triangle());
  if (dense != nullptr) {
    require_finite(dense->values, [&](Index k) { return std::pair(k % rows, k / rows); });
  } else {
    require_finite(sparse->values, [&](Index k) { return std::pair(sparse->row[k], sparse->col[k]); });
  }
  return data;
}

}  // namespace

MatrixData parse_matrix(std::string bytes, std::string_view name, const ReadOptions& options) {
  return checked(parse_format(std::move(bytes), name, {}, options), options);
}

MatrixData read_matrix(const std::string& path, const ReadOptions& options) {
  return about_file(input_name(path), [&] {
    // Only a regular file can be read a second time.
    std::error_code error;
    const bool is_regular = path != "-" && std::filesystem::is_regular_file(path, error);
    const std::string again = is_regular ? std::filesystem::canonical(path, error).string() : "";
    return checked(parse_format(read_bytes(path, options.memory_limit), path, again, options), options);
  });
}

}  // namespace sdc::cli
