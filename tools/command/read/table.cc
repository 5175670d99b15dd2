// Delimited text: a row of the matrix on each line, perhaps under headings, perhaps beside labels.
#include <algorithm>
#include <cmath>
#include <map>

#include "read/decimal_marks.h"
#include "read/formats.h"
#include "read/headings.h"
#include "read/number.h"
#include "resources.h"

namespace sdc::cli {
namespace {

bool is_digits(std::string_view cell) { return !cell.empty() && std::all_of(cell.begin(), cell.end(), is_digit); }

// Two cells such as 2,5, which a decimal comma would make one.
bool could_be_one_number(const Cells& cells) {
  return cells.size() == 2 && is_digit(cells[1][0]) && cells[1].data()[-1] == ',' &&
         cells[0].find('.') == std::string_view::npos && cells[1].find('.') == std::string_view::npos;
}

bool names_a_summary(std::string_view label) {
  const std::string word = lower_case(label);
  return word == "total" || word == "grand total" || word == "sum" || word == "mean" || word == "average";
}

class TableReader {
 public:
  TableReader(Layout layout, const ReadOptions& options)
      : options_(options),
        headings_(read_headings(layout, options)),
        rows_(layout.rows),
        first_(rows_.cells()),
        first_line_(rows_.line()),
        lead_(first_filled(layout.typical)),
        marks_(options.hints.decimal, rows_.delimiter()) {
    classify_columns(layout.typical);
  }

  Dense read() {
    do {
      read_row();
    } while (rows_.next());
    marks_.finish();
    transpose(a_);
    if (options_.square) {
      drop_numeric_labels();
      match_columns_to_rows();
    } else {
      refuse_doubtful_readings();
    }
    a_.line_of = [lines = std::move(lines_), skipped = dropped_rows_](Index i, Index) {
      return lines.line(i + skipped);
    };
    return std::move(a_);
  }

 private:
  // kWords holds labels or notes only as long as no number turns up in it.
  enum class Column { kValues, kEmpty, kLabels, kWords };

  Column classify(std::size_t k, const Cells& typical) const {
    const std::string_view cell = first_[k];
    const Answer labels = options_.hints.row_labels;
    if (k == lead_ && (labels == Answer::kYes || (labels == Answer::kDetect && headings_.has_empty_corner))) {
      return Column::kLabels;
    }
    if (cell.empty()) return Column::kEmpty;
    if (is_number(cell)) return Column::kValues;
    if (k != lead_)
      return is_label(cell) && headings_.header.size() == first_.size() ? Column::kWords : Column::kValues;
    const bool is_word = options_.square || is_label(cell) || is_label(typical[k]);
    return labels == Answer::kDetect && k + 1 < first_.size() && is_word ? Column::kWords : Column::kValues;
  }

  void classify_columns(const Cells& typical) {
    for (std::size_t k = 0; k < first_.size(); ++k) columns_.push_back(classify(k, typical));
    a_.rows = std::count(columns_.begin(), columns_.end(), Column::kValues);
    if (a_.rows == 0) fail_at(first_line_, "there is no number beside {}", excerpt(first_.back()));
    label_column_ = std::find_if(columns_.begin(), columns_.end(), [](Column c) { return c >= Column::kLabels; }) -
                    columns_.begin();
  }

  bool has_labels() const { return label_column_ < columns_.size(); }

  [[noreturn]] void refuse_cell(Index line, std::size_t k, std::string_view cell) const {
    if (cell.empty()) fail_at(line, "column {} is empty", k + 1);
    if (is_number(cell)) fail_at(line, "column {} holds {}, which is not a finite double", k + 1, excerpt(cell));
    const char* advice = line != first_line_ || k != lead_ ? ""
                         : first_.size() == k + 1          ? "; if it is a header, pass --header yes"
                                                           : "; if it is a label, pass --row-labels yes";
    fail_at(line, "column {} holds {}, which is not a number{}", k + 1, excerpt(cell), advice);
  }

  // Each row becomes a column of a_ for now.
  void read_row() {
    const Cells& cells = rows_.cells();
    const Index line = rows_.line();
    if (cells.size() != first_.size()) {
      fail_at(line, "the table is ragged: the row that starts with {} ends in column {}, but line {} ends in column {}",
              excerpt(cells[first_filled(cells)]), cells.size(), first_line_, first_.size());
    }
    for (std::size_t k = 0; k < cells.size(); ++k) {
      const Column column = columns_[k];
      if ((column == Column::kWords && is_number(cells[k])) || (column == Column::kEmpty && !cells[k].empty())) {
        refuse_cell(first_line_, k, first_[k]);
      }
      if (column != Column::kValues) continue;
      const auto value = parse_cell(cells[k]);
      if (!value || !std::isfinite(value->re) || !std::isfinite(value->im)) refuse_cell(line, k, cells[k]);
      marks_.see(cells[k], line);
      if (value->is_complex) a_.values.make_complex();
      a_.values.append({value->re, value->im});
    }
    if (has_labels()) labels_.push_back(cells[label_column_]);
    could_be_one_column_ = could_be_one_column_ && could_be_one_number(cells);
    lines_.add(a_.cols++, line);
    require_memory(8.0 * a_.values.parts.size(), options_.memory_limit, "the table", line);
  }

  bool first_row_counts() const {
    return options_.hints.header == Answer::kDetect && a_.cols > 1 &&
           counts_up(a_.cols, [&](Index j) { return a_(0, j); });
  }
  bool first_row_stands_out() const { return marks_.seen() && std::all_of(first_.begin(), first_.end(), is_digits); }
  bool first_column_counts() const {
    return options_.hints.row_labels == Answer::kDetect && label_column_ != lead_ && a_.rows > 1 &&
           counts_up(a_.rows, [&](Index i) { return a_(i, 0); });
  }

  void drop_first_column() {
    auto& parts = a_.values.parts;
    parts.erase(parts.begin(), parts.begin() + a_.rows * a_.values.width());
    --a_.cols;
  }

  // Numbers are labels only where they count up, the matrix is square without them, and they stand out: beside
  // words, or as plain digits among decimals.
  void drop_numeric_labels() {
    const Index heading = headings_.last_line;
    const bool extra_column = a_.cols == a_.rows + 1 && first_column_counts();
    const bool extra_row = a_.rows == a_.cols + 1 && first_row_counts();
    if (extra_column && (heading > 0 || (marks_.seen() && is_digits(first_[0])))) drop_first_column();
    if (extra_row && (has_labels() || first_row_stands_out())) {
      transpose(a_);
      drop_first_column();
      transpose(a_);
      dropped_rows_ = 1;
    }
    if (a_.rows == a_.cols) return;
    fail_at(first_line_, "the table that starts here is {} by {}, not square{}{}", a_.rows, a_.cols,
            heading > 0 ? fmt::format(" (line {} was read as a heading)", heading) : "",
            a_.cols == a_.rows + 1                   ? "; if its first column holds labels, pass --row-labels yes"
            : a_.rows == a_.cols + 1 && heading == 0 ? "; if this row is a header, pass --header yes"
                                                     : "");
  }

  // Where the columns bear the rows' labels in another order, the labels say which entries are the diagonal.
  void match_columns_to_rows() {
    const Cells& header = headings_.header;
    const Index n = a_.rows, omitted = std::ssize(columns_) - std::ssize(header);
    Cells names;
    for (Index k = omitted; omitted >= 0 && k < std::ssize(columns_); ++k) {
      if (columns_[k] == Column::kValues) names.push_back(header[k - omitted]);
    }
    if (std::ssize(labels_) != n || std::ssize(names) != n || names == labels_) return;
    std::map<std::string_view, Index> column_named;
    for (Index j = 0; j < n; ++j) column_named[names[j]] = j;
    Values ordered{a_.values.is_complex, {}};
    for (const std::string_view label : labels_) {
      const auto found = column_named.extract(label);
      if (found.empty()) return;
      for (Index i = 0; i < n; ++i) ordered.append(a_(i, found.mapped()));
    }
    a_.values = std::move(ordered);
  }

  void refuse_doubtful_readings() const {
    if (could_be_one_column_ && options_.hints.decimal == 0 && !has_labels() && headings_.header.size() != 2) {
      fail_at(first_line_, "\"{},{}\" could be two numbers or one; pass --decimal point or --decimal comma", first_[0],
              first_[1]);
    }
    if (headings_.last_line > 0 && a_.cols > 1 && first_column_counts()) {
      fail_at(first_line_, "the first column counts up, and could be data or labels; pass --row-labels yes or no");
    }
    if (headings_.last_line == 0 && first_row_counts() && first_row_stands_out()) {
      fail_at(first_line_, "this row counts up, and could be data or a header; pass --header yes or no");
    }
    if (a_.cols == 1 && rows_.last_empty_quote() > headings_.last_line) {
      fail_at(rows_.last_empty_quote(), "the value is missing");
    }
    if (has_labels() && names_a_summary(labels_.back())) {
      fail_at(rows_.line(), "the row {} looks like a summary and not like data; remove or rename it",
              excerpt(labels_.back()));
    }
  }

  const ReadOptions& options_;
  const Headings headings_;
  Rows rows_;
  const Cells first_;  // the first row of data
  const Index first_line_;
  const std::size_t lead_;  // the table's first column
  DecimalMarks marks_;

  std::vector<Column> columns_;
  std::size_t label_column_ = 0;
  Cells labels_;
  Index dropped_rows_ = 0;
  bool could_be_one_column_ = true;
  LineMap lines_;
  Dense a_;
};

}  // namespace

Dense parse_table(std::string_view text, const ReadOptions& options) {
  return TableReader(detect_layout(text, options.hints.decimal), options).read();
}

}  // namespace sdc::cli
