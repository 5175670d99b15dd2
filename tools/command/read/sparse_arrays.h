// Sparse matrices from the arrays that SciPy and MATLAB keep them in. No index is trusted.
#pragma once

#include <vector>

#include "read/matrix_data.h"

namespace sdc::cli {

// Fails unless all are whole numbers.
std::vector<Index> to_indices(const Values& values, const char* what);

class SparseBuilder {
 public:
  SparseBuilder(const std::vector<Index>& shape, const Values& values, double memory_limit);

  Sparse from_coordinates(const std::vector<Index>& rows, const std::vector<Index>& cols);
  // Row k of blocks has those from starts[k] up to starts[k + 1]. Each block is stored by rows.
  Sparse from_compressed_rows(const std::vector<Index>& starts, const std::vector<Index>& cols, Index block_rows = 1,
                              Index block_cols = 1);
  Sparse from_compressed_columns(const std::vector<Index>& starts, const std::vector<Index>& rows);
  // Entry (j - offsets[k], j) is value j + k length.
  Sparse from_diagonals(const std::vector<Index>& offsets, Index length);

 private:
  void add(Index row, Index col, Index value);
  Index count() const { return std::ssize(values_.parts) / values_.width(); }

  const Values& values_;
  Sparse a_;
};

}  // namespace sdc::cli
