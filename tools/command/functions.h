// The functions of a matrix that have a name on the command line.
#pragma once

#include <span>
#include <string>
#include <vector>

#include "read/matrix_data.h"

namespace sdc::cli {

std::vector<std::string> function_names();

// f(factor * w) for each eigenvalue w. One within `uncertainty` of zero counts as zero where f is not smooth there.
// Fails if f has no finite value at one.
Values evaluate_function(const std::string& name, double factor, std::span<const double> eigenvalues,
                         double uncertainty);

}  // namespace sdc::cli
