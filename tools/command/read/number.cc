#include "read/number.h"

#include <fast_float/fast_float.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>

#include "read/text.h"

namespace sdc::cli {
namespace {

// Room for a word that must be respelled before it is parsed.
using Respelling = std::array<char, 128>;

bool is_sign(char c) { return c == '+' || c == '-'; }

// Fortran drops the letter from an exponent of three digits.
bool is_bare_exponent(std::string_view mantissa, std::string_view rest) {
  return mantissa.find('.') != std::string_view::npos && rest.size() == 4 && is_sign(rest[0]) && rest[1] >= '1' &&
         rest[1] <= '3';
}

std::optional<CellValue> parse_complex(std::string_view cell) {
  if (cell.size() > 2 && cell.front() == '(' && cell.back() == ')') cell = trimmed(cell.substr(1, cell.size() - 2));
  if (cell.size() < 2 || std::string_view("ijIJ").find(cell.back()) == std::string_view::npos) return {};
  cell.remove_suffix(1);
  std::size_t split = cell.size() - 1;
  while (split > 0 && !(is_sign(cell[split]) && std::string_view("eEdD").find(cell[split - 1]) == cell.npos)) --split;
  if (split == 0) {
    const auto im = parse_real(cell);
    return im ? std::optional(CellValue{0, *im, true}) : std::nullopt;
  }
  const std::string_view size = trimmed(cell.substr(split + 1));
  const auto re = parse_real(trimmed(cell.substr(0, split))), im = parse_real(size);
  if (!re || !im) return {};
  return CellValue{*re, cell[split] == '-' ? -*im : *im, true};
}

std::optional<CellValue> parse_with_point(std::string_view cell) {
  if (const auto re = parse_real(cell)) return CellValue{*re};
  return parse_complex(cell);
}

}  // namespace

std::optional<double> parse_real(std::string_view word) {
  if (word.size() > 1 && word[0] == '+' && !is_sign(word[1])) word.remove_prefix(1);
  if (word.empty()) return {};
  double value = 0;
  const auto [stop, error] = fast_float::from_chars(word.data(), word.data() + word.size(), value);
  // Out of range, the value is still set: to zero or infinity.
  if (error == std::errc::invalid_argument) return {};
  const std::string_view mantissa(word.data(), stop);
  std::string_view exponent = word.substr(mantissa.size());
  if (exponent.empty()) return value;

  if (std::string_view("dDqQ").find(exponent[0]) != std::string_view::npos) {
    exponent.remove_prefix(1);
  } else if (!is_bare_exponent(mantissa, exponent)) {
    return {};
  }
  Respelling copy;
  if (word.size() >= copy.size()) return {};
  char* end = std::copy(mantissa.begin(), mantissa.end(), copy.data());
  *end++ = 'e';
  end = std::copy(exponent.begin(), exponent.end(), end);
  if (fast_float::from_chars(copy.data(), end, value).ptr != end) return {};
  return value;
}

double finite_real(std::string_view word, Index line, const char* what) {
  if (word.empty()) fail_at(line, "{} is missing", what);
  const auto value = parse_real(word);
  if (!value) fail_at(line, "{} is {}, which is not a number", what, excerpt(word));
  if (!std::isfinite(*value)) fail_at(line, "{} is {}, which is not a finite double", what, excerpt(word));
  return *value;
}

Index whole_number(std::string_view word, Index line, const char* what) {
  Index whole = 0;
  const auto [stop, error] = std::from_chars(word.data(), word.data() + word.size(), whole);
  if (error == std::errc() && stop == word.data() + word.size() && whole >= 0) return whole;
  // Programs that hold everything as floats write 3.0 or 3e+00.
  const double value = finite_real(word, line, what);
  if (value < 0) fail_at(line, "{} is {}, which is negative", what, excerpt(word));
  if (value != std::floor(value)) fail_at(line, "{} is {}, which is not a whole number", what, excerpt(word));
  if (value > 0x1p53) fail_at(line, "{} is {}, which is too large", what, excerpt(word));
  return static_cast<Index>(value);
}

void expect_end(std::string_view rest, Index line) {
  const std::string_view word = take_word(rest);
  if (!word.empty()) fail_at(line, "{} follows where the line should end", excerpt(word));
}

std::optional<CellValue> parse_cell(std::string_view cell) {
  if (const auto value = parse_with_point(cell)) return value;
  Respelling copy;
  if (cell.size() > copy.size() || cell.find(',') == std::string_view::npos) return {};
  for (std::size_t k = 0; k < cell.size(); ++k) {
    const bool is_mark = cell[k] == ',' && k + 1 < cell.size() && is_digit(cell[k + 1]);
    copy[k] = is_mark ? '.' : cell[k];
  }
  return parse_with_point({copy.data(), cell.size()});
}

bool is_digits(std::string_view cell) { return !cell.empty() && std::all_of(cell.begin(), cell.end(), is_digit); }

bool resembles_number(std::string_view cell) {
  if (cell.empty()) return false;
  const std::size_t first = cell.find_first_not_of("+-.,($ ");
  if (first == std::string_view::npos || is_digit(cell[first]) || parse_cell(cell)) return true;
  if (cell.front() == '#' && (cell.back() == '!' || cell.back() == '?' || cell.back() == '#')) return true;
  const std::string word = lower_case(cell);
  return word == "na" || word == "n/a" || word == "#n/a" || word == "null" || word == "none" || word == "?";
}

}  // namespace sdc::cli
