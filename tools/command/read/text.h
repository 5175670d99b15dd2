// Text as editors and spreadsheets save it, made uniform in one place and then walked by line and by word.
#pragma once

#include <string>
#include <string_view>

#include "failure.h"

namespace sdc::cli {

// Drops byte-order marks, decodes UTF-16 and UTF-32, ends every line with \n, and makes typographic minus signs,
// no-break spaces and full-width digits plain. Other bytes pass: they can only be part of labels and comments.
std::string plain_text(std::string bytes);

inline bool is_blank(char c) { return c == ' ' || c == '\t' || c == '\f' || c == '\v'; }
inline bool is_digit(char c) { return c >= '0' && c <= '9'; }
std::string_view trimmed(std::string_view text);
std::string lower_case(std::string_view text);
// In lower case, with its dot; empty if the name has none.
std::string extension(std::string_view path);

// Takes the next blank-separated word off `line`. Empty at the end of the line and at a comment (% or #).
inline std::string_view take_word(std::string_view& line) {
  std::size_t first = 0;
  while (first < line.size() && is_blank(line[first])) ++first;
  if (first == line.size() || line[first] == '%' || line[first] == '#') return line = {};
  std::size_t last = first;
  while (last < line.size() && !is_blank(line[last])) ++last;
  const std::string_view word(line.data() + first, last - first);
  line.remove_prefix(last);
  return word;
}

class Lines {
 public:
  explicit Lines(std::string_view text) : rest_(text) {}

  // Both return false at the end of the text. next() passes over blank lines and comments.
  bool next_raw();
  bool next();

  std::string_view text() const { return line_; }
  Index number() const { return number_; }
  // Whether the text ends inside this line.
  bool is_unfinished() const { return line_.data() + line_.size() == rest_.data(); }
  Index bytes_left() const { return std::ssize(rest_); }

 private:
  std::string_view rest_, line_;
  Index number_ = 0;
};

}  // namespace sdc::cli
