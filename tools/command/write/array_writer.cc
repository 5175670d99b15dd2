#include "write/array_writer.h"

#include <algorithm>
#include <bit>
#include <cmath>

#include "read/npy.h"
#include "read/text.h"

namespace sdc::cli {
namespace {

constexpr Index kEntriesBetweenReports = 1 << 16;

std::string npy_header(ArrayShape shape) {
  const std::string type =
      fmt::format("{}{}", std::endian::native == std::endian::little ? '<' : '>', shape.is_complex ? "c16" : "f8");
  return npy_header_bytes({type, shape.is_list ? std::vector{shape.rows} : std::vector{shape.rows, shape.cols}, true});
}

}  // namespace

std::optional<ArrayFormat> array_format(std::string_view path) {
  const std::string ending = extension(path);
  if (ending == ".npy") return ArrayFormat::kNpy;
  if (ending == ".mtx") return ArrayFormat::kMatrixMarket;
  if (ending == ".csv") return ArrayFormat::kCommas;
  if (ending == ".tsv") return ArrayFormat::kTabs;
  if (ending == ".txt" || ending.empty()) return ArrayFormat::kSpaces;
  return {};
}

double least_bytes(ArrayFormat format, ArrayShape shape) {
  return (format == ArrayFormat::kNpy ? 8.0 : 2.0) * (shape.is_complex ? 2 : 1) * shape.rows * shape.cols;
}

ArrayWriter::ArrayWriter(OutputFile& file, ArrayFormat format, ArrayShape shape)
    : file_(file), format_(format), is_complex_(shape.is_complex) {
  file.require_space(least_bytes(format, shape));
  if (format == ArrayFormat::kNpy) file.write(npy_header(shape));
  if (format == ArrayFormat::kMatrixMarket) {
    file.write(fmt::format("%%MatrixMarket matrix array {} general\n{} {}\n", is_complex_ ? "complex" : "real",
                           shape.rows, shape.cols));
  }
}

void ArrayWriter::write(const double* piece, Index rows, Index cols, const std::function<void(double)>& progress) {
  const Index entries = rows * cols;
  for (Index begin = 0; begin < entries; begin += kEntriesBetweenReports) {
    const Index end = std::min(entries, begin + kEntriesBetweenReports);
    if (by_rows()) {
      write_rows(piece, rows, cols, begin, end);
    } else {
      write_columns(piece, begin, end);
    }
    if (progress && !file_.is_stream()) progress(static_cast<double>(end) / static_cast<double>(entries));
  }
}

void ArrayWriter::write_columns(const double* piece, Index begin, Index end) {
  const Index width = is_complex_ ? 2 : 1;
  if (format_ == ArrayFormat::kNpy) {
    return file_.write({reinterpret_cast<const char*>(piece + begin * width), (end - begin) * width * sizeof(double)});
  }
  for (Index k = begin * width; k < end * width; ++k) {
    file_.write(piece[k]);
    file_.write(is_complex_ && k % 2 == 0 ? " " : "\n");
  }
}

void ArrayWriter::write_rows(const double* piece, Index rows, Index cols, Index begin, Index end) {
  const std::string_view delimiter = format_ == ArrayFormat::kCommas ? "," : format_ == ArrayFormat::kTabs ? "\t" : " ";
  for (Index k = begin; k < end; ++k) {
    const Index i = k / cols, j = k % cols;
    const double* entry = piece + (i + j * rows) * (is_complex_ ? 2 : 1);
    file_.write(entry[0]);
    if (is_complex_) {
      if (!std::signbit(entry[1])) file_.write("+");
      file_.write(entry[1]);
      file_.write("j");
    }
    file_.write(j + 1 < cols ? delimiter : "\n");
  }
}

}  // namespace sdc::cli
