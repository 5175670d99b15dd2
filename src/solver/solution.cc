// Turns the last state of a divide-and-conquer solve into a Solution.
#include "solver/solution.h"

namespace sdc {

Solution make_solution(Spectrum spectrum, int exponent, BlockTree blocks, const Statistics& statistics,
                       const Request& request) {
  Solution solution{std::move(spectrum.values), {}, {}, statistics};
  std::transform(solution.values.begin(), solution.values.end(), solution.values.begin(), PowerOfTwo(-exponent));
  solution.statistics.divisions = static_cast<double>(count_divisions(blocks));
  if (request.vectors) {
    solution.slots = std::move(spectrum.slots);
    solution.blocks = std::move(blocks);
  }
  return solution;
}

}  // namespace sdc
