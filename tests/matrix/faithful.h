// Holds a constructed matrix against the dense one, by each way that the library reads it.
#pragma once

#include "capi/handles.h"
#include "dense/blas.h"
#include "runtime/threads.h"
#include "support/reference.h"

namespace sdc::test {

using Scalars = ::testing::Types<double, Complex>;

template <class T>
double two_norm(const Matrix<T>& a) {
  const std::vector<double> w = lapack_eigenvalues(a);
  return w.empty() ? 0 : std::max(-w.front(), w.back());
}

template <class T>
double two_norm_of_difference(Matrix<T> a, const Matrix<T>& b) {
  for (Index i = 0; i < a.rows() * a.cols(); ++i) a.data()[i] -= b.data()[i];
  return two_norm(a);
}

// Its generators have orthonormal bases and, like to_dense, give the matrix that multiply applies.
template <class T>
void expect_consistent(const Form<T>& form, Index leaf_size) {
  const Index n = form.order();
  Matrix<T> applied(n, n);
  form.multiply(Matrix<T>::identity(n), applied.view());
  const double limit = bound(n) / 4 * distance<T>(applied, Matrix<T>(n, n));
  Matrix<T> dense(n, n);
  form.to_dense(dense.view());
  EXPECT_LE(distance<T>(dense, applied), limit);

  Context context({});
  const auto hss = form.as_hss(leaf_size, context);
  const Tree& tree = hss->tree();
  for (Index i = tree.node_count() - 1; i >= 0; --i) {
    const Matrix<T> u = expand(*hss, i, dense.view().block(0, 0, tree[i].size, tree[i].size));
    EXPECT_LE(distance<T>(product<T>(u, Op::kAdjoint, u, Op::kNone), Matrix<T>::identity(hss->rank(i))), bound(n));
  }
  EXPECT_LE(distance<T>(dense, applied), limit);
}

// The matrix takes at most half the promised error, and its decomposition keeps the promise.
template <class T>
void expect_faithful(const HssHandle& made, const Matrix<T>& a, double tol = 0) {
  const int exponent = exponent_of(largest_entry<T>(a));
  Matrix<T> wanted = a;
  Matrix<T> found = dense_matrix<T>(made);
  for (Matrix<T>* m : {&wanted, &found}) scale_by_power_of_two(m->view(), -exponent);
  const double norm = two_norm(wanted);
  EXPECT_LE(two_norm_of_difference(found, wanted), (bound(a.rows()) / 2 + 5 * tol) * norm);
  EXPECT_LE(std::ldexp(made->value.norm, made->value.exponent - exponent), norm * (1.001 + 5 * tol));
  made->value.visit([](const auto& form) { expect_consistent(form, 7); });
  EXPECT_TRUE(accurate(a, solve(made, Settings().text("method", "superdc")), 10 * tol));
}

}  // namespace sdc::test
