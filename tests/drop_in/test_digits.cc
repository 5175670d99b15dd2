// The drop-in takes a call only where it loses no digits. Runs with SUPERDC_LAPACK_MIN_N=0 and
// SUPERDC_LAPACK_VERBOSE=1.
#include <cmath>

#include "call.h"
#include "drop_in/routines.h"
#include "lapacks.h"
#include "support/wide.h"

namespace sdc::test {
namespace {

struct Tridiagonal {
  std::vector<double> d, e;
};

template <class Diagonal, class Subdiagonal>
Tridiagonal tridiagonal(int n, const Diagonal& d, const Subdiagonal& e) {
  Tridiagonal t;
  for (int i = 0; i < n; ++i) {
    t.d.push_back(d(i));
    t.e.push_back(i + 1 < n ? e(i) : 0);
  }
  return t;
}

auto constant(double value) {
  return [value](int) { return value; };
}

// (-1, 2, -1), with `height` added to rows first .. end-1.
Tridiagonal walled(int n, double height, int first, int end) {
  return tridiagonal(
      n, [&](int i) { return i >= first && i < end ? 2 + height : 2; }, constant(-1));
}

// Falls by `decades` from the first row to the last.
Tridiagonal graded(int n, double decades) {
  const auto scale = [&](double i) { return std::pow(10, -decades * i / n); };
  return tridiagonal(n, scale, [&](int i) { return scale(i + 0.5) / 3; });
}

Tridiagonal two_blocks(int n, double ratio) {
  const auto scale = [&](int i) { return i < n / 2 ? ratio : 1; };
  return tridiagonal(
      n, [&](int i) { return 2 * scale(i); }, [&](int i) { return i + 1 == n / 2 ? 0 : -scale(i); });
}

// Masses 1 and 1 / ratio by turns, each also tied to the ground.
Tridiagonal diatomic(int n, double ratio) {
  return tridiagonal(
      n, [&](int i) { return i % 2 == 0 ? 3 * ratio : 3; }, constant(-std::sqrt(ratio)));
}

// Weak and strong bonds by turns, the weak at both ends: rows of one scale, and two eigenvalues near weak^(n/2).
Tridiagonal dimerised(int n, double weak) {
  return tridiagonal(n, constant(0), [&](int i) { return i % 2 == 0 ? weak : 1; });
}

// Eigenvalue k, by bisection in long double.
double exact_eigenvalue(const Tridiagonal& t, int k, double norm) {
  Long lo = -2 * norm;
  Long hi = 2 * norm;
  for (int step = 0; step < 400 && hi - lo > 1e-18 * wide::abs(lo); ++step) {
    const Long shift = (lo + hi) / 2;
    Long pivot = 1;
    int below = 0;
    for (std::size_t i = 0; i < t.d.size(); ++i) {
      const Long coupling = i > 0 ? t.e[i - 1] : 0;
      pivot = t.d[i] - shift - coupling * coupling / (pivot != 0 ? pivot : Long(1e-300) * 1e-300);
      below += pivot < 0 ? 1 : 0;
    }
    (below > k ? hi : lo) = shift;
  }
  return static_cast<double>(lo);
}

std::vector<double> eigenvalues_by(decltype(&dsterf_) routine, Tridiagonal t) {
  const int n = static_cast<int>(t.d.size());
  int info = 99;
  routine(&n, t.d.data(), t.e.data(), &info);
  EXPECT_EQ(info, 0);
  return t.d;
}

// Every routine and job gives this verdict, and a right answer.
void expect_verdict(const Tridiagonal& t, const std::string& verdict) {
  for (Call& call : all_calls(static_cast<int>(t.d.size()), 1)) {
    call.set_matrix(t.d, t.e);
    ::testing::internal::CaptureStderr();
    const int info = call.run();
    const std::string said = ::testing::internal::GetCapturedStderr();
    EXPECT_EQ(info, 0);
    EXPECT_NE(said.substr(0, said.find('\n')).find(verdict), std::string::npos) << call.name() << ": " << said;
    EXPECT_TRUE(call.accurate()) << verdict;
  }
}

TEST(Digits, DoubtsBeforeSolving) {
  const int n = 60;
  for (const Tridiagonal& t : {walled(n, 1e10, 0, 20), walled(n, -1e5, 31, 32), walled(n, 1e16, 1, n), graded(n, 30),
                               graded(n, -4), two_blocks(n, 1e20), two_blocks(n, 0)}) {
    expect_verdict(t, "passed on to LAPACK: the rows differ in scale");
  }
  expect_verdict(tridiagonal(n, constant(3), constant(0)), "passed on to LAPACK: the matrix is diagonal");
}

TEST(Digits, DoubtsAfterSolving) {
  expect_verdict(diatomic(60, 1e5), "passed on to LAPACK: the diagonal is graded");
  expect_verdict(walled(140, 1500, 0, 5), "passed on to LAPACK: a small eigenvalue depends on small entries");
  expect_verdict(dimerised(60, 0.5), "passed on to LAPACK: a small eigenvalue depends on small entries");
  expect_verdict(dimerised(60, 0.1), "passed on to LAPACK: several eigenvalues are tiny");
}

TEST(Digits, SmallEigenvaluesAloneRaiseNoDoubt) {
  const int n = 61;
  const auto free_ends = [&](int i) { return i == 0 || i == n - 1 ? 1 : 2; };
  expect_verdict(tridiagonal(n, free_ends, constant(-1)), "solved by superdc");
  // Singular, with a zero on the diagonal: the null vector is examined, and lies on large entries.
  const auto zero_inside = [&](int i) { return i == 30 ? 0 : free_ends(i); };
  const auto turned = [](int i) { return i == 30 ? 1 : -1; };
  Tridiagonal singular = tridiagonal(n, zero_inside, turned);
  singular.d[31] = 0;
  expect_verdict(singular, "solved by superdc");
}

TEST(Digits, ZeroDiagonalOfOddOrderHasAnExactZero) {
  const Tridiagonal legendre =
      tridiagonal(61, constant(0), [](int i) { return (i + 1) / std::sqrt(4.0 * (i + 1) * (i + 1) - 1); });
  expect_verdict(legendre, "solved by superdc");
  EXPECT_EQ(eigenvalues_by(dsterf_, legendre)[30], 0);
}

// Each kind, from mild to extreme, so that some lie just inside every limit.
TEST(Digits, NoEigenvalueIsMuchWorseThanLapacks) {
  const auto lapacks_dsterf = lapacks(dsterf_, "dsterf_");
  ASSERT_TRUE(lapacks_dsterf != nullptr && lapacks_dsterf != &dsterf_);
  const int n = 600;
  ::testing::internal::CaptureStderr();
  for (const double decades : {0.5, 1.4, 2.0, 2.9, 4.0, 5.9, 9.0, 16.0, 30.0}) {
    const double ratio = std::pow(10, decades);
    int kind = 0;
    for (const Tridiagonal& t :
         {walled(n, ratio, 0, n / 4), walled(n, -ratio, n / 3, n / 3 + 1), graded(n, decades), graded(n, -decades),
          two_blocks(n, ratio), diatomic(n, ratio), dimerised(n, std::pow(ratio, -2.0 / n))}) {
      const std::vector<double> ours = eigenvalues_by(dsterf_, t);
      const std::vector<double> theirs = eigenvalues_by(lapacks_dsterf, t);
      const double norm = std::max(-theirs.front(), theirs.back());
      const int zero = std::lower_bound(theirs.begin(), theirs.end(), 0.0) - theirs.begin();
      double our_error = 0;
      double their_error = 0;
      for (int k = std::max(zero - 3, 0); k < std::min(zero + 3, n); ++k) {
        const double exact = exact_eigenvalue(t, k, norm);
        our_error = std::max(our_error, std::abs(ours[k] / exact - 1));
        their_error = std::max(their_error, std::abs(theirs[k] / exact - 1));
      }
      EXPECT_LE(our_error, std::max(1e-9, 100 * their_error)) << "kind " << kind << ", " << decades << " decades";
      ++kind;
    }
  }
  EXPECT_NE(::testing::internal::GetCapturedStderr().find("solved by superdc"), std::string::npos);
}

}  // namespace
}  // namespace sdc::test
