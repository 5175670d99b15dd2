// Delimited text: a row of numbers on each line, perhaps under headings, perhaps beside labels.
#pragma once

#include "read/headings.h"
#include "read/matrix_data.h"

namespace sdc::cli {

// The numbers, without the labels that are plainly such. The rest tells whether more of them are labels.
struct Table {
  Dense a;
  Headings headings;
  Cells first;  // the first row of data, whole
  Index first_line = 0, last_line = 0;
  Cells row_names, column_names;  // of a's rows and columns; or none
  bool starts_with_labels = false;
  bool has_quoted_labels = false;  // beside numbers that are not quoted
  bool has_decimal_marks = false;
  bool could_be_one_column = true;  // every row is two cells such as 2,5
  Index last_empty_quote = 0;       // see Rows

  // Plain digits among decimals.
  bool first_row_stands_out() const;
  bool first_column_stands_out() const;
  // From 0 or from 1; or, for rises, through any whole numbers.
  bool first_row_counts() const;
  bool first_row_rises() const;
  bool first_column_counts() const;
  bool first_column_rises() const;
};

Table read_table(std::string_view text, const ReadOptions& options);

// The matrix that the table holds, entry by entry or as triplets.
MatrixData table_as_matrix(Table table, const ReadOptions& options);
MatrixData table_as_general(Table table, const ReadOptions& options);
// Points or vectors.
Dense table_as_array(Table table, const ReadOptions& options);

}  // namespace sdc::cli
