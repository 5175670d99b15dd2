#include "dense_call.h"

#include <array>
#include <random>

#include "drop_in/routines.h"
#include "lapacks.h"
#include "support/bound.h"

namespace sdc::test {
namespace {

// In all that is no input, so that reading it shows.
constexpr double kUnread = -7e77;

}  // namespace

Entries random_entries(int seed) {
  return [seed](int i, int j) {
    std::ranlux24_base engine(1'000'003 * seed + 1009 * i + j);
    engine.discard(30);
    std::uniform_real_distribution<double> draw(-1, 1);
    return std::complex<double>{draw(engine), draw(engine)};
  };
}

DenseCall::DenseCall(Driver driver, bool is_complex, char job, char uplo, int n, const Entries& entries)
    : driver(driver), is_complex(is_complex), job(job), uplo(uplo), n(n), lda(n + 2), ldb(n + 1), ldz(n + 3), found(n) {
  const int parts = is_complex ? 2 : 1;
  a = a_before_ = triangle_of(entries, lda);
  if (driver == Driver::kGvd) {
    const Entries noise = random_entries(2);
    set_mass([&](int i, int j) { return i == j ? 3.0 + i % 3 : noise(i, j) / (1.0 * n); });
  }
  if (driver == Driver::kEv) {
    lwork = std::max(1, (is_complex ? 2 : 3) * n - 1);
    lrwork = 3 * n + 1;
  } else if (driver == Driver::kEvr) {
    lwork = std::max(1, (is_complex ? 2 : 26) * n);
    lrwork = std::max(1, 24 * n);
    liwork = std::max(1, 10 * n);
  } else if (n > 1 && has_vectors()) {
    lwork = is_complex ? 2 * n + n * n : 1 + 6 * n + 2 * n * n;
    lrwork = 1 + 5 * n + 2 * n * n;
    liwork = 3 + 5 * n;
  } else if (n > 1) {
    lwork = is_complex ? n + 1 : 2 * n + 1;
    lrwork = n;
  }
  w.assign(n + 1, kUnread);
  z.assign(1L * parts * ldz * (n + 1), kUnread);
  work.assign(1L * parts * lwork, kUnread);
  rwork.assign(lrwork, kUnread);
  iwork.assign(liwork, -1);
  support.assign(2L * n + 2, -1);
}

void DenseCall::set_mass(const Entries& entries) { b = b_before_ = triangle_of(entries, ldb); }

std::vector<double> DenseCall::triangle_of(const Entries& entries, int ld) const {
  const long parts = is_complex ? 2 : 1;
  std::vector<double> array(parts * ld * (n + 1), kUnread);
  for (int j = 0; j < n; ++j) {
    for (int i = 0; i < n; ++i) {
      if (!is_stored(i, j)) continue;
      const Complex entry = i >= j ? entries(i, j) : std::conj(entries(j, i));
      array[parts * (i + j * ld)] = entry.real();
      if (is_complex) array[parts * (i + j * ld) + 1] = i != j ? entry.imag() : 0;
    }
  }
  return array;
}

template <class Choose>
int DenseCall::run_chosen(const Choose& choose) {
  int info = 99;
  const double abstol = 0;
  const auto with_workspace = [&](auto real, auto complex, auto... first) {
    if (is_complex) complex(first..., work.data(), &lwork, rwork.data(), &lrwork, iwork.data(), &liwork, &info);
    if (!is_complex) real(first..., work.data(), &lwork, iwork.data(), &liwork, &info);
  };
  if (driver == Driver::kEv && is_complex) {
    choose(zheev_, "zheev_")(&job, &uplo, &n, a.data(), &lda, w.data(), work.data(), &lwork, rwork.data(), &info);
  } else if (driver == Driver::kEv) {
    choose(dsyev_, "dsyev_")(&job, &uplo, &n, a.data(), &lda, w.data(), work.data(), &lwork, &info);
  } else if (driver == Driver::kEvd) {
    with_workspace(choose(dsyevd_, "dsyevd_"), choose(zheevd_, "zheevd_"), &job, &uplo, &n, a.data(), &lda, w.data());
  } else if (driver == Driver::kEvr) {
    with_workspace(choose(dsyevr_, "dsyevr_"), choose(zheevr_, "zheevr_"), &job, &range, &uplo, &n, a.data(), &lda, &vl,
                   &vu, &il, &iu, &abstol, &found, w.data(), z.data(), &ldz, support.data());
  } else {
    with_workspace(choose(dsygvd_, "dsygvd_"), choose(zhegvd_, "zhegvd_"), &itype, &job, &uplo, &n, a.data(), &lda,
                   b.data(), &ldb, w.data());
  }
  return info;
}

int DenseCall::run() {
  return run_chosen([](auto ours, const char* /*name*/) { return ours; });
}

int DenseCall::run_lapacks() {
  return run_chosen([](auto ours, const char* name) { return lapacks(ours, name); });
}

std::string DenseCall::verdict(int expected_info) {
  ::testing::internal::CaptureStderr();
  const int info = run();
  const std::string said = ::testing::internal::GetCapturedStderr();
  EXPECT_EQ(info, expected_info) << name();
  return said.substr(0, said.find('\n'));
}

DenseCall::Complex DenseCall::get(const std::vector<double>& array, int index) const {
  return is_complex ? Complex(array[2L * index], array[2L * index + 1]) : array[index];
}

DenseCall::Complex DenseCall::q(int i, int k) const {
  return driver == Driver::kEvr ? get(z, i + k * ldz) : get(a, i + k * lda);
}

std::vector<DenseCall::Complex> DenseCall::times_vector(const std::vector<double>& triangle, int ld, int k) const {
  std::vector<Complex> y(n);
  for (int i = 0; i < n; ++i) {
    if (triangle.empty()) y[i] = q(i, k);
    for (int j = 0; j < n && !triangle.empty(); ++j)
      y[i] += (is_stored(i, j) ? get(triangle, i + j * ld) : std::conj(get(triangle, j + i * ld))) * q(j, k);
  }
  return y;
}

// Of the residual and the orthogonality together.
double DenseCall::error_of_vectors(double norm) const {
  double worst = 0;
  for (int k = 0; k < found && has_vectors(); ++k) {
    const std::vector<Complex> aq = times_vector(a_before_, lda, k), bq = times_vector(b_before_, ldb, k);
    double squares = 0;
    for (int i = 0; i < n; ++i) squares += std::norm((aq[i] - w[k] * bq[i]) / norm);
    for (int l = 0; l <= k; ++l) {
      Complex product = l == k ? -1 : 0;
      for (int i = 0; i < n; ++i) product += std::conj(q(i, l)) * bq[i];
      squares += std::norm(product);
    }
    if (std::isnan(squares)) return squares;
    worst = std::max(worst, squares);
  }
  return std::sqrt(worst);
}

bool DenseCall::wrote_outputs_alone() const {
  const bool replaces_a = has_vectors() && driver != Driver::kEvr;
  bool kept = w[n] == kUnread;
  for (int j = 0; j <= n; ++j) {
    for (int i = 0; i <= n; ++i) {
      const bool is_in_a = is_stored(i, j) || (replaces_a && i < n && j < n);
      kept = kept && (is_in_a || get(a, i + j * lda).real() == kUnread);
      kept = kept && (b.empty() || is_stored(i, j) || get(b, i + j * ldb).real() == kUnread);
      kept = kept && ((has_vectors() && i < n && j < found) || get(z, i + j * ldz).real() == kUnread);
    }
  }
  return kept;
}

::testing::AssertionResult DenseCall::agrees_with_lapack() const {
  // With vectors, xSYEV runs the QR iteration, which the drop-in does not replace.
  DenseCall whole(Driver::kEv, is_complex, 'V', uplo, n, [](int, int) { return 0.0; });
  whole.a = a_before_;
  if (driver == Driver::kGvd) {
    whole.b = b_before_;
    const std::size_t one_letter = 1;
    int info = 0;
    using Potrf = void (*)(const char*, const int*, double*, const int*, int*, std::size_t);
    using Sygst =
        void (*)(const int*, const char*, const int*, double*, const int*, double*, const int*, int*, std::size_t);
    lapacks(Potrf{}, is_complex ? "zpotrf_" : "dpotrf_")(&uplo, &n, whole.b.data(), &ldb, &info, one_letter);
    lapacks(Sygst{}, is_complex ? "zhegst_" : "dsygst_")(&itype, &uplo, &n, whole.a.data(), &lda, whole.b.data(), &ldb,
                                                         &info, one_letter);
    for (std::size_t k = 0; k < b.size(); ++k) {
      if (!(std::abs(b[k] - whole.b[k]) <= 1e-12)) return ::testing::AssertionFailure() << name() << ": B is no factor";
    }
  }
  if (whole.run_lapacks() != 0) return ::testing::AssertionFailure() << name() << ": LAPACK failed";

  const auto up_to = [&](double x) {
    return std::upper_bound(whole.w.begin(), whole.w.end() - 1, x) - whole.w.begin();
  };
  const long first = range == 'I' ? il - 1 : range == 'V' ? up_to(vl) : 0;
  const long end = range == 'I' ? iu : range == 'V' ? up_to(vu) : n;
  if (found != end - first) return ::testing::AssertionFailure() << name() << ": found " << found;
  const double norm = n > 0 ? std::max({-whole.w[0], whole.w[n - 1], 1e-307}) : 1;
  const double allowed = bound(n) * (driver == Driver::kGvd ? 10 : 1);
  for (int k = 0; k < found; ++k) {
    if (!(std::abs(w[k] - whole.w[first + k]) / norm <= allowed))
      return ::testing::AssertionFailure() << name() << ": eigenvalue " << k << " is " << w[k];
  }
  if (const double error = itype == 1 ? error_of_vectors(norm) : 0; !(error <= allowed))
    return ::testing::AssertionFailure() << name() << ": the vectors' error is " << error;
  return wrote_outputs_alone() ? ::testing::AssertionSuccess()
                               : ::testing::AssertionFailure() << name() << ": wrote out of bounds";
}

std::string DenseCall::name() const {
  static constexpr std::array kEndings{"ev", "evd", "evr", "gvd"};
  return std::string(is_complex ? "zhe" : "dsy") + kEndings.at(static_cast<int>(driver)) + ", n = " + std::to_string(n);
}

std::vector<DenseCall> all_dense_calls(int n, const Entries& entries) {
  std::vector<DenseCall> calls;
  for (const Driver driver : {Driver::kEv, Driver::kEvd, Driver::kEvr, Driver::kGvd}) {
    for (const bool is_complex : {false, true}) {
      for (const char* flags : {"Nl", "nU", "VL", "vu"})
        calls.emplace_back(driver, is_complex, flags[0], flags[1], n, entries);
    }
  }
  return calls;
}

}  // namespace sdc::test
