#include "read/fortran_fields.h"

#include <algorithm>
#include <cmath>
#include <optional>

#include "read/number.h"

namespace sdc::cli {
namespace {

constexpr std::size_t kLongestLine = 1 << 16;
constexpr int kDeepestGroup = 4;

class FormatParser {
 public:
  explicit FormatParser(std::string_view text) : text_(lower_case(text)) {
    std::erase_if(text_, is_blank);
    rest_ = text_;
  }

  // Empty if the text is no format of numbers.
  FortranFormat parse() { return take('(') && group(0) ? fields_ : FortranFormat{}; }

 private:
  bool take(char c) {
    if (!rest_.starts_with(c)) return false;
    rest_.remove_prefix(1);
    return true;
  }

  std::optional<std::size_t> number() {
    std::optional<std::size_t> value;
    for (; !rest_.empty() && is_digit(rest_[0]); rest_.remove_prefix(1)) {
      value = std::min(10 * value.value_or(0) + (rest_[0] - '0'), kLongestLine + 1);
    }
    return value;
  }

  // Up to and with the closing bracket.
  bool group(int depth) {
    while (!take(')')) {
      if (depth > kDeepestGroup || ++steps_ > kLongestLine || !(take(',') || item(depth))) return false;
    }
    return column_ <= kLongestLine;
  }

  bool item(int depth) {
    const bool is_negative = take('-');
    const std::size_t count = number().value_or(1);
    if (take('p')) {
      scale_ = (is_negative ? -1 : 1) * static_cast<Index>(count);
      return true;
    }
    if (is_negative || count == 0) return false;
    if (take('x')) {
      column_ += count;
      return true;
    }
    const std::string_view repeated = rest_;
    for (std::size_t k = 0; k < count; ++k) {
      rest_ = repeated;
      if (++steps_ > kLongestLine || !(take('(') ? group(depth + 1) : field())) return false;
    }
    return true;
  }

  bool field() {
    const char letter = rest_.empty() ? ')' : rest_[0];
    if (std::string_view("ifedg").find(letter) == std::string_view::npos) return false;
    take(letter);
    if (letter == 'e' && !take('s')) take('n');
    const std::size_t width = number().value_or(0), decimals = take('.') ? number().value_or(0) : 0;
    if (take('e')) number();  // the digits of the exponent
    const bool is_real = letter != 'i';
    fields_.push_back({letter, column_, width, is_real ? static_cast<Index>(decimals) : 0, is_real ? scale_ : 0});
    column_ += width;
    return width > 0;
  }

  std::string text_;
  std::string_view rest_;
  FortranFormat fields_;
  std::size_t column_ = 0, steps_ = 0;
  Index scale_ = 0;
};

// A real number as Fortran reads it: a sign or a letter starts the exponent, and a blank may stand for its plus.
struct Spelling {
  std::string_view mantissa, exponent;
  bool has_exponent;

  explicit Spelling(std::string_view word) : mantissa(word.substr(0, word.find_first_of("eEdDqQ+-", 1))) {
    exponent = word.substr(mantissa.size());
    has_exponent = !exponent.empty();
    if (has_exponent && exponent[0] != '+' && exponent[0] != '-') exponent = trimmed(exponent.substr(1));
  }
  bool has_point() const { return mantissa.find('.') != std::string_view::npos; }
};

// The word times ten to this power, rounded once.
double shifted_real(std::string_view word, const Spelling& spelling, Index shift, Index line, const char* what) {
  if (const auto plain = shift == 0 ? parse_real(word) : std::nullopt; plain && std::isfinite(*plain)) return *plain;
  const auto power = spelling.has_exponent ? parse_real(spelling.exponent) : 0.0;
  std::optional<double> value;
  if (power && *power == std::floor(*power)) {
    value = parse_real(fmt::format("{}e{:.0f}", spelling.mantissa, *power + static_cast<double>(shift)));
  }
  if (!value || !std::isfinite(*value))
    fail_at(line, "one of {} is {}, which is not a finite number", what, excerpt(word));
  return *value;
}

// Blanks between all the numbers settle where they lie, for many writers in C do not keep to the widths they state.
void split_line(const Lines& lines, const FortranFormat& format, std::size_t due, const char* what,
                std::vector<std::string_view>& words) {
  const std::string_view text = lines.text();
  const std::size_t end = format[due - 1].start + format[due - 1].width;
  if (text.size() < end && lines.is_unfinished()) fail_at(lines.number(), "the file ends inside a line of {}", what);
  words.clear();
  std::string_view rest = text;
  for (auto word = take_word(rest); !word.empty() && words.size() <= due; word = take_word(rest)) words.push_back(word);
  if (words.size() == due) return;

  words.clear();
  std::size_t column = 0;
  bool fits = text.size() >= end && trimmed(text.substr(end)).empty();
  for (std::size_t k = 0; fits && k < due; ++k) {
    const FortranField& field = format[k];
    words.push_back(trimmed(text.substr(field.start, field.width)));
    fits = !words.back().empty() && trimmed(text.substr(column, field.start - column)).empty();
    column = field.start + field.width;
  }
  if (!fits) fail_at(lines.number(), "this line should hold {} of {}, in {} columns", due, what, end);
}

template <class T, class Convert>
std::vector<T> read_fields(Lines& lines, const FortranFormat& format, Index count, const char* what,
                           const Convert& convert) {
  if (count > lines.bytes_left()) {
    fail_at(lines.number(), "{} number {}, but only {} bytes follow", what, count, lines.bytes_left());
  }
  std::vector<T> numbers;
  numbers.reserve(count);
  std::vector<std::string_view> words;
  while (std::ssize(numbers) < count) {
    if (!lines.next())
      fail_at(lines.number(), "the file ends after {} of {}, which number {}", numbers.size(), what, count);
    split_line(lines, format, std::min<std::size_t>(format.size(), count - numbers.size()), what, words);
    for (std::size_t k = 0; k < words.size(); ++k) numbers.push_back(convert(words[k], format[k]));
  }
  return numbers;
}

}  // namespace

FortranFormat take_fortran_format(std::string_view& text, Index line, const char* what) {
  text = trimmed(text);
  if (text.empty()) fail_at(line, "the format of {} is missing", what);
  std::size_t length = 0;
  for (Index open = 0; length < text.size() && (length == 0 || open > 0); ++length) {
    open += (text[length] == '(') - (text[length] == ')');
  }
  FortranFormat format = FormatParser(text.substr(0, length)).parse();
  if (format.empty()) {
    fail_at(line, "the format of {} is {}; it must be such as (16I5) or (1P,4E20.12)", what,
            excerpt(text.substr(0, length)));
  }
  text.remove_prefix(length);
  return format;
}

std::vector<Index> read_whole_fields(Lines& lines, const FortranFormat& format, Index count, const char* what) {
  const std::string one = fmt::format("one of {}", what);
  return read_fields<Index>(lines, format, count, what, [&](std::string_view word, const FortranField& /*field*/) {
    return whole_number(word, lines.number(), one.c_str());
  });
}

std::vector<double> read_real_fields(Lines& lines, const FortranFormat& format, Index count, const char* what,
                                     const ReadOptions& options) {
  bool warned = false;
  return read_fields<double>(lines, format, count, what, [&](std::string_view word, const FortranField& field) {
    const Spelling spelling(word);
    const Index implied = spelling.has_point() ? 0 : field.decimals;
    // G writes a number without an exponent unscaled, although Fortran would scale it when reading it back.
    const Index scale = spelling.has_exponent || field.letter == 'g' ? 0 : field.scale;
    const double value = shifted_real(word, spelling, -implied - scale, lines.number(), what);
    // Fortran itself writes every point, and scales a number without an exponent under F alone.
    if (!warned && value != 0 && (implied != 0 || (scale != 0 && field.letter != 'f'))) {
      options.warn(
          fmt::format("line {}: {} was read as {}, as Fortran does under the stated format; a point and an "
                      "exponent in each number settle it",
                      lines.number(), excerpt(word), value));
      warned = true;
    }
    return value;
  });
}

}  // namespace sdc::cli
