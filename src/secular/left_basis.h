// The left singular vectors of M = [diag(d); z^T], from its right ones (update.h). As u = M v / sigma, they are
//
//   U(i, k) = d_i v_i (b_k / sigma_k) / (d_i^2 - sigma_k^2),   and -b_k / sigma_k in the row of z:
//
// the eigenvectors of the arrowhead matrix M M^T, in the symbols of eigenbasis.h. A pole d = 0 has no row here. Where
// there is none, the rows outnumber the columns, and the first root is 0, with a left null vector.
//
// Only its rotations and rows are stored. Its numbers follow from the right basis whenever it is applied.
#pragma once

#include "secular/eigenbasis.h"

namespace sdc {

inline constexpr Slot kNoSlot = -1;

// Which left vector goes with each right one, within a block that has `rows` rows from `first_row` on.
struct Pairing {
  // By the slot of the right vector: that of the left one plus first_row, or kNoSlot where the singular value is 0.
  Slot* left_of = nullptr;
  Index first_row = 0;
  Index rows = 0;

  Slot left_slot(Slot right) const { return left_of[right] - static_cast<Slot>(first_row); }
};

// 1 if the first pole of a right basis is 0, and so has no left vector.
inline Index unpaired_poles(const Eigenbasis& right) { return right.numbers[0] == 0 ? 1 : 0; }

// The rotations and rows. `row` is the slot of z. The pairing stays that of the poles.
Eigenbasis make_left_basis(const Eigenbasis& right, const Pairing& pairing, Slot row, Scratch& scratch, Pool* pool);
// Makes the pairing that of the roots.
void pair_roots(const Eigenbasis& right, const Eigenbasis& left, const Pairing& pairing);

// Its numbers live in the frame. The left basis has a pole.
fmm::CauchyMatrix left_matrix(const Eigenbasis& right, const Eigenbasis& left, Scratch::Frame& frame);

}  // namespace sdc
