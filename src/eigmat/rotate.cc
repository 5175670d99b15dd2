// See rotate.h. Compiled once for each SIMD instruction set, and vectorised along the rows.
#include "eigmat/rotate.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "eigmat/rotate.cc"
#include <hwy/foreach_target.h>

#include "fmm/simd-inl.h"

HWY_BEFORE_NAMESPACE();
namespace sdc::HWY_NAMESPACE {

using namespace fmm::HWY_NAMESPACE;

void rotate_all(std::span<const Rotation> rotations, bool adjoint, Panel x) {
  const Index count = std::ssize(rotations);
  for (Index k = 0; k < count; ++k) {
    const Rotation& rotation = rotations[adjoint ? k : count - 1 - k];
    double* first = x.row(rotation.deflated);
    double* second = x.row(rotation.kept);
    // A row that is not live holds anything: read the other one in its place, with a coefficient of zero.
    const bool first_lives = x.live == nullptr || x.live[rotation.deflated] != 0;
    const bool second_lives = x.live == nullptr || x.live[rotation.kept] != 0;
    if (!first_lives && !second_lives) continue;
    if (x.live != nullptr) x.live[rotation.deflated] = x.live[rotation.kept] = 1;
    const double* a = first_lives ? first : second;
    const double* b = second_lives ? second : first;
    const double s = adjoint ? rotation.s : -rotation.s;
    const double a_cos = first_lives ? rotation.c : 0;
    const double a_sin = first_lives ? s : 0;
    const double b_cos = second_lives ? rotation.c : 0;
    const double b_sin = second_lives ? s : 0;
    Index c = 0;
    for (; c + kLanes <= x.width; c += kLanes) {
      const Vec from_a = load(a + c);
      const Vec from_b = load(b + c);
      store(hn::NegMulAdd(all(b_sin), from_b, all(a_cos) * from_a), first + c);
      store(hn::MulAdd(all(b_cos), from_b, all(a_sin) * from_a), second + c);
    }
    for (; c < x.width; ++c) {
      const double from_a = a[c];
      const double from_b = b[c];
      first[c] = a_cos * from_a - b_sin * from_b;
      second[c] = a_sin * from_a + b_cos * from_b;
    }
  }
}

}  // namespace sdc::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace sdc {

HWY_EXPORT(rotate_all);

void rotate_rows(std::span<const Rotation> rotations, Direction direction, Panel x) {
  HWY_DYNAMIC_DISPATCH(rotate_all)(rotations, direction == Direction::kAdjoint, x);
}

}  // namespace sdc
#endif
