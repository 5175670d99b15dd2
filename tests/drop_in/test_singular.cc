// dbdsdc, dgesdd and zgesdd. The suite runs with SUPERDC_LAPACK_MIN_N=0 and SUPERDC_LAPACK_VERBOSE=1.
#include <gtest/gtest.h>

#include <complex>
#include <random>

#include "drop_in/routines.h"
#include "lapacks.h"

namespace sdc::test {
namespace {

using Complex = std::complex<double>;

// Every array has a row more than it needs.
struct GesddCall {
  GesddCall(char job, int rows, int cols, int doubles)
      : jobz(job),
        m(rows),
        n(cols),
        parts(doubles),
        ld(std::max(m, n) + 1),
        a(1L * ld * ld * parts),
        u(a),
        vt(a),
        s(std::min(m, n)) {
    std::mt19937 random(m);
    for (double& part : a) part = static_cast<double>(random()) * 0x1p-32 - 0.5;
  }

  // With the workspace that LAPACK asks for. Returns what the drop-in says.
  std::string run(decltype(&dgesdd_) real = dgesdd_, decltype(&zgesdd_) complex = zgesdd_) {
    std::vector<double> work(2), rwork(8L * ld * ld);
    std::vector<int> iwork(8L * ld);
    ::testing::internal::CaptureStderr();
    for (int lwork = -1, turn = 0; turn < 2; ++turn) {
      int info = 1;
      if (parts == 1) {
        real(&jobz, &m, &n, a.data(), &ld, s.data(), u.data(), &ld, vt.data(), &ld, work.data(), &lwork, iwork.data(),
             &info);
      } else {
        complex(&jobz, &m, &n, a.data(), &ld, s.data(), u.data(), &ld, vt.data(), &ld, work.data(), &lwork,
                rwork.data(), iwork.data(), &info);
      }
      EXPECT_EQ(info, 0);
      lwork = static_cast<int>(work[0]);
      work.resize(2L * lwork);
    }
    return ::testing::internal::GetCapturedStderr();
  }

  Complex entry(const std::vector<double>& of, int i, int j) const {
    const double* at = &of[(i + 1L * j * ld) * parts];
    return {at[0], parts == 2 ? at[1] : 0};
  }
  // Entry (i, j) of U diag(s) VT.
  Complex rebuilt(int i, int j) const {
    Complex sum = 0;
    for (int k = 0; k < std::min(m, n); ++k)
      sum += entry(jobz == 'O' && m >= n ? a : u, i, k) * s[k] * entry(jobz == 'O' && m < n ? a : vt, k, j);
    return sum;
  }

  char jobz;
  int m, n, parts, ld;
  std::vector<double> a, u, vt, s;
};

void expect_right(const GesddCall& fresh, const std::string& verdict) {
  SCOPED_TRACE(::testing::Message() << fresh.jobz << ", " << fresh.m << " by " << fresh.n << ", parts " << fresh.parts);
  GesddCall ours = fresh, theirs = fresh;
  const std::string said = ours.run();
  const std::size_t start = said.find("gesdd, n = ");
  EXPECT_TRUE(start != std::string::npos && said.find(verdict, start) != std::string::npos) << said;
  theirs.run(lapacks(dgesdd_, "dgesdd_"), lapacks(zgesdd_, "zgesdd_"));
  for (std::size_t k = 0; k < ours.s.size(); ++k) EXPECT_NEAR(ours.s[k], theirs.s[k], 1e-13);
  for (int j = 0; j < fresh.n && fresh.jobz != 'N'; ++j) {
    for (int i = 0; i < fresh.m; ++i) ASSERT_LT(std::abs(ours.rebuilt(i, j) - fresh.entry(fresh.a, i, j)), 1e-13);
    EXPECT_EQ(ours.entry(ours.a, fresh.m, j), fresh.entry(fresh.a, fresh.m, j));
  }
  if (fresh.jobz != 'A') return;
  // The last column of U and the last row of VT are unit vectors, orthogonal to the others.
  for (int k = 0; k < std::max(fresh.m, fresh.n); ++k) {
    Complex left = 0, right = 0;
    for (int i = 0; i < fresh.m; ++i) left += ours.entry(ours.u, i, k) * std::conj(ours.entry(ours.u, i, fresh.m - 1));
    for (int j = 0; j < fresh.n; ++j)
      right += ours.entry(ours.vt, k, j) * std::conj(ours.entry(ours.vt, fresh.n - 1, j));
    EXPECT_NEAR(std::abs(left), k == fresh.m - 1 ? 1 : 0, 1e-13);
    EXPECT_NEAR(std::abs(right), k == fresh.n - 1 ? 1 : 0, 1e-13);
  }
}

TEST(Singular, GesddTakesEveryJobInTheWorkspaceOfLapacksQuery) {
  for (const int parts : {1, 2}) {
    for (const auto& [m, n] : {std::pair(70, 70), {80, 70}, {70, 80}, {120, 30}, {30, 120}}) {
      for (const char jobz : {'N', 'S', 'O', 'A'}) expect_right({jobz, m, n, parts}, "solved by superdc");
    }
  }
}

TEST(Singular, GesddPassesOnAGradedMatrix) {
  GesddCall call('S', 40, 30, 1);
  for (int i = 0; i < call.m; ++i) call.a[i + 29 * call.ld] *= 1e-9;
  expect_right(call, "passed on to LAPACK: its rows or columns differ in size");
}

TEST(Singular, BdsdcKeepsTheDigitsOfATinyValue) {
  constexpr int kN = 100;
  for (const char* uplo : {"U", "L"}) {
    for (const char* compq : {"N", "I"}) {
      std::vector<double> d(kN), e(kN - 1, 1), u(1L * kN * kN), vt(u), work(4L * kN * kN);
      std::vector<int> iwork(8L * kN);
      for (int i = 0; i < kN; ++i) d[i] = 0.501 + 0.001 * i;
      int info = 1;
      ::testing::internal::CaptureStderr();
      dbdsdc_(uplo, compq, &kN, d.data(), e.data(), u.data(), &kN, vt.data(), &kN, nullptr, nullptr, work.data(),
              iwork.data(), &info);
      EXPECT_EQ(::testing::internal::GetCapturedStderr(), "superdc_lapack: dbdsdc, n = 100: solved by superdc\n");
      EXPECT_EQ(info, 0);
      EXPECT_NEAR(d.back() / 7.183536945202e-27, 1, 1e-12);
      double above = 0;
      for (int k = 0; k < kN; ++k) above += u[1L * k * kN] * d[k] * vt[k + kN];
      EXPECT_NEAR(above, *uplo == 'U' && *compq == 'I' ? 1 : 0, 1e-13);
    }
  }
}

}  // namespace
}  // namespace sdc::test
