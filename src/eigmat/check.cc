// The errors are the largest row norms of E = (Q^H A - diag(w) Q^H B) T and of E = Q^H B Q - I, where B = I and T is
// unitary unless the matrix is a pencil. For a vector x of random signs, the mean of |(E x)_k|^2 is the squared norm of
// row k of E. Each row gets its own estimate, so one bad eigenpair shows.
#include "eigmat/check.h"

#include "dense/random.h"
#include "eigmat/apply.h"

namespace sdc {
namespace {

// A probe is one random vector. Taking a few at a time shares the passes over Q, and bounds the memory.
constexpr Index kProbesAtOnce = 8;

template <class T>
Matrix<T> random_signs(Index rows, Index cols, Random& random) {
  auto x = Matrix<T>::uninitialized(rows, cols);
  for (Index i = 0; i < rows * cols; ++i) x.data()[i] = random.sign();
  return x;
}

template <class T>
Matrix<T> times(const Decomposition& eig, Op op, const Matrix<T>& x) {
  auto y = Matrix<T>::uninitialized(op == Op::kNone ? eig.order : eig.count(), x.cols());
  apply_q<T>(eig, op, x, y.view());
  return y;
}

double largest_root_mean(const std::vector<double>& squares, Index probes) {
  double largest = 0;
  for (const double sum : squares) {
    if (std::isnan(sum)) return std::numeric_limits<double>::infinity();
    largest = std::max(largest, sum);
  }
  return std::sqrt(largest / static_cast<double>(probes));
}

template <class T>
Errors estimate(const Decomposition& eig, const StructuredMatrix& a, Index probes, Context& context) {
  // Work at the stored scale of A, where nothing overflows.
  const PowerOfTwo to_stored_scale(-a.exponent);
  double norm = a.norm;
  for (const double value : eig.values) norm = std::max(norm, std::abs(to_stored_scale(value)));
  if (norm == 0) norm = 1;

  const auto analyse_with_mass = [&](Matrix<T> x) {
    a.multiply_by_mass(x.view());
    return times(eig, Op::kAdjoint, x);
  };

  Random random(context.options().seed);
  std::vector<double> residuals(eig.count());
  std::vector<double> defects(eig.count());
  // Each probe passes through Q four times.
  context.begin_stage("checking", static_cast<double>(4 * probes * kParts<T>));
  for (Index done = 0; done < probes; done += kProbesAtOnce) {
    const Index cols = std::min(kProbesAtOnce, probes - done);
    Matrix<T> x = random_signs<T>(eig.order, cols, random);
    a.transform->to_caller(x.view(), context.threads());
    const Matrix<T> analysed = analyse_with_mass(x);
    a.multiply<T>(x, x.view(), -a.exponent);
    x = times(eig, Op::kAdjoint, x);
    for (Index j = 0; j < cols; ++j) {
      for (Index k = 0; k < eig.count(); ++k) {
        residuals[k] += abs2((x(k, j) - to_stored_scale(eig.values[k]) * analysed(k, j)) / norm);
      }
    }
    x = random_signs<T>(eig.count(), cols, random);
    const Matrix<T> back = analyse_with_mass(times(eig, Op::kNone, x));
    for (Index j = 0; j < cols; ++j) {
      for (Index k = 0; k < eig.count(); ++k) defects[k] += abs2(back(k, j) - x(k, j));
    }
  }
  return {largest_root_mean(residuals, probes), largest_root_mean(defects, probes)};
}

// With U as `own`, these are the rows of U^H A - diag(s) V^H and of U^H U - I.
template <class T>
Errors estimate_side(const Singular& svd, Index side, const GeneralMatrix& a, Index probes, Random& random) {
  const SingularVectors& own = side == 0 ? svd.u() : svd.v();
  const SingularVectors& other = side == 0 ? svd.v() : svd.u();
  const PowerOfTwo to_stored_scale(clamp_exponent(-a.exponent));
  const double norm = std::max(a.norm, to_stored_scale(svd.values[0]));
  const auto analysed = [&](const SingularVectors& vectors, const Matrix<T>& x) {
    auto y = Matrix<T>::uninitialized(svd.count(), x.cols());
    vectors.apply<T>(Op::kAdjoint, x, y.view());
    return y;
  };
  std::vector<double> residuals(svd.count());
  std::vector<double> defects(svd.count());
  for (Index done = 0; done < probes; done += kProbesAtOnce) {
    const Index cols = std::min(kProbesAtOnce, probes - done);
    const Matrix<T> x = random_signs<T>(other.rows, cols, random);
    auto y = Matrix<T>::uninitialized(own.rows, cols);
    a.multiply<T>(side == 0 ? Op::kNone : Op::kAdjoint, x, y.view(), -a.exponent);
    const Matrix<T> after = analysed(own, y);
    const Matrix<T> before = analysed(other, x);
    const Matrix<T> weights = random_signs<T>(svd.count(), cols, random);
    own.apply<T>(Op::kNone, weights, y.view());
    const Matrix<T> back = analysed(own, y);
    for (Index j = 0; j < cols; ++j) {
      for (Index k = 0; k < svd.count(); ++k) {
        residuals[k] += abs2((after(k, j) - to_stored_scale(svd.values[k]) * before(k, j)) / (norm > 0 ? norm : 1));
        defects[k] += abs2(back(k, j) - weights(k, j));
      }
    }
  }
  return {largest_root_mean(residuals, probes), largest_root_mean(defects, probes)};
}

}  // namespace

Errors estimate_errors(const Decomposition& eig, const StructuredMatrix& a, Index probes, Context& context) {
  if (eig.count() == 0) return {};
  return eig.is_complex || a.is_complex ? estimate<Complex>(eig, a, probes, context)
                                        : estimate<double>(eig, a, probes, context);
}

Errors estimate_errors(const Singular& svd, const GeneralMatrix& a, Index probes, Context& context) {
  const bool is_complex = svd.is_complex() || a.is_complex();
  // On each side a probe passes through U or V four times.
  context.begin_stage("checking", as_real(probes * (is_complex ? 16 : 8)));
  Random random(context.options().seed);
  Errors worst;
  for (Index side = 0; side < 2 && svd.count() > 0; ++side) {
    const Errors own = (is_complex ? estimate_side<Complex> : estimate_side<double>)(svd, side, a, probes, random);
    worst = {std::max(worst.residual, own.residual), std::max(worst.orthogonality, own.orthogonality)};
  }
  return worst;
}

}  // namespace sdc
