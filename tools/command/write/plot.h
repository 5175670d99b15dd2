#pragma once

#include <span>
#include <string>
#include <string_view>

#include "failure.h"

namespace sdc::cli {

// An SVG of ascending eigenvalues, or descending singular values, against their index, which starts at `first`, beside
// their histogram. It stays under 30 kB however many there are.
std::string spectrum_svg(std::span<const double> values, Index first, std::string_view title,
                         std::string_view noun = "eigenvalue");

}  // namespace sdc::cli
