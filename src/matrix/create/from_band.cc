#include "matrix/create/from_band.h"

#include "dense/checks.h"
#include "matrix/band_form.h"

namespace sdc {
namespace {

template <class T>
Index used_diagonals(const Matrix<T>& band) {
  Index used = 1;
  for (Index j = 0; j < band.cols() && used < band.rows(); ++j) {
    for (Index k = used; k < band.rows(); ++k) {
      if (band(k, j) != T{}) used = k + 1;
    }
  }
  return used;
}

// The longest column, which is at least |A|_2 / sqrt(2 kd + 1).
template <class T>
double longest_column(const Matrix<T>& band) {
  double longest = 0;
  for (Index j = 0; j < band.cols(); ++j) {
    double sum = abs2(band(0, j));
    for (Index k = 1; k < band.rows(); ++k) sum += abs2(band(k, j)) + (k <= j ? abs2(band(k, j - k)) : 0.0);
    longest = std::max(longest, sum);
  }
  return std::sqrt(longest);
}

// Each phase turns the one before it, so rounding errors perturb single entries and do not add up.
Matrix<double> remove_phases(const Matrix<Complex>& band, Transform& transform, const Context& context) {
  const Index n = band.cols();
  // The band, the entries that are kept of it, its moduli and the phases.
  context.require_memory(2.5 * static_cast<double>(band.bytes()) + static_cast<double>(n) * sizeof(Complex),
                         "the band");
  auto real = Matrix<double>::uninitialized(band.rows(), n);
  transform.phases.resize(n);
  Complex phase = 1;
  for (Index j = 0; j < n; ++j) {
    transform.phases[transform.permutation.empty() ? j : transform.permutation[j]] = phase;
    real(0, j) = band(0, j).real();
    if (band.rows() == 1) continue;
    real(1, j) = std::abs(band(1, j));
    if (real(1, j) < std::numeric_limits<double>::min()) continue;
    phase *= band(1, j) / real(1, j);
    phase /= std::abs(phase);
  }
  return real;
}

// Of a tridiagonal or diagonal matrix.
LowerTriangle<Complex> entries_in(const Matrix<Complex>& band, const Transform& transform) {
  const auto row = [&](Index i) { return transform.permutation.empty() ? i : transform.permutation[i]; };
  LowerTriangle<Complex> given{std::vector<double>(band.cols()), {}};
  given.entries.reserve((band.rows() - 1) * band.cols());
  for (Index j = 0; j < band.cols(); ++j) {
    for (Index i = j; i < std::min(band.cols(), j + band.rows()); ++i) given.set(row(i), row(j), band(i - j, j));
  }
  return given;
}

template <class T>
StructuredMatrix from_scaled_band(Matrix<T> band, int exponent, Transform transform, Context& context) {
  const double norm = longest_column(band);
  const Index leaf_size = leaf_size_for(band.rows() - 1, context.options());
  return make_matrix<T>(std::make_shared<const BandForm<T>>(std::move(band), leaf_size), exponent, std::move(transform),
                        context, norm);
}

template <class T>
Matrix<T> allocate_band(Index diagonals, Index n, const Context& context) {
  context.require_memory(static_cast<double>(diagonals) * static_cast<double>(n) * sizeof(T), "the band");
  return Matrix<T>(diagonals, n);
}

}  // namespace

template <class T>
StructuredMatrix from_lower_band(Matrix<T> band, Transform transform, Context& context) {
  const int exponent = exponent_of(largest_entry<T>(band));
  scale_by_power_of_two(band.view(), -exponent);
  if (const Index used = used_diagonals(band); used < band.rows()) band = Matrix<T>(band.view().row_range(0, used));
  if constexpr (kIsComplex<T>) {
    if (band.rows() <= 2 && band.cols() > 0) {
      Matrix<double> real = remove_phases(band, transform, context);
      StructuredMatrix a = from_scaled_band(std::move(real), exponent, std::move(transform), context);
      a.given = std::make_shared<const GivenEntries>(entries_in(band, *a.transform));
      return a;
    }
  }
  return from_scaled_band(std::move(band), exponent, std::move(transform), context);
}

template <class T>
StructuredMatrix from_tridiagonal(Index n, const double* d, const T* e, Context& context) {
  Matrix<T> band = allocate_band<T>(2, n, context);
  require_finite(d, n, "d");
  require_finite(e, n - 1, "e");
  for (Index j = 0; j < n; ++j) {
    band(0, j) = d[j];
    if (j + 1 < n) band(1, j) = e[j];
  }
  return from_lower_band(std::move(band), {}, context);
}

template <class T>
StructuredMatrix from_lapack_band(View<const T> ab, bool lower, Context& context) {
  const Index n = ab.cols;
  const Index kd = ab.rows - 1;
  Matrix<T> band = allocate_band<T>(std::min(kd + 1, std::max<Index>(n, 1)), n, context);
  for (Index j = 0; j < n; ++j) {
    for (Index k = 0; k <= std::min(kd, n - 1 - j); ++k) {
      const Index row = lower ? k : kd - k;
      const Index col = lower ? j : j + k;
      const T value = k == 0 ? T{std::real(ab(row, col))} : ab(row, col);
      if (!is_finite(value)) fail(SDC_ERR_NOT_FINITE, "ab(", row, ", ", col, ") is NaN or infinite");
      band(k, j) = lower ? value : conjugate(value);
    }
  }
  return from_lower_band(std::move(band), {}, context);
}

template StructuredMatrix from_lower_band(Matrix<double>, Transform, Context&);
template StructuredMatrix from_lower_band(Matrix<Complex>, Transform, Context&);
template StructuredMatrix from_tridiagonal(Index, const double*, const double*, Context&);
template StructuredMatrix from_tridiagonal(Index, const double*, const Complex*, Context&);
template StructuredMatrix from_lapack_band(View<const double>, bool, Context&);
template StructuredMatrix from_lapack_band(View<const Complex>, bool, Context&);

}  // namespace sdc
