#pragma once

#include "request.h"

namespace sdc::cli {

// eig and demo
void decompose(const Request& request);
// svd
void find_singular_values(const Request& request);
// count
void count_eigenvalues(const Request& request);
// resolvent
void print_resolvent(const Request& request);
// info
void describe_saved(const Request& request);
// apply, solve, function and diagonal
void apply_saved(const Request& request);

}  // namespace sdc::cli
