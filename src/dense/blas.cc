#include "dense/blas.h"

#include <cblas.h>

#include "runtime/blas_gate.h"
#include "runtime/error.h"

namespace sdc {
namespace {

// Below this many multiplications the call into BLAS, which takes a lock, costs more than the arithmetic.
constexpr Index kSmallProduct = 256;
// OpenBLAS starts no threads for up to this many (interface/gemm.c, with the default GEMM_MULTITHREAD_THRESHOLD).
constexpr Index kUnthreadedProduct = 262144;
constexpr Index kUnthreadedComplexProduct = 32768;
constexpr Index kUnthreadedVectorProduct = 4096;

CBLAS_TRANSPOSE cblas_op(Op op) {
  if (op == Op::kNone) return CblasNoTrans;
  return op == Op::kTranspose ? CblasTrans : CblasConjTrans;
}

template <class T>
T entry(View<const T> a, Op op, Index i, Index j) {
  if (op == Op::kNone) return a(i, j);
  return op == Op::kTranspose ? a(j, i) : conjugate(a(j, i));
}

}  // namespace

int blas_int(Index value) {
  if (value > std::numeric_limits<int>::max()) {
    fail(SDC_ERR_UNSUPPORTED, "a size of ", value, " does not fit the 32-bit integers of BLAS and LAPACK");
  }
  return static_cast<int>(value);
}

template <class T>
void gemm(std::type_identity_t<T> alpha, ConstView<T> a, Op op_a, ConstView<T> b, Op op_b, std::type_identity_t<T> beta,
          View<T> c) {
  if (c.empty()) return;
  const Index inner = op_a == Op::kNone ? a.cols : a.rows;
  if (c.rows * c.cols * inner <= kSmallProduct) {
    for (Index j = 0; j < c.cols; ++j) {
      for (Index i = 0; i < c.rows; ++i) {
        T sum{};
        for (Index l = 0; l < inner; ++l) sum += entry(a, op_a, i, l) * entry(b, op_b, l, j);
        c(i, j) = beta == T{} ? alpha * sum : alpha * sum + beta * c(i, j);
      }
    }
    return;
  }
  const bool is_small = c.rows * c.cols * inner <= (kIsComplex<T> ? kUnthreadedComplexProduct : kUnthreadedProduct);
  const BlasCall gate(is_small ? BlasDemand::kBuffer : BlasDemand::kThreads);
  if constexpr (kIsComplex<T>) {
    cblas_zgemm(CblasColMajor, cblas_op(op_a), cblas_op(op_b), blas_int(c.rows), blas_int(c.cols), blas_int(inner),
                &alpha, a.data, blas_int(a.ld), b.data, blas_int(b.ld), &beta, c.data, blas_int(c.ld));
  } else {
    cblas_dgemm(CblasColMajor, cblas_op(op_a), cblas_op(op_b), blas_int(c.rows), blas_int(c.cols), blas_int(inner),
                alpha, a.data, blas_int(a.ld), b.data, blas_int(b.ld), beta, c.data, blas_int(c.ld));
  }
}

template <class T>
void gemv(ConstView<T> a, Op op, const T* x, T* y) {
  const BlasCall gate(a.rows * a.cols < kUnthreadedVectorProduct ? BlasDemand::kBuffer : BlasDemand::kThreads);
  if constexpr (kIsComplex<T>) {
    const Complex one = 1;
    const Complex zero = 0;
    cblas_zgemv(CblasColMajor, cblas_op(op), blas_int(a.rows), blas_int(a.cols), &one, a.data, blas_int(a.ld), x, 1,
                &zero, y, 1);
  } else {
    cblas_dgemv(CblasColMajor, cblas_op(op), blas_int(a.rows), blas_int(a.cols), 1, a.data, blas_int(a.ld), x, 1, 0, y,
                1);
  }
}

template void gemv(View<const double>, Op, const double*, double*);
template void gemv(View<const Complex>, Op, const Complex*, Complex*);
template void gemm<double>(double, View<const double>, Op, View<const double>, Op, double, View<double>);
template void gemm<Complex>(Complex, View<const Complex>, Op, View<const Complex>, Op, Complex, View<Complex>);

}  // namespace sdc
