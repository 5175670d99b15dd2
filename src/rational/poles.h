// Poles for a rational function that is to fit real values f, of size 1, at ascending points x. Of each conjugate pair
// only the upper one is listed.
#pragma once

#include "rational/sample.h"

namespace sdc {

using Poles = std::vector<Complex>;

// Zolotarev's for each jump of f, unless it has more than a few. They suffice if it is constant in between.
Poles poles_of_steps(Reals x, Reals f, double tolerance);

// Those of the best barycentric form of at most that degree that AAA finds on these points, which are distinct
// (Nakatsukasa, Sete and Trefethen, SISC 40, 2018). `degree` receives the degree that it went to.
Poles poles_by_aaa(Reals x, Reals f, double tolerance, Index most_degree, Index& degree);

// Without those that lie all but on a point: they would fit that one value, at the price of a huge slope.
Poles without_spurious(Reals x, Poles poles);

// Each pole and `copies` more, nearer to the points; and an ellipse of poles around them all in place of the far ones.
// A copy about doubles the digits that the poles can reach, and makes up for errors in their places. The ellipse gives
// the polynomials.
Poles enriched(Reals x, const Poles& poles, int copies);

}  // namespace sdc
