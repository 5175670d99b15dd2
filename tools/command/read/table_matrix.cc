// What a table means where a matrix is wanted.
#include <map>

#include "read/asymmetry.h"
#include "read/freedoms.h"
#include "read/number.h"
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
          : a.cols == 5 && a.rows > 5 ? "; for rows of node, freedom, node, freedom and value, pass --layout freedoms"
          : a.cols <= 3               ? "; for points pass --kernel, and for a first column --toeplitz"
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
  return as_triplets(table.a, labelled ? 1 : 0, options.square);
}

// Numbers that are the same across the top and down the side make a symmetric matrix of one more row.
void doubt_numeric_labels(const Table& table, const ReadOptions& options) {
  const Cells &labels = table.row_names, &names = table.column_names;
  if (names.empty() || labels.size() != names.size() || table.has_quoted_labels) return;
  std::vector<double> top;
  for (std::size_t k = 0; k < names.size(); ++k) {
    const auto name = parse_cell(names[k]), label = parse_cell(labels[k]);
    if (!name || (options.triangle() == Triangle::kBoth && (!label || label->re != name->re))) return;
    top.push_back(name->re);
  }
  doubt_labels(top, table.has_decimal_marks, table.headings.last_line, options);
}

// The reading that lists the entries one by one, if the table has one.
struct Listing {
  std::optional<Sparse> matrix;
  const char* layout;
  Index table_rows;

  bool is_likely(Triangle triangle) const {
    return matrix && (!matrix->freedoms.empty() || is_plausible(*matrix, triangle));
  }
  Sparse take(const ReadOptions& options) {
    Sparse a = within_memory(std::move(matrix.value()), options.memory_limit);
    if (a.freedoms.empty()) {
      doubt_first_entry(a, table_rows, options);
    } else {
      doubt_freedoms(a, options);
    }
    return a;
  }
};

Listing listing_of(const Table& table, const ReadOptions& options) {
  const TextLayout layout = options.hints.layout;
  Listing listing{{}, "triplets", table.a.rows};
  if (layout == TextLayout::kDense) return listing;
  if (layout != TextLayout::kFreedoms) listing.matrix = triplets_of(table, options);
  if (listing.matrix || layout == TextLayout::kTriplets) return listing;
  return {as_freedoms(table.a, options), "freedoms", table.a.rows};
}

}  // namespace

MatrixData table_as_general(Table table, const ReadOptions& options) {
  const TextLayout layout = options.hints.layout;
  if (layout == TextLayout::kTriplets) return table_as_matrix(std::move(table), options);
  Listing listing{layout == TextLayout::kDense ? std::nullopt : triplets_of(table, options), "triplets", table.a.rows};
  if (const auto& a = listing.matrix; a && std::min(a->rows, a->cols) > 1) {
    const bool has_sizes = std::ssize(a->row) < table.a.rows;
    if (has_sizes && table.a.rows > table.a.cols) return listing.take(options);
    if (lists_like_a_program(*a)) {
      // Few programs write complex triplets in four columns.
      const bool is_listed = table.a.rows > table.a.cols && a->values.is_complex == table.a.values.is_complex;
      options.warn(fmt::format("it was read as {}, but could be {}; --layout dense or triplets settles it",
                               is_listed ? "triplets" : "a dense matrix", is_listed ? "a dense matrix" : "triplets"));
      if (is_listed) return listing.take(options);
    }
  }
  return table_as_array(std::move(table), options);
}

MatrixData table_as_matrix(Table table, const ReadOptions& options) {
  const TextLayout layout = options.hints.layout;
  Listing listing = listing_of(table, options);
  if (layout == TextLayout::kTriplets || layout == TextLayout::kFreedoms) {
    if (listing.matrix) return listing.take(options);
    fail_at(table.first_line, "{}",
            layout == TextLayout::kTriplets
                ? "triplets are rows of two whole numbers, 0 or more, and a value"
                : "freedoms are rows of node, freedom, node and freedom, all whole numbers, and a real value");
  }
  drop_numeric_labels(table, options.hints);
  Dense& a = table.a;
  if (a.rows != a.cols) {
    if (!listing.matrix || (a.rows < a.cols && !listing.is_likely(options.triangle()))) refuse_shape(table);
    return listing.take(options);
  }
  match_columns_to_rows(table);
  if (listing.is_likely(options.triangle())) {
    if (options.triangle() == Triangle::kBoth && !is_nearly_hermitian(a)) return listing.take(options);
    options.warn(fmt::format("it was read as a dense matrix, but could be {0}; --layout dense or {0} settles it",
                             listing.layout));
  }
  doubt_numeric_labels(table, options);
  return std::move(a);
}

}  // namespace sdc::cli
