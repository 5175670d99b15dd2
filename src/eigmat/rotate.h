// The plane rotations by which deflation merges close poles (Gu and Eisenstat, Section 4.1), on the rows of a panel.
// With a the deflated row and b the kept one, the adjoint direction computes (a, b) <- (c a - s b, s a + c b).
#pragma once

#include <span>

#include "eigmat/factor.h"
#include "secular/deflation.h"

namespace sdc {

// The adjoint applies the rotations as deflation did, in order; the forward direction undoes them.
void rotate_rows(std::span<const Rotation> rotations, Direction direction, Panel x);

}  // namespace sdc
