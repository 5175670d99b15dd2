// The format of STCollection, LAPACK's tridiagonal test matrices.
#include <algorithm>
#include <optional>

#include "read/formats.h"
#include "read/number.h"
#include "read/text.h"
#include "resources.h"

namespace sdc::cli {
namespace {

constexpr Index kShortestRow = 4;  // "1 2" and a line end

// Passes over titles, to the first line that starts with a number.
bool find_order_line(Lines& lines) {
  while (lines.next()) {
    std::string_view rest = lines.text();
    if (resembles_number(take_word(rest))) return true;
  }
  return false;
}

// The two numbers after the index. One at an end of the matrix may be left out.
struct Row {
  double first = 0;
  std::optional<double> second;
  Index line = 0;
};

Row read_row(Lines& lines, Index row, Index n) {
  if (!lines.next()) fail_at(lines.number(), "the file ends after {} of its {} rows", row - 1, n);
  const Index line = lines.number();
  std::string_view rest = lines.text();
  const Index index = whole_number(take_word(rest), line, "the row index");
  if (index != row) fail_at(line, "the row index is {}, where {} is due", index, row);
  Row read{finite_real(take_word(rest), line, "the diagonal entry"), {}, line};
  const std::string_view word = take_word(rest);
  if (!word.empty() || (row > 1 && row < n)) read.second = finite_real(word, line, "the off-diagonal entry");
  expect_end(rest, line);
  return read;
}

// The column of off-diagonal entries has one place too many. Whatever fills it shows, at best, which end that is.
TextLayout settle_layout(const Row& top, const Row& bottom, const ReadOptions& options) {
  if (options.hints.layout != TextLayout::kDetect) return options.hints.layout;
  if (top.line == bottom.line || bottom.second.value_or(0) == 0) return TextLayout::kTridiagonal;
  if (!top.second) {
    fail_at(top.line,
            "the off-diagonal entry is missing; if each row has the one on its left, pass --layout "
            "tridiagonal-left, or tridiagonal-swapped if that comes before the diagonal entry");
  }
  if (top.second == 0 || (top.first == 0 && bottom.first != 0)) {
    options.warn(
        fmt::format("the last number, {}, was not used, since each row was read as index, diagonal entry and "
                    "the entry on its right; --layout tridiagonal or {} settles it",
                    *bottom.second, top.second == 0 ? "tridiagonal-left" : "tridiagonal-swapped"));
  }
  return TextLayout::kTridiagonal;
}

}  // namespace

bool is_tridiagonal(std::string_view text, const ReadOptions& options) {
  Lines lines(text);
  if (!find_order_line(lines)) return false;
  std::string_view rest = lines.text();
  if (!parse_real(take_word(rest)) || !take_word(rest).empty()) return false;
  if (options.extension == ".dat") return true;
  if (!lines.next()) return false;
  rest = lines.text();
  return parse_real(take_word(rest)) == 1.0 && !take_word(rest).empty();
}

Tridiagonal parse_tridiagonal(std::string_view text, const ReadOptions& options) {
  Lines lines(text);
  find_order_line(lines);
  const Index order_line = lines.number();
  std::string_view rest = lines.text();
  const Index n = whole_number(take_word(rest), order_line, "the order");
  expect_end(rest, order_line);
  if (n > (lines.bytes_left() + 1) / kShortestRow) {
    fail_at(order_line, "the order is {}, but only {} bytes follow", n, lines.bytes_left());
  }
  require_memory(16.0 * n, options.memory_limit, fmt::format("a matrix of order {}", n), order_line);

  Tridiagonal a;
  a.diagonal.reserve(n);
  a.off_diagonal.reserve(n);
  Row top, bottom;
  for (Index row = 1; row <= n; ++row) {
    bottom = read_row(lines, row, n);
    if (row == 1) top = bottom;
    a.diagonal.push_back(bottom.first);
    a.off_diagonal.push_back(bottom.second.value_or(0));
  }
  if (lines.next()) fail_at(lines.number(), "there are more rows than the {} that line {} announces", n, order_line);
  if (n == 0) return a;

  const TextLayout layout = settle_layout(top, bottom, options);
  const Row& full = layout == TextLayout::kTridiagonal ? top : bottom;
  if (n > 1 && !full.second) fail_at(full.line, "the off-diagonal entry is missing");
  if (layout == TextLayout::kTridiagonalSwapped) {
    std::swap(a.diagonal, a.off_diagonal);
    a.diagonal[0] = top.second.value_or(top.first);
  }
  a.off_diagonal.erase(layout == TextLayout::kTridiagonal ? a.off_diagonal.end() - 1 : a.off_diagonal.begin());
  return a;
}

}  // namespace sdc::cli
