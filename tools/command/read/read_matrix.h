// The one way in for matrices, points and vectors. The content decides the format; the name only settles doubts.
#pragma once

#include <string>
#include <string_view>

#include "read/matrix_data.h"

namespace sdc::cli {

enum class Answer { kDetect, kYes, kNo };

// What a user can say about delimited text that would otherwise be ambiguous.
struct TableHints {
  char decimal = 0;  // '.', ',' or 0 to detect
  Answer header = Answer::kDetect;
  Answer row_labels = Answer::kDetect;
};

struct ReadOptions {
  bool square = true;  // a matrix to decompose, as against an array of points or vectors
  double memory_limit = 0;
  TableHints hints{};
};

// A failure names the file, and the line where there is one. "-" is standard input.
MatrixData read_matrix(const std::string& path, const ReadOptions& options);
// The same for a file's bytes; a failure names the line only.
MatrixData parse_matrix(std::string bytes, std::string_view name, const ReadOptions& options);

}  // namespace sdc::cli
