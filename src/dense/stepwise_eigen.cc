#include "dense/stepwise_eigen.h"

#include <cblas.h>

#include "dense/dense_eigen.h"
#include "dense/lapacke_call.h"
#include "dense/reflectors.h"
#include "runtime/context.h"
#include "runtime/stoppable.h"

// LAPACKE has no wrapper for the panel step of the reduction.
extern "C" {
void dlatrd_(const char* uplo, const int* n, const int* nb, double* a, const int* lda, double* e, double* tau,
             double* w, const int* ldw, std::size_t uplo_length);
void zlatrd_(const char* uplo, const int* n, const int* nb, sdc::Complex* a, const int* lda, double* e,
             sdc::Complex* tau, sdc::Complex* w, const int* ldw, std::size_t uplo_length);
}

namespace sdc {
namespace {

constexpr int kPanel = 32;
// LAPACK takes a few milliseconds on a matrix of this order.
constexpr Index kInOneCall = 256;
// Up to this order the tridiagonal and band solvers take a fraction of a second.
constexpr Index kBriefOrder = 1500;

// Reduces the first kPanel columns of a and updates the rest of it.
template <class T>
void reduce_panel(View<T> a, double* d, double* e, T* tau, View<T> w) {
  const int n = blas_int(a.rows);
  const int lda = blas_int(a.ld);
  const int ldw = blas_int(w.ld);
  const BlasCall gate;
  if constexpr (kIsComplex<T>) {
    const Complex minus_one = -1;
    zlatrd_("L", &n, &kPanel, a.data, &lda, e, tau, w.data, &ldw, 1);
    cblas_zher2k(CblasColMajor, CblasLower, CblasNoTrans, n - kPanel, kPanel, &minus_one, &a(kPanel, 0), lda,
                 &w(kPanel, 0), ldw, 1, &a(kPanel, kPanel), lda);
  } else {
    dlatrd_("L", &n, &kPanel, a.data, &lda, e, tau, w.data, &ldw, 1);
    cblas_dsyr2k(CblasColMajor, CblasLower, CblasNoTrans, n - kPanel, kPanel, -1, &a(kPanel, 0), lda, &w(kPanel, 0),
                 ldw, 1, &a(kPanel, kPanel), lda);
  }
  for (Index j = 0; j < kPanel; ++j) d[j] = std::real(a(j, j));
}

template <class T>
void reduce_rest(View<T> a, double* d, double* e, T* tau) {
  const int n = blas_int(a.rows);
  const auto call = [&](T* work, int lwork) {
    if constexpr (kIsComplex<T>) {
      return LAPACKE_zhetrd_work(LAPACK_COL_MAJOR, 'L', n, a.data, blas_int(a.ld), d, e, tau, work, lwork);
    } else {
      return LAPACKE_dsytrd_work(LAPACK_COL_MAJOR, 'L', n, a.data, blas_int(a.ld), d, e, tau, work, lwork);
    }
  };
  check_info(with_workspace<T>(call), "sytrd");
}

template <class T>
Matrix<T> widened(Matrix<double> z) {
  const Index n = z.rows();
  if constexpr (kIsComplex<T>) {
    auto q = Matrix<T>::uninitialized(n, n);
    std::copy_n(z.data(), n * n, q.data());
    return q;
  } else {
    return z;
  }
}

}  // namespace

Matrix<double> eigh_tridiagonal_stoppably(Index n, double* d, const double* e, bool vectors) {
  struct Data {
    Buffer<double> d;
    Buffer<double> e;
    Matrix<double> q;
  };
  // A callback could meet the work inside a BLAS that takes one caller only. Eigenvalues alone need no BLAS.
  const bool may_leave = n > kBriefOrder && (!vectors || blas_callers() > 1);
  const Index order_of_q = vectors ? n : 0;
  Data given{{d, d + n}, {e, e + std::max<Index>(n - 1, 0)}, Matrix<double>::uninitialized(order_of_q, order_of_q)};
  Data solved = run_stoppably(may_leave, std::move(given),
                              [n](Data& data) { eigh_tridiagonal(n, data.d.data(), data.e.data(), data.q.view()); });
  std::ranges::copy(solved.d, d);
  return std::move(solved.q);
}

template <class T>
void eigvalsh_band_stoppably(Matrix<T> band, double* values, const TridiagonalSolver& solver) {
  using Data = std::pair<Matrix<T>, Buffer<double>>;
  const Index n = band.cols();
  const Data reduced = run_stoppably(n > kBriefOrder, Data{std::move(band), Buffer<double>(2 * n)}, [n](Data& data) {
    reduce_band(data.first.view(), data.second.data(), data.second.data() + n);
  });
  std::copy_n(reduced.second.data(), n, values);
  (solver ? solver : eigh_tridiagonal_stoppably)(n, values, reduced.second.data() + n, false);
}

template <class T>
Matrix<T> eigh_in_steps(Matrix<T> a, double* values, bool vectors, const Advance& advance,
                        const TridiagonalSolver& solver) {
  const Index n = a.rows();
  if (n <= (solver ? 1 : kInOneCall)) {
    eigh(a.view(), values, vectors);
    advance(1);
    return vectors ? std::move(a) : Matrix<T>();
  }
  Buffer<double> e(n);
  Buffer<T> tau(n);
  auto w = Matrix<T>::uninitialized(n, kPanel);
  const double reduction_share = vectors ? 0.65 : 1;
  Index done = 0;
  for (; n - done > kInOneCall; done += kPanel) {
    reduce_panel(a.view().block(done, done, n - done, n - done), values + done, &e[done], &tau[done], w.view());
    advance(reduction_share * 3 * static_cast<double>(kPanel * (n - done) * (n - done)) / std::pow(n, 3));
  }
  reduce_rest(a.view().block(done, done, n - done, n - done), values + done, &e[done], &tau[done]);
  const auto solve = [&] { return (solver ? solver : eigh_tridiagonal_stoppably)(n, values, e.data(), vectors); };
  if (!vectors) {
    solve();
    return {};
  }
  const int threads = thread_role.blas_threads;
  tau.pop_back();
  const Reflectors<T> h(block_rows_of<T>(a, threads), std::move(tau), threads);
  a = {};
  Matrix<T> q = widened<T>(solve());
  advance(0.15);
  h.apply(Op::kNone, q.view(), threads);
  advance(0.2);
  return q;
}

template void eigvalsh_band_stoppably(Matrix<double>, double*, const TridiagonalSolver&);
template void eigvalsh_band_stoppably(Matrix<Complex>, double*, const TridiagonalSolver&);
template Matrix<double> eigh_in_steps(Matrix<double>, double*, bool, const Advance&, const TridiagonalSolver&);
template Matrix<Complex> eigh_in_steps(Matrix<Complex>, double*, bool, const Advance&, const TridiagonalSolver&);

}  // namespace sdc
