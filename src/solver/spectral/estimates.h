// Estimates from a few products with random vectors, seeded so that a run repeats:
//
//   spectrum_extent    lambda_min and lambda_max, for alpha >= |A - shift I|_2, which scales the Halley iteration
//   smallest_modulus   min |lambda(X)|, for its lower bound l_0 (both: Šušnjara and Kressner, algorithm 2, line 4)
//   map_norm           |M|_2, for our checks of the results
#pragma once

#include "hodlr/hodlr.h"

namespace sdc::spectral {

using hodlr::Arithmetic;
using hodlr::Hodlr;

// Ritz values fall short of the ends of the spectrum. This share of their spread is added to make up for it.
inline constexpr double kRitzMargin = 0.05;

// The extreme Ritz values of a Hermitian matrix: inside its spectrum, and within a few percent of its ends.
struct Extent {
  double low = 0;
  double high = 0;

  double width() const { return high - low; }
  // A little over |A - shift I|.
  double radius_about(double shift) const { return std::max(high - shift, shift - low) + kRitzMargin * width(); }
};
template <class T>
Extent spectrum_extent(const Hodlr<T>& a, const Arithmetic& arithmetic);

// smallest_modulus is reliable from here up: just over 1 / sqrt(kProbeWeight) of estimates.cc.
inline constexpr double kResolvedModulus = 4e-6;
// An upper bound on the eigenvalue of x nearest to 0, in modulus, by inverse iteration on x^2. Needs |x| <= 1 or so.
template <class T>
double smallest_modulus(const Hodlr<T>& x, const Arithmetic& arithmetic);

template <class T>
using LinearMap = std::function<Matrix<T>(View<const T>)>;
// A lower bound on the 2-norm of a map with `cols` columns, by the power method. Infinite if the map gives a NaN.
template <class T>
double map_norm(Index cols, const LinearMap<T>& map, const LinearMap<T>& adjoint_map, const Arithmetic& arithmetic);

}  // namespace sdc::spectral
