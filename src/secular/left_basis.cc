#include "secular/left_basis.h"

#include "secular/update.h"

namespace sdc {
namespace {

// In a tree, so that the rounding error does not grow with the number of terms.
double sum_of_quotients(const double* v, const double* poles, Index count) {
  constexpr Index kPlainTerms = 32;
  if (count > kPlainTerms)
    return sum_of_quotients(v, poles, count / 2) +
           sum_of_quotients(v + count / 2, poles + count / 2, count - count / 2);
  double sum = 0;
  for (Index i = 0; i < count; ++i) sum += v[i] * v[i] / poles[i];
  return sum;
}

}  // namespace

Eigenbasis make_left_basis(const Eigenbasis& right, const Pairing& pairing, Slot row, Scratch& scratch, Pool* pool) {
  const Index unpaired = unpaired_poles(right);
  Eigenbasis left;
  left.pole_count = right.pole_count - unpaired;
  left.order = left.pole_count + 1;
  left.rows = Buffer<Slot>(2 * left.order, pool);
  for (Index i = 0; i < left.pole_count; ++i) left.rows[i] = pairing.left_slot(right.rows[unpaired + i]);
  left.rows[left.pole_count] = row;
  assign_root_rows(left, pairing.rows, scratch);
  // Those among the zeros come first.
  const auto paired =
      std::ranges::find_if(right.rotations, [&](const Rotation& r) { return pairing.left_of[r.kept] != kNoSlot; });
  left.rotations = Buffer<Rotation>(paired, right.rotations.end(), pool);
  for (Rotation& r : left.rotations) r = {pairing.left_slot(r.deflated), pairing.left_slot(r.kept), r.c, r.s};
  return left;
}

void pair_roots(const Eigenbasis& right, const Eigenbasis& left, const Pairing& pairing) {
  const Index unpaired = unpaired_poles(right);
  for (Index k = 0; k < right.order; ++k) {
    const Index root = k < unpaired ? left.pole_count : k - unpaired;
    pairing.left_of[right.rows[right.order + k]] = static_cast<Slot>(pairing.first_row + left.rows[left.order + root]);
  }
}

fmm::CauchyMatrix left_matrix(const Eigenbasis& right, const Eigenbasis& left, Scratch::Frame& frame) {
  const fmm::CauchyMatrix c = right.matrix();
  const Index unpaired = unpaired_poles(right);
  const Index count = left.pole_count;
  double* const poles = frame.take<double>(4 * left.order);
  double* const offsets = poles + left.order;
  double* const pole_scales = offsets + left.order;
  double* const root_scales = pole_scales + left.order;
  std::copy_n(c.points.poles + unpaired, count, poles);
  std::copy_n(c.points.offsets + unpaired, count, offsets);
  poles[count] = kTipPole;
  for (Index i = 0; i < count; ++i) pole_scales[i] = std::sqrt(poles[i]) * c.pole_scales[unpaired + i];
  for (Index k = 0; k < count; ++k) {
    const double here = poles[k];
    const double next = poles[k + 1];
    root_scales[k] = c.root_scales[unpaired + k] / std::sqrt((offsets[k] > 0 ? here : next) + offsets[k]);
  }
  pole_scales[count] = -kTipPole;
  if (unpaired == 0) {
    offsets[count] = -poles[0];
    root_scales[count] = 1 / std::sqrt(1 + sum_of_quotients(c.pole_scales, poles, count));
  } else {
    const double offset = c.points.offsets[0];
    offsets[count] = offset < 0 ? offset : offset - poles[0];
    root_scales[count] = c.root_scales[0] / std::sqrt(c.points.anchor(0) + offset);
  }
  return {{poles, offsets, count},      left.order, pole_scales, root_scales, left.rows.data(),
          left.rows.data() + left.order};
}

}  // namespace sdc
