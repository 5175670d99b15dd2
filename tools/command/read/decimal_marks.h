// Whether the points and commas in a table's numbers have only one reading.
#pragma once

#include <string_view>

#include "failure.h"

namespace sdc::cli {

class DecimalMarks {
 public:
  // `stated` is '.', ',' or 0 where the user has not said.
  DecimalMarks(char stated, char delimiter) : stated_(stated), delimiter_(delimiter) {}

  // Fails if this number's mark is not the stated one, or not that of the earlier numbers.
  void see(std::string_view number, Index line);
  // Fails if the mark is not the one that usually goes with the delimiter, and could be grouping thousands throughout.
  void finish() const;
  bool seen() const { return mark_ != 0; }

 private:
  char stated_, delimiter_;
  char mark_ = 0;
  bool certain_ = false;
  std::string_view first_;
  Index first_line_ = 0;
};

}  // namespace sdc::cli
