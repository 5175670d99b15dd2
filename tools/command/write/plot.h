#pragma once

#include <span>
#include <string>
#include <string_view>

#include "failure.h"

namespace sdc::cli {

// An SVG of ascending eigenvalues against their index, which starts at `first`, beside their histogram.
// It stays under 30 kB however many there are.
std::string spectrum_svg(std::span<const double> eigenvalues, Index first, std::string_view title);

}  // namespace sdc::cli
