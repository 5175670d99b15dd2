// Column selection and range correction; see basis.h.
#include "solver/spectral/basis.h"

#include <numeric>

#include "dense/factorizations.h"
#include "dense/random.h"
#include "hodlr/reshape.h"
#include "hodlr/triangular.h"
#include "runtime/error.h"

namespace sdc::spectral {
namespace {

using namespace hodlr;

// For the memory estimate: the blocks of samples that the range correction holds at once.
constexpr double kSampleCopies = 5;

// Algorithm 4: `count` orthonormal vectors in the range of the projector, orthogonal to q.
template <class T>
Matrix<T> missing_columns(const Hodlr<T>& projector, const Hodlr<T>& q, Index count, const Arithmetic& arithmetic) {
  const int threads = arithmetic.threads();
  const auto project = [&](const Matrix<T>& x) {
    arithmetic.context->advance();
    Matrix<T> z = Ref<T>(projector).times(x, threads);
    add_scaled<T>(-1, Ref<T>(q).times(Ref<T>(q, Op::kAdjoint).times(z, threads), threads), Op::kNone, z.view());
    return z;
  };
  const Index samples = std::min(q.rows, count + arithmetic.context->options().oversampling);
  arithmetic.context->require_memory(kSampleCopies * q.rows * samples * sizeof(T), "the range correction");
  const Matrix<T> sketch = project(Random(arithmetic.seed() + 3).normal_matrix<T>(q.rows, samples));
  const Matrix<T> directions = svd(sketch, -1).u;
  // Project again: the sketch carries the projector's error times the length of a random vector, whereas unit vectors
  // leave only that error.
  return qr(project(Matrix<T>(directions.view().col_range(0, count)))).q;
}

}  // namespace

template <class T>
Hodlr<T> range_basis(const Hodlr<T>& projector, Index rank, double threshold, const Arithmetic& arithmetic) {
  const Selection<T> selection = incomplete_cholesky(Expression<T>(1, projector), std::sqrt(threshold), arithmetic);
  const Index selected = std::ssize(selection.columns);
  if (selected > rank) fail(SDC_ERR_NO_CONVERGENCE, "selection_threshold let ", selected, " columns span ", rank);
  std::vector<Index> all_rows(projector.rows);
  std::iota(all_rows.begin(), all_rows.end(), Index{0});
  const Hodlr<T> columns = submatrix<T>(projector, all_rows, selection.columns);
  Hodlr<T> q = solve_right(Expression<T>(1, columns), selection.r, arithmetic);  // equation 13
  if (selected < rank) append_columns(q, missing_columns(projector, q, rank - selected, arithmetic), arithmetic);
  return q;
}

template Hodlr<double> range_basis(const Hodlr<double>&, Index, double, const Arithmetic&);
template Hodlr<Complex> range_basis(const Hodlr<Complex>&, Index, double, const Arithmetic&);

}  // namespace sdc::spectral
