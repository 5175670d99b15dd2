// See tridiagonal_stage.h.
#include "solver/tridiagonal_stage.h"

#include "dense/eigen_cost.h"
#include "eigmat/explicit.h"
#include "matrix/create/from_band.h"
#include "solver/solve.h"

namespace sdc {

TridiagonalSolver tridiagonal_stage(Index order, bool vectors, int threads, Context& context) {
  if (faster_stage(order, vectors) == Stage::kLapack) return {};
  return [threads, &context](Index n, double* d, const double* e, bool with_vectors) {
    Options options;
    options.method = Method::kArrowhead;
    options.threads = threads;
    Context step(options, context);
    const StructuredMatrix t = from_tridiagonal(n, d, e, step);
    if (!with_vectors) {
      std::ranges::copy(eigenvalues(t, {}, step).values, d);
      return Matrix<double>();
    }
    const Decomposition eig = decompose(t, {}, step);
    std::ranges::copy(eig.values, d);
    auto q = Matrix<double>::uninitialized(n, n);
    // The reflectors that follow would drown the tails.
    form_eigenvectors(eig, 0, 0, q.view(), Tails::kNormwise);
    context.count_repairs(step.repairs());
    return q;
  };
}

}  // namespace sdc
