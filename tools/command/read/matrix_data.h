// A matrix as a file holds it. Indices start at 0, and a complex value is two doubles.
#pragma once

#include <complex>
#include <functional>
#include <utility>
#include <variant>
#include <vector>

#include "failure.h"
#include "read/options.h"

namespace sdc::cli {

// The line of each record of a file. It stores only the jumps, so it is tiny for a file without gaps.
class LineMap {
 public:
  // Records must be added in order.
  void add(Index record, Index line) {
    if (jumps_.empty() || jumps_.back().second != line - record) jumps_.emplace_back(record, line - record);
  }
  Index line(Index record) const;

 private:
  std::vector<std::pair<Index, Index>> jumps_;  // from this record on, the line is the record plus this
};

struct Values {
  bool is_complex = false;
  std::vector<double> parts;
  double spacing = 0;  // relative, of a binary type that is coarser than double

  Index width() const { return is_complex ? 2 : 1; }
  std::complex<double> operator[](Index k) const {
    return is_complex ? std::complex(parts[2 * k], parts[2 * k + 1]) : parts[k];
  }
  void set(Index k, std::complex<double> value) {
    parts[k * width()] = value.real();
    if (is_complex) parts[2 * k + 1] = value.imag();
  }
  void append(std::complex<double> value) {
    parts.push_back(value.real());
    if (is_complex) parts.push_back(value.imag());
  }
  void make_complex();
};

struct Dense {
  Index rows = 0, cols = 0;
  Values values;                                         // column-major
  std::function<Index(Index row, Index col)> line_of{};  // empty where the file has no lines

  std::complex<double> operator()(Index row, Index col) const { return values[row + col * rows]; }
};

// A node of a finite-element model, and one of its degrees of freedom.
using Freedom = std::pair<Index, Index>;

// Triplets; duplicates add up.
struct Sparse {
  Index rows = 0, cols = 0;
  std::vector<Index> row, col;
  Values values;
  bool lower_only = false;          // real and symmetric, with the upper triangle left out
  LineMap lines;                    // mirror images follow the file's own entries, and have no line
  std::vector<Freedom> freedoms{};  // of each row, in rising order, where the file names them
};

struct Tridiagonal {
  std::vector<double> diagonal, off_diagonal;
};

using MatrixData = std::variant<Dense, Sparse, Tridiagonal>;

// The least that any use of a sparse matrix takes for each row, however few entries it has.
inline constexpr double kBytesPerSparseRow = 32;

Dense zeros(Index rows, Index cols, bool is_complex, double memory_limit);
// Forgets line_of.
void transpose(Dense& a);
Dense to_dense(MatrixData data, double memory_limit);
// The entries that lie in that triangle.
Sparse to_sparse(const Tridiagonal& a, Triangle triangle);
void drop_first_row(Dense& a);
void drop_first_column(Dense& a);

}  // namespace sdc::cli
