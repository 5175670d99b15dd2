// The estimates of estimates.h: by Lanczos, by inverse iteration, and by the power method.
#include "solver/spectral/estimates.h"

#include "dense/dense_eigen.h"
#include "dense/random.h"
#include "hodlr/triangular.h"

namespace sdc::spectral {
namespace {

using namespace hodlr;

// Steps and random vectors ("probes"). More of them sharpen the estimates, at one product or solve each. Rough ones
// suffice, since the callers add margins and check their results.
constexpr Index kLanczosSteps = 16;
constexpr Index kProbes = 4;
constexpr int kInverseSteps = 3;
// Lanczos stops when a second orthogonalisation leaves no more than this share of the vector's length.
constexpr double kLeastKeptShare = 0.9;
// Inverse iteration factors I + kProbeWeight x^2, which has the eigenvectors of x^2. A larger weight resolves smaller
// eigenvalues, but rounding (eps times the weight) and truncation (kProbeTolerance) must stay well below 1 to keep the
// matrix definite.
constexpr double kProbeWeight = 1e11;
constexpr double kProbeTolerance = 0.02;

// Makes the columns unit vectors, and returns the greatest length they had.
template <class T>
double normalize(View<T> x) {
  double longest = 0;
  for (Index j = 0; j < x.cols; ++j) {
    const double length = column_norm<T>(x, j);
    if (!std::isfinite(length)) return std::numeric_limits<double>::infinity();
    if (length > 0) scale(x.col_range(j, 1), 1 / length);
    longest = std::max(longest, length);
  }
  return longest;
}

}  // namespace

template <class T>
Extent spectrum_extent(const Hodlr<T>& a, const Arithmetic& arithmetic) {
  const Index most = std::min(kLanczosSteps, a.rows);
  Matrix<T> basis(a.rows, most);
  Matrix<T> next = Random(arithmetic.seed()).normal_matrix<T>(a.rows, 1);
  normalize(next.view());
  std::vector<double> diagonal;
  std::vector<double> couplings;
  for (Index k = 0; k < most; ++k) {
    arithmetic.context->advance();
    copy<T>(next, basis.view().col_range(k, 1));
    next = Ref<T>(a).times(next, arithmetic.threads());
    const double before = column_norm<T>(next, 0);
    const View<const T> known = basis.view().col_range(0, k + 1);
    diagonal.push_back(0);
    double entering = 0;
    for (int pass = 0; pass < 2; ++pass) {
      entering = column_norm<T>(next, 0);
      const Matrix<T> overlaps = product<T>(known, Op::kAdjoint, next, Op::kNone);
      gemm<T>(-1, known, Op::kNone, overlaps, Op::kNone, 1, next.view());
      diagonal.back() += std::real(overlaps(k, 0));
    }
    couplings.push_back(normalize(next.view()));
    // A vector that the second pass still shrinks is only rounding error. Continuing with it would lose orthogonality,
    // and put Ritz values far outside the spectrum.
    if (couplings.back() <= std::max(kEps * before, kLeastKeptShare * entering)) break;
  }
  eigh_tridiagonal(std::ssize(diagonal), diagonal.data(), couplings.data(), {});
  return {diagonal.front(), diagonal.back()};
}

template <class T>
double smallest_modulus(const Hodlr<T>& x, const Arithmetic& arithmetic) {
  const Hodlr<T> r = cholesky(Expression<T>(kProbeWeight, x, x).plus_identity(1), arithmetic.within(kProbeTolerance));
  Matrix<T> probes = Random(arithmetic.seed() + 1).normal_matrix<T>(x.rows, kProbes);
  for (int step = 0; step < kInverseSteps; ++step) {
    solve(r, Op::kAdjoint, probes.view(), arithmetic.threads());
    solve(r, Op::kNone, probes.view(), arithmetic.threads());
    normalize(probes.view());
  }
  const Matrix<T> images = Ref<T>(x).times(probes, arithmetic.threads());
  double least = 1;
  for (Index j = 0; j < kProbes; ++j) least = std::min(least, column_norm<T>(images, j));
  return least;
}

template <class T>
double map_norm(Index cols, const LinearMap<T>& map, const LinearMap<T>& adjoint_map, const Arithmetic& arithmetic) {
  Matrix<T> x = Random(arithmetic.seed() + 2).normal_matrix<T>(cols, kProbes);
  normalize(x.view());
  double norm = 0;
  for (const LinearMap<T>* step : {&map, &adjoint_map, &map}) {
    arithmetic.context->advance();
    x = (*step)(x);
    norm = std::max(norm, normalize(x.view()));
  }
  return norm;
}

template Extent spectrum_extent(const Hodlr<double>&, const Arithmetic&);
template Extent spectrum_extent(const Hodlr<Complex>&, const Arithmetic&);
template double smallest_modulus(const Hodlr<double>&, const Arithmetic&);
template double smallest_modulus(const Hodlr<Complex>&, const Arithmetic&);
template double map_norm(Index, const LinearMap<double>&, const LinearMap<double>&, const Arithmetic&);
template double map_norm(Index, const LinearMap<Complex>&, const LinearMap<Complex>&, const Arithmetic&);

}  // namespace sdc::spectral
