#include "workspace.h"

#include <algorithm>
#include <climits>
#include <cmath>

namespace sdc::shim {
namespace {

// Up to this order xSTEDC runs the QR iteration.
constexpr double kSmallOrder = 25;

}  // namespace

bool Lengths::fit_32_bits() const { return std::max({work, rwork, iwork}) <= INT_MAX; }

Lengths stedc_workspace(sdc_scalar type, Vectors vectors, double n) {
  if (vectors == Vectors::kNone || n <= 1) return {};
  const bool real = type == SDC_F64;
  if (n <= kSmallOrder) return real ? Lengths{2 * (n - 1), 1, 1} : Lengths{1, 2 * (n - 1), 1};
  if (vectors == Vectors::kForm) {
    return real ? Lengths{1 + 4 * n + n * n, 1, 3 + 5 * n} : Lengths{1, 1 + 4 * n + 2 * n * n, 3 + 5 * n};
  }
  const double levels = std::ceil(std::log2(n));
  const double reals = 1 + 3 * n + 2 * n * levels + 4 * n * n;
  const double integers = 6 + 6 * n + 5 * n * levels;
  return real ? Lengths{reals, 1, integers} : Lengths{n * n, reals, integers};
}

Lengths stevd_workspace(Vectors vectors, double n) {
  if (vectors == Vectors::kNone || n <= 1) return {};
  return {1 + 4 * n + n * n, 1, 3 + 5 * n};
}

Lengths stemr_workspace(Vectors vectors, double n) {
  return vectors == Vectors::kNone ? Lengths{12 * n, 1, 8 * n} : Lengths{18 * n, 1, 10 * n};
}

Lengths stevr_workspace(double n) { return {20 * n, 1, 10 * n}; }

Lengths band_workspace(sdc_scalar type, Vectors vectors, double n) {
  if (n <= 1) return {};
  const bool real = type == SDC_F64;
  if (vectors == Vectors::kNone) return real ? Lengths{2 * n, 1, 1} : Lengths{n, n, 1};
  const double reals = 1 + 5 * n + 2 * n * n;
  return real ? Lengths{reals, 1, 3 + 5 * n} : Lengths{2 * n * n, reals, 3 + 5 * n};
}

Lengths pencil_workspace(sdc_scalar type, Vectors vectors, double n) {
  return type == SDC_C128 && n <= 1 ? Lengths{1 + n, 1 + n, 1} : band_workspace(type, vectors, n);
}

Lengths syev_workspace(sdc_scalar type, double n) { return {std::max(1.0, (type == SDC_F64 ? 3 : 2) * n - 1), 1, 1}; }

Lengths syevd_workspace(sdc_scalar type, Vectors vectors, double n) {
  if (n <= 1) return {};
  const bool real = type == SDC_F64;
  if (vectors == Vectors::kNone) return real ? Lengths{1 + 2 * n, 1, 1} : Lengths{1 + n, n, 1};
  return real ? Lengths{1 + 6 * n + 2 * n * n, 1, 3 + 5 * n} : Lengths{2 * n + n * n, 1 + 5 * n + 2 * n * n, 3 + 5 * n};
}

Lengths syevr_workspace(sdc_scalar type, double n) {
  return type == SDC_F64 ? Lengths{26 * n, 1, 10 * n} : Lengths{2 * n, 24 * n, 10 * n};
}

Lengths gesdd_workspace(sdc_scalar type, char jobz, double shorter, double longer) {
  const double n = shorter;
  const bool real = type == SDC_F64;
  const bool starts_with_qr = longer >= std::floor(real ? n * 11 / 6 : n * 17 / 9);
  const double squares = (jobz == 'O' ? 1 : 0) + (jobz != 'N' && starts_with_qr ? 1 : 0);
  const double longest = jobz == 'A' && starts_with_qr ? n + longer : 0;
  if (!real) return {squares * n * n + std::max(2 * n + (starts_with_qr ? n : longer), longest), 1, 1};
  if (jobz == 'N') return {starts_with_qr ? 8 * n : 3 * n + std::max(longer, 7 * n), 1, 1};
  return {squares * n * n + std::max(3 * n * n + 7 * n, longest), 1, 1};
}

void Workspace::announce(const Lengths& least) const {
  const auto has_room = [this](const void* array, int64_t length) {
    return array != nullptr && (length > 0 || is_query());
  };
  if (has_room(work, lwork)) work[0] = least.work;
  if (has_room(work, lwork) && type == SDC_C128) work[1] = 0;
  if (has_room(rwork, lrwork)) rwork[0] = least.rwork;
  if (has_room(iwork.data, liwork)) iwork.set(0, static_cast<int64_t>(least.iwork));
}

}  // namespace sdc::shim
