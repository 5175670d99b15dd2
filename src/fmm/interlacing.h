// Poles, and the roots that interlace them.
#pragma once

#include "runtime/types.h"

namespace sdc::fmm {

// A root is an offset from its nearest pole, its anchor. Differences are taken as (anchor - anchor) + (offset -
// offset), which keeps their relative accuracy however close the points are (Ou and Xia's local shifting).
struct Interlacing {
  // Strictly ascending.
  const double* poles = nullptr;
  // Root k < count - 1 lies between poles k and k + 1, root count - 1 right of all poles, and root `count`, which only
  // an arrowhead has, left of them. None is zero.
  const double* offsets = nullptr;
  Index count = 0;

  double anchor(Index k) const { return k == count ? poles[0] : poles[offsets[k] > 0 ? k : k + 1]; }
};

}  // namespace sdc::fmm
