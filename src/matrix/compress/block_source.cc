#include "matrix/compress/block_source.h"

#include "dense/blas.h"
#include "dense/dominant_range.h"
#include "dense/factorizations.h"
#include "dense/hermitian_part.h"
#include "runtime/error.h"
#include "runtime/threads.h"

namespace sdc {
namespace {

// Two tiles fit the cache, and a callback's overhead is spread over many entries.
constexpr Index kTile = 160;
constexpr Index kProbeColumns = 8;
// Relative to the largest entry. Products of smaller numbers would turn subnormal, which is slow.
constexpr double kNegligible = 0x1p-200;
constexpr double kSurveyShare = 0.3;

// An orthonormal basis for a few columns of A: one step of subspace iteration, before the survey makes a second.
template <class T>
Matrix<T> probe_vectors(const BlockSource<T>& a) {
  auto columns = Matrix<T>::uninitialized(a.n, std::min(a.n, kProbeColumns));
  for (Index k = 0; k < columns.cols(); ++k) {
    a.read(0, (2 * k + 1) * a.n / (2 * columns.cols()), columns.view().col_range(k, 1));
  }
  scale_by_power_of_two(columns.view(), -exponent_of(largest_entry<T>(columns)));
  return qr(std::move(columns)).q;
}

// The pair of entries that disagree most.
struct Mismatch {
  double half_difference = 0;
  Index row = 0, col = 0;

  template <class T>
  void compare(View<const T> lower, View<const T> upper, Index first_row, Index first_col) {
    for (Index j = 0; j < lower.cols; ++j) {
      for (Index i = 0; i < lower.rows; ++i) {
        const double half = largest_part(0.5 * lower(i, j) - 0.5 * conjugate(upper(j, i)));
        if (half > half_difference) *this = {half, first_row + i, first_col + j};
      }
    }
  }
};

template <class T>
void mirror_lower_triangle(View<T> a) {
  for (Index j = 0; j < a.cols; ++j) {
    a(j, j) = std::real(a(j, j));
    for (Index i = j + 1; i < a.rows; ++i) a(j, i) = conjugate(a(i, j));
  }
}

// The greatest i - j of an entry that is not zero, if that is over `known`; `offset` is that of the tile's first.
template <class T>
Index widest_diagonal(View<const T> tile, Index offset, Index known) {
  for (Index j = 0; j < tile.cols; ++j) {
    for (Index i = tile.rows - 1; i >= 0 && offset + i - j > known; --i) {
      if (tile(i, j) != T{}) known = offset + i - j;
    }
  }
  return known;
}

// A matrix is sparse if a quarter of its entries are zero, and its rows have on average at most so many others below
// the diagonal.
template <class T>
void count_nonzeros(View<const T> tile, Index row, Index col, Index n, Survey& found) {
  constexpr Index kMostInRow = 64;
  if (!found.nonzeros) return;
  Index count = *found.nonzeros;
  for (Index j = 0; j < tile.cols; ++j) {
    count +=
        std::count_if(tile.col(j) + (row == col ? j + 1 : 0), tile.col(j) + tile.rows, [](T x) { return x != T{}; });
  }
  found.tiles.emplace_back(row, col);
  found.nonzeros = 8 * count <= n * std::min(8 * kMostInRow, 3 * (n - 1)) ? std::optional(count) : std::nullopt;
}

}  // namespace

template <class T>
Survey survey(const BlockSource<T>& a, bool check_upper, std::string_view name, Context& context) {
  const Index n = a.n;
  Survey found;
  if (n == 0) return found;
  const Index tile_entries = std::min(n, kTile) * std::min(n, kTile);
  context.require_memory(static_cast<double>(4 * kProbeColumns * n + 3 * tile_entries) * sizeof(T),
                         "reading the matrix");
  context.begin_stage("reading", static_cast<double>(n) * static_cast<double>(n + kTile) / 2, kSurveyShare);
  const Matrix<T> x = probe_vectors(a);
  Matrix<T> ax(n, x.cols());
  auto lower = Matrix<T>::uninitialized(std::min(n, kTile), std::min(n, kTile));
  auto upper = Matrix<T>::uninitialized(lower.rows(), lower.cols());
  double largest = 0;
  Mismatch worst;
  for (Index col = 0; col < n; col += kTile) {
    for (Index row = col; row < n; row += kTile) {
      const View<T> tile = lower.view().block(0, 0, std::min(kTile, n - row), std::min(kTile, n - col));
      a.read(row, col, tile);
      if (check_upper) {
        const View<T> opposite = row == col ? tile : upper.view().block(0, 0, tile.cols, tile.rows);
        if (row != col) a.read(col, row, opposite);
        worst.compare<T>(tile, opposite, row, col);
      }
      if (row == col) mirror_lower_triangle(tile);
      context.advance(static_cast<double>(tile.rows * tile.cols));
      const double largest_here = largest_entry<T>(tile);
      if (largest_here == 0) continue;
      largest = std::max(largest, largest_here);
      count_nonzeros<T>(tile, row, col, n, found);
      found.half_bandwidth = widest_diagonal<T>(tile, row - col, found.half_bandwidth);
      gemm<T>(1, tile, Op::kNone, x.view().row_range(col, tile.cols), Op::kNone, 1,
              ax.view().row_range(row, tile.rows));
      if (row == col) continue;
      gemm<T>(1, tile, Op::kAdjoint, x.view().row_range(row, tile.rows), Op::kNone, 1,
              ax.view().row_range(col, tile.cols));
    }
  }
  if (worst.half_difference > symmetry_tolerance(n) / 2 * largest) {
    if (worst.row == worst.col) {
      fail(SDC_ERR_NOT_SYMMETRIC, name, "(", worst.row, ", ", worst.col, ") is not real");
    }
    fail(SDC_ERR_NOT_SYMMETRIC, name, "(", worst.row, ", ", worst.col, ") and ",
         kIsComplex<T> ? "the conjugate of " : "", name, "(", worst.col, ", ", worst.row, ") differ by ",
         2 * worst.half_difference, "; the matrix must be ", kIsComplex<T> ? "Hermitian" : "symmetric");
  }
  found.exponent = exponent_of(largest);
  found.norm = std::ldexp(largest, -found.exponent);
  scale_by_power_of_two(ax.view(), -found.exponent);
  // The product overflows only if the eigenvalues do, and it is unreliable among the subnormal numbers.
  if (is_finite(frobenius_norm<T>(ax)) && largest > 0x1p-1040) {
    const Range<T> range = dominant_range(adjoint<T>(ax), found.norm);
    if (range.rank() > 0) found.norm = range.values[0];
  }
  return found;
}

template <class T>
LowerTriangle<T> read_sparse(const BlockSource<T>& a, const Survey& found, Context& context) {
  LowerTriangle<T> sparse{std::vector<double>(a.n), {}};
  sparse.entries.reserve(found.nonzeros.value_or(0));
  const PowerOfTwo scale(-found.exponent);
  auto space = Matrix<T>::uninitialized(std::min(a.n, kTile), std::min(a.n, kTile));
  for (const auto& [row, col] : found.tiles) {
    const View<T> tile = space.view().block(0, 0, std::min(kTile, a.n - row), std::min(kTile, a.n - col));
    a.read(row, col, tile);
    for (Index j = 0; j < tile.cols; ++j) {
      for (Index i = row == col ? j : 0; i < tile.rows; ++i) sparse.set(row + i, col + j, scale(tile(i, j)));
    }
    context.advance();
  }
  return sparse;
}

template <class T>
void read_scaled(const BlockSource<T>& a, int exponent, Index row, Index col, View<T> block) {
  if (block.empty()) return;
  a.read(row, col, block);
  const PowerOfTwo scale(-exponent);
  for (Index j = 0; j < block.cols; ++j) {
    auto* parts = reinterpret_cast<double*>(block.col(j));
    for (Index i = 0; i < block.rows * kParts<T>; ++i) {
      const double part = scale(parts[i]);
      parts[i] = std::abs(part) < kNegligible ? 0 : part;
    }
  }
}

template <class T>
Matrix<T> read_diagonal_block(const BlockSource<T>& a, int exponent, Index first, Index order, Context& context) {
  auto whole = Matrix<T>::uninitialized(order, order);
  for (Index col = 0; col < order; col += kTile) {
    for (Index row = col; row < order; row += kTile) {
      const View<T> tile = whole.view().block(row, col, std::min(kTile, order - row), std::min(kTile, order - col));
      read_scaled(a, exponent, first + row, first + col, tile);
      if (row == col) {
        mirror_lower_triangle(tile);
      } else {
        copy(adjoint<T>(tile).view(), whole.view().block(col, row, tile.cols, tile.rows));
      }
      context.advance();
    }
  }
  return whole;
}

template Survey survey(const BlockSource<double>&, bool, std::string_view, Context&);
template Survey survey(const BlockSource<Complex>&, bool, std::string_view, Context&);
template LowerTriangle<double> read_sparse(const BlockSource<double>&, const Survey&, Context&);
template LowerTriangle<Complex> read_sparse(const BlockSource<Complex>&, const Survey&, Context&);
template void read_scaled(const BlockSource<double>&, int, Index, Index, View<double>);
template void read_scaled(const BlockSource<Complex>&, int, Index, Index, View<Complex>);
template Matrix<double> read_diagonal_block(const BlockSource<double>&, int, Index, Index, Context&);
template Matrix<Complex> read_diagonal_block(const BlockSource<Complex>&, int, Index, Index, Context&);

}  // namespace sdc
