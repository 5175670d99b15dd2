#include "read/symmetry.h"

#include <algorithm>
#include <tuple>

namespace sdc::cli {

std::optional<std::pair<Index, Index>> entries_on_both_sides(const Sparse& a) {
  const Index count = std::ssize(a.row);
  bool below = false, above = false;
  for (Index k = 0; k < count; ++k) {
    below |= a.row[k] > a.col[k];
    above |= a.row[k] < a.col[k];
  }
  if (!below || !above) return {};
  std::vector<std::tuple<Index, Index, Index>> places;
  places.reserve(count);
  for (Index k = 0; k < count; ++k) places.emplace_back(std::max(a.row[k], a.col[k]), std::min(a.row[k], a.col[k]), k);
  std::sort(places.begin(), places.end());
  for (Index p = 1; p < count; ++p) {
    const Index earlier = std::get<2>(places[p - 1]), k = std::get<2>(places[p]);
    if (a.row[k] != a.col[k] && a.row[k] == a.col[earlier] && a.col[k] == a.row[earlier]) return {{k, earlier}};
  }
  return {};
}

void append_mirror_images(Sparse& a, Symmetry symmetry) {
  for (Index k = 0, count = std::ssize(a.row); k < count; ++k) {
    const Index i = a.row[k], j = a.col[k];
    if (i == j) continue;
    a.row.push_back(j);
    a.col.push_back(i);
    a.values.append(mirrored(symmetry, a.values[k]));
  }
  a.lower_only = false;
}

void apply_symmetry(Sparse& a, Symmetry symmetry, const char* remedy) {
  if (symmetry == Symmetry::kGeneral) return;
  if (const auto twice = entries_on_both_sides(a)) {
    const auto [k, earlier] = *twice;
    const Index line = a.lines.line(earlier);
    fail_at(a.lines.line(k),
            "entry ({}, {}) mirrors {}, which the stated symmetry already implies; keep one triangle, or {}",
            a.row[k] + 1, a.col[k] + 1, line > 0 ? fmt::format("the one on line {}", line) : "an earlier one", remedy);
  }
  a.lower_only = !a.values.is_complex && symmetry != Symmetry::kSkew;
  for (Index k = 0, count = std::ssize(a.row); k < count; ++k) {
    const Index i = a.row[k], j = a.col[k];
    if (i == j && symmetry == Symmetry::kSkew && a.values[k] != 0.0) {
      fail_at(a.lines.line(k), "a skew-symmetric matrix has a zero diagonal");
    }
    if (a.lower_only && i < j) std::swap(a.row[k], a.col[k]);
  }
  if (!a.lower_only) append_mirror_images(a, symmetry);
}

}  // namespace sdc::cli
