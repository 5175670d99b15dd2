#include "problem.h"

#include <cstring>

namespace sdc::shim {

const char* Problem::construct(const Matrix& a, bool wants_vectors) {
  n_ = a.n;
  wants_vectors_ = wants_vectors;
  if (const char* failure = call_.set_options(a.n, wants_vectors)) return failure;
  if (const char* failure = create(a, matrix_); failure != nullptr || a.mass == nullptr) return failure;
  Owned<sdc_hss> mass{nullptr, core().hss_destroy};
  if (const char* failure = create(*a.mass, mass)) return failure;
  sdc_hss* pencil = nullptr;
  const sdc_status status = core().hss_create_pencil(matrix_.get(), mass.get(), call_.options(), &pencil);
  matrix_.reset(pencil);
  return failure_of(status);
}

const char* Problem::estimate_condition(double& condition) const {
  return failure_of(core().hss_get(matrix_.get(), "condition", &condition));
}

const char* Problem::find_values(const Part& part, double* w, int64_t& count) {
  part_ = part;
  if (wants_vectors_) {
    if (const char* failure = decompose()) return failure;
    double found = 0;
    if (const char* failure = failure_of(core().eigen_get(eig_.get(), "count", &found))) return failure;
    count = static_cast<int64_t>(found);
    return failure_of(core().eigenvalues(eig_.get(), w));
  }
  const sdc_hss* a = matrix_.get();
  const sdc_options* opts = call_.options();
  count = part.kind == Part::kIndices ? part.count : n_;
  if (part.kind == Part::kIndices) return failure_of(core().eigvals_range(a, part.first, part.count, opts, w));
  if (const char* failure = failure_of(core().eigvals(a, opts, w))) return failure;
  if (part.kind == Part::kInterval) {
    // All eigenvalues cost little beside the reduction, and tell the side of an end more sharply than a count does.
    double* end = std::upper_bound(w, w + n_, part.hi);
    double* first = std::upper_bound(w, end, part.lo);
    count = end - first;
    std::memmove(w, first, count * sizeof(double));
  }
  return nullptr;
}

const char* Problem::form_vectors(int64_t first, int64_t count, sdc_scalar type, double* z, int64_t ldz) {
  if (const char* failure = decompose()) return failure;
  return failure_of(core().eigenvectors(eig_.get(), first, count, type, z, ldz));
}

const char* Problem::multiply_by_transpose(sdc_scalar type, void* x) const {
  return failure_of(core().apply_Q(eig_.get(), 'T', type, n_, x, n_, x, n_));
}

const char* Problem::create(const Matrix& a, Owned<sdc_hss>& handle) const {
  const sdc_options* opts = call_.options();
  sdc_hss* matrix = nullptr;
  sdc_status status = SDC_OK;
  switch (a.storage) {
    case Storage::kTridiagonal:
      status = core().hss_create_tridiagonal(a.type, a.n, a.d, a.e, opts, &matrix);
      break;
    case Storage::kBand:
      status = core().hss_create_banded(a.type, a.uplo, a.n, a.kd, a.entries, a.ld, opts, &matrix);
      break;
    case Storage::kDense:
      status = core().hss_create(a.type, a.uplo, a.n, a.entries, a.ld, opts, &matrix);
      break;
  }
  handle.reset(matrix);
  return failure_of(status);
}

const char* Problem::decompose() {
  if (eig_) return nullptr;
  const sdc_hss* a = matrix_.get();
  const sdc_options* opts = call_.options();
  sdc_eigen* eig = nullptr;
  sdc_status status = SDC_OK;
  switch (part_.kind) {
    case Part::kAll:
      status = core().eig(a, opts, &eig);
      break;
    case Part::kIndices:
      status = core().eig_range(a, part_.first, part_.count, opts, &eig);
      break;
    case Part::kInterval:
      status = core().eig_interval(a, part_.lo, part_.hi, opts, &eig);
      break;
  }
  eig_.reset(eig);
  // The vectors need the memory more than the matrix does.
  if (status == SDC_OK) matrix_.reset();
  return failure_of(status);
}

}  // namespace sdc::shim
