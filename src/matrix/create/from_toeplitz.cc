#include "matrix/create/from_toeplitz.h"

#include "dense/checks.h"
#include "matrix/compress/cauchy_like.h"
#include "matrix/create/from_band.h"

namespace sdc {
namespace {

// Leaves then have 45 to 90 rows; construction and solving together are fastest near 64.
constexpr Index kToeplitzLeafSize = 90;
// Beyond this half-bandwidth the Cauchy-like form, which is real and has smaller bases, repays its construction.
constexpr Index kWidestBand = 8;
// The column, the tables and the transform with its work arrays.
constexpr double kBytesPerRow = 400;
// What is left of them during compression.
constexpr double kKeptBytesPerRow = 100;

template <class T>
Index half_bandwidth(Index n, const T* column) {
  Index width = std::max<Index>(n - 1, 0);
  while (width > 0 && column[width] == T{}) --width;
  return width;
}

template <class T>
StructuredMatrix from_narrow_toeplitz(Index n, const T* column, Index width, Context& context) {
  Matrix<T> band(width + 1, n);
  for (Index j = 0; j < n; ++j) {
    std::copy_n(column, std::min(width + 1, n - j), &band(0, j));
    band(0, j) = std::real(column[0]);
  }
  return from_lower_band(std::move(band), {}, context);
}

template <class T>
StructuredMatrix through_fast_transform(std::vector<T> column, Context& context) {
  const Index n = std::ssize(column);
  const View<T> entries{column.data(), n, 1, n};
  const int exponent = exponent_of(largest_entry<T>(entries));
  scale_by_power_of_two(entries, -exponent);
  const Index leaf_size = context.options().leaf_size > 0 ? context.options().leaf_size : kToeplitzLeafSize;
  const CauchyLike c(column, leaf_size);
  context.reserve_memory(kKeptBytesPerRow * static_cast<double>(n), "the Toeplitz matrix");
  const double norm = std::max(c.largest_diagonal(), frobenius_norm<T>(entries));
  auto generators = skeletonize(c, c.tree(), norm, RankPolicy(n, sizeof(double), false, context), context);
  if (!generators) fail(SDC_ERR_INTERNAL, "the compression of a Toeplitz matrix gave up");
  return make_matrix<double>(std::make_shared<const HssForm<double>>(std::move(*generators)), exponent, c.transform(),
                             context, norm);
}

}  // namespace

template <class T>
StructuredMatrix from_toeplitz(Index n, const T* column, Context& context) {
  // FFTW, in a build that has it, aborts when it runs out of memory, so this check must come first.
  context.require_memory(kBytesPerRow * static_cast<double>(n), "the Toeplitz matrix");
  require_finite(column, n, "first_column");
  if constexpr (kIsComplex<T>) {
    const auto is_real = [](Complex z) { return z.imag() == 0; };
    // The diagonal's imaginary part is an error in the input, unless it is one of rounding.
    if (n > 0 && std::abs(column[0].imag()) > 100 * kEps * largest_entry<T>({column, n, 1, n})) {
      fail(SDC_ERR_NOT_SYMMETRIC, "first_column[0] has the imaginary part ", column[0].imag(),
           ", but the diagonal of a Hermitian matrix is real");
    }
    if (n == 0 || std::all_of(column + 1, column + n, is_real)) {
      std::vector<double> real(n);
      std::transform(column, column + n, real.begin(), [](Complex z) { return z.real(); });
      return from_toeplitz(n, real.data(), context);
    }
  }
  const Index width = half_bandwidth(n, column);
  if (width <= kWidestBand) return from_narrow_toeplitz(n, column, width, context);
  return through_fast_transform(std::vector<T>(column, column + n), context);
}

template StructuredMatrix from_toeplitz(Index, const double*, Context&);
template StructuredMatrix from_toeplitz(Index, const Complex*, Context&);

}  // namespace sdc
