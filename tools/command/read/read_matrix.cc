#include "read/read_matrix.h"

#include <array>

#include "read/bytes.h"
#include "read/formats.h"
#include "read/text.h"

namespace sdc::cli {
namespace {

struct Signature {
  std::size_t offset;
  std::string_view bytes, advice;
};

constexpr std::array kUnreadable{
    Signature{0, "\x89SDCEIG", "a saved decomposition, which superdc info reads"},
    Signature{0, "PK\3\4", "a zip archive (such as .npz or .xlsx); save the matrix alone as .npy or .csv"},
    Signature{0, "\xD0\xCF\x11\xE0", "an Excel workbook; save it as .csv"},
    Signature{0, "\x89HDF", "an HDF5 file; save the matrix as .npy or .mtx"},
    Signature{0, "MATLAB 5.0 MAT", "a MATLAB file; save the matrix as .mtx or .csv"},
    Signature{0, "MATLAB 7.3 MAT", "a MATLAB file; save the matrix as .mtx or .csv"},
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

}  // namespace

MatrixData parse_matrix(std::string bytes, std::string_view name, const ReadOptions& options) {
  if (is_gzip(bytes)) bytes = gunzip(bytes, options.memory_limit);
  if (extension(name) == ".gz") name.remove_suffix(3);
  const std::string named = extension(name);
  if (is_npy(bytes)) return parse_npy(bytes, options);
  refuse_other_formats(bytes);
  if (named == ".npy" && !bytes.empty()) fail("it does not begin as a .npy file does");

  const std::string text = plain_text(std::move(bytes));
  if (text.find_first_not_of(" \t\n") == std::string::npos) fail("the file is empty");
  if (named == ".mtx" || named == ".mm" || is_matrix_market(text)) return parse_matrix_market(text, options);
  if (options.square && is_tridiagonal(text, named == ".dat")) return parse_tridiagonal(text, options);
  return parse_table(text, options);
}

MatrixData read_matrix(const std::string& path, const ReadOptions& options) {
  return about_file(input_name(path),
                    [&] { return parse_matrix(read_bytes(path, options.memory_limit), path, options); });
}

}  // namespace sdc::cli
