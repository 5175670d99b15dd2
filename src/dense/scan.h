// Passes over all entries of a large array, at the speed of memory.
#pragma once

#include "dense/matrix.h"

namespace sdc {

// The largest |re| or |im|, or NaN if an entry is not finite.
double scan_largest(View<const double> a);
inline double scan_largest(View<const Complex> a) { return scan_largest(as_doubles(a)); }

// a *= 2^exponent. Parts below `negligible` then become zero.
void scale_and_flush(View<double> a, int exponent, double negligible);

}  // namespace sdc
