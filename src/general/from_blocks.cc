// Arrays and callbacks. One pass finds the scale and the zeros; a second keeps the few entries, compresses, or copies.
#include "general/from_blocks.h"

#include "dense/scan.h"
#include "general/compressed_form.h"
#include "general/create.h"
#include "general/from_entries.h"
#include "matrix/compress/compress_blocks.h"
#include "runtime/error.h"

namespace sdc {
namespace {

// A tile fits the cache, and a callback's overhead is spread over many entries.
constexpr Index kTileRows = 360;
constexpr Index kTileCols = 72;
// Relative to the largest entry. Products of smaller numbers would turn subnormal, which is slow.
constexpr double kNegligibleEntry = 0x1p-200;

// A sparse matrix has three zeros in four entries, and at most so many others in the mean row.
Index most_nonzeros(Index m, Index n) {
  constexpr Index kMostInRow = 32;
  return std::min(m * n / 4, kMostInRow * m);
}

template <class T>
bool is_bidiagonal(const BlockRows<T>& a) {
  const auto fits = [&](Index other_diagonal) {
    for (Index j = 0; j < a.cols(); ++j) {
      for (Index i = 0; i < a.rows(); ++i) {
        if (a(i, j) != T{} && j != i && j - i != other_diagonal) return false;
      }
    }
    return true;
  };
  return a.cols() > 1 && (fits(1) || fits(-1));
}

template <class T>
GeneralMatrix from_few_entries(const BlockSource<T>& a, Index nonzeros, Context& context) {
  const Index height = std::clamp<Index>(kTileRows * kTileRows / a.n, 1, a.m);
  // Growing lists may hold each entry and its column three times over.
  context.require_memory(as_real(height * a.n) * sizeof(T) + 3 * as_real(nonzeros) * (sizeof(T) + sizeof(Index)),
                         "reading a sparse matrix");
  auto strip = Matrix<T>::uninitialized(height, a.n);
  RowEntries<T> entries{a.n, {}, {}};
  for (Index row = 0; row < a.m; row += height) {
    const View<T> rows = strip.view().row_range(0, std::min(height, a.m - row));
    a.read(row, 0, rows);
    for (Index i = 0; i < rows.rows; ++i) {
      for (Index j = 0; j < a.n; ++j) entries.add(j, rows(i, j));
      entries.end_row();
    }
    context.advance();
  }
  return from_scattered_rows(std::move(entries), context);
}

// Sets the exponent and the norm, and the nonzeros if they are few.
template <class T>
Survey survey_all(const BlockSource<T>& a, Context& context) {
  constexpr double kSurveyingShare = 0.3;
  context.begin_stage("reading", as_real(a.m) * as_real(a.n), kSurveyingShare);
  const Matrix<T> probes = probe_vectors(a);
  context.require_memory(
      as_real(probes.cols() * (2 * a.m + a.n) + context.threads() * kTileRows * kTileCols) * sizeof(T),
      "reading the matrix");
  PackedSpace<T> space;
  const PackedView<T> x = space.view(probes.cols(), a.m);
  pack<T>(1, probes, Op::kAdjoint, x);
  Matrix<T> products(x.rows, a.n);
  std::vector<double> largest(ceil_div(a.n, kTileCols));
  std::atomic<Index> nonzeros = 0;
  parallel_ranges(a.is_shared ? context.threads() : 1, a.n, kTileCols, [&](Index col, Index end, int) {
    auto entries = Matrix<T>::uninitialized(std::min(a.m, kTileRows), end - col);
    for (Index row = 0; row < a.m; row += kTileRows) {
      const View<T> tile = entries.view().row_range(0, std::min(kTileRows, a.m - row));
      a.read(row, col, tile);
      context.advance(as_real(tile.rows * tile.cols));
      const double largest_here = scan_largest(View<const T>(tile));
      if (largest_here == 0) continue;
      largest[col / kTileCols] = std::max(largest[col / kTileCols], largest_here);
      for (Index j = 0; j < tile.cols && nonzeros <= most_nonzeros(a.m, a.n); ++j)
        nonzeros += std::count_if(tile.col(j), tile.col(j) + tile.rows, [](T entry) { return entry != T{}; });
      multiply_packed<T>(x.col_range(row, tile.rows), tile, Op::kNone, Into::kAdd,
                         products.view().col_range(col, tile.cols));
    }
  });
  const double most = std::ranges::max(largest);
  const bool is_sparse = nonzeros <= std::max(most_nonzeros(a.m, a.n), 2 * a.n);
  return {exponent_of(most), norm_from_probes(std::move(products), most), a.m,
          is_sparse ? std::optional<Index>(nonzeros) : std::nullopt};
}

template <class T>
GeneralMatrix from_tall_source(const BlockSource<T>& a, Context& context) {
  const Options& options = context.options();
  if (stays_dense(a.n, options)) return from_all_entries(a, context);
  Survey found = survey_all(a, context);
  context.begin_stage("compressing", 1);
  if (found.nonzeros) return from_few_entries(a, *found.nonzeros, context);
  const RankPolicy policy = policy_for_svd(a.m, a.n, kParts<T>, context);
  // The parts of the root's two couplings that lie next to the diagonal.
  const auto gives_up_on = [&](bool is_below) {
    const auto corner = [&](Index order) {
      auto block = Matrix<T>::uninitialized(order, order);
      read_scaled(a, found.exponent, a.m / 2 - (is_below ? 0 : order), a.n / 2 - (is_below ? order : 0), block.view());
      return block;
    };
    return policy.gives_up_on<T>(corner, compression_budget(a.m, context.tol(), found.norm));
  };
  if (gives_up_on(true) || gives_up_on(false)) return from_all_entries(a, context);
  std::vector<Generators<T>> sides =
      compress_both_sides(a, found, options.leaf_size > 0 ? options.leaf_size : kSweepLeafSize, policy, 1, context);
  if (sides.empty()) return from_all_entries(a, context);
  return make_general<T>(std::make_shared<const CompressedForm<T>>(std::move(sides)), found.exponent, found.norm, {},
                         context);
}

template <class T>
GeneralMatrix from_source(const BlockSource<T>& a, Context& context) {
  if (a.m >= a.n) return from_tall_source(a, context);
  const auto read_adjoint = [&](Index row, Index col, View<T> block) {
    auto given = Matrix<T>::uninitialized(block.cols, block.rows);
    a.read(col, row, given.view());
    copy_adjoint<T>(given, block);
  };
  GeneralMatrix stored = from_tall_source<T>({a.m, read_adjoint, a.is_shared, a.n}, context);
  stored.is_adjoint = true;
  return stored;
}

}  // namespace

template <class T>
GeneralMatrix from_all_entries(const BlockSource<T>& a, Context& context) {
  context.require_memory(as_real(a.m) * as_real(a.n) * sizeof(T), text("a dense ", a.m, "-by-", a.n, " matrix"));
  std::vector<double> largest(ceil_div(a.m, kBlockRowHeight) + 1);
  BlockRows<T> entries = all_block_rows<T>(a.m, a.n, a.is_shared ? context.threads() : 1, [&](Index row, View<T> to) {
    double& most = largest[row / kBlockRowHeight];
    for (Index col = 0; col < a.n; col += kTileCols) {
      const View<T> tile = to.col_range(col, std::min(kTileCols, a.n - col));
      a.read(row, col, tile);
      most = std::max(most, scan_largest(View<const T>(tile)));
    }
  });
  // Its entries determine even its smallest singular values.
  if (is_bidiagonal(entries))
    return from_diagonals<T>(
        a.m, a.n, -1, 1, [&](Index i, Index j) { return entries(i, j); }, {}, context);
  const double most = std::ranges::max(largest);
  std::vector<double> squares(largest.size());
  parallel_for(context.threads(), entries.count(), [&](Index b, int) {
    scale_and_flush(as_doubles(entries[b]), -exponent_of(most), kNegligibleEntry);
    squares[b] = a.n > 0 ? abs2(frobenius_norm<T>(entries[b].col_range(a.n / 2, 1))) : 0;
  });
  const double norm =
      std::max(std::ldexp(most, -exponent_of(most)), std::sqrt(std::reduce(squares.begin(), squares.end())));
  return make_general<T>(std::make_shared<const AllEntries<T>>(std::move(entries)), exponent_of(most), norm, {},
                         context);
}

template <class T>
GeneralMatrix general_from_array(View<const T> a, Context& context) {
  const auto read = [&](Index row, Index col, View<T> block) {
    copy(a.block(row, col, block.rows, block.cols), block);
    if (const auto bad = find_not_finite<T>(block))
      fail(SDC_ERR_NOT_FINITE, "a(", row + bad->first, ", ", col + bad->second, ") is NaN or infinite");
  };
  return from_source<T>({a.cols, read, true, a.rows}, context);
}

template <class T>
GeneralMatrix general_from_callback(Index m, Index n, sdc_entries_fn entries, void* user, Context& context) {
  return from_source(callback_source<T>(m, n, entries, user, context), context);
}

template GeneralMatrix from_all_entries(const BlockSource<double>&, Context&);
template GeneralMatrix general_from_array(View<const double>, Context&);
template GeneralMatrix general_from_callback<double>(Index, Index, sdc_entries_fn, void*, Context&);
template GeneralMatrix from_all_entries(const BlockSource<Complex>&, Context&);
template GeneralMatrix general_from_array(View<const Complex>, Context&);
template GeneralMatrix general_from_callback<Complex>(Index, Index, sdc_entries_fn, void*, Context&);

}  // namespace sdc
