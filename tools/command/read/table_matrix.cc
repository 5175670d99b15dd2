// What a table means where a matrix is wanted.
#include <map>

#include "read/asymmetry.h"
#include "read/table.h"
#include "read/triplets.h"

namespace sdc::cli {
namespace {

// Numbers are labels only where they rise, the matrix is square without them, and they stand out: beside words, or as
// plain digits among decimals.
void drop_numeric_labels(Table& table, const FileHints& hints) {
  Dense& a = table.a;
  const bool extra_column = a.cols == a.rows + 1 && hints.row_labels == Answer::kDetect && table.first_column_rises();
  const bool extra_row = a.rows == a.cols + 1 && a.cols > 1 && hints.header == Answer::kDetect;
  if (extra_column && (table.headings.last_line > 0 || table.first_column_stands_out())) drop_first_column(a);
  if (extra_row && table.first_row_rises() && (!table.row_names.empty() || table.first_row_stands_out())) {
    drop_first_row(a);
  }
}

[[noreturn]] void refuse_shape(const Table& table) {
  const Dense& a = table.a;
  const Index heading = table.headings.last_line;
  fail_at(table.first_line, "the table that starts here is {} by {}, not square{}{}", a.rows, a.cols,
          heading > 0 ? fmt::format(" (line {} was read as a heading)", heading) : "",
          a.cols == a.rows + 1                   ? "; if its first column holds labels, pass --row-labels yes"
          : a.rows == a.cols + 1 && heading == 0 ? "; if this row is a header, pass --header yes"
          : a.cols <= 3                          ? "; for points pass --kernel, and for a first column --toeplitz"
                                                 : "");
}

// Where the columns bear the rows' labels in another order, the labels say which entries are the diagonal.
void match_columns_to_rows(Table& table) {
  Dense& a = table.a;
  const Cells &labels = table.row_names, &names = table.column_names;
  const Index n = a.rows;
  if (std::ssize(labels) != n || std::ssize(names) != n || names == labels) return;
  std::map<std::string_view, Index> column_named;
  for (Index j = 0; j < n; ++j) column_named[names[j]] = j;
  Values ordered{a.values.is_complex, {}};
  for (const std::string_view label : labels) {
    const auto found = column_named.extract(label);
    if (found.empty()) return;
    for (Index i = 0; i < n; ++i) ordered.append(a(i, found.mapped()));
  }
  a.values = std::move(ordered);
}

std::optional<Sparse> triplets_of(const Table& table, const ReadOptions& options) {
  // A header that is one name short stands above all but the labels.
  const bool labelled = options.hints.row_labels == Answer::kDetect && table.a.cols > 3 &&
                        std::ssize(table.headings.header) + 1 == table.a.cols && table.first_column_rises();
  return as_triplets(table.a, labelled ? 1 : 0);
}

}  // namespace

MatrixData table_as_matrix(Table table, const ReadOptions& options) {
  const TextLayout layout = options.hints.layout;
  std::optional<Sparse> triplets = layout == TextLayout::kDense ? std::nullopt : triplets_of(table, options);
  if (layout == TextLayout::kTriplets) {
    if (!triplets) fail_at(table.first_line, "triplets are rows of two whole numbers, 0 or more, and a value");
    return within_memory(std::move(*triplets), options.memory_limit);
  }
  drop_numeric_labels(table, options.hints);
  Dense& a = table.a;
  if (a.rows != a.cols) {
    if (!triplets || (a.rows < a.cols && !is_plausible(*triplets, options.triangle()))) refuse_shape(table);
    return within_memory(std::move(*triplets), options.memory_limit);
  }
  match_columns_to_rows(table);
  if (!triplets || !is_plausible(*triplets, options.triangle())) return std::move(a);
  if (options.triangle() == Triangle::kBoth && !is_nearly_hermitian(a)) {
    return within_memory(std::move(*triplets), options.memory_limit);
  }
  options.warn("it was read as a dense matrix, but could be triplets; --layout dense or triplets settles it");
  return std::move(a);
}

}  // namespace sdc::cli
