// awkward [--spectral|--slice] COUNT [FIRST_SEED]: holds COUNT awkward random matrices to the accuracy promise, and
// prints each failure.
#include <cstdlib>
#include <iostream>
#include <string_view>

#include "verdict.h"

int main(int argc, char** argv) {
  using namespace sdc::test;
  const bool spectral = argc > 1 && std::string_view(argv[1]) == "--spectral";
  const bool slice = argc > 1 && std::string_view(argv[1]) == "--slice";
  const auto check = spectral ? keeps_spectral_promise : (slice ? keeps_promise_in_part : keeps_promise);
  const std::vector<const char*> numbers(argv + (spectral || slice ? 2 : 1), argv + argc);
  const long long count = !numbers.empty() ? std::atoll(numbers[0]) : 0;
  const long long first = numbers.size() > 1 ? std::atoll(numbers[1]) : 0;
  if (count <= 0 || first < 0 || numbers.size() > 2) {
    std::cerr << "usage: awkward [--spectral|--slice] COUNT [FIRST_SEED]\n";
    return 2;
  }
  long long failures = 0;
  long long divided = 0;
  for (long long seed = first; seed < first + count; ++seed) {
    const auto verdict = check(seed);
    if (verdict) {
      divided += last_statistic("divisions") > 0 ? 1 : 0;
      continue;
    }
    ++failures;
    std::cout << "seed " << seed << ": " << verdict.message() << '\n' << std::flush;
  }
  std::cout << failures << " failures in " << count << " matrices; " << divided << " were divided\n";
  // A matrix that is not divided tests little but LAPACK.
  const bool too_few_divided = !slice && count >= 100 && divided < count / 3;
  return failures == 0 && !too_few_divided ? 0 : 1;
}
