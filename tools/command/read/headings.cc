#include "read/headings.h"

#include <algorithm>
#include <cmath>
#include <set>

#include "read/number.h"

namespace sdc::cli {
namespace {

// As in "about 2.5" or "<0.1", but not "x1" or "x_1".
bool holds_free_number(std::string_view cell) {
  const auto* digit = std::find_if(cell.begin(), cell.end(), is_digit);
  if (digit == cell.end()) return false;
  const char before = digit == cell.begin() ? ' ' : lower_case({digit - 1, 1})[0];
  return before != '_' && (before < 'a' || before > 'z');
}

// Above a single column, nothing but its look tells a heading from a damaged first value.
void refuse_damaged_value(const Cells& heading, Index line) {
  if (std::none_of(heading.begin(), heading.end(), holds_free_number)) return;
  fail_at(line, "the row that starts with {} could be a header or a damaged value; mend it, or pass --header yes",
          excerpt(heading[first_filled(heading)]));
}

bool is_heading(const Cells& cells, const Cells& typical, const ReadOptions& options) {
  const std::size_t lead = first_filled(typical);
  const bool fits = cells.size() == typical.size(), labelled = !is_number(typical[lead]);
  const std::string_view first = cells[first_filled(cells)];
  const auto after_corner = [&](Index k) { return parse_real(cells[lead + 1 + k]); };
  if (fits && options.hints.header != Answer::kNo && counts_up(cells.size() - lead - 1, after_corner) &&
      (cells[lead].empty() || (options.square && !labelled && is_label(first)))) {
    return true;
  }
  const Index numbers = std::count_if(cells.begin(), cells.end(), is_number);
  if (options.square) {
    const Index words = std::ssize(cells) - numbers - std::count(cells.begin(), cells.end(), "");
    return numbers == 0 || (words > 0 && !fits) ||
           (words > numbers && numbers < std::count_if(typical.begin(), typical.end(), is_number));
  }
  return std::none_of(cells.begin(), cells.end(), resembles_number) || (!fits && !labelled && is_label(first));
}

// Numbers above all columns but the first, as R's write.table and pandas put them. The same row could have lost its
// first value, so they must differ from data: rise, or be quoted, or be distinct plain digits above decimals.
bool is_numbered_header(const Rows& rows, const Cells& typical, const ReadOptions& options) {
  const Cells& cells = rows.cells();
  const std::size_t lead = first_filled(typical);
  const bool lacks_corner = cells.size() + 1 == typical.size();
  const bool names_corner = cells.size() == typical.size() && (cells[lead].empty() || is_label(cells[lead]));
  if (options.hints.header != Answer::kDetect || options.hints.row_labels == Answer::kNo) return false;
  if (!lacks_corner && !(names_corner && (cells[lead].empty() || is_number(typical[lead])))) return false;
  const Cells names(cells.begin() + static_cast<Index>(lead) + (lacks_corner ? 0 : 1), cells.end());
  if (std::ssize(names) < (options.square ? 2 : 1)) return false;
  if (!std::ranges::all_of(names, [](auto name) { return parse_real(name).has_value(); })) return false;
  const auto value = [&](Index k) { return parse_real(names[k]); };
  if (rows.is_quoted(names[0]) && lacks_corner) return true;
  const bool stands_out = std::ranges::all_of(names, is_digits) && !std::ranges::all_of(typical, is_digits) &&
                          std::set(names.begin(), names.end()).size() == names.size();
  if (options.square) return stands_out || rises(std::ssize(names), value);
  return lacks_corner ? counts_up(std::ssize(names), value)
                      : stands_out && (is_digits(typical[lead]) || is_label(typical[lead]));
}

}  // namespace

void doubt_labels(const std::vector<double>& labels, bool among_decimals, Index line, const ReadOptions& options) {
  if (options.hints.header == Answer::kYes || options.hints.row_labels == Answer::kYes) return;
  // Default labels; or whole numbers one apart, such as years, which entries among decimals would hardly be.
  const double start = labels[0];
  const bool step_by_one = counts_up(std::ssize(labels), [&](Index k) { return labels[k] - start; });
  const bool is_usual_start = start == 0 || start == 1 || (among_decimals && start > 0 && start == std::floor(start));
  if (labels.size() == 1 ? start == 0 : step_by_one && is_usual_start) return;
  options.warn(
      fmt::format("line {} and the first column were read as labels, but could be entries beside a missing "
                  "first one; --header yes --row-labels yes settles it, or a number in the first cell",
                  line));
}

Headings read_headings(Layout& layout, const ReadOptions& options) {
  auto& [rows, typical] = layout;
  if (typical.empty() && rows.next()) {
    fail_at(rows.line(), "neither {} nor anything below it reads as a row of numbers",
            excerpt(rows.cells()[first_filled(rows.cells())]));
  }
  const bool one_column = typical.size() == first_filled(typical) + 1;
  Headings found;
  Cells last;
  bool header_due = options.hints.header == Answer::kYes;
  while (rows.next()) {
    const Cells& cells = rows.cells();
    const bool plain = is_heading(cells, typical, options), fits = cells.size() == typical.size();
    const bool numbered = !plain && found.numbered_line == 0 && is_numbered_header(rows, typical, options);
    const bool heading = plain || numbered;
    if (numbered) found.numbered_line = rows.line();
    if (!heading && !header_due) {
      if (one_column && !options.square && options.hints.header != Answer::kYes)
        refuse_damaged_value(last, found.last_line);
      return found;
    }
    last = cells;
    // R leaves the corner out of the header.
    if (!heading || fits || one_column || (cells.size() > 1 && cells.size() + 1 == typical.size())) header_due = false;
    found.last_line = rows.line();
    // The first full row holds the names, and not a row of units after it.
    if (found.header.size() != typical.size() || numbered) found.header = cells;
    found.has_empty_corner |= fits && cells[first_filled(typical)].empty();
  }
  fail("there are no rows of numbers");
}

}  // namespace sdc::cli
