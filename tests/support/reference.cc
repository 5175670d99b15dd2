#include "support/reference.h"

#include "dense/blas.h"
#include "dense/dense_eigen.h"
#include "dense/lapacke_call.h"
#include "runtime/threads.h"

namespace sdc::test {
namespace {

// Unlike std::max, keeps a NaN.
double worse(double a, double b) { return b > a || std::isnan(b) ? b : a; }

}  // namespace

void ok(sdc_status status) {
  if (status != SDC_OK) throw std::runtime_error(std::string(sdc_status_name(status)) + ": " + sdc_last_error());
}

::testing::AssertionResult refused(sdc_status status, sdc_status expected, const std::string& naming) {
  const std::string message = status == SDC_OK ? "" : sdc_last_error();
  if (status == expected && message.find(naming) != std::string::npos) return ::testing::AssertionSuccess();
  return ::testing::AssertionFailure() << sdc_status_name(status) << " \"" << message << "\", expected "
                                       << sdc_status_name(expected) << " naming \"" << naming << '"';
}

Settings::Settings() {
  sdc_options* options = nullptr;
  ok(sdc_options_create(&options));
  options_.reset(options, Destroy{});
}

Settings& Settings::real(const char* key, double value) {
  ok(sdc_options_set_real(*this, key, value));
  return *this;
}

Settings& Settings::integer(const char* key, Index value) {
  ok(sdc_options_set_int(*this, key, value));
  return *this;
}

Settings& Settings::text(const char* key, const char* value) {
  ok(sdc_options_set_string(*this, key, value));
  return *this;
}

double get(const HssHandle& a, const char* key) {
  double value = 0;
  ok(sdc_hss_get(a.get(), key, &value));
  return value;
}

double get(const EigenHandle& eig, const char* key) {
  double value = 0;
  ok(sdc_eigen_get(eig.get(), key, &value));
  return value;
}

EigenHandle solve(const HssHandle& a, const sdc_options* opts) {
  sdc_eigen* eig = nullptr;
  ok(sdc_eig(a.get(), opts, &eig));
  return EigenHandle(eig);
}

std::vector<double> lapack_eigenvalues(Matrix<Complex> a, Matrix<Complex> b) {
  const auto n = static_cast<int>(a.rows());
  std::vector<double> w(n);
  if (n > 0 && LAPACKE_zhegv(LAPACK_COL_MAJOR, 1, 'N', 'L', n, a.data(), n, b.data(), n, w.data()) != 0)
    throw std::runtime_error("zhegv failed");
  return w;
}

EigenHandle solve_range(const HssHandle& a, Index first, Index count, const sdc_options* opts) {
  sdc_eigen* eig = nullptr;
  ok(sdc_eig_range(a.get(), first, count, opts, &eig));
  return EigenHandle(eig);
}

EigenHandle saved_and_loaded(const EigenHandle& eig) {
  int64_t size = 0;
  ok(sdc_eigen_serialize(eig.get(), nullptr, 0, &size));
  std::vector<char> bytes(size);
  ok(sdc_eigen_serialize(eig.get(), bytes.data(), size, &size));
  sdc_eigen* loaded = nullptr;
  ok(sdc_eigen_deserialize(bytes.data(), size, &loaded));
  return EigenHandle(loaded);
}

std::vector<double> eigenvalues(const EigenHandle& eig) {
  std::vector<double> w(static_cast<std::size_t>(get(eig, "count")));
  ok(sdc_eigenvalues(eig.get(), w.data()));
  return w;
}

template <class T>
Matrix<T> dense_matrix(const HssHandle& a) {
  auto x = Matrix<T>::identity(static_cast<Index>(get(a, "n")));
  ok(sdc_hss_multiply(a.get(), kScalar<T>, x.cols(), x.data(), x.ld(), x.data(), x.ld()));
  return x;
}

template <class T>
Matrix<T> dense_q(const EigenHandle& eig) {
  const auto x = Matrix<T>::identity(static_cast<Index>(get(eig, "count")));
  Matrix<T> q(static_cast<Index>(get(eig, "n")), x.cols());
  ok(sdc_apply_Q(eig.get(), 'N', kScalar<T>, x.cols(), x.data(), x.ld(), q.data(), q.ld()));
  return q;
}

template <class T>
std::vector<double> lapack_eigenvalues(Matrix<T> a) {
  std::vector<double> w(a.rows());
  eigh(a.view(), w.data(), false);
  return w;
}

template <class T>
double distance(ConstView<T> a, ConstView<T> b) {
  if (a.rows != b.rows || a.cols != b.cols) return std::numeric_limits<double>::infinity();
  double largest = 0;
  for (Index j = 0; j < a.cols; ++j) {
    // No square may overflow or underflow.
    double most = std::numeric_limits<double>::min();
    for (Index i = 0; i < a.rows; ++i) most = worse(most, largest_part(a(i, j) - b(i, j)));
    double sum = 0;
    for (Index i = 0; i < a.rows; ++i) sum += abs2((a(i, j) - b(i, j)) / most);
    largest = worse(largest, most * std::sqrt(sum));
  }
  return largest;
}

template <class T>
::testing::AssertionResult accurate(const Matrix<T>& a, const EigenHandle& eig, double slack,
                                    double orthogonality_slack) {
  const Index n = a.rows();
  const std::vector<double> w = eigenvalues(eig);
  if (std::ssize(w) != n || !std::is_sorted(w.begin(), w.end())) {
    return ::testing::AssertionFailure() << "not " << n << " ascending eigenvalues";
  }
  const Matrix<T> q = dense_q<T>(eig);
  const int exponent = exponent_of(largest_entry<T>(a));
  Matrix<T> scaled = a;
  scale_by_power_of_two(scaled.view(), -exponent);
  const std::vector<double> reference = lapack_eigenvalues(scaled);
  double norm = 0;
  double values = 0;
  Matrix<T> stretched = q;
  for (Index k = 0; k < n; ++k) {
    const double value = std::ldexp(w[k], -exponent);
    norm = std::max(norm, std::abs(reference[k]));
    values = worse(values, std::abs(value - reference[k]));
    for (Index i = 0; i < n; ++i) stretched(i, k) *= value;
  }
  if (norm == 0) norm = 1;
  values /= norm;
  const double residual = distance<T>(product<T>(scaled, q), stretched) / norm;
  const double orthogonality = distance<T>(product<T>(q, Op::kAdjoint, q, Op::kNone), Matrix<T>::identity(n));
  const double limit = bound(n);
  if (values <= limit + slack && residual <= limit + slack && orthogonality <= limit + orthogonality_slack) {
    return ::testing::AssertionSuccess();
  }
  return ::testing::AssertionFailure() << "n = " << n << ": values " << values << " and residual " << residual
                                       << " (at most " << limit + slack << "), orthogonality " << orthogonality
                                       << " (at most " << limit + orthogonality_slack << ")";
}

template <class T>
Matrix<T> random_band(Index n, Index kd, std::uint64_t seed) {
  const Matrix<T> band = Random(seed).normal_matrix<T>(kd + 1, n);
  Matrix<T> a(n, n);
  for (Index j = 0; j < n; ++j) {
    a(j, j) = std::real(band(0, j));
    for (Index i = j + 1; i < std::min(n, j + kd + 1); ++i) {
      a(i, j) = band(i - j, j);
      a(j, i) = conjugate(a(i, j));
    }
  }
  return a;
}

template <class T>
HssHandle create_band(const Matrix<T>& a, Index kd, const sdc_options* opts) {
  const Index n = a.rows();
  Matrix<T> band(kd + 1, n);
  for (Index j = 0; j < n; ++j) {
    for (Index i = j; i < std::min(n, j + kd + 1); ++i) band(i - j, j) = a(i, j);
  }
  return create(sdc_hss_create_banded, kScalar<T>, 'L', n, kd, band.data(), band.ld(), opts);
}

template Matrix<double> dense_matrix(const HssHandle&);
template Matrix<Complex> dense_matrix(const HssHandle&);
template Matrix<double> dense_q(const EigenHandle&);
template Matrix<Complex> dense_q(const EigenHandle&);
template std::vector<double> lapack_eigenvalues(Matrix<double>);
template std::vector<double> lapack_eigenvalues(Matrix<Complex>);
template double distance<double>(View<const double>, View<const double>);
template double distance<Complex>(View<const Complex>, View<const Complex>);
template ::testing::AssertionResult accurate(const Matrix<double>&, const EigenHandle&, double, double);
template ::testing::AssertionResult accurate(const Matrix<Complex>&, const EigenHandle&, double, double);
template Matrix<double> random_band(Index, Index, std::uint64_t);
template Matrix<Complex> random_band(Index, Index, std::uint64_t);
template HssHandle create_band(const Matrix<double>&, Index, const sdc_options*);
template HssHandle create_band(const Matrix<Complex>&, Index, const sdc_options*);

}  // namespace sdc::test
