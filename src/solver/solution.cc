#include "solver/solution.h"

#include <numeric>

#include "eigmat/dense_factor.h"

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

template <class T>
Solution dense_solution(Buffer<double> values, Matrix<T> q, const Request& request) {
  Solution solution{std::move(values), {}, {}, {.method = Method::kLapack}};
  if (request.vectors) {
    solution.slots.resize(q.cols());
    std::iota(solution.slots.begin(), solution.slots.end(), 0);
    solution.blocks = blocks_of_columns(std::move(q));
  }
  return solution;
}

template Solution dense_solution(Buffer<double>, Matrix<double>, const Request&);
template Solution dense_solution(Buffer<double>, Matrix<Complex>, const Request&);

}  // namespace sdc
