// Method lapack: S = Q diag(w) Q^H by the tridiagonal, band or dense driver that the cost model picks. Q is stored in
// full, as one dense factor.
#include <numeric>

#include "dense/stepwise_eigen.h"
#include "eigmat/dense_factor.h"
#include "matrix/band_form.h"
#include "runtime/error.h"
#include "solver/cost_model.h"
#include "solver/methods.h"

namespace sdc {
namespace {

Matrix<double> solve_tridiagonal(const BandForm<double>& a, bool vectors, double* values) {
  const Index n = a.order();
  Buffer<double> e(n);
  for (Index i = 0; i < n; ++i) {
    values[i] = a.band()(0, i);
    e[i] = a.half_bandwidth() > 0 ? a.band()(1, i) : 0;
  }
  return eigh_tridiagonal_stoppably(n, values, e.data(), vectors);
}

template <class T>
Matrix<T> run_driver(const StructuredMatrix& a, const Form<T>& form, LapackDriver driver, bool vectors, double* values,
                     Context& context) {
  if constexpr (!kIsComplex<T>) {
    if (driver == LapackDriver::kTridiagonal) return solve_tridiagonal(*a.form_as<BandForm<T>>(), vectors, values);
  }
  if (driver == LapackDriver::kBand) {
    eigvalsh_band_stoppably(a.form_as<BandForm<T>>()->band(), values);
    return {};
  }
  auto q = Matrix<T>::uninitialized(form.order(), form.order());
  form.to_dense(q.view());
  return eigh_in_steps(std::move(q), values, vectors, [&](double share) { context.advance(share); });
}

}  // namespace

Solution solve_lapack(const StructuredMatrix& a, const Request& request, Context& context) {
  const Index n = a.order();
  const LapackPlan plan = plan_lapack(a, request.vectors, context.threads());
  context.require_memory(plan.bytes, text("method lapack at order ", n));
  if (!plan.fits_integers) {
    fail(SDC_ERR_UNSUPPORTED, "at order ", n, " LAPACK's workspace overflows its 32-bit integers; use method superdc");
  }
  context.begin_stage("lapack", 1);
  Solution solution;
  solution.statistics.method = Method::kLapack;
  solution.values.resize(n);
  a.visit([&]<class T>(const Form<T>& form) {
    Matrix<T> q;
    run_with_threaded_blas(n < kThreadedLapackOrder ? 1 : context.threads(), [&] {
      q = run_driver(a, form, plan.driver, request.vectors, solution.values.data(), context);
    });
    if (!request.vectors) return;
    solution.slots.resize(n);
    std::iota(solution.slots.begin(), solution.slots.end(), 0);
    solution.blocks.emplace_back().size = n;
    if (n > 0) solution.blocks[0].inner.push_back(std::make_shared<const DenseFactor<T>>(std::move(q)));
  });
  return solution;
}

}  // namespace sdc
