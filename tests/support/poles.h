// Distributions of poles that strain the FMM in different ways.
#pragma once

#include <map>
#include <string>

#include "dense/random.h"

namespace sdc::test {

inline std::map<std::string, std::vector<double>> pole_sets(Index n) {
  std::map<std::string, std::vector<double>> sets;
  Random random(static_cast<std::uint64_t>(n));
  double walk = -1;
  for (Index i = 0; i < n; ++i) {
    const auto k = static_cast<double>(i);
    const double share = k / static_cast<double>(n);
    sets["uniform"].push_back(share);
    sets["ends"].push_back(-std::cos(3.141592653589793 * (k + 0.5) / static_cast<double>(n)));
    sets["geometric"].push_back(std::pow(1e-12, 1 - share));
    // Three clusters, each only a few ulps a pole wide.
    sets["clusters"].push_back(std::floor(3 * share) + 32 * kEps * k);
    sets["ragged"].push_back(walk += std::pow(1e-12, random.uniform()) * 30 / static_cast<double>(n) + 16 * kEps);
  }
  return sets;
}

}  // namespace sdc::test
