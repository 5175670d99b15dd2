// The entries of a bidiagonal matrix determine each singular value to its last digits, however small it is. Divide and
// conquer gives them only to a multiple of eps |A|_2, so the least are found again.
//
// The matrix is given by its chain (general/general_form.h): the subdiagonal of a tridiagonal matrix with a zero
// diagonal, whose eigenvalues are 0, and each singular value with both signs (Golub and Kahan). Its Sturm counts are
// exact for entries that differ in their last bits (Demmel and Kahan, SIAM J. Sci. Stat. Comput. 11, 1990).
#pragma once

#include <span>

#include "runtime/context.h"

namespace sdc {

// All of them, descending, in quadratic time.
Buffer<double> values_by_dqds(std::span<const double> chain);

struct Refinement {
  // How many of the least values have too few digits, and whether they have been given them.
  Index count = 0;
  bool is_done = true;
};

// Gives the descending `values` a relative error of at most about max(n, 1000) eps, unless that would take far longer
// than their solve did.
Refinement give_own_digits(std::span<const double> chain, double solve_seconds, std::span<double> values,
                           Context& context);

}  // namespace sdc
