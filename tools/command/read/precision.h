// The precision that a file has: that of its binary type, or else the one that its digits show.
#pragma once

#include "read/matrix_data.h"

namespace sdc::cli {

// How far rounding may have moved two equal entries apart, in a matrix of order n with these finite values.
double rounding_error(const Values& values, Index n);

}  // namespace sdc::cli
