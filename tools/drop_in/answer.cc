#include "answer.h"

#include <climits>

#include "core.h"
#include "policy.h"

namespace sdc::shim {
namespace {

std::optional<Vectors> parse_jobz(const char* jobz) {
  if (upper_case(jobz) == 'N') return Vectors::kNone;
  if (upper_case(jobz) == 'V') return Vectors::kForm;
  return std::nullopt;
}

std::optional<Vectors> parse_compz(const char* compz) {
  if (upper_case(compz) == 'I') return Vectors::kForm;
  if (upper_case(compz) == 'V') return Vectors::kMultiply;
  return parse_jobz(compz);
}

Outputs outputs_of(const Call& call, Vectors vectors) { return {call.n, call.w, vectors, call.type, call.z, call.ldz}; }

// For the routines whose `work` has the type of z.
Outputs outputs_with_spare(const Call& call, Vectors vectors) {
  Outputs out = outputs_of(call, vectors);
  out.spare = call.workspace.work;
  out.spare_length = call.workspace.lwork;
  return out;
}

bool is_worth_taking(const Matrix& a, const Outputs& out, Rival rival) {
  if (!a.is_dense()) return is_large(a.n, a.kd);
  if (a.mass != nullptr) return is_large(a.n, DenseJob::kPencil);
  if (out.vectors == Vectors::kNone) return is_large(a.n, DenseJob::kValues);
  if (out.part.kind != Part::kAll) return is_large(a.n, DenseJob::kPart);
  return is_large(a.n, rival == Rival::kLapackQr ? DenseJob::kQrVectors : DenseJob::kVectors);
}

// No caller can supply a workspace that overflows LAPACK's integers, and LAPACK would misjudge it. So superdc has
// every such call, whatever its bandwidth.
Info answer_alone(const Call& call, const Matrix& a, const Outputs& out) {
  const char* failure = nullptr;
  if (!call.workspace.is_query()) {
    failure = solve(a, out, Rival::kNone);
    report(call.routine, out.n,
           failure == nullptr ? "solved by superdc" : "failed: ", failure == nullptr ? "" : failure);
  }
  call.workspace.announce({});
  return failure != nullptr ? 1 : 0;
}

Info answer(const Call& call, const Matrix& a, const Outputs& out, const Lengths& needs_of_some) {
  const Workspace& given = call.workspace;
  const Lengths needs = given.work != nullptr ? needs_of_some : Lengths{};
  if (out.n < 0 || out.n > INT_MAX || out.ldz < (out.vectors != Vectors::kNone ? out.n : 1)) return {};
  if (!given.iwork.are_wide && !needs.fit_32_bits()) return answer_alone(call, a, out);
  // The routines that take no integer workspace are those of the QR iteration.
  const Rival rival = given.iwork.data == nullptr && out.vectors == Vectors::kForm ? Rival::kLapackQr : Rival::kLapack;
  if (given.is_query() || !given.holds(needs) || !is_worth_taking(a, out, rival)) return {};
  if (core().failure == nullptr && core().inside_lapack() != 0) return {};
  if (const char* cause = solve(a, out, rival)) {
    report(call.routine, out.n, "passed on to LAPACK: ", cause);
    return {};
  }
  report(call.routine, out.n, "solved by superdc");
  given.announce(needs);
  return 0;
}

void set_full_support(Integers support, int64_t n) {
  for (int64_t k = 0; k < n; ++k) {
    support.set(2 * k, 1);
    support.set(2 * k + 1, n);
  }
}

Info answer_selection(const Call& call, const Matrix& a, Vectors vectors, const Selection& selection,
                      const Lengths& needs) {
  const bool has_room = vectors == Vectors::kNone ? selection.columns >= 0 : selection.columns >= call.n;
  if (upper_case(selection.range) != 'A' || !has_room || !needs.fit_32_bits()) return {};
  if (!answer(call, a, outputs_of(call, vectors), needs)) return {};
  selection.found.set(0, call.n);
  if (vectors != Vectors::kNone) set_full_support(selection.support, call.n);
  return 0;
}

std::optional<Matrix> band_of(const Call& call, const BandStorage& a) {
  const char triangle = upper_case(a.uplo);
  if ((triangle != 'L' && triangle != 'U') || a.kd < 0 || a.kd > INT_MAX || a.ldab <= a.kd) return {};
  return Matrix{Storage::kBand, call.type, call.n, a.kd, triangle, a.ab, a.ldab};
}

std::optional<Matrix> dense_of(const Call& call, const DenseStorage& a) {
  const char triangle = upper_case(a.uplo);
  if ((triangle != 'L' && triangle != 'U') || call.n < 1 || a.lda < call.n) return {};
  return Matrix{Storage::kDense, call.type, call.n, call.n - 1, triangle, a.a, a.lda};
}

}  // namespace

Info answer_stedc(const Call& call, const double* e) {
  const auto vectors = parse_compz(call.job);
  if (!vectors) return {};
  // LAPACK sets Z = 1 for n = 1 even where it should multiply.
  const Outputs out =
      outputs_with_spare(call, call.n == 1 && vectors == Vectors::kMultiply ? Vectors::kForm : *vectors);
  return answer(call, Matrix::tridiagonal(call.n, call.w, e), out, stedc_workspace(call.type, out.vectors, call.n));
}

Info answer_stevd(const Call& call, const double* e) {
  const auto vectors = parse_jobz(call.job);
  if (!vectors) return {};
  return answer(call, Matrix::tridiagonal(call.n, call.w, e), outputs_of(call, *vectors),
                stevd_workspace(*vectors, call.n));
}

Info answer_stemr(const Call& call, const double* d, const double* e, const Selection& selection) {
  const auto vectors = parse_jobz(call.job);
  if (!vectors) return {};
  return answer_selection(call, Matrix::tridiagonal(call.n, d, e), *vectors, selection,
                          stemr_workspace(*vectors, call.n));
}

Info answer_stevr(const Call& call, const double* d, const double* e, const Selection& selection) {
  const auto vectors = parse_jobz(call.job);
  if (!vectors) return {};
  return answer_selection(call, Matrix::tridiagonal(call.n, d, e), *vectors, selection, stevr_workspace(call.n));
}

Info answer_band(const Call& call, const BandStorage& a) {
  const auto vectors = parse_jobz(call.job);
  const std::optional<Matrix> band = band_of(call, a);
  if (!vectors || !band) return {};
  return answer(call, *band, outputs_of(call, *vectors), band_workspace(call.type, *vectors, call.n));
}

Info answer_pencil(const Call& call, const BandStorage& a, const BandStorage& b) {
  const auto vectors = parse_jobz(call.job);
  std::optional<Matrix> band = band_of(call, a);
  const std::optional<Matrix> mass = band_of(call, b);
  if (!vectors || !band || !mass || b.kd > a.kd) return {};
  band->mass = &*mass;
  return answer(call, *band, outputs_of(call, *vectors), pencil_workspace(call.type, *vectors, call.n));
}

Info answer_syev(const Call& call, const char* uplo) {
  const auto vectors = parse_jobz(call.job);
  const std::optional<Matrix> a = dense_of(call, {uplo, call.z, call.ldz});
  const Lengths needs = syev_workspace(call.type, call.n);
  if (!vectors || !a || !needs.fit_32_bits()) return {};
  return answer(call, *a, outputs_with_spare(call, *vectors), needs);
}

Info answer_syevd(const Call& call, const char* uplo) {
  const auto vectors = parse_jobz(call.job);
  const std::optional<Matrix> a = dense_of(call, {uplo, call.z, call.ldz});
  if (!vectors || !a) return {};
  return answer(call, *a, outputs_with_spare(call, *vectors), syevd_workspace(call.type, *vectors, call.n));
}

// LAPACK reduces the other types to a call of xSYEVD.
Info answer_sygvd(const Call& call, int64_t itype, const DenseStorage& b, const ProgramRoutine& cholesky) {
  const auto vectors = parse_jobz(call.job);
  std::optional<Matrix> a = dense_of(call, {b.uplo, call.z, call.ldz});
  const std::optional<Matrix> mass = dense_of(call, b);
  if (itype != 1 || !vectors || !a || !mass) return {};
  a->mass = &*mass;
  Outputs out = outputs_with_spare(call, *vectors);
  out.cholesky = cholesky;
  return answer(call, *a, out, syevd_workspace(call.type, *vectors, call.n));
}

Info answer_syevr(const Call& call, const DenseStorage& a, const std::optional<Part>& part, Integers found,
                  Integers support) {
  const auto vectors = parse_jobz(call.job);
  const std::optional<Matrix> matrix = dense_of(call, a);
  const Lengths needs = syevr_workspace(call.type, call.n);
  if (!vectors || !matrix || !part || !needs.fit_32_bits()) return {};
  int64_t count = 0;
  Outputs out = outputs_of(call, *vectors);
  out.part = *part;
  out.found = &count;
  if (!answer(call, *matrix, out, needs)) return {};
  found.set(0, count);
  // LAPACK sets no supports for a part, and SciPy gives it no room for them.
  if (vectors != Vectors::kNone && part->kind == Part::kAll) set_full_support(support, call.n);
  return 0;
}

}  // namespace sdc::shim
