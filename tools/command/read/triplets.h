// Rows of i, j and a value, as MATLAB, R and pandas write a sparse matrix.
#pragma once

#include <optional>

#include "read/matrix_data.h"
#include "read/options.h"

namespace sdc::cli {

// The table from `first_column` on, if it can be triplets. The value may come first, or be two columns, of real and
// imaginary parts. Indices count from 1 unless one is 0. The largest gives the order, unless a first row of "n n count"
// does. Unless the matrix is `square`, rows and columns are counted apart, and that row is "m n count".
std::optional<Sparse> as_triplets(const Dense& table, Index first_column, bool square = true);

// For triplets that are taken: a first entry that could be "n n count", but for its count, may mean that lines were
// lost. That is an error where the name promises a line of sizes, and else a warning.
void doubt_first_entry(const Sparse& triplets, Index table_rows, const ReadOptions& options);

// No program lists a place twice, or leaves out nearly every row; a dense matrix of whole numbers may seem to.
bool lists_like_a_program(const Sparse& triplets);
// Whether they also are Hermitian or, where one triangle is asked for, fill only that.
bool is_plausible(const Sparse& triplets, Triangle triangle);

// Fails if the order is too large.
Sparse within_memory(Sparse triplets, double memory_limit);

}  // namespace sdc::cli
