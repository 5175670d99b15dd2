// The formulas of divide.h.
#include "divide/divide.h"

#include "dense/blas.h"
#include "dense/factorizations.h"

namespace sdc {
namespace {

// The SVD of a, computed on its nonzero rows and columns only; the others stay exactly zero in the singular vectors. In
// a band matrix that leaves a quarter of the coupling.
template <class T>
Svd<T> svd_of_support(const Matrix<T>& a, double tolerance) {
  std::vector<Index> rows;
  std::vector<Index> cols;
  rows.reserve(a.rows());
  cols.reserve(a.cols());
  for (Index i = 0; i < a.rows(); ++i) {
    if (largest_entry<T>(a.view().row_range(i, 1)) > 0) rows.push_back(i);
  }
  for (Index j = 0; j < a.cols(); ++j) {
    if (largest_entry<T>(a.view().col_range(j, 1)) > 0) cols.push_back(j);
  }
  auto support = Matrix<T>::uninitialized(std::ssize(rows), std::ssize(cols));
  for (Index j = 0; j < support.cols(); ++j) {
    for (Index i = 0; i < support.rows(); ++i) support(i, j) = a(rows[i], cols[j]);
  }
  Svd<T> small = svd(std::move(support), tolerance);
  const Index rank = std::ssize(small.values);
  Svd<T> whole{Matrix<T>(a.rows(), rank), std::move(small.values), Matrix<T>(a.cols(), rank)};
  for (Index k = 0; k < rank; ++k) {
    for (Index i = 0; i < std::ssize(rows); ++i) whole.u(rows[i], k) = small.u(i, k);
    for (Index j = 0; j < std::ssize(cols); ++j) whole.v(cols[j], k) = small.v(j, k);
  }
  return whole;
}

// H_i = R_i H R_i^H + update update^H, where `inherited` is R_i H.
template <class T>
Matrix<T> child_correction(const Matrix<T>& inherited, const Matrix<T>& transfer, const Matrix<T>& update) {
  Matrix<T> h = product<T>(inherited, Op::kNone, transfer, Op::kAdjoint);
  gemm<T>(1, update, Op::kNone, update, Op::kAdjoint, 1, h.view());
  return h;
}

}  // namespace

template <class T>
Division<T> divide(const Hss<T>& a, int exponent, Index node, const Matrix<T>& correction, double tolerance) {
  const Matrix<T> left_transfer = a.transfer(a.tree()[node].left);
  const Matrix<T> right_transfer = a.transfer(a.tree()[node].right);
  const Matrix<T> left_inherited = product<T>(left_transfer, correction);
  Matrix<T> coupling = a.coupling(node);
  scale_by_power_of_two(coupling.view(), exponent);
  gemm<T>(-1, left_inherited, Op::kNone, right_transfer, Op::kAdjoint, 1, coupling.view());

  Svd<T> parts = svd_of_support(coupling, tolerance);
  for (Index k = 0; k < std::ssize(parts.values); ++k) {
    const double root = std::sqrt(parts.values[k]);
    for (Index i = 0; i < parts.u.rows(); ++i) parts.u(i, k) *= root;
    for (Index i = 0; i < parts.v.rows(); ++i) parts.v(i, k) *= root;
  }
  Division<T> division{std::move(parts.u), std::move(parts.v), {}, {}, parts.values.empty() ? 0 : parts.values[0]};
  division.left_correction = child_correction(left_inherited, left_transfer, division.left_update);
  division.right_correction =
      child_correction(product<T>(right_transfer, correction), right_transfer, division.right_update);
  return division;
}

template <class T>
Matrix<T> corrected_block(const Hss<T>& a, int exponent, Index node, const Matrix<T>& correction, View<T> block) {
  Matrix<T> basis = expand(a, node, block);
  scale_by_power_of_two(block, exponent);
  gemm<T>(-1, product<T>(basis, correction), Op::kNone, basis, Op::kAdjoint, 1, block);
  return basis;
}

template Division<double> divide(const Hss<double>&, int, Index, const Matrix<double>&, double);
template Division<Complex> divide(const Hss<Complex>&, int, Index, const Matrix<Complex>&, double);
template Matrix<double> corrected_block(const Hss<double>&, int, Index, const Matrix<double>&, View<double>);
template Matrix<Complex> corrected_block(const Hss<Complex>&, int, Index, const Matrix<Complex>&, View<Complex>);

}  // namespace sdc
