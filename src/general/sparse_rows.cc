#include "general/sparse_rows.h"

namespace sdc {
namespace {

// Calls f(i, j) wherever first[i] = second[j], for ascending lists.
template <class F>
void for_each_match(std::span<const Slot> first, std::span<const Slot> second, const F& f) {
  for (Index i = 0, j = 0; i < std::ssize(first) && j < std::ssize(second);) {
    const Slot least = std::min(first[i], second[j]);
    if (first[i] == second[j]) f(i, j);
    i += first[i] == least ? 1 : 0;
    j += second[j] == least ? 1 : 0;
  }
}

// Halves the joint list of rows and columns, in which row i has the place i + anchors[i] + 1.
std::array<Tree, 2> trees_around(std::span<const Slot> anchors, Index cols, Index leaf_size) {
  return paired_trees(std::ssize(anchors), cols, leaf_size, [&](const TreeNode& row_node, const TreeNode& col_node) {
    const Index half = (row_node.size + col_node.size) / 2;
    const Index middle = row_node.begin + col_node.begin + half;
    const Slot* first = anchors.data() + row_node.begin;
    const auto is_left = [&](const Slot& anchor) { return &anchor - anchors.data() + anchor + 1 < middle; };
    const Index left_rows = std::partition_point(first, first + row_node.size, is_left) - first;
    return std::pair(left_rows, half - left_rows);
  });
}

}  // namespace

template <class T>
SparseRows<T>::SparseRows(RowEntries<T> entries, std::span<const Slot> anchors, Order hubs, Index leaf_size)
    : entries_(std::move(entries)), hubs_(std::move(hubs)), trees_(trees_around(anchors, entries_.cols, leaf_size)) {
  list_columns();
  for (Index node = 0; node < tree(0).node_count(); ++node) {
    const TreeNode& at = tree(0)[node];
    Index rank = std::ssize(hubs_);
    for (Index side = 0; side < 2 && !at.is_leaf(); ++side)
      for_each_match(listed(side, at.left), listed(1 - side, at.right), [&](Index, Index) { ++rank; });
    rank_ = std::max(rank_, rank);
  }
}

template <class T>
void SparseRows<T>::list_columns() {
  // The first and the last row that touch each column.
  Buffer<Slot> first_rows(entries_.cols, static_cast<Slot>(entries_.rows()));
  Buffer<Slot> last_rows(entries_.cols, -1);
  for (Index i = 0; i < entries_.rows(); ++i) {
    const std::span<const Slot> columns = entries_.pattern.neighbours(i);
    if (columns.empty() || is_hub(i)) continue;
    gram_widths_[1] = std::max<Index>(gram_widths_[1], columns.back() - columns.front());
    for (const Slot j : columns) {
      first_rows[j] = std::min(first_rows[j], static_cast<Slot>(i));
      last_rows[j] = static_cast<Slot>(i);
      gram_widths_[0] = std::max(gram_widths_[0], i - first_rows[j]);
    }
  }
  if (!hubs_.empty()) gram_widths_ = {entries_.rows(), entries_.cols};

  std::vector<Slot> found;
  for (Index node = tree(0).node_count() - 1; node >= 0; --node) {
    const TreeNode& rows = tree(0)[node];
    const TreeNode& cols = tree(1)[node];
    for (const Index side : {0, 1}) {
      const auto offer = [&](Slot j) {
        if (side == 0 ? j < cols.begin || j >= cols.end() : first_rows[j] < rows.begin || last_rows[j] >= rows.end())
          found.push_back(j);
      };
      found.clear();
      if (!rows.is_leaf()) {
        for (const Index child : {rows.left, rows.right}) std::ranges::for_each(listed(side, child), offer);
      } else if (side == 0) {
        for (Index i = rows.begin; i < rows.end(); ++i) {
          if (!is_hub(i)) std::ranges::for_each(entries_.pattern.neighbours(i), offer);
        }
      } else {
        for (Index j = cols.begin; j < cols.end(); ++j) offer(static_cast<Slot>(j));
      }
      std::ranges::sort(found);
      listed_.insert(listed_.end(), found.begin(), std::unique(found.begin(), found.end()));
      list_starts_.push_back(std::ssize(listed_));
    }
    if (node % 1024 == 0) checkpoint();
  }
}

template <class T>
Matrix<T> SparseRows<T>::matches(Index row_side, Index row_node, Index col_side, Index col_node) const {
  Matrix<T> ones(basis_rank(row_side, row_node), basis_rank(col_side, col_node));
  if (ones.empty()) return ones;
  for_each_match(listed(row_side, row_node), listed(col_side, col_node), [&](Index i, Index j) { ones(i, j) = 1; });
  for (Index k = 1; k <= std::ssize(hubs_); ++k) ones(ones.rows() - k, ones.cols() - k) = 1;
  return ones;
}

template <class T>
std::array<Matrix<T>, 2> SparseRows<T>::expand(Index node, View<T> block) const {
  const TreeNode& rows = tree(0)[node];
  const TreeNode& cols = tree(1)[node];
  const auto is_inside = [&](Index j) { return cols.begin <= j && j < cols.end(); };
  const std::span<const Slot> outside = listed(0, node);
  const std::span<const Slot> touched = listed(1, node);
  std::array bases{Matrix<T>(rows.size, basis_rank(0, node)), Matrix<T>(cols.size, basis_rank(1, node))};
  fill(block, 0);
  for (Index i = 0; i < rows.size; ++i) {
    entries_.for_row(rows.begin + i, [&](Index j, T value) {
      if (is_inside(j)) {
        block(i, j - cols.begin) = value;
      } else if (!is_hub(rows.begin + i)) {
        bases[0](i, std::ranges::lower_bound(outside, j) - outside.begin()) = value;
      }
    });
  }
  for (Index k = 0; k < std::ssize(touched); ++k) bases[1](touched[k] - cols.begin, k) = 1;
  for (Index k = 0; k < std::ssize(hubs_) && node > 0; ++k) {
    if (rows.begin <= hubs_[k] && hubs_[k] < rows.end()) bases[0](hubs_[k] - rows.begin, std::ssize(outside) + k) = 1;
    const std::span<const Slot> columns = entries_.pattern.neighbours(hubs_[k]);
    for (auto j = std::ranges::lower_bound(columns, cols.begin); j != columns.end() && is_inside(*j); ++j)
      bases[1](*j - cols.begin, std::ssize(touched) + k) =
          conjugate(entries_.values[&*j - entries_.pattern.targets.data()]);
  }
  return bases;
}

template <class T>
double SparseRows<T>::longest_line() const {
  std::vector<double> columns(entries_.cols);
  double longest = 0;
  for (Index i = 0; i < entries_.rows(); ++i) {
    double row = 0;
    entries_.for_row(i, [&](Index j, T value) {
      row += abs2(value);
      longest = std::max({longest, row, columns[j] += abs2(value)});
    });
  }
  return std::sqrt(longest);
}

template <class T>
Index SparseRows<T>::bytes() const {
  return bytes_of(entries_.pattern.starts) + bytes_of(entries_.pattern.targets) + bytes_of(entries_.values) +
         trees_[0].bytes() + trees_[1].bytes() + bytes_of(listed_) + bytes_of(list_starts_);
}

template <class T>
void SparseRows<T>::multiply(Index side, View<const T> x, View<T> y) const {
  fill(y, 0);
  for (Index c = 0; c < x.cols; ++c) {
    for (Index i = 0; i < entries_.rows(); ++i) {
      if (side == 0) {
        entries_.for_row(i, [&](Index j, T value) { y(i, c) += times(value, x(j, c)); });
      } else {
        entries_.for_row(i, [&](Index j, T value) { y(j, c) += times(conjugate(value), x(i, c)); });
      }
    }
  }
}

template <class T>
BlockRows<T> SparseRows<T>::to_block_rows(int threads) const {
  return all_block_rows<T>(entries_.rows(), entries_.cols, threads, [&](Index row, View<T> to) {
    fill(to, 0);
    for (Index i = 0; i < to.rows; ++i) entries_.for_row(row + i, [&](Index j, T value) { to(i, j) = value; });
  });
}

template <class T>
bool SparseRows<T>::is_bidiagonal() const {
  Index lowest = 0;
  Index highest = 0;
  for (Index i = 0; i < entries_.rows() && highest - lowest <= 1; ++i) {
    for (const Slot j : entries_.pattern.neighbours(i)) {
      lowest = std::min(lowest, j - i);
      highest = std::max(highest, j - i);
    }
  }
  return highest - lowest <= 1;
}

// Entry (i, j) is number i + j of the chain, whether the second diagonal lies above or below the first.
template <class T>
Buffer<double> SparseRows<T>::bidiagonal_chain() const {
  Buffer<double> chain(2 * entries_.cols, 0);
  for (Index i = 0; i < entries_.rows(); ++i)
    entries_.for_row(i, [&](Index j, T value) { chain[i + j] = std::abs(value); });
  return chain;
}

template <class T>
Matrix<T> SparseRows<T>::gram_band(Index side) const {
  Matrix<T> band(gram_widths_[side] + 1, tree(side).order());
  const Graph& pattern = entries_.pattern;
  for (Index i = 0; i < entries_.rows(); ++i) {
    const T* values = entries_.values.data() + pattern.starts[i];
    const std::span<const Slot> columns = pattern.neighbours(i);
    for (Index k = 0; side == 1 && k < std::ssize(columns); ++k) {
      for (Index l = k; l < std::ssize(columns); ++l)
        band(columns[l] - columns[k], columns[k]) += times(conjugate(values[l]), values[k]);
    }
    for (Index below = i; side == 0 && below < std::min(entries_.rows(), i + band.rows()); ++below) {
      for_each_match(pattern.neighbours(below), columns, [&](Index l, Index k) {
        band(below - i, i) += times(entries_.values[pattern.starts[below] + l], conjugate(values[k]));
      });
    }
  }
  for (Index j = 0; j < band.cols(); ++j) band(0, j) = std::real(band(0, j));
  return band;
}

template class SparseRows<double>;
template class SparseRows<Complex>;

}  // namespace sdc
