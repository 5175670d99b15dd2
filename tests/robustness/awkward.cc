// awkward COUNT [FIRST_SEED]: holds COUNT awkward random matrices to the accuracy promise, and prints each failure.
#include <cstdlib>
#include <iostream>

#include "base/threads.h"
#include "verdict.h"

int main(int argc, char** argv) {
  const long long count = argc > 1 ? std::atoll(argv[1]) : 0;
  const long long first = argc > 2 ? std::atoll(argv[2]) : 0;
  if (count <= 0 || first < 0 || argc > 3) {
    std::cerr << "usage: awkward COUNT [FIRST_SEED]\n";
    return 2;
  }
  long long failures = 0;
  for (long long seed = first; seed < first + count; ++seed) {
    const auto verdict = sdc::test::keeps_promise(seed);
    if (verdict) continue;
    ++failures;
    std::cout << "seed " << seed << ": " << verdict.message() << '\n' << std::flush;
  }
  std::cout << failures << " failures in " << count << " matrices\n";
  return failures == 0 ? 0 : 1;
}
