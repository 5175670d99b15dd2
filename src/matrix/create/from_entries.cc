#include "matrix/create/from_entries.h"

#include "dense/factorizations.h"
#include "matrix/compress/compress_blocks.h"
#include "matrix/compress/dense_form.h"
#include "matrix/create/from_band.h"
#include "runtime/error.h"
#include "runtime/threads.h"

namespace sdc {
namespace {

// No compression could gain much on a band this narrow.
constexpr Index kNarrowBand = 2;
// Up to this half-bandwidth one small SVD tells whether the band is worth compressing.
constexpr Index kWidestProbedBand = 256;
constexpr Index kBandColumnsPerRead = 64;

// Entries outside the stored triangle are taken from their mirror images.
template <class T>
void read_array(View<const T> a, char uplo, Index row, Index col, View<T> block) {
  const auto is_stored = [uplo](Index i, Index j) { return uplo == 'F' || (uplo == 'L' ? i >= j : i <= j); };
  const bool is_below = row >= col + block.cols;
  const bool is_above = col >= row + block.rows;
  if ((uplo == 'L' && is_above) || (uplo == 'U' && is_below)) {
    copy_adjoint<T>(a.block(col, row, block.cols, block.rows), block);
  } else if (uplo == 'F' || is_below || is_above) {
    copy(a.block(row, col, block.rows, block.cols), block);
  } else {
    for (Index j = 0; j < block.cols; ++j) {
      const Index diagonal = col + j - row;
      const Index first = uplo == 'L' ? std::clamp<Index>(diagonal, 0, block.rows) : 0;
      const Index end = uplo == 'U' ? std::clamp<Index>(diagonal + 1, 0, block.rows) : block.rows;
      std::copy(a.col(col + j) + row + first, a.col(col + j) + row + end, block.col(j) + first);
      for (Index i = 0; i < first; ++i) block(i, j) = conjugate(a(col + j, row + i));
      for (Index i = end; i < block.rows; ++i) block(i, j) = conjugate(a(col + j, row + i));
      if (diagonal >= 0 && diagonal < block.rows) block(diagonal, j) = std::real(block(diagonal, j));
    }
  }
  if (const auto bad = find_not_finite<T>(block)) {
    Index i = row + bad->first;
    Index j = col + bad->second;
    if (!is_stored(i, j)) std::swap(i, j);
    fail(SDC_ERR_NOT_FINITE, "a(", i, ", ", j, ") is NaN or infinite");
  }
}

template <class T>
StructuredMatrix as_band(const BlockSource<T>& a, Index width, Context& context) {
  const Index n = a.n;
  context.require_memory(static_cast<double>(width + 1) * static_cast<double>(n) * sizeof(T), "the band");
  Matrix<T> band(width + 1, n);
  for (Index col = 0; col < n; col += kBandColumnsPerRead) {
    const Index cols = std::min(kBandColumnsPerRead, n - col);
    auto strip = Matrix<T>::uninitialized(std::min(cols + width, n - col), cols);
    a.read(col, col, strip.view());
    for (Index j = 0; j < cols; ++j) {
      std::copy_n(&strip(j, j), std::min(width + 1, strip.rows() - j), &band(0, col + j));
      band(0, col + j) = std::real(strip(j, j));
    }
    context.advance();
  }
  return from_lower_band(std::move(band), {}, context);
}

}  // namespace

template <class T>
StructuredMatrix from_blocks(const BlockSource<T>& a, bool check_upper, std::string_view name, Context& context) {
  const Index n = a.n;
  const Options& options = context.options();
  Survey found = survey(a, check_upper, name, context);
  const double budget = compression_budget(n, context.tol(), found.norm);
  // The part of the root's coupling that lies next to the diagonal.
  const auto corner = [&](Index order) {
    auto block = Matrix<T>::uninitialized(order, order);
    read_scaled(a, found.exponent, n / 2, n / 2 - order, block.view());
    return block;
  };
  const auto corner_rank = [&](Index order) { return rank_above(corner(order), budget); };

  const Index width = found.half_bandwidth;
  const bool is_band = width <= std::max(kNarrowBand, n / 4) && (options.max_rank == 0 || width <= options.max_rank);
  if (is_band && (width <= kNarrowBand || (width <= kWidestProbedBand && 2 * corner_rank(width) > width))) {
    return as_band(a, width, context);
  }
  context.begin_stage("compressing", 1);
  const RankPolicy policy(n, sizeof(T), true, context);
  const Index leaf_size = options.leaf_size > 0 ? options.leaf_size : kSweepLeafSize;
  auto generators =
      policy.gives_up_on<T>(corner, budget) ? std::nullopt : compress_blocks(a, found, leaf_size, policy, 1, context);
  if (is_band && (!generators || generators->max_rank() > width)) return as_band(a, width, context);
  FormPtr<T> form;
  if (generators) {
    form = std::make_shared<const HssForm<T>>(std::move(*generators));
  } else {
    form = std::make_shared<const DenseForm<T>>(read_lower_triangle(a, found.exponent, context));
  }
  StructuredMatrix matrix = make_matrix<T>(std::move(form), found.exponent, {}, context, found.norm);
  // They determine its small eigenvalues, which compression loses.
  if (found.nonzeros && context.tol() == 0) {
    const Index bytes = *found.nonzeros * Index{sizeof(typename LowerTriangle<T>::Entry)} + n * Index{sizeof(double)};
    context.require_memory(static_cast<double>(bytes + matrix.bytes()), "the entries of a sparse matrix");
    matrix.given = std::make_shared<const GivenEntries>(read_sparse(a, found, context));
  }
  return matrix;
}

template <class T>
StructuredMatrix from_dense(View<const T> a, char uplo, Context& context) {
  const auto read = [&](Index row, Index col, View<T> block) { read_array(a, uplo, row, col, block); };
  return from_blocks<T>({a.rows, read, true}, uplo == 'F', "a", context);
}

template <class T>
StructuredMatrix from_entries(Index n, sdc_entries_fn entries, void* user, Context& context) {
  return from_blocks<T>(callback_source<T>(n, n, entries, user, context), true, "A", context);
}

template StructuredMatrix from_blocks(const BlockSource<double>&, bool, std::string_view, Context&);
template StructuredMatrix from_dense(View<const double>, char, Context&);
template StructuredMatrix from_dense(View<const Complex>, char, Context&);
template StructuredMatrix from_entries<double>(Index, sdc_entries_fn, void*, Context&);
template StructuredMatrix from_entries<Complex>(Index, sdc_entries_fn, void*, Context&);

}  // namespace sdc
