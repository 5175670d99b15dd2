// The routines that can select eigenvalues, dsbev, and the other families of names, on tridiag(-1, 2, -1).
#include <gtest/gtest.h>

#include <cmath>
#include <cstdint>
#include <vector>

#include "drop_in/routines.h"
#include "support/bound.h"

extern "C" void scipy_dstevd_64_(const char*, const int64_t*, double*, double*, double*, const int64_t*, double*,
                                 const int64_t*, int64_t*, const int64_t*, int64_t*);
extern "C" void scipy_dsterf_(const int*, double*, double*, int*);

namespace sdc::test {
namespace {

constexpr int kN = 50;
constexpr int kLength = 2 * kN * kN;

struct Chain {
  void expect_values(const std::vector<double>& found, int count = kN) const {
    EXPECT_EQ(info, 0);
    for (int k = 0; k < count; ++k) EXPECT_NEAR(found[k], 2 - 2 * std::cos(M_PI * (k + 1) / (kN + 1)), 4 * bound(kN));
  }
  // `parts` doubles make an entry.
  void expect_vectors(int parts = 1) const {
    for (int k = 0; k < kN; ++k) {
      EXPECT_NEAR(std::abs(z[1L * parts * k * kN]), std::sqrt(2.0 / (kN + 1)) * std::sin(M_PI * (k + 1) / (kN + 1)),
                  1e-12);
    }
  }

  std::vector<double> d = std::vector<double>(kN, 2), e = std::vector<double>(kN, -1), w = std::vector<double>(kN);
  std::vector<double> z = std::vector<double>(kLength), work = z;
  std::vector<int> iwork = std::vector<int>(kLength), support = iwork;
  int found = 0, info = -99;
};

TEST(EverySize, StemrIsTakenForAllEigenpairsOnly) {
  const double unused = 0;
  const int one = 1, three = 3;
  for (const int parts : {1, 2}) {
    for (const char range : {'A', 'I'}) {
      Chain c;
      int tries_relative = 1;
      (parts == 1 ? dstemr_ : zstemr_)("V", &range, &kN, c.d.data(), c.e.data(), &unused, &unused, &one, &three,
                                       &c.found, c.w.data(), c.z.data(), &kN, &kN, c.support.data(), &tries_relative,
                                       c.work.data(), &kLength, c.iwork.data(), &kLength, &c.info);
      EXPECT_EQ(c.found, range == 'A' ? kN : 3);
      c.expect_values(c.w, c.found);
      // LAPACK overwrites the matrix, and superdc leaves it.
      EXPECT_EQ(c.d[5] == 2, range == 'A');
      if (range != 'A') continue;
      c.expect_vectors(parts);
      EXPECT_EQ(c.support[2 * kN - 1], kN);
      EXPECT_EQ(tries_relative, 0);
      EXPECT_EQ(c.work[0], 18 * kN);
    }
  }
}

TEST(EverySize, StevrAndSbev) {
  Chain c;
  const double unused = 0;
  const int one = 1, two = 2;
  dstevr_("V", "A", &kN, c.d.data(), c.e.data(), &unused, &unused, &one, &one, &unused, &c.found, c.w.data(),
          c.z.data(), &kN, c.support.data(), c.work.data(), &kLength, c.iwork.data(), &kLength, &c.info);
  c.expect_values(c.w);
  c.expect_vectors();
  EXPECT_EQ(c.found, kN);

  c = {};
  std::vector<double> band(2L * kN);
  for (int k = 0; k < 2 * kN; ++k) band[k] = k % 2 == 0 ? 2 : -1;
  dsbev_("V", "L", &kN, &one, band.data(), &two, c.w.data(), c.z.data(), &kN, c.work.data(), &c.info);
  c.expect_values(c.w);
  c.expect_vectors();
  EXPECT_EQ(band[14], c.w[7]);
}

// No LAPACK here has these names, so only superdc can answer.
TEST(EverySize, PrefixedNamesAndWideIntegers) {
  Chain c;
  scipy_dsterf_(&kN, c.d.data(), c.e.data(), &c.info);
  c.expect_values(c.d);

  c = {};
  const int64_t n = kN, length = kLength;
  std::vector<int64_t> iwork(kLength, -1);
  int64_t info = -99;
  scipy_dstevd_64_("V", &n, c.d.data(), c.e.data(), c.z.data(), &n, c.work.data(), &length, iwork.data(), &length,
                   &info);
  c.info = info == 0 ? 0 : 1;
  c.expect_values(c.d);
  c.expect_vectors();
  EXPECT_EQ(iwork[0], 3 + 5 * n);
}

}  // namespace
}  // namespace sdc::test
