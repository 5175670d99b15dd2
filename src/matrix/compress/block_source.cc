#include "matrix/compress/block_source.h"

#include <numeric>

#include "dense/blas.h"
#include "dense/dominant_range.h"
#include "dense/factorizations.h"
#include "dense/hermitian_part.h"
#include "dense/scan.h"
#include "runtime/error.h"
#include "runtime/host_thread.h"
#include "runtime/threads.h"

namespace sdc {
namespace {

// Two tiles fit the cache, and a callback's overhead is spread over many entries.
constexpr Index kTile = 160;
constexpr Index kProbeColumns = 8;
// Relative to the largest entry. Products of smaller numbers would turn subnormal, which is slow.
constexpr double kNegligible = 0x1p-200;
constexpr double kSurveyShare = 0.3;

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
std::optional<Index> if_sparse(Index nonzeros, Index n) {
  constexpr Index kMostInRow = 64;
  return 8 * nonzeros <= n * std::min(8 * kMostInRow, 3 * (n - 1)) ? std::optional(nonzeros) : std::nullopt;
}

// What the columns of tiles that one thread reads have shown.
template <class T>
struct Sighting {
  Survey found;
  double largest = 0;
  Mismatch worst;
  // Their part of x^H A.
  Matrix<T> products;

  void note(View<const T> tile, Index row, Index col, PackedView<T> x) {
    const double largest_here = scan_largest(tile);
    if (largest_here == 0) return;
    largest = std::max(largest, largest_here);
    if (found.nonzeros) {
      Index count = *found.nonzeros;
      for (Index j = 0; j < tile.cols; ++j)
        count += std::count_if(tile.col(j) + (row == col ? j + 1 : 0), tile.col(j) + tile.rows,
                               [](T e) { return e != T{}; });
      found.tiles.emplace_back(row, col);
      found.nonzeros = if_sparse(count, x.cols);
    }
    found.half_bandwidth = widest_diagonal<T>(tile, row - col, found.half_bandwidth);
    multiply_packed<T>(x.col_range(row, tile.rows), tile, Op::kNone, Into::kAdd,
                       products.view().col_range(col, tile.cols));
    if (row == col) return;
    multiply_packed<T>(x.col_range(col, tile.cols), tile, Op::kAdjoint, Into::kAdd,
                       products.view().col_range(row, tile.rows));
  }

  void join(const Sighting& other) {
    largest = std::max(largest, other.largest);
    if (other.worst.half_difference > worst.half_difference) worst = other.worst;
    found.half_bandwidth = std::max(found.half_bandwidth, other.found.half_bandwidth);
    found.nonzeros = found.nonzeros && other.found.nonzeros
                         ? if_sparse(*found.nonzeros + *other.found.nonzeros, products.cols())
                         : std::nullopt;
    found.tiles.insert(found.tiles.end(), other.found.tiles.begin(), other.found.tiles.end());
    for (Index i = 0; i < products.rows() * products.cols(); ++i) products.data()[i] += other.products.data()[i];
  }
};

}  // namespace

template <class T>
std::optional<std::pair<Index, Index>> find_not_finite(View<const T> block) {
  if (is_finite(scan_largest(block))) return std::nullopt;
  for (Index j = 0; j < block.cols; ++j) {
    const T* bad = std::find_if(block.col(j), block.col(j) + block.rows, [](T x) { return !is_finite(x); });
    if (bad != block.col(j) + block.rows) return std::pair{bad - block.col(j), j};
  }
  return std::nullopt;
}

template <class T>
BlockSource<T> callback_source(Index m, Index n, sdc_entries_fn entries, void* user, Context& context) {
  context.require_memory(as_real(std::max(m, n)) * sizeof(Index), "reading the matrix");
  const auto numbers = std::make_shared<std::vector<Index>>(std::max(m, n));
  std::iota(numbers->begin(), numbers->end(), 0);
  const auto read = [=](Index row, Index col, View<T> block) {
    // What the callback leaves unwritten is then found.
    fill(block, std::numeric_limits<double>::quiet_NaN());
    int32_t code = 0;
    call_back([&] {
      code = entries(user, block.rows, numbers->data() + row, block.cols, numbers->data() + col, block.data, block.ld);
    });
    if (code != 0) fail(SDC_ERR_CALLBACK, "the entries callback returned ", code);
    if (const auto bad = find_not_finite<T>(block)) {
      fail(SDC_ERR_NOT_FINITE, "the entries callback gave NaN, infinity or nothing for A(", row + bad->first, ", ",
           col + bad->second, ")");
    }
  };
  return {.n = n, .read = read, .m = m};
}

template <class T>
Matrix<T> probe_vectors(const BlockSource<T>& a) {
  auto columns = Matrix<T>::uninitialized(a.m, std::min(a.n, kProbeColumns));
  for (Index k = 0; k < columns.cols(); ++k) {
    a.read(0, (2 * k + 1) * a.n / (2 * columns.cols()), columns.view().col_range(k, 1));
  }
  scale_by_power_of_two(columns.view(), -exponent_of(largest_entry<T>(columns)));
  return qr(std::move(columns)).q;
}

template <class T>
double norm_from_probes(Matrix<T> products, double largest) {
  const double least = std::ldexp(largest, -exponent_of(largest));
  scale_by_power_of_two(products.view(), -exponent_of(largest));
  // The product overflows only if the norm does, and it is unreliable among the subnormal numbers.
  if (!is_finite(frobenius_norm<T>(products)) || largest <= 0x1p-1040) return least;
  const Range<T> range = dominant_range(std::move(products), least);
  return range.rank() > 0 ? range.values[0] : least;
}

template <class T>
Survey survey(const BlockSource<T>& a, bool check_upper, std::string_view name, Context& context) {
  // The shares do not depend on the threads, so neither does the norm.
  constexpr Index kMostShares = 8;
  const Index n = a.n;
  if (n == 0) return {};
  const Index side = std::min(n, kTile);
  const Index shares = a.is_shared ? std::clamp<Index>(n / (2 * kTile), 1, kMostShares) : 1;
  const Index readers = std::min<Index>(shares, context.threads());
  context.require_memory(
      as_real(((2 + shares) * kProbeColumns + 2 * kTileStep) * n + 2 * readers * side * side) * sizeof(T),
      "reading the matrix");
  context.begin_stage("reading", static_cast<double>(n) * static_cast<double>(n + kTile) / 2, kSurveyShare);
  PackedSpace<T> space;
  const PackedView<T> x = space.view(std::min(n, kProbeColumns), n);
  pack<T>(1, probe_vectors(a), Op::kAdjoint, x);
  std::vector<Sighting<T>> sightings(shares);
  parallel_for(context.threads(), shares, [&](Index share, int) {
    Sighting<T>& seen = sightings[share];
    seen.products = Matrix<T>(x.rows, n);
    auto lower = Matrix<T>::uninitialized(side, side);
    auto upper = Matrix<T>::uninitialized(check_upper ? side : 0, side);
    for (Index col = share * kTile; col < n; col += shares * kTile) {
      for (Index row = col; row < n; row += kTile) {
        const View<T> tile = lower.view().block(0, 0, std::min(kTile, n - row), std::min(kTile, n - col));
        a.read(row, col, tile);
        if (check_upper) {
          const View<T> opposite = row == col ? tile : upper.view().block(0, 0, tile.cols, tile.rows);
          if (row != col) a.read(col, row, opposite);
          seen.worst.template compare<T>(tile, opposite, row, col);
        }
        if (row == col) mirror_lower_triangle(tile);
        context.advance(static_cast<double>(tile.rows * tile.cols));
        seen.note(tile, row, col, x);
      }
    }
  });
  for (Index share = 1; share < shares; ++share) sightings[0].join(sightings[share]);
  auto& [found, largest, worst, products] = sightings[0];
  std::ranges::sort(found.tiles, {}, [](const auto& tile) { return std::pair(tile.second, tile.first); });
  if (worst.half_difference > symmetry_tolerance(n) / 2 * largest) {
    if (worst.row == worst.col) {
      fail(SDC_ERR_NOT_SYMMETRIC, name, "(", worst.row, ", ", worst.col, ") is not real");
    }
    fail(SDC_ERR_NOT_SYMMETRIC, name, "(", worst.row, ", ", worst.col, ") and ",
         kIsComplex<T> ? "the conjugate of " : "", name, "(", worst.col, ", ", worst.row, ") differ by ",
         2 * worst.half_difference, "; the matrix must be ", kIsComplex<T> ? "Hermitian" : "symmetric");
  }
  found.exponent = exponent_of(largest);
  found.norm = norm_from_probes(std::move(products), largest);
  return std::move(found);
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
  scale_and_flush(as_doubles(block), -exponent, kNegligible);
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
        copy_adjoint<T>(tile, whole.view().block(col, row, tile.cols, tile.rows));
      }
      context.advance();
    }
  }
  return whole;
}

template <class T>
BlockRows<T> read_lower_triangle(const BlockSource<T>& a, int exponent, Context& context) {
  return block_rows_from<T>(a.n, a.is_shared ? context.threads() : 1, [&](Index row, Index col, View<T> tile) {
    // An array is the quicker to read where a block keeps to one side of the diagonal.
    const Index square = row == col ? tile.cols : 0;
    read_scaled(a, exponent, row, col, tile.row_range(0, square));
    read_scaled(a, exponent, row + square, col, tile.row_range(square, tile.rows - square));
  });
}

template std::optional<std::pair<Index, Index>> find_not_finite(View<const double>);
template BlockSource<double> callback_source(Index, Index, sdc_entries_fn, void*, Context&);
template Matrix<double> probe_vectors(const BlockSource<double>&);
template double norm_from_probes(Matrix<double>, double);
template std::optional<std::pair<Index, Index>> find_not_finite(View<const Complex>);
template BlockSource<Complex> callback_source(Index, Index, sdc_entries_fn, void*, Context&);
template Matrix<Complex> probe_vectors(const BlockSource<Complex>&);
template double norm_from_probes(Matrix<Complex>, double);
template BlockRows<double> read_lower_triangle(const BlockSource<double>&, int, Context&);
template BlockRows<Complex> read_lower_triangle(const BlockSource<Complex>&, int, Context&);
template Survey survey(const BlockSource<double>&, bool, std::string_view, Context&);
template Survey survey(const BlockSource<Complex>&, bool, std::string_view, Context&);
template LowerTriangle<double> read_sparse(const BlockSource<double>&, const Survey&, Context&);
template LowerTriangle<Complex> read_sparse(const BlockSource<Complex>&, const Survey&, Context&);
template void read_scaled(const BlockSource<double>&, int, Index, Index, View<double>);
template void read_scaled(const BlockSource<Complex>&, int, Index, Index, View<Complex>);
template Matrix<double> read_diagonal_block(const BlockSource<double>&, int, Index, Index, Context&);
template Matrix<Complex> read_diagonal_block(const BlockSource<Complex>&, int, Index, Index, Context&);

}  // namespace sdc
