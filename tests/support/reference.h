// Handles that free themselves, and checks of the accuracy promise against dense LAPACK.
#pragma once

#include <gtest/gtest.h>

#include <string>

#include "dense/matrix.h"
#include "dense/random.h"
#include "superdc.h"
#include "support/bound.h"

namespace sdc::test {

struct Destroy {
  void operator()(sdc_options* p) const { sdc_options_destroy(p); }
  void operator()(sdc_hss* p) const { sdc_hss_destroy(p); }
  void operator()(sdc_eigen* p) const { sdc_eigen_destroy(p); }
  void operator()(sdc_general* p) const { sdc_general_destroy(p); }
  void operator()(sdc_singular* p) const { sdc_singular_destroy(p); }
};
using HssHandle = std::unique_ptr<sdc_hss, Destroy>;
using EigenHandle = std::unique_ptr<sdc_eigen, Destroy>;

template <class T>
inline constexpr sdc_scalar kScalar = kIsComplex<T> ? SDC_C128 : SDC_F64;

// Throws the library's message unless status is SDC_OK.
void ok(sdc_status status);
// Holds if a call failed with this status and its message contains `naming`.
::testing::AssertionResult refused(sdc_status status, sdc_status expected, const std::string& naming);

// Settings().text("method", "superdc").integer("leaf_size", 8) converts to sdc_options*.
class Settings {
 public:
  Settings();
  Settings& real(const char* key, double value);
  Settings& integer(const char* key, Index value);
  Settings& text(const char* key, const char* value);
  operator sdc_options*() const { return options_.get(); }

 private:
  std::shared_ptr<sdc_options> options_;
};

// Calls a constructor with these arguments and then `out`.
template <class Constructor, class... Arguments>
HssHandle create(Constructor constructor, const Arguments&... arguments) {
  sdc_hss* a = nullptr;
  ok(constructor(arguments..., &a));
  return HssHandle(a);
}

double get(const HssHandle& a, const char* key);
double get(const EigenHandle& eig, const char* key);
EigenHandle solve(const HssHandle& a, const sdc_options* opts = nullptr);
EigenHandle solve_range(const HssHandle& a, Index first, Index count, const sdc_options* opts = nullptr);
std::vector<double> eigenvalues(const EigenHandle& eig);
EigenHandle saved_and_loaded(const EigenHandle& eig);
// A times the identity, and Q times the identity.
template <class T>
Matrix<T> dense_matrix(const HssHandle& a);
template <class T>
Matrix<T> dense_q(const EigenHandle& eig);

template <class T>
std::vector<double> lapack_eigenvalues(Matrix<T> a);
// Those of A x = w B x.
std::vector<double> lapack_eigenvalues(Matrix<Complex> a, Matrix<Complex> b);
// The largest column norm of a - b.
template <class T>
double distance(ConstView<T> a, ConstView<T> b);

// Holds if eig has all eigenpairs of a: values and residuals within bound + slack, orthogonality within
// bound + orthogonality_slack.
template <class T>
::testing::AssertionResult accurate(const Matrix<T>& a, const EigenHandle& eig, double slack = 0,
                                    double orthogonality_slack = 0);

// A Hermitian matrix with normal entries within kd of the diagonal.
template <class T>
Matrix<T> random_band(Index n, Index kd, std::uint64_t seed);
// sdc_hss_create_banded on those entries of a.
template <class T>
HssHandle create_band(const Matrix<T>& a, Index kd, const sdc_options* opts = nullptr);

}  // namespace sdc::test
