// Files that store half of a matrix, and say how the other half follows.
#pragma once

#include <optional>

#include "read/matrix_data.h"

namespace sdc::cli {

enum class Symmetry { kGeneral, kSymmetric, kHermitian, kSkew };

// Entry (j, i), given entry (i, j).
inline std::complex<double> mirrored(Symmetry symmetry, std::complex<double> value) {
  return symmetry == Symmetry::kHermitian ? std::conj(value) : symmetry == Symmetry::kSkew ? -value : value;
}

// An entry that lies at the mirror image of an earlier one, and that one.
std::optional<std::pair<Index, Index>> entries_on_both_sides(const Sparse& a);

void append_mirror_images(Sparse& a, Symmetry symmetry);

// Supplies the other half. Each entry may lie in either triangle. But one given on both sides could mean the value or
// twice the value, and other programs differ on which: that fails, with the `remedy` of the format.
void apply_symmetry(Sparse& a, Symmetry symmetry, const char* remedy);

}  // namespace sdc::cli
