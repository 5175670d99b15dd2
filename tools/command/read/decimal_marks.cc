#include "read/decimal_marks.h"

#include <algorithm>

#include "read/text.h"

namespace sdc::cli {
namespace {

// Such as 1,234 or -12.500, but not 0.125.
bool could_be_grouped(std::string_view number) {
  if (number.starts_with('-') || number.starts_with('+')) number.remove_prefix(1);
  if (number.size() < 5 || number.size() > 7 || number[0] == '0') return false;
  const char mark = number[number.size() - 4];
  return (mark == '.' || mark == ',') &&
         std::count_if(number.begin(), number.end(), is_digit) + 1 == std::ssize(number);
}

const char* mark_name(char mark) { return mark == ',' ? "comma" : "point"; }

}  // namespace

void DecimalMarks::see(std::string_view number, Index line) {
  const auto* found = std::find_if(number.begin(), number.end(), [](char c) { return c == '.' || c == ','; });
  if (found == number.end()) return;
  if (stated_ != 0 && *found != stated_) {
    fail_at(line, "{} has a {}, but --decimal says {}", excerpt(number), mark_name(*found), mark_name(stated_));
  }
  if (mark_ == 0) {
    mark_ = *found;
    first_ = number;
    first_line_ = line;
  } else if (*found != mark_) {
    fail_at(line, "{} has a {}, but {} on line {} has a {}; use one decimal mark, and no thousands separator",
            excerpt(number), mark_name(*found), excerpt(first_), first_line_, mark_name(mark_));
  }
  certain_ = certain_ || !could_be_grouped(number);
}

void DecimalMarks::finish() const {
  if (stated_ != 0 || mark_ == 0 || certain_ || mark_ == (delimiter_ == ';' ? ',' : '.')) return;
  fail_at(first_line_,
          "the {1} in {0} could mark decimals or thousands; pass --decimal {1}, or save the file without thousands "
          "separators",
          excerpt(first_), mark_name(mark_));
}

}  // namespace sdc::cli
