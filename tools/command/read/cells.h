// Delimited text as rows of cells.
#pragma once

#include <string_view>
#include <vector>

#include "read/text.h"

namespace sdc::cli {

// Unquoted and trimmed; empty cells at the end of a row are dropped.
using Cells = std::vector<std::string_view>;

// The place of the first cell that is not empty.
std::size_t first_filled(const Cells& cells);

class Rows {
 public:
  // The delimiter ' ' stands for any run of blanks.
  Rows(Lines lines, char delimiter) : lines_(lines), delimiter_(delimiter) {}

  // Passes over comments and empty rows; false at the end of the text.
  bool next();

  const Cells& cells() const { return cells_; }
  // Whether the cell, which is not empty and lies in this row, was in quotation marks.
  bool is_quoted(std::string_view cell) const { return cell.data() > row_start_ && cell.data()[-1] == '"'; }
  Index line() const { return line_; }
  char delimiter() const { return delimiter_; }
  bool met_delimiter() const { return met_delimiter_; }
  // The last line so far that held just "", which is how a table of one column shows a missing value; or 0.
  Index last_empty_quote() const { return last_empty_quote_; }

 private:
  // False if a quotation mark is left open.
  bool split(std::string_view text);

  Lines lines_;
  char delimiter_;
  Cells cells_;
  const char* row_start_ = nullptr;
  Index line_ = 0, last_empty_quote_ = 0;
  bool met_delimiter_ = false;  // in this row
};

struct Layout {
  Rows rows;
  Cells typical;  // a row from the start of the text that reads as data, if any does
};

// Follows a first line such as "sep=;", or else takes the delimiter under which most rows read as data.
Layout detect_layout(std::string_view text, char decimal);

}  // namespace sdc::cli
