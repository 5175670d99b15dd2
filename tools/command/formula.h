// A kernel that is written out on the command line, such as exp(-r/20)*cos(2*r).
#pragma once

#include <functional>
#include <string>

namespace sdc::cli {

using Formula = std::function<double(double r)>;

bool is_kernel_name(const std::string& text);

// From a kernel's name, or from numbers, r, pi, + - * / ^, brackets and a few functions. Throws UsageError.
Formula kernel_formula(const std::string& text);

}  // namespace sdc::cli
