#include "dense/tall_qr.h"

#include "dense/lapacke_call.h"
#include "runtime/threads.h"

namespace sdc {
namespace {

// The least height of a piece with k columns. Lower pieces fit the cache and give more threads work, but leave a
// taller stack to factor. With Q, the stack also costs a product for each piece.
constexpr Index kEntriesPerPiece = Index{1} << 15;
constexpr Index kLeastPieceRows = 512;
Index piece_rows_with_q(Index k) { return std::max(8 * k, kEntriesPerPiece / k); }
Index piece_rows_without_q(Index k) { return std::max(4 * k, kLeastPieceRows); }

// The reflectors that geqrt applies at once.
constexpr Index kReflectorBlock = 32;

Index count_pieces(Index rows, Index least_rows) { return std::max<Index>(1, rows / least_rows); }

// Calls visit(A_p, the rows of `stack` that belong to A_p) on pieces of nearly equal height, in parallel.
template <class Tall, class T, class Visit>
void for_each_piece(View<Tall> a, View<T> stack, Index pieces, Context& context, const Visit& visit) {
  const Index height = stack.rows / pieces;
  parallel_for(context.threads(), pieces, [&](Index p, int) {
    const Index first = p * a.rows / pieces;
    const Index end = (p + 1) * a.rows / pieces;
    visit(a.row_range(first, end - first), stack.row_range(p * height, height));
    context.advance();
  });
}

// Writes the upper triangle of R. geqrt, unlike geqrf, is BLAS-3 for narrow matrices too.
template <class T>
void write_triangle(Matrix<T> a, View<T> r) {
  const int m = blas_int(a.rows());
  const int n = blas_int(a.cols());
  const int block = blas_int(std::min({kReflectorBlock, a.rows(), a.cols()}));
  Buffer<T> reflectors(Index{block} * n);
  Buffer<T> work(Index{block} * n);
  const BlasCall gate;
  if constexpr (kIsComplex<T>) {
    check_info(LAPACKE_zgeqrt_work(LAPACK_COL_MAJOR, m, n, block, a.data(), m, reflectors.data(), block, work.data()),
               "geqrt");
  } else {
    check_info(LAPACKE_dgeqrt_work(LAPACK_COL_MAJOR, m, n, block, a.data(), m, reflectors.data(), block, work.data()),
               "geqrt");
  }
  for (Index j = 0; j < n; ++j) std::copy_n(&a(0, j), std::min(j + 1, r.rows), r.col(j));
}

}  // namespace

template <class T>
Qr<T> tall_qr(Matrix<T> a, Context& context) {
  const Index k = a.cols();
  const Index pieces = k == 0 ? 1 : count_pieces(a.rows(), piece_rows_with_q(k));
  if (pieces == 1) return qr(std::move(a));
  auto stack = Matrix<T>::uninitialized(pieces * k, k);
  for_each_piece(a.view(), stack.view(), pieces, context, [](View<T> piece, View<T> r) {
    const Qr<T> own = qr(Matrix<T>(piece));
    copy(own.q.view(), piece);
    copy(own.r.view(), r);
  });
  Qr<T> joined = tall_qr(std::move(stack), context);
  for_each_piece(a.view(), joined.q.view(), pieces, context,
                 [](View<T> piece, View<T> q) { gemm<T>(1, Matrix<T>(piece), Op::kNone, q, Op::kNone, 0, piece); });
  return {std::move(a), std::move(joined.r)};
}

template <class T>
Matrix<T> triangular_factor(ConstView<T> a, Context& context) {
  if (a.empty()) return Matrix<T>(0, a.cols);
  const Index pieces = count_pieces(a.rows, piece_rows_without_q(a.cols));
  Matrix<T> stack(pieces * std::min(a.rows, a.cols), a.cols);
  for_each_piece(a, stack.view(), pieces, context,
                 [](View<const T> piece, View<T> r) { write_triangle(Matrix<T>(piece), r); });
  if (pieces == 1) return stack;
  return triangular_factor<T>(stack, context);
}

template Qr<double> tall_qr(Matrix<double>, Context&);
template Qr<Complex> tall_qr(Matrix<Complex>, Context&);
template Matrix<double> triangular_factor<double>(View<const double>, Context&);
template Matrix<Complex> triangular_factor<Complex>(View<const Complex>, Context&);

}  // namespace sdc
