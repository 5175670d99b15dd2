// Gauss and Laguerre's rule gives 4 for exp(-x/4) only if the first row of Z has its digits. Runs with
// SUPERDC_LAPACK_MIN_N=0 and SUPERDC_LAPACK_VERBOSE=1.
#include <gtest/gtest.h>

#include <cmath>
#include <functional>
#include <vector>

#include "drop_in/routines.h"

namespace sdc::test {
namespace {

constexpr int kN = 100;
constexpr int kLength = 3 * kN * kN;
constexpr int kZero = 0, kOne = 1, kTwo = 2, kThree = 3;
constexpr double kUnused = 0;

struct Laguerre {
  Laguerre() {
    for (int i = 0; i < kN; ++i) {
      d.push_back(2 * i + 1);
      e.push_back(i + 1 < kN ? i + 1 : 0);
    }
  }

  // The lower band of T + curve T^2, which has the same eigenvectors, with room for two subdiagonals.
  std::vector<double> band(double curve) const {
    std::vector<double> ab;
    for (int i = 0; i < kN; ++i) {
      const bool is_last = i + 1 == kN;
      ab.push_back(d[i] + curve * (i * i + d[i] * d[i] + e[i] * e[i]));
      ab.push_back(is_last ? 0 : e[i] * (1 + curve * (d[i] + d[i + 1])));
      ab.push_back(is_last ? 0 : curve * e[i] * e[i + 1]);
    }
    return ab;
  }

  void expect(const std::string& verdict, const std::function<void()>& call, int parts = 1, double curve = 0) {
    ::testing::internal::CaptureStderr();
    call();
    const std::string said = ::testing::internal::GetCapturedStderr();
    EXPECT_NE(said.find(verdict), std::string::npos) << said;
    EXPECT_EQ(info, 0);
    double integral = 0;
    for (int k = 0; k < kN; ++k) {
      const double node = 2 * w[k] / (1 + std::sqrt(1 + 4 * curve * w[k]));
      integral += std::pow(z[1L * parts * k * kN] * std::exp(0.375 * node), 2);
    }
    EXPECT_NEAR(integral, 4, 1e-10) << said;
  }

  std::vector<double> d, e, w = std::vector<double>(kN), z = std::vector<double>(kLength), work = z;
  std::vector<int> iwork = std::vector<int>(kLength), support = iwork;
  int found = 0, tries_relative = 1, info = -99;
};

TEST(Digits, TridiagonalMatricesHaveTheirTails) {
  Laguerre p;
  for (const int parts : {1, 2}) {
    const auto stemr = [&] {
      (parts == 1 ? dstemr_ : zstemr_)("V", "A", &kN, p.d.data(), p.e.data(), &kUnused, &kUnused, &kOne, &kOne,
                                       &p.found, p.w.data(), p.z.data(), &kN, &kN, p.support.data(), &p.tries_relative,
                                       p.work.data(), &kLength, p.iwork.data(), &kLength, &p.info);
    };
    p.expect("stemr, n = 100: solved by superdc", stemr, parts);
  }
  p.expect("dstevr, n = 100: solved by superdc", [&] {
    dstevr_("V", "A", &kN, p.d.data(), p.e.data(), &kUnused, &kUnused, &kOne, &kOne, &kUnused, &p.found, p.w.data(),
            p.z.data(), &kN, p.support.data(), p.work.data(), &kLength, p.iwork.data(), &kLength, &p.info);
  });
  p.expect("dsbev, n = 100: solved by superdc", [&] {
    dsbev_("V", "L", &kN, &kOne, p.band(0).data(), &kThree, p.w.data(), p.z.data(), &kN, p.work.data(), &p.info);
  });
  p.expect("dstevd, n = 100: solved by superdc", [&] {
    p.w = p.d;
    dstevd_("V", &kN, p.w.data(), p.e.data(), p.z.data(), &kN, p.work.data(), &kLength, p.iwork.data(), &kLength,
            &p.info);
  });
}

TEST(Digits, OtherTailsAreLeftToTheQrIteration) {
  constexpr double kCurve = 0x1p-11;
  Laguerre p;
  const auto wider = [&] {
    dsbev_("V", "L", &kN, &kTwo, p.band(kCurve).data(), &kThree, p.w.data(), p.z.data(), &kN, p.work.data(), &p.info);
  };
  p.expect("dsbev, n = 100: passed on to LAPACK: an eigenvector decays", wider, 1, kCurve);
  p.expect("dsbgv, n = 100: passed on to LAPACK: an eigenvector decays", [&] {
    std::vector<double> mass(kN, 1);
    dsbgv_("V", "L", &kN, &kOne, &kZero, p.band(0).data(), &kThree, mass.data(), &kOne, p.w.data(), p.z.data(), &kN,
           p.work.data(), &p.info);
  });
}

}  // namespace
}  // namespace sdc::test
