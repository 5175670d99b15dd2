// An interval of the real line together with the eigenvalues that counts have proved to lie in it.
#pragma once

#include "runtime/types.h"

namespace sdc::slice {

// Eigenvalues first .. end-1 of the ascending order.
struct IndexRange {
  Index first = 0;
  Index end = 0;

  bool operator==(const IndexRange&) const = default;
  Index size() const { return std::max<Index>(0, end - first); }
  IndexRange within(IndexRange other) const { return {std::max(first, other.first), std::min(end, other.end)}; }
};

// Exactly the eigenvalues `held` satisfy lo <= w < hi.
struct Bracket {
  double lo = 0;
  double hi = 0;
  IndexRange held;

  // The part below a shift, and the rest, given the count there. Rounding may put a count out of step with those at
  // the ends; it is then taken as the nearest that is in step.
  Bracket below(double shift, Index count) const {
    return {lo, shift, {held.first, std::clamp(count, held.first, held.end)}};
  }
  Bracket above(double shift, Index count) const {
    return {shift, hi, {std::clamp(count, held.first, held.end), held.end}};
  }
  bool holds_any(IndexRange wanted) const { return held.within(wanted).size() > 0; }
};

}  // namespace sdc::slice
