// Method lapack: S = Q diag(w) Q^H by the tridiagonal, band or dense driver that the cost model picks. Q is stored in
// full, as one dense factor, or as two where S is block diagonal.
#include <numeric>

#include "dense/stepwise_eigen.h"
#include "eigmat/dense_factor.h"
#include "matrix/band_form.h"
#include "runtime/error.h"
#include "secular/spectrum.h"
#include "solver/cost_model.h"
#include "solver/methods.h"
#include "solver/resolution.h"
#include "solver/tridiagonal_stage.h"

namespace sdc {
namespace {

// Whoever names the method gets LAPACK alone. So does a graded matrix, of whose small eigenvalues QR may keep more.
TridiagonalSolver middle_stage(const StructuredMatrix& a, Index order, bool vectors, Context& context) {
  const TridiagonalSolver ours = tridiagonal_stage(order, vectors, context.threads(), context);
  return ours && context.options().method != Method::kLapack && !is_graded(a) ? ours : nullptr;
}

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
  const TridiagonalSolver stage = middle_stage(a, form.order(), vectors, context);
  if (driver == LapackDriver::kBand) {
    eigvalsh_band_stoppably(a.form_as<BandForm<T>>()->band(), values, stage);
    return {};
  }
  auto q = Matrix<T>::uninitialized(form.order(), form.order());
  form.to_dense(q.view());
  return eigh_in_steps(
      std::move(q), values, vectors, [&](double share) { context.advance(share); }, stage);
}

template <class T>
void solve_halves(const StructuredMatrix& whole, bool vectors, Solution& solution, Context& context) {
  const Generators<T>& a = whole.form_as<HssForm<T>>()->generators();
  const Tree& tree = a.tree();
  std::array<Spectrum, 2> spectra;
  if (vectors) solution.blocks.push_back({0, tree.order(), 1, 2, {}, {}});
  for (const int side : {0, 1}) {
    const Index node = side == 0 ? tree[0].left : tree[0].right;
    const Index size = tree[node].size;
    auto q = Matrix<T>::uninitialized(size, size);
    expand(a, node, q.view());
    Buffer<double> values(size);
    run_with_threaded_blas(size < kThreadedLapackOrder ? 1 : context.threads(), [&] {
      q = eigh_in_steps(
          std::move(q), values.data(), vectors, [&](double share) { context.advance(share / 2); },
          middle_stage(whole, size, vectors, context));
    });
    spectra[side] = sorted_spectrum(std::move(values));
    if (!vectors) continue;
    solution.blocks.push_back(
        {tree[node].begin, size, -1, -1, {}, {std::make_shared<const DenseFactor<T>>(std::move(q))}});
  }
  Spectrum both = merged(run_of(spectra[0]), run_of(spectra[1], spectra[0].size()));
  solution.values = std::move(both.values);
  if (vectors) solution.slots = std::move(both.slots);
  solution.statistics.divisions = 1;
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
    if (plan.driver == LapackDriver::kDenseHalves) return solve_halves<T>(a, request.vectors, solution, context);
    Matrix<T> q;
    run_with_threaded_blas(n < kThreadedLapackOrder ? 1 : context.threads(), [&] {
      q = run_driver(a, form, plan.driver, request.vectors, solution.values.data(), context);
    });
    if (!request.vectors) return;
    solution.slots.resize(n);
    std::iota(solution.slots.begin(), solution.slots.end(), 0);
    solution.blocks = blocks_of_columns(std::move(q));
  });
  return solution;
}

}  // namespace sdc
