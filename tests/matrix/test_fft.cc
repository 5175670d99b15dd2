// Either implementation of the Fourier transform, against its defining sums in long double.
#include <gtest/gtest.h>

#include <numbers>

#include "dense/random.h"
#include "matrix/fft.h"
#include "support/wide.h"

namespace sdc::test {
namespace {

TEST(Fft, MatchesTheSumsAtSmoothAndPrimeLengths) {
  std::vector<Index> lengths{125, 243, 256, 360, 997, 2 * Index{241}, 10007, 12000};
  for (Index n = 1; n <= 40; ++n) lengths.push_back(n);
  for (const Index n : lengths) {
    const Matrix<Complex> x = Random(n).normal_matrix<Complex>(n, 1);
    Matrix<Complex> y = x;
    const auto fft = make_fft(n);
    std::vector<Complex> work(fft->work_length());
    fft->run(y.data(), work.data());
    std::vector<Wide> roots(n);
    for (Index k = 0; k < n; ++k) roots[k] = wide::polar(Long(1), -2 * wide_pi() * k / n);
    for (Index k = n - 1; k >= 0; k -= 1 + n / 50) {
      Wide sum = 0;
      for (Index j = 0; j < n; ++j) sum += Wide(x(j, 0)) * roots[j * k % n];
      ASSERT_LE(wide::abs(Wide(y(k, 0)) - sum), 8 * kEps * frobenius_norm<Complex>(x)) << n << ", entry " << k;
    }
  }
}

}  // namespace
}  // namespace sdc::test
