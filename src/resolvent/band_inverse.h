// The diagonal of the inverse of a shifted band, with one shift in each SIMD lane. It takes O(r^2 n) operations a
// shift at half-bandwidth r, and memory in proportion to the root of n.
#pragma once

#include <span>

#include "dense/matrix.h"
#include "resolvent/shift.h"
#include "runtime/context.h"

namespace sdc {

// How many shifts cost the same as one.
Index band_inverse_lanes();

// a and b are as Band::lower, and have one shape unless b is empty, for the identity. Column k of g belongs to
// shifts[k], and counts as one unit of progress.
template <class T>
void band_inverse_diagonals(View<const T> a, View<const T> b, std::span<const Shift> shifts, View<Complex> g,
                            Context& context);

}  // namespace sdc
