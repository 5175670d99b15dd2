// The format of STCollection, LAPACK's tridiagonal test matrices.
#include <algorithm>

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

}  // namespace

bool is_tridiagonal(std::string_view text, bool named_dat) {
  Lines lines(text);
  if (!find_order_line(lines)) return false;
  std::string_view rest = lines.text();
  if (!parse_real(take_word(rest)) || !take_word(rest).empty()) return false;
  if (named_dat) return true;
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
  if (n > (lines.bytes_left() + 1) / kShortestRow) {
    fail_at(order_line, "the order is {}, but only {} bytes follow", n, lines.bytes_left());
  }
  require_memory(16.0 * n, options.memory_limit, fmt::format("a matrix of order {}", n), order_line);

  Tridiagonal a;
  a.diagonal.reserve(n);
  a.off_diagonal.reserve(n);
  for (Index row = 1; row <= n; ++row) {
    if (!lines.next()) fail_at(lines.number(), "the file ends after {} of its {} rows", row - 1, n);
    const Index line = lines.number();
    rest = lines.text();
    const Index index = whole_number(take_word(rest), line, "the row index");
    if (index != row) fail_at(line, "the row index is {}, where {} is due", index, row);
    a.diagonal.push_back(finite_real(take_word(rest), line, "the diagonal entry"));
    // The last row has no off-diagonal entry; a number there only fills the column.
    const std::string_view word = take_word(rest);
    const double off_diagonal = row == n && word.empty() ? 0 : finite_real(word, line, "the off-diagonal entry");
    if (row < n) a.off_diagonal.push_back(off_diagonal);
    expect_end(rest, line);
  }
  if (lines.next()) fail_at(lines.number(), "there are more rows than the {} that line {} announces", n, order_line);
  return a;
}

}  // namespace sdc::cli
