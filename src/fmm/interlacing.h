// The poles d_k of a secular equation and its roots lambda_k, which interlace: d_k < lambda_k < d_{k+1}.
// A root is stored as lambda_k = anchor + offset, where the anchor is the nearer of the two poles. The offset is the
// eta_k of Ou and Xia's local shifting (section 4.2.2) and Li's tau (51).
#pragma once

#include "runtime/types.h"

namespace sdc::fmm {

// Differences are taken as (anchor - anchor) + (offset - offset), which keeps their relative accuracy however close the
// points are.
struct Interlacing {
  // Strictly ascending.
  const double* poles = nullptr;
  // Root k < count - 1 lies between poles k and k + 1, root count - 1 right of all poles, and root `count`, which only
  // an arrowhead has, left of them. No offset is zero; a negative one counts from pole k + 1.
  const double* offsets = nullptr;
  Index count = 0;

  double anchor(Index k) const { return k == count ? poles[0] : poles[offsets[k] > 0 ? k : k + 1]; }
};

}  // namespace sdc::fmm
