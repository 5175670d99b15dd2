#include "read/ragged.h"

#include <algorithm>
#include <cmath>

#include "read/decimal_marks.h"
#include "read/headings.h"
#include "read/number.h"
#include "read/triplets.h"
#include "resources.h"

namespace sdc::cli {
namespace {

// The finite numbers of each line that has any.
struct NumberLines {
  Values values;
  std::vector<Index> starts{0}, lines;
  std::vector<bool> starts_with_number{};
  Index last_other_line = 0;  // that holds anything else
  bool has_decimal_marks = false;

  Index count() const { return std::ssize(lines); }
  Index length(Index row) const { return starts[row + 1] - starts[row]; }
  std::complex<double> operator()(Index row, Index k) const { return values[starts[row] + k]; }
  Index line_at(Index value) const { return lines[std::ranges::upper_bound(starts, value) - starts.begin() - 1]; }
};

NumberLines read_numbers(std::string_view text, const ReadOptions& options) {
  Rows rows = detect_layout(text, options.hints.decimal).rows;
  DecimalMarks marks(options.hints.decimal, rows.delimiter());
  NumberLines found;
  while (rows.next()) {
    Index end = found.starts.back();
    for (const std::string_view cell : rows.cells()) {
      const auto value = parse_cell(cell);
      if (!value || !std::isfinite(value->re) || !std::isfinite(value->im)) {
        found.last_other_line = rows.line();
        continue;
      }
      marks.see(cell, rows.line());
      if (value->is_complex) found.values.make_complex();
      found.values.append({value->re, value->im});
      ++end;
    }
    if (end == found.starts.back()) continue;
    found.starts.push_back(end);
    found.lines.push_back(rows.line());
    found.starts_with_number.push_back(is_number(rows.cells()[0]));
    require_memory(8.0 * found.values.parts.size() + 16.0 * found.count(), options.memory_limit, "the table",
                   rows.line());
  }
  marks.finish();
  found.has_decimal_marks = marks.seen();
  return found;
}

// The numbers after the first line, as a table with this many columns.
Dense rest_as_table(const NumberLines& found, Index cols) {
  const Index skipped = found.starts[1];
  Dense a{cols, (found.starts.back() - skipped) / cols, found.values};
  a.values.parts.erase(a.values.parts.begin(), a.values.parts.begin() + skipped * a.values.width());
  transpose(a);
  NumberLines places{{}, found.starts, found.lines};
  a.line_of = [=](Index i, Index j) { return places.line_at(skipped + i * cols + j); };
  return a;
}

}  // namespace

std::optional<MatrixData> parse_order_then_entries(std::string_view text, const ReadOptions& options) {
  const NumberLines found = read_numbers(text, options);
  if (found.count() < 2 || found.length(0) > 2 || found.last_other_line > found.lines[0]) return {};
  const double order = found(0, 0).real(), last = found(0, found.length(0) - 1).real();
  const auto entries = static_cast<double>(found.starts.back() - found.starts[1]);
  if (order < 1 || order > 0x1p53 || order != std::floor(order)) return {};
  const auto n = static_cast<Index>(order);
  const auto all_have = [&](Index length) {
    for (Index row = 1; row < found.count(); ++row) {
      if (found.length(row) != length) return false;
    }
    return true;
  };
  std::optional<Sparse> triplets;
  if (found.length(0) == 2 && 3 * last == entries && all_have(3) && options.hints.layout != TextLayout::kDense) {
    triplets = as_triplets(rest_as_table(found, 3), 0);
  }
  // Which way round a complex matrix is decides its eigenvectors, so its lines must be its rows.
  const bool is_dense = last == order && entries == order * order && (all_have(n) || !found.values.is_complex) &&
                        options.hints.layout != TextLayout::kTriplets;
  // Three lines of three cells, the first of them no number, are more often a damaged matrix.
  const bool has_rival = is_dense || (found.count() == 3 && !found.starts_with_number[0]);
  if (triplets && triplets->rows <= n && (!has_rival || is_plausible(*triplets, options.triangle()))) {
    triplets->rows = triplets->cols = n;
    return within_memory(std::move(*triplets), options.memory_limit);
  }
  return is_dense ? std::optional<MatrixData>(rest_as_table(found, n)) : std::nullopt;
}

std::optional<Dense> parse_half_table(std::string_view text, const ReadOptions& options) {
  if (options.triangle() == Triangle::kBoth) return {};
  const NumberLines found = read_numbers(text, options);
  const bool lower = options.triangle() == Triangle::kLower;
  if (found.count() < 2) return {};
  // Each row is one longer, or one shorter, than that before it. Numeric labels add a column, and perhaps a row.
  Index first = found.count() - 1;
  while (first > 0 && found.length(first - 1) == found.length(first) + (lower ? -1 : 1)) --first;
  const Index n = found.count() - first, labels = found.length(lower ? first : found.count() - 1) - 1;
  if (n < 2 || first > 1 || labels > 1) return {};
  if (first == 1 && (found.length(0) != n || !rises(n, [&](Index j) { return found(0, j).real(); }))) return {};
  // Where the second row has no label, what stands before the first row's number is a damaged entry.
  if (lower && !found.starts_with_number[first] && found.starts_with_number[first + 1]) return {};
  const auto label = [&](Index i) { return found(first + i, 0); };
  bool labels_fit = labels == 0 || counts_up(n, label) || options.hints.row_labels == Answer::kYes;
  for (Index i = 0; first == 1 && !labels_fit && label(i) == found(0, i); ++i) labels_fit = i == n - 1;
  if (!labels_fit || (first == 1 && options.hints.header == Answer::kNo)) return {};
  if (first == 1) {
    std::vector<double> top(n);
    for (Index j = 0; j < n; ++j) top[j] = found(0, j).real();
    doubt_labels(top, found.has_decimal_marks, found.lines[0], options);
  }

  Dense a = zeros(n, n, found.values.is_complex, options.memory_limit);
  for (Index i = 0; i < n; ++i) {
    for (Index k = labels; k < found.length(first + i); ++k) {
      a.values.set(i + (k - labels + (lower ? 0 : i)) * n, found(first + i, k));
    }
  }
  return a;
}

}  // namespace sdc::cli
