#include "read/matrix_data.h"

#include <algorithm>
#include <cmath>

#include "resources.h"

namespace sdc::cli {
namespace {

// Calls visit(i, j) for each entry, in an order that suits the cache for both (i, j) and (j, i).
template <class Visit>
void for_each_by_tiles(Index rows, Index cols, const Visit& visit) {
  constexpr Index kTile = 16;
  for (Index first = 0; first < rows; first += kTile) {
    for (Index j = 0; j < cols; ++j) {
      for (Index i = first; i < std::min(first + kTile, rows); ++i) visit(i, j);
    }
  }
}

}  // namespace

Index LineMap::line(Index record) const {
  const auto after = std::upper_bound(jumps_.begin(), jumps_.end(), record,
                                      [](Index wanted, const auto& jump) { return wanted < jump.first; });
  return after == jumps_.begin() ? 0 : record + std::prev(after)->second;
}

void Values::make_complex() {
  if (is_complex) return;
  const Index count = std::ssize(parts);
  parts.resize(2 * count);
  is_complex = true;
  for (Index k = count - 1; k >= 0; --k) set(k, parts[k]);
}

Dense zeros(Index rows, Index cols, bool is_complex, double memory_limit) {
  Dense a{rows, cols, {is_complex, {}}};
  require_memory(8.0 * a.values.width() * rows * cols, memory_limit, fmt::format("a {}-by-{} array", rows, cols));
  a.values.parts.resize(rows * cols * a.values.width());
  return a;
}

void transpose(Dense& a) {
  if (a.rows == a.cols) {
    for_each_by_tiles(a.rows, a.cols, [&](Index i, Index j) {
      if (i <= j) return;
      const auto below = a(i, j);
      a.values.set(i + j * a.rows, a(j, i));
      a.values.set(j + i * a.rows, below);
    });
  } else if (a.rows > 1 && a.cols > 1) {
    Values moved{a.values.is_complex, std::vector<double>(a.values.parts.size()), a.values.spacing};
    for_each_by_tiles(a.rows, a.cols, [&](Index i, Index j) { moved.set(j + i * a.cols, a(i, j)); });
    a.values = std::move(moved);
  }
  std::swap(a.rows, a.cols);
  a.line_of = nullptr;
}

void drop_first_column(Dense& a) {
  auto& parts = a.values.parts;
  parts.erase(parts.begin(), parts.begin() + a.rows * a.values.width());
  --a.cols;
}

Sparse to_sparse(const Tridiagonal& a, Triangle triangle) {
  Sparse entries;
  entries.rows = entries.cols = std::ssize(a.diagonal);
  for (Index i = 0; i < entries.rows; ++i) {
    for (Index j = std::max<Index>(i - 1, 0); j <= std::min(i + 1, entries.cols - 1); ++j) {
      if (!lies_in(triangle, i, j)) continue;
      entries.row.push_back(i);
      entries.col.push_back(j);
      entries.values.append(i == j ? a.diagonal[i] : a.off_diagonal[std::min(i, j)]);
    }
  }
  return entries;
}

void drop_first_row(Dense& a) {
  for (Index j = 0; j < a.cols; ++j) {
    for (Index i = 1; i < a.rows; ++i) a.values.set(i - 1 + j * (a.rows - 1), a(i, j));
  }
  --a.rows;
  a.values.parts.resize(a.rows * a.cols * a.values.width());
  if (a.line_of) a.line_of = [before = std::move(a.line_of)](Index i, Index j) { return before(i + 1, j); };
}

Dense to_dense(MatrixData data, double memory_limit) {
  if (auto* dense = std::get_if<Dense>(&data)) return std::move(*dense);
  if (const auto* sparse = std::get_if<Sparse>(&data)) {
    Dense a = zeros(sparse->rows, sparse->cols, sparse->values.is_complex, memory_limit);
    for (Index k = 0; k < std::ssize(sparse->row); ++k) {
      const Index i = sparse->row[k], j = sparse->col[k];
      const auto sum = a(i, j) + sparse->values[k];
      if (!std::isfinite(sum.real()) || !std::isfinite(sum.imag())) {
        fail("the entries in row {}, column {} add up to more than a double holds", i + 1, j + 1);
      }
      a.values.set(i + j * a.rows, sum);
      if (sparse->lower_only) a.values.set(j + i * a.rows, sum);
    }
    return a;
  }
  const auto& [d, e] = std::get<Tridiagonal>(data);
  const Index n = std::ssize(d);
  Dense a = zeros(n, n, false, memory_limit);
  for (Index i = 0; i < n; ++i) a.values.set(i + i * n, d[i]);
  for (Index i = 0; i + 1 < n; ++i) {
    a.values.set(i + 1 + i * n, e[i]);
    a.values.set(i + (i + 1) * n, e[i]);
  }
  return a;
}

}  // namespace sdc::cli
