#include "scales.h"

#include "array.h"

namespace sdc::shim {
namespace {

constexpr const char* kNotFinite = "an entry is not finite";

// Takes the stored columns in turn, each from the diagonal outwards, so that memory is read in order. An upper
// triangle is taken from its last column: either way a row is complete once its column has been seen.
Scales measure_rows(const Matrix& a, const double* weights, double* rows) {
  Scales scales;
  const int64_t outwards = a.uplo == 'U' ? -1 : 1;
  const int64_t last_part = a.parts() - 1;
  int64_t coupled_up_to = -1;
  for (int64_t step = 0; step < a.n; ++step) {
    const int64_t j = a.uplo == 'U' ? a.n - 1 - step : step;
    const int64_t length = std::min(a.kd, a.n - 1 - step);
    const double* first = length > 0 ? a.at(j + outwards, j) : nullptr;
    double largest = 0;
    int64_t reach = 0;
    for (int64_t k = 1; k <= length; ++k) {
      const double* entry = first + outwards * (k - 1) * a.parts();
      // Comparing a NaN would raise a floating-point exception in the caller's mode.
      if (!std::isfinite(entry[0]) || !std::isfinite(entry[last_part])) return {.failure = kNotFinite};
      const int64_t i = j + outwards * k;
      const double size = std::max(std::abs(entry[0]), std::abs(entry[last_part])) * weights[i] * weights[j];
      rows[i] = std::max(rows[i], size);
      largest = std::max(largest, size);
      reach = size > 0 ? k : reach;
    }
    const double diagonal = a.magnitude(j, j) * weights[j] * weights[j];
    if (!std::isfinite(diagonal) || !std::isfinite(largest)) return {.failure = kNotFinite};
    rows[j] = std::max({rows[j], largest, diagonal});
    scales.least_row = std::min(scales.least_row, rows[j]);
    scales.least_diagonal = std::min(scales.least_diagonal, diagonal);
    scales.largest_diagonal = std::max(scales.largest_diagonal, diagonal);
    scales.largest_off_diagonal = std::max(scales.largest_off_diagonal, largest);
    scales.zero_rows += rows[j] == 0 ? 1 : 0;
    scales.blocks += rows[j] > 0 && step > coupled_up_to ? 1 : 0;
    scales.half_bandwidth = std::max(scales.half_bandwidth, reach);
    coupled_up_to = std::max(coupled_up_to, step + reach);
  }
  for (int64_t i = 0; i < a.n; ++i) {
    if (rows[i] > 0 && a.magnitude(i, i) * weights[i] * weights[i] < scales.largest() / kRowRatio)
      scales.least_hollow_row = std::min(scales.least_hollow_row, rows[i]);
  }
  return scales;
}

}  // namespace

Scales measure_scales(const Matrix& a) {
  const Array<double> weights = zeros<double>(a.n);
  const Array<double> rows = zeros<double>(a.n);
  if (!weights || !rows) return {.failure = kOutOfMemory};
  std::fill_n(weights.get(), a.n, 1.0);
  if (a.mass == nullptr) return measure_rows(a, weights.get(), rows.get());

  const Scales of_mass = measure_rows(*a.mass, weights.get(), rows.get());
  if (of_mass.failure != nullptr) return of_mass;
  for (int64_t i = 0; i < a.n; ++i) {
    if (*a.mass->at(i, i) <= 0) return {.failure = "B is not positive definite"};
    weights[i] = 1 / std::sqrt(*a.mass->at(i, i));
    rows[i] = 0;
  }
  Scales scales = measure_rows(a, weights.get(), rows.get());
  scales.half_bandwidth = std::max(scales.half_bandwidth, of_mass.half_bandwidth);
  return scales;
}

}  // namespace sdc::shim
