#include "answer.h"

#include <climits>

#include "core.h"
#include "policy.h"

namespace sdc::shim {
namespace {

char upper_case(const char* flag) {
  return *flag >= 'a' && *flag <= 'z' ? static_cast<char>(*flag - 'a' + 'A') : *flag;
}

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

// No caller can supply a workspace that overflows LAPACK's integers, and LAPACK would misjudge it. So superdc has
// every such call, whatever its bandwidth.
Info answer_alone(const Call& call, const Band& a, const Outputs& out) {
  const char* failure = nullptr;
  if (!call.workspace.is_query()) {
    failure = solve(a, out, Rival::kNone);
    report(call.routine, out.n,
           failure == nullptr ? "solved by superdc" : "failed: ", failure == nullptr ? "" : failure);
  }
  call.workspace.announce({});
  return failure != nullptr ? 1 : 0;
}

Info answer(const Call& call, const Band& a, const Outputs& out, const Lengths& needs_of_some) {
  const Workspace& given = call.workspace;
  const Lengths needs = given.work != nullptr ? needs_of_some : Lengths{};
  if (out.n < 0 || out.n > INT_MAX || out.ldz < (out.vectors != Vectors::kNone ? out.n : 1)) return {};
  if (!given.iwork.are_wide && !needs.fit_32_bits()) return answer_alone(call, a, out);
  if (given.is_query() || !given.holds(needs) || !is_large(out.n, a.kd)) return {};
  if (core().failure == nullptr && core().inside_lapack() != 0) return {};
  // The routines that take no lengths of their workspace are those of the QR iteration.
  const bool is_qr = given.work == nullptr && out.vectors == Vectors::kForm;
  if (const char* cause = solve(a, out, is_qr ? Rival::kLapackQr : Rival::kLapack)) {
    report(call.routine, out.n, "passed on to LAPACK: ", cause);
    return {};
  }
  report(call.routine, out.n, "solved by superdc");
  given.announce(needs);
  return 0;
}

Info answer_selection(const Call& call, const Band& a, Vectors vectors, const Selection& selection,
                      const Lengths& needs) {
  const bool has_room = vectors == Vectors::kNone ? selection.columns >= 0 : selection.columns >= call.n;
  if (upper_case(selection.range) != 'A' || !has_room || !needs.fit_32_bits()) return {};
  if (!answer(call, a, outputs_of(call, vectors), needs)) return {};
  selection.found.set(0, call.n);
  for (int64_t k = 0; k < call.n && vectors != Vectors::kNone; ++k) {
    selection.support.set(2 * k, 1);
    selection.support.set(2 * k + 1, call.n);
  }
  return 0;
}

std::optional<Band> band_of(const Call& call, const BandStorage& a) {
  const char triangle = upper_case(a.uplo);
  if ((triangle != 'L' && triangle != 'U') || a.kd < 0 || a.kd > INT_MAX || a.ldab <= a.kd) return {};
  return Band{.type = call.type, .n = call.n, .kd = a.kd, .uplo = triangle, .ab = a.ab, .ldab = a.ldab};
}

}  // namespace

Info answer_stedc(const Call& call, const double* e) {
  const auto vectors = parse_compz(call.job);
  if (!vectors) return {};
  // LAPACK sets Z = 1 for n = 1 even where it should multiply.
  Outputs out = outputs_of(call, call.n == 1 && vectors == Vectors::kMultiply ? Vectors::kForm : *vectors);
  out.spare = call.workspace.work;
  out.spare_length = call.workspace.lwork;
  return answer(call, Band::tridiagonal(call.n, call.w, e), out, stedc_workspace(call.type, out.vectors, call.n));
}

Info answer_stevd(const Call& call, const double* e) {
  const auto vectors = parse_jobz(call.job);
  if (!vectors) return {};
  return answer(call, Band::tridiagonal(call.n, call.w, e), outputs_of(call, *vectors),
                stevd_workspace(*vectors, call.n));
}

Info answer_stemr(const Call& call, const double* d, const double* e, const Selection& selection) {
  const auto vectors = parse_jobz(call.job);
  if (!vectors) return {};
  return answer_selection(call, Band::tridiagonal(call.n, d, e), *vectors, selection,
                          stemr_workspace(*vectors, call.n));
}

Info answer_stevr(const Call& call, const double* d, const double* e, const Selection& selection) {
  const auto vectors = parse_jobz(call.job);
  if (!vectors) return {};
  return answer_selection(call, Band::tridiagonal(call.n, d, e), *vectors, selection, stevr_workspace(call.n));
}

Info answer_band(const Call& call, const BandStorage& a) {
  const auto vectors = parse_jobz(call.job);
  const std::optional<Band> band = band_of(call, a);
  if (!vectors || !band) return {};
  return answer(call, *band, outputs_of(call, *vectors), band_workspace(call.type, *vectors, call.n));
}

Info answer_pencil(const Call& call, const BandStorage& a, const BandStorage& b) {
  const auto vectors = parse_jobz(call.job);
  std::optional<Band> band = band_of(call, a);
  const std::optional<Band> mass = band_of(call, b);
  if (!vectors || !band || !mass || b.kd > a.kd) return {};
  band->mass = &*mass;
  return answer(call, *band, outputs_of(call, *vectors), pencil_workspace(call.type, *vectors, call.n));
}

}  // namespace sdc::shim
