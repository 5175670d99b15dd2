// Chooses the LAPACK driver for a leaf; see leaf.h.
#include "solver/leaf.h"

#include "dense/blas.h"
#include "dense/small_eigen.h"
#include "dense/small_tridiagonal.h"
#include "dense/stepwise_eigen.h"
#include "eigmat/dense_factor.h"
#include "runtime/threads.h"
#include "solver/tridiagonal_stage.h"

namespace sdc {
namespace {

bool is_tridiagonal(const Matrix<double>& a) {
  for (Index j = 0; j + 2 < a.cols(); ++j) {
    if (std::any_of(&a(j + 2, j), &a(0, j) + a.rows(), [](double x) { return x != 0; })) return false;
  }
  return true;
}

// Overwrites the block with its eigenvectors, and writes the eigenvalues in ascending order.
template <class T>
void diagonalise(Matrix<T>& block, double* values, Context& context) {
  const Index n = block.rows();
  if constexpr (!kIsComplex<T>) {
    if (is_tridiagonal(block)) {
      if (n <= kSmallTridiagonal) return eigh_small_tridiagonal(block.view(), values);
      Buffer<double> e(n);
      for (Index i = 0; i < n; ++i) {
        values[i] = block(i, i);
        e[i] = i + 1 < n ? block(i + 1, i) : 0;
      }
      block = eigh_tridiagonal_stoppably(n, values, e.data(), true);
      return;
    }
  }
  if (n <= kSmallEigenOrder) return eigh_small(block.view(), values, true);
  block = eigh_in_steps(
      std::move(block), values, true, [](double) { checkpoint(); }, tridiagonal_stage(n, true, 1, context));
}

}  // namespace

template <class T>
Solved<T> solve_leaf(Worker& worker, Matrix<T> block, const Matrix<T>& basis, std::vector<FactorPtr>& factors) {
  const Stopwatch watch;
  Buffer<double> values(block.rows());
  diagonalise(block, values.data(), worker.context);
  worker.tally.note_norm(largest_magnitude(values));
  // (Q^H U)^T is the conjugate of U^H Q.
  Solved<T> solved{sorted_spectrum(std::move(values)), product<T>(basis, Op::kAdjoint, block, Op::kNone), basis.cols()};
  conjugate_entries(solved.carried.view());
  if (worker.store.keeps_q() && !block.empty()) {
    worker.store.keep<DenseFactor<T>>(factors, Matrix<T>(block, worker.store.pool()));
  }
  worker.tally.seconds_leaves += watch.seconds();
  return solved;
}

template Solved<double> solve_leaf(Worker&, Matrix<double>, const Matrix<double>&, std::vector<FactorPtr>&);
template Solved<Complex> solve_leaf(Worker&, Matrix<Complex>, const Matrix<Complex>&, std::vector<FactorPtr>&);

}  // namespace sdc
