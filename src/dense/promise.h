// The accuracy that the library promises.
#pragma once

#include <algorithm>

#include "runtime/types.h"

namespace sdc {

// How rounding errors grow with the order, where orders below 16 count as 16.
inline double error_growth(Index order) { return std::sqrt(static_cast<double>(std::max<Index>(order, 16))); }

// 20 eps sqrt(n): at working precision this bounds each eigenvalue's error and each residual, over |A|_2, and each
// column of Q^H Q - I.
inline double promised_error(Index order) { return 20 * kEps * error_growth(order); }

// With the option tol, eigenvalues and residuals may be off by ten times tol more.
inline double promised_error(Index order, double tol) { return promised_error(order) + 10 * tol; }

// Eigenvalues are uncertain by a small multiple of eps |A|_2. With a shift nearer to one than this multiple, no digit
// of a solution is right.
inline constexpr double kSingularGap = 8 * kEps;

// The relative error that an eigenvalue may have once it is refined.
inline constexpr double kRefinedError = 1e-9;

// The tolerance at which method spectral truncates its HODLR blocks, for the option tol.
inline double spectral_tolerance(double tol) { return tol > 0 ? std::clamp(tol, 1e-15, 1e-6) : 1e-10; }

// That method's errors add up over the steps of its iterations and the levels of its splits.
inline double promised_spectral_error(double tol) { return 1000 * spectral_tolerance(tol); }

}  // namespace sdc
