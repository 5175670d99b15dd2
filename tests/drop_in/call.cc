#include "call.h"

#include <array>
#include <cctype>
#include <random>

#include "drop_in/routines.h"
#include "lapacks.h"
#include "support/bound.h"

namespace sdc::test {
namespace {

constexpr double kPadding = -777;

// Unlike std::max, keeps a NaN.
void raise_to(double& worst, double value) { worst = value > worst || std::isnan(value) ? value : worst; }

}  // namespace

Call::Call(Routine routine, char job, int n, char uplo, int bandwidth, double scale)
    : routine(routine),
      job(job),
      uplo(uplo),
      n(n),
      kd(is_band() ? bandwidth : 1),
      ldab(kd + 2),
      ldz(n + 3),
      d(n + 1, kPadding),
      e(n + 1, kPadding),
      ab(2L * ldab * (n + 1), kPadding),
      z(2L * ldz * (n + 1), kPadding),
      work(2),
      rwork(1),
      iwork(1),
      scale_(scale),
      matrix_(1L * n * n) {
  std::mt19937 engine(n);
  std::uniform_real_distribution<double> draw(-1, 1);
  for (int j = 0; j < n; ++j) {
    for (int i = j; i < std::min(n, j + kd + 1); ++i) {
      Complex value = draw(engine);
      if (routine == Routine::kZhbevd && i != j) value.imag(draw(engine));
      set_entry(i, j, value);
    }
  }
  // A cyclic shift with phases: unitary, and neither symmetric nor Hermitian.
  for (int j = 0; j < n && multiplies(); ++j) {
    for (int i = 0; i < n; ++i) set(z, i + j * ldz, 0);
    set(z, (j + 1) % n + j * ldz, is_complex() ? std::polar(1.0, 1.0 * j) : 1.0);
  }
  e_before_ = e;
  ab_before_ = ab;
  z_before_ = z;

  if (routine == Routine::kDsterf) return;
  EXPECT_EQ(run(), 0) << name();
  lwork = static_cast<int>(work[0]);
  lrwork = is_complex() ? static_cast<int>(rwork[0]) : 1;
  liwork = iwork[0];
  work.assign((is_complex() ? 2L : 1L) * lwork, kPadding);
  rwork.assign(lrwork, kPadding);
  iwork.assign(liwork, -1);
}

void Call::set_entry(int i, int j, Complex value) {
  matrix_[i + j * n] = value;
  matrix_[j + i * n] = std::conj(value);
  set(ab, band_index(i, j), scale_ * (std::toupper(uplo) == 'U' ? std::conj(value) : value));
  if (!is_band()) (i == j ? d : e)[j] = scale_ * value.real();
}

void Call::set_matrix(const std::vector<double>& diagonal, const std::vector<double>& subdiagonal) {
  for (int j = 0; j < n; ++j) {
    set_entry(j, j, diagonal[j]);
    const Complex phase = routine == Routine::kZhbevd ? Complex(0, 1) : 1;
    for (int i = j + 1; i < std::min(n, j + kd + 1); ++i) set_entry(i, j, i == j + 1 ? subdiagonal[j] * phase : 0);
  }
  e_before_ = e;
  ab_before_ = ab;
}

int Call::run() {
  int info = 99;
  switch (routine) {
    case Routine::kDstedc:
      dstedc_(&job, &n, d.data(), e.data(), z.data(), &ldz, work.data(), &lwork, iwork.data(), &liwork, &info);
      break;
    case Routine::kZstedc:
      zstedc_(&job, &n, d.data(), e.data(), z.data(), &ldz, work.data(), &lwork, rwork.data(), &lrwork, iwork.data(),
              &liwork, &info);
      break;
    case Routine::kDstevd:
      dstevd_(&job, &n, d.data(), e.data(), z.data(), &ldz, work.data(), &lwork, iwork.data(), &liwork, &info);
      break;
    case Routine::kDsterf:
      dsterf_(&n, d.data(), e.data(), &info);
      break;
    case Routine::kDsbevd:
      dsbevd_(&job, &uplo, &n, &kd, ab.data(), &ldab, d.data(), z.data(), &ldz, work.data(), &lwork, iwork.data(),
              &liwork, &info);
      break;
    case Routine::kZhbevd:
      zhbevd_(&job, &uplo, &n, &kd, ab.data(), &ldab, d.data(), z.data(), &ldz, work.data(), &lwork, rwork.data(),
              &lrwork, iwork.data(), &liwork, &info);
      break;
  }
  return info;
}

::testing::AssertionResult Call::accurate() const {
  if (n == 0) return ::testing::AssertionSuccess();
  const bool vectors = std::toupper(job) != 'N';
  double error = 0;
  const double norm = std::max(std::abs(d[0]), std::abs(d[n - 1])) / scale_;
  if (!vectors) {
    std::vector<Complex> a = matrix_;
    const int length = 64 * n;
    std::vector<double> complex_work(2L * length);
    std::vector<double> real_work(3L * n);
    std::vector<double> w(n);
    int info = 0;
    // The QR iteration, which the drop-in does not replace as long as vectors are wanted.
    lapacks(zheev_, "zheev_")("V", "L", &n, reinterpret_cast<double*>(a.data()), &n, w.data(), complex_work.data(),
                              &length, real_work.data(), &info);
    for (int k = 0; k < n; ++k) raise_to(error, std::abs(d[k] / scale_ - w[k]) / norm);
  }
  std::vector<std::vector<Complex>> q;
  for (int k = 0; k < n && vectors; ++k) {
    q.push_back(eigenvector(k));
    double residual = 0;
    for (int i = 0; i < n; ++i) {
      Complex sum = -d[k] / scale_ * q[k][i];
      for (int j = std::max(0, i - kd); j < std::min(n, i + kd + 1); ++j) sum += matrix_[i + j * n] * q[k][j];
      residual += std::norm(sum);
    }
    raise_to(error, std::sqrt(residual) / norm);
    for (int l = 0; l <= k; ++l) {
      Complex product = l == k ? -1 : 0;
      for (int i = 0; i < n; ++i) product += std::conj(q[l][i]) * q[k][i];
      raise_to(error, std::abs(product));
    }
  }
  if (!(error <= bound(n)) || !std::is_sorted(d.begin(), d.end() - 1)) {
    return ::testing::AssertionFailure() << name() << ": error " << error << ", or not ascending";
  }
  // LAPACK's zstedc uses the rows between n and ldz as workspace.
  if (!solved_by_superdc()) return ::testing::AssertionSuccess();
  bool padded = d[n] == kPadding;
  for (int i = 0; i < ldz * (n + 1); ++i) {
    if (!vectors || i % ldz >= n || i >= ldz * n) padded = padded && get(z, i) == get(z_before_, i);
  }
  return padded ? ::testing::AssertionSuccess() : ::testing::AssertionFailure() << name() << ": wrote out of bounds";
}

bool Call::solved_by_superdc() const {
  if (!is_band()) return e == e_before_;
  bool kept = true;
  for (int j = 0; j + kd < n; ++j)
    kept = kept && get(ab, band_index(j + kd, j)) == get(ab_before_, band_index(j + kd, j));
  return kept;
}

Call::Complex Call::get(const std::vector<double>& array, int i) const {
  return is_complex() ? Complex(array[2L * i], array[2L * i + 1]) : array[i];
}

void Call::set(std::vector<double>& array, int i, Complex value) const {
  array[is_complex() ? 2 * i : i] = value.real();
  if (is_complex()) array[2L * i + 1] = value.imag();
}

int Call::band_index(int i, int j) const {
  return std::toupper(uplo) == 'U' ? kd + j - i + i * ldab : i - j + j * ldab;
}

bool Call::multiplies() const {
  return std::toupper(job) == 'V' && (routine == Routine::kDstedc || routine == Routine::kZstedc);
}

std::vector<Call::Complex> Call::eigenvector(int k) const {
  std::vector<Complex> q(n);
  for (int i = 0; i < n; ++i) {
    const int row = multiplies() ? (i + 1) % n : i;
    q[i] = get(z, row + k * ldz) * (multiplies() ? std::conj(get(z_before_, row + i * ldz)) : 1.0);
  }
  return q;
}

std::string Call::name() const {
  static constexpr std::array kNames{"DSTEDC", "ZSTEDC", "DSTEVD", "DSTERF", "DSBEVD", "ZHBEVD"};
  return std::string(kNames.at(static_cast<int>(routine))) + ' ' + job + ' ' + uplo + " n = " + std::to_string(n);
}

std::vector<Call> all_calls(int n, int bandwidth, double scale) {
  std::vector<Call> calls;
  const auto add = [&](Routine routine, const std::string& jobs, char uplo) {
    for (const char job : jobs) calls.emplace_back(routine, job, n, uplo, bandwidth, scale);
  };
  add(Routine::kDstedc, "NIv", 'L');
  add(Routine::kZstedc, "niV", 'L');
  add(Routine::kDstevd, "Nv", 'L');
  add(Routine::kDsterf, "N", 'L');
  add(Routine::kDsbevd, "NV", 'l');
  add(Routine::kDsbevd, "nv", 'U');
  add(Routine::kZhbevd, "NV", 'L');
  add(Routine::kZhbevd, "nv", 'u');
  return calls;
}

}  // namespace sdc::test
