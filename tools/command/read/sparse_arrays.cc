#include "read/sparse_arrays.h"

#include <algorithm>
#include <cmath>

#include "read/npy.h"
#include "resources.h"

namespace sdc::cli {
namespace {

void require_sound(bool holds) {
  if (!holds) fail("the sparse matrix is damaged: its indices do not fit its shape and its values");
}

}  // namespace

std::vector<Index> to_indices(const Values& values, const char* what) {
  const auto is_whole = [](double part) { return std::abs(part) <= 0x1p53 && part == std::floor(part); };
  if (values.is_complex || !std::ranges::all_of(values.parts, is_whole)) {
    fail("the sparse matrix is damaged: its {} must be whole numbers", what);
  }
  return {values.parts.begin(), values.parts.end()};
}

SparseBuilder::SparseBuilder(const std::vector<Index>& shape, const Values& values, double memory_limit)
    : values_(values) {
  if (shape.size() != 2) fail("the sparse array has {} dimensions; it must have 2", shape.size());
  a_.rows = shape[0];
  a_.cols = shape[1];
  require_sound(a_.rows >= 0 && a_.cols >= 0);
  a_.values = {values.is_complex, {}, values.spacing};
  // The arrays that are read, and the triplets made of them.
  const double entry_bytes = 2 * (16.0 + 8.0 * values.width());
  require_memory(entry_bytes * count() + kBytesPerSparseRow * std::max(a_.rows, a_.cols), memory_limit,
                 fmt::format("a {} matrix", shape_text(shape)));
}

void SparseBuilder::add(Index row, Index col, Index value) {
  require_sound(row >= 0 && row < a_.rows && col >= 0 && col < a_.cols && value < count());
  // Blocks and diagonals are padded with zeros, which would widen the band.
  if (values_[value] == 0.0) return;
  a_.row.push_back(row);
  a_.col.push_back(col);
  a_.values.append(values_[value]);
}

Sparse SparseBuilder::from_coordinates(const std::vector<Index>& rows, const std::vector<Index>& cols) {
  require_sound(std::ssize(rows) == count() && std::ssize(cols) == count());
  for (Index k = 0; k < count(); ++k) add(rows[k], cols[k], k);
  return std::move(a_);
}

Sparse SparseBuilder::from_compressed_rows(const std::vector<Index>& starts, const std::vector<Index>& cols,
                                           Index block_rows, Index block_cols) {
  require_sound(block_rows > 0 && block_cols > 0 && a_.rows % block_rows == 0 && a_.cols % block_cols == 0);
  require_sound(std::ssize(starts) == a_.rows / block_rows + 1 && starts.front() == 0 &&
                std::ranges::is_sorted(starts) && starts.back() <= std::ssize(cols));
  Index value = 0;
  for (Index row = 0; row + 1 < std::ssize(starts); ++row) {
    for (Index k = starts[row]; k < starts[row + 1]; ++k) {
      require_sound(cols[k] >= 0 && cols[k] < a_.cols / block_cols);
      for (Index i = 0; i < block_rows; ++i) {
        for (Index j = 0; j < block_cols; ++j) add(row * block_rows + i, cols[k] * block_cols + j, value++);
      }
    }
  }
  return std::move(a_);
}

Sparse SparseBuilder::from_compressed_columns(const std::vector<Index>& starts, const std::vector<Index>& rows) {
  std::swap(a_.rows, a_.cols);
  Sparse a = from_compressed_rows(starts, rows);
  std::swap(a.rows, a.cols);
  std::swap(a.row, a.col);
  return a;
}

Sparse SparseBuilder::from_diagonals(const std::vector<Index>& offsets, Index length) {
  require_sound(static_cast<double>(length) * offsets.size() == static_cast<double>(count()));
  for (Index k = 0; k < std::ssize(offsets); ++k) {
    const Index end = std::min({length, a_.cols, a_.rows + offsets[k]});
    for (Index j = std::max<Index>(offsets[k], 0); j < end; ++j) add(j - offsets[k], j, j + k * length);
  }
  return std::move(a_);
}

}  // namespace sdc::cli
