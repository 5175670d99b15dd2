// The four routines for pencils, on linear finite elements, whose eigenvalues have a closed form.
#include <gtest/gtest.h>

#include <cmath>
#include <complex>
#include <vector>

#include "drop_in/routines.h"
#include "support/bound.h"

namespace sdc::test {
namespace {

using Complex = std::complex<double>;

constexpr int kN = 60;

// A = tridiag(-1, 2, -1) and B = tridiag(1, 4, 1); a complex pair has the same phases on both.
template <class T>
struct Elements {
  static constexpr bool kComplex = std::is_same_v<T, Complex>;

  explicit Elements(char triangle) : uplo(triangle) {
    if constexpr (kComplex) phase = std::polar(1.0, 0.7);
    const T off = uplo == 'L' ? phase : 1.0 / phase;
    for (int j = 0; j < kN; ++j) {
      a[diagonal(j)] = 2;
      b[diagonal(j)] = 4;
      a[diagonal(j) ^ 1] = -off;
      b[diagonal(j) ^ 1] = off;
    }
  }
  int diagonal(int j) const { return 2 * j + (uplo == 'L' ? 0 : 1); }

  int run(bool divides, char job) {
    const int one = 1, two = 2, length = 3 * kN * kN;
    std::vector<double> work(2L * length), rwork(length);
    std::vector<int> iwork(length);
    int info = -99;
    const auto call = [&](auto routine, auto... workspace) {
      routine(&job, &uplo, &kN, &one, &one, reinterpret_cast<double*>(a.data()), &two,
              reinterpret_cast<double*>(b.data()), &two, w.data(), reinterpret_cast<double*>(z.data()), &kN,
              workspace..., &info);
    };
    if (kComplex && divides) call(zhbgvd_, work.data(), &length, rwork.data(), &length, iwork.data(), &length);
    if (kComplex && !divides) call(zhbgv_, work.data(), rwork.data());
    if (!kComplex && divides) call(dsbgvd_, work.data(), &length, iwork.data(), &length);
    if (!kComplex && !divides) call(dsbgv_, work.data());
    return info;
  }
  // superdc leaves the eigenvalues on the diagonal of A.
  bool solved_by_superdc() const { return a[diagonal(7)] == w[7]; }

  char uplo;
  T phase = 1;
  std::vector<T> a = std::vector<T>(2L * kN), b = a, z = std::vector<T>(1L * kN * kN);
  std::vector<double> w = std::vector<double>(kN);
};

template <class T>
void check_routines() {
  for (int variant = 0; variant < 8; ++variant) {
    const char job = (variant & 1) != 0 ? 'V' : 'N';
    Elements<T> p((variant & 2) != 0 ? 'L' : 'U');
    ASSERT_EQ(p.run((variant & 4) != 0, job), 0);
    EXPECT_TRUE(p.solved_by_superdc());
    // The split Cholesky factorization starts at the last row.
    EXPECT_EQ(p.b[p.diagonal(kN - 1)], T{2});
    for (int k = 0; k < kN; ++k) {
      const double angle = M_PI * (k + 1) / (kN + 1);
      ASSERT_NEAR(p.w[k], (1 - std::cos(angle)) / (2 + std::cos(angle)), bound(kN));
      for (int i = 0; i < kN && job == 'V'; ++i) {
        const T* q = &p.z[1L * k * kN];
        const double size = std::sin((i + 1) * angle) / std::sqrt((kN + 1) * (2 + std::cos(angle)));
        ASSERT_LT(std::abs(q[i] - q[0] / std::abs(q[0]) * std::pow(p.phase, i) * size), 1e-11) << variant;
      }
    }
  }
}

TEST(EverySize, PencilsAreSolvedBySuperdc) {
  check_routines<double>();
  check_routines<Complex>();
}

TEST(EverySize, LapackGetsAnIndefiniteOrAGradedMass) {
  Elements<double> indefinite('L');
  indefinite.b[indefinite.diagonal(20)] = 0.1;
  EXPECT_GT(indefinite.run(true, 'V'), kN);
  Elements<double> heavy('L');
  heavy.b[heavy.diagonal(20)] = 1e12;
  ASSERT_EQ(heavy.run(false, 'N'), 0);
  EXPECT_FALSE(heavy.solved_by_superdc());
}

}  // namespace
}  // namespace sdc::test
