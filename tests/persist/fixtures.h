// The decompositions saved in tests/fixtures. Those files must open for ever: add cases, but change none.
#pragma once

#include "capi/handles.h"
#include "support/rectangles.h"

namespace sdc::test {

struct Fixture {
  enum class Route { kBand, kSparse, kToeplitz, kInterval, kUpdate, kPencil, kGraded, kMassless };

  std::string name;
  const char* method;
  Route route;
  Index n, kd;
  bool is_complex;
  // Of the format.
  int version = 1;
  // Of the band that it is reduced to, if any.
  Index band_width = 0;

  // Of an interval.
  static constexpr double kLo = -0.55, kHi = 1.45;
  static constexpr double kUpdateWeight = -0.75;

  Complex turn(Index k) const { return is_complex ? std::polar(1.0, 0.3 * static_cast<double>(k)) : 1; }
  Complex update_entry(Index i) const { return turn(i) / static_cast<double>(2 + i % 5); }

  // A band. Its diagonal repeats and a coupling vanishes, so that both kinds of deflation occur.
  Complex band_entry(Index i, Index j) const {
    const Index k = std::abs(i - j);
    if (k > kd) return 0;
    if (route == Route::kToeplitz) return turn(i - j) / static_cast<double>(1 + k);
    const double scale = route == Route::kGraded && i < 5 ? 1e-20 : 1;
    if (k == 0) return scale * static_cast<double>(i % 2);
    return (i < 5) != (j < 5) ? 0 : -scale * turn(i - j) / static_cast<double>(k);
  }

  // B: a tridiagonal matrix for a pencil, or for kd = 1 its diagonal; otherwise I, but for massless odd rows.
  Matrix<Complex> mass() const {
    Matrix<Complex> b = Matrix<Complex>::identity(n);
    for (Index i = 0; i < n && route == Route::kPencil; ++i) {
      b(i, i) = 1 + static_cast<double>(i % 3) / 8;
      if (i > 0 && kd > 1) b(i - 1, i) = std::conj(b(i, i - 1) = turn(i) / 8.0);
    }
    for (Index i = 1; i < n && route == Route::kMassless; i += 2) b(i, i) = 0;
    return b;
  }

  // The matrix before any update; shuffled for the sparse route.
  Matrix<Complex> given() const {
    const Index stride = route == Route::kSparse ? 7 : 1;
    Matrix<Complex> a(n, n);
    for (Index j = 0; j < n; ++j) {
      for (Index i = 0; i < n; ++i) a(i, j) = band_entry(i * stride % n, j * stride % n);
    }
    return a;
  }

  Matrix<Complex> matrix() const {
    Matrix<Complex> a = given();
    for (Index j = 0; j < n && route == Route::kUpdate; ++j) {
      for (Index i = 0; i < n; ++i) a(i, j) += kUpdateWeight * update_entry(i) * std::conj(update_entry(j));
    }
    return a;
  }

  EigenHandle decompose() const { return is_complex ? decompose_as<Complex>() : decompose_as<double>(); }

 private:
  template <class T>
  static T as(Complex x) {
    if constexpr (kIsComplex<T>) {
      return x;
    } else {
      return x.real();
    }
  }

  template <class T>
  HssHandle construct(const sdc_options* opts) const {
    const Matrix<Complex> entries = given();
    Matrix<T> a(n, n);
    std::transform(entries.data(), entries.data() + n * n, a.data(), as<T>);
    if (route == Route::kToeplitz) return create(sdc_hss_create_toeplitz, kScalar<T>, n, a.data(), opts);
    if (route == Route::kPencil || route == Route::kMassless) {
      Matrix<T> b(n, n);
      const Matrix<Complex> masses = mass();
      std::transform(masses.data(), masses.data() + n * n, b.data(), as<T>);
      return create(sdc_hss_create_pencil, create_band(a, kd, opts).get(), create_band(b, 1, opts).get(), opts);
    }
    if (route != Route::kSparse) return create_band(a, kd, opts);
    std::vector<Index> rows(n * n);
    std::vector<Index> cols(n * n);
    for (Index k = 0; k < n * n; ++k) {
      rows[k] = k % n;
      cols[k] = k / n;
    }
    return create(sdc_hss_create_sparse, kScalar<T>, 'F', n, n * n, rows.data(), cols.data(), a.data(), opts);
  }

  template <class T>
  EigenHandle decompose_as() const {
    Settings settings = Settings().text("method", method).integer("leaf_size", 8);
    static_cast<sdc_options*>(settings)->value.band_width = band_width;
    if (route == Route::kGraded) settings.text("eigenvectors", "factored");
    const HssHandle a = construct<T>(settings);
    sdc_eigen* eig = nullptr;
    if (route == Route::kInterval) {
      ok(sdc_eig_interval(a.get(), kLo, kHi, settings, &eig));
    } else if (route == Route::kUpdate) {
      std::vector<T> z(n);
      for (Index i = 0; i < n; ++i) z[i] = as<T>(update_entry(i));
      ok(sdc_eig_update(solve(a, settings).get(), kScalar<T>, 1, z.data(), n, &kUpdateWeight, nullptr, &eig));
    } else {
      return solve(a, settings);
    }
    return EigenHandle(eig);
  }
};

inline std::vector<Fixture> fixtures() {
  using enum Fixture::Route;
  return {{"empty", "lapack", kBand, 0, 0, false},
          {"lapack_real", "lapack", kBand, 9, 2, false},
          {"lapack_complex", "lapack", kBand, 9, 2, true},
          {"superdc_real", "superdc", kBand, 32, 2, false},
          {"superdc_complex", "superdc", kBand, 24, 2, true},
          {"superdc_deep", "superdc", kBand, 200, 1, false},
          {"arrowhead_real", "arrowhead", kBand, 39, 1, false},
          {"arrowhead_phases", "arrowhead", kBand, 24, 1, true},
          {"spectral_real", "spectral", kBand, 32, 2, false},
          {"spectral_complex", "spectral", kBand, 24, 2, true},
          {"permutation", "superdc", kSparse, 24, 1, true},
          {"sine_transform", "superdc", kToeplitz, 21, 20, false},
          {"fourier_transform", "superdc", kToeplitz, 18, 17, true},
          {"superdc_interval", "superdc", kInterval, 24, 1, false},
          {"spectral_interval", "spectral", kInterval, 32, 1, false},
          {"update_real", "superdc", kUpdate, 20, 1, false},
          {"update_complex", "lapack", kUpdate, 12, 2, true},
          {"slice_real", "slice", kInterval, 24, 1, false, 2},
          {"slice_complex", "slice", kInterval, 24, 2, true, 2},
          {"columns_lapack", "auto", kInterval, 12, 5, false, 2},
          {"pencil_real", "superdc", kPencil, 24, 2, false, 2},
          {"pencil_complex", "superdc", kPencil, 20, 2, true, 2},
          {"pencil_diagonal", "arrowhead", kPencil, 24, 1, true, 2},
          {"turned_real", "auto", kGraded, 200, 1, false, 3},
          {"turned_complex", "auto", kGraded, 200, 2, true, 3},
          {"massless", "superdc", kMassless, 24, 1, false, 3},
          {"reflectors_real", "auto", kBand, 40, 19, false, 4, 3},
          {"reflectors_complex", "auto", kBand, 24, 12, true, 4, 2},
          {"reflectors_pencil", "auto", kPencil, 24, 12, true, 4, 2}};
}

// All have format version 5.
struct SvdFixture {
  std::string name;
  const char* method;
  Rectangle rectangle;
  Index band_width = 0;

  SingularHandle decompose() const {
    const Settings settings = Settings().text("method", method).integer("leaf_size", 8);
    static_cast<sdc_options*>(settings)->value.band_width = band_width;
    return rectangle.decompose(settings);
  }
};

inline std::vector<SvdFixture> svd_fixtures() {
  return {{"svd_empty", "auto", {Input::kDense, 3, 0, 0, 0}},
          {"svd_lapack", "lapack", {Input::kDense, 5, 7, 5, 7, true}},
          {"svd_band", "superdc", {Input::kBanded, 33, 30, 2, 1, false, 1, 0.1}},
          {"svd_sparse", "superdc", {Input::kSparse, 20, 24, 1, 1, true}},
          {"svd_toeplitz", "superdc", {Input::kToeplitz, 20, 18, 20, 18}},
          {"svd_hankel", "superdc", {Input::kHankel, 14, 18, 14, 18, true}},
          {"svd_reflectors", "auto", {Input::kDense, 26, 24, 26, 24}, 3},
          {"svd_tall", "auto", {Input::kDense, 1600, 6, 1600, 6}}};
}

}  // namespace sdc::test
