// What a table means where points or vectors are wanted. No shape guards against a label that is taken for data.
#include <algorithm>

#include "read/number.h"
#include "read/table.h"

namespace sdc::cli {
namespace {

bool names_a_summary(std::string_view label) {
  const std::string word = lower_case(label);
  return word == "total" || word == "grand total" || word == "sum" || word == "mean" || word == "average";
}

void refuse_doubtful_readings(const Table& table, const FileHints& hints) {
  const bool has_labels = !table.row_names.empty();
  if (table.could_be_one_column && hints.decimal == 0 && !has_labels && table.headings.header.size() != 2) {
    fail_at(table.first_line, "\"{},{}\" could be two numbers or one; pass --decimal point or --decimal comma",
            table.first[0], table.first[1]);
  }
  if (table.a.cols == 1 && table.last_empty_quote > table.headings.last_line) {
    fail_at(table.last_empty_quote, "the value is missing");
  }
  if (has_labels && names_a_summary(table.row_names.back())) {
    fail_at(table.last_line, "the row {} looks like a summary and not like data; remove or rename it",
            excerpt(table.row_names.back()));
  }
}

// pandas names the columns 0, 1, 2 where they have no other names.
bool starts_with_header(const Table& table, const ReadOptions& options) {
  const Dense& a = table.a;
  if (options.hints.header != Answer::kDetect || table.headings.last_line > 0 || !table.first_row_counts())
    return false;
  const bool is_default = a.rows > 1 && a(0, 0) == 0.0 && std::ranges::all_of(table.first, is_digits);
  if (is_default && options.rows > 0 && a.rows == options.rows + 1) return true;
  if (a.cols > 1 && table.first_row_stands_out()) {
    fail_at(table.first_line, "this row counts up, and could be data or a header; pass --header yes or no");
  }
  if (is_default && options.rows == 0 && !table.first_column_counts()) {
    options.warn(
        fmt::format("line {} was read as data, but could be the header that pandas writes; --header yes or "
                    "no settles it",
                    table.first_line));
  }
  return false;
}

bool starts_with_index(const Table& table, const ReadOptions& options) {
  const Dense& a = table.a;
  if (options.hints.row_labels != Answer::kDetect || a.cols < 2) return false;
  const bool counts = table.first_column_counts();
  if (!counts && !(table.first_column_rises() && table.first_column_stands_out())) return false;
  if (counts && options.most_columns > 0 && a.cols == options.most_columns + 1) return true;
  if (counts && table.headings.last_line > 0) {
    if (a.cols > 2 && std::ssize(table.headings.header) + 1 == a.cols) return true;
    fail_at(table.first_line, "the first column counts up, and could be data or labels; pass --row-labels yes or no");
  }
  options.warn("the first column was read as data, but could be an index; --row-labels yes or no settles it");
  return false;
}

}  // namespace

Dense table_as_array(Table table, const ReadOptions& options) {
  refuse_doubtful_readings(table, options.hints);
  if (starts_with_header(table, options)) drop_first_row(table.a);
  if (starts_with_index(table, options)) drop_first_column(table.a);
  return std::move(table.a);
}

}  // namespace sdc::cli
