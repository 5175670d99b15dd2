// Vectors and eigenvalues as .npy, Matrix Market or delimited text. All read back exactly.
#pragma once

#include <functional>
#include <optional>
#include <string_view>

#include "failure.h"
#include "write/output_file.h"

namespace sdc::cli {

enum class ArrayFormat { kNpy, kMatrixMarket, kCommas, kTabs, kSpaces };

// By the name's ending; a name with none (a device or a pipe) gets plain text.
std::optional<ArrayFormat> array_format(std::string_view path);

struct ArrayShape {
  Index rows = 0, cols = 0;
  bool is_complex = false;
  bool is_list = false;  // a single column that NumPy should see as one-dimensional
};

// Writes an array piece by piece, so that it need never be in memory whole.
class ArrayWriter {
 public:
  ArrayWriter(OutputFile& file, ArrayFormat format, ArrayShape shape);

  // Whether pieces are whole rows, from the top; otherwise they are whole columns, from the left.
  bool by_rows() const { return format_ != ArrayFormat::kNpy && format_ != ArrayFormat::kMatrixMarket; }
  // The piece is column-major, without padding. `progress` hears now and then what share of it is written, unless the
  // file is a stream: that may end on the terminal that shows the progress.
  void write(const double* piece, Index rows, Index cols, const std::function<void(double)>& progress = {});

 private:
  // These write the entries from `begin` up to `end`, counted in the file's order.
  void write_rows(const double* piece, Index rows, Index cols, Index begin, Index end);
  void write_columns(const double* piece, Index begin, Index end);

  OutputFile& file_;
  ArrayFormat format_;
  bool is_complex_;
};

// No file of this shape is smaller.
double least_bytes(ArrayFormat format, ArrayShape shape);

}  // namespace sdc::cli
