#pragma once

#include "request.h"

namespace sdc::cli {

// eig and demo
void decompose(const Request& request);
// count
void count_eigenvalues(const Request& request);
// info
void describe_saved(const Request& request);
// apply, solve and function
void apply_saved(const Request& request);

}  // namespace sdc::cli
