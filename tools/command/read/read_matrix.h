// The one way in for matrices, points and vectors. The content decides the format; the name only settles doubts.
#pragma once

#include <string>
#include <string_view>

#include "read/matrix_data.h"
#include "read/options.h"

namespace sdc::cli {

// Every value is finite. A failure names the file, and the line where there is one. "-" is standard input.
MatrixData read_matrix(const std::string& path, const ReadOptions& options);
// The same for a file's bytes; a failure names the line only.
MatrixData parse_matrix(std::string bytes, std::string_view name, const ReadOptions& options);

}  // namespace sdc::cli
