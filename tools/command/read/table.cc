#include "read/table.h"

#include <algorithm>
#include <cmath>

#include "read/decimal_marks.h"
#include "read/number.h"
#include "resources.h"

namespace sdc::cli {
namespace {

// Two cells such as 2,5, which a decimal comma would make one.
bool could_be_one_number(const Cells& cells) {
  return cells.size() == 2 && is_digit(cells[1][0]) && cells[1].data()[-1] == ',' &&
         cells[0].find('.') == std::string_view::npos && cells[1].find('.') == std::string_view::npos;
}

double whole_or_nan(std::complex<double> z) { return z == std::floor(z.real()) ? z.real() : NAN; }

class TableReader {
 public:
  TableReader(Layout layout, const ReadOptions& options)
      : options_(options),
        headings_(read_headings(layout, options)),
        rows_(layout.rows),
        first_(rows_.cells()),
        first_line_(rows_.line()),
        lead_(first_filled(layout.typical)),
        has_quoted_labels_(lead_ + 1 < first_.size() && !first_[lead_].empty() && rows_.is_quoted(first_[lead_]) &&
                           !rows_.is_quoted(first_.back())),
        marks_(options.hints.decimal, rows_.delimiter()) {
    classify_columns(layout.typical);
  }

  Table read() {
    do {
      read_row();
    } while (rows_.next());
    marks_.finish();
    transpose(a_);
    a_.line_of = [lines = std::move(lines_)](Index i, Index) { return lines.line(i); };
    const Cells names = column_names();
    if (headings_.numbered_line > 0) confirm_numbered_header(names);
    return {std::move(a_),
            headings_,
            first_,
            first_line_,
            rows_.line(),
            std::move(labels_),
            names,
            label_column_ == lead_,
            has_quoted_labels_,
            marks_.seen(),
            could_be_one_column_,
            rows_.last_empty_quote()};
  }

 private:
  // kWords holds labels or notes only as long as no number turns up in it.
  enum class Column { kValues, kEmpty, kLabels, kWords };

  // Under a corner without a name; or in quotation marks that the numbers beside them lack, as R writes row names.
  bool plainly_labels() const {
    if (headings_.has_empty_corner || headings_.numbered_line > 0) return true;
    return has_quoted_labels_ && is_digits(first_[lead_]) && !is_square_as_it_stands();
  }

  bool is_square_as_it_stands() const {
    std::size_t count = 1;
    for (Rows ahead = rows_; options_.square && count <= first_.size() && ahead.next();) ++count;
    return options_.square && count == first_.size() - lead_;
  }

  Column classify(std::size_t k, const Cells& typical) const {
    const std::string_view cell = first_[k];
    const Answer labels = options_.hints.row_labels;
    if (k == lead_ && (labels == Answer::kYes || (labels == Answer::kDetect && plainly_labels()))) {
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

  Cells column_names() const {
    const Index omitted = std::ssize(columns_) - std::ssize(headings_.header);
    Cells names;
    for (Index k = omitted; omitted >= 0 && k < std::ssize(columns_); ++k) {
      if (columns_[k] == Column::kValues) names.push_back(headings_.header[k - omitted]);
    }
    return names;
  }

  // The rows bear words, or default labels, or the columns' own numbers.
  void confirm_numbered_header(const Cells& names) const {
    if (options_.hints.row_labels == Answer::kYes || std::ranges::none_of(labels_, is_number)) return;
    const auto sorted = [](const Cells& cells) {
      std::vector<std::optional<double>> values(cells.size());
      std::ranges::transform(cells, values.begin(), parse_real);
      std::ranges::sort(values);
      return values;
    };
    const auto label = [&](Index i) { return parse_real(labels_[i]); };
    if (counts_up(std::ssize(labels_), label) || sorted(labels_) == sorted(names)) return;
    if (!options_.square && std::ranges::all_of(labels_, is_digits) && marks_.seen()) return;
    fail_at(headings_.numbered_line,
            "this row lacks a number, or is a header; if it is one, pass --header yes --row-labels yes");
  }

  const ReadOptions& options_;
  const Headings headings_;
  Rows rows_;
  const Cells first_;  // the first row of data
  const Index first_line_;
  const std::size_t lead_;  // the table's first column
  const bool has_quoted_labels_;
  DecimalMarks marks_;

  std::vector<Column> columns_;
  std::size_t label_column_ = 0;
  Cells labels_;
  bool could_be_one_column_ = true;
  LineMap lines_;
  Dense a_;
};

}  // namespace

bool Table::first_row_stands_out() const { return has_decimal_marks && std::ranges::all_of(first, is_digits); }

bool Table::first_column_stands_out() const { return has_decimal_marks && is_digits(first[first_filled(first)]); }

bool Table::first_row_counts() const {
  return counts_up(a.cols, [&](Index j) { return a(0, j); });
}

bool Table::first_row_rises() const {
  return rises(a.cols, [&](Index j) { return whole_or_nan(a(0, j)); });
}

bool Table::first_column_counts() const {
  return !starts_with_labels && a.rows > 1 && counts_up(a.rows, [&](Index i) { return a(i, 0); });
}

bool Table::first_column_rises() const {
  return !starts_with_labels && a.rows > 1 && rises(a.rows, [&](Index i) { return whole_or_nan(a(i, 0)); });
}

Table read_table(std::string_view text, const ReadOptions& options) {
  return TableReader(detect_layout(text, options.hints.decimal), options).read();
}

}  // namespace sdc::cli
