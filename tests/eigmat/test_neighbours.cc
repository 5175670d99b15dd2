// Neighbouring columns of Q from their skeletons, against the band itself and against products with the factored Q.
#include "capi/handles.h"
#include "dense/blas.h"
#include "eigmat/neighbours.h"
#include "runtime/context.h"
#include "support/reference.h"
#include "support/sanitized.h"

namespace sdc::test {
namespace {

constexpr Index kOrder = kSanitized ? 2500 : 9000;

// In LAPACK's lower storage: hopping terms, and on the diagonal a slope and some disorder.
Matrix<double> chain(Index kd, double slope, double disorder) {
  Matrix<double> band(kd + 1, kOrder);
  fill(band.view(), -1);
  Random random(1);
  for (Index i = 0; i < kOrder; ++i) band(0, i) = slope * as_real(i) / kOrder + disorder * random.normal();
  return band;
}

EigenHandle solve_chain(const Matrix<double>& band, Index threads) {
  const Settings settings = Settings().text("eigenvectors", "factored").integer("threads", threads);
  return solve(create(sdc_hss_create_banded, SDC_F64, 'L', kOrder, band.rows() - 1, band.data(), band.ld(), settings),
               settings);
}

// Forms the columns from skeletons, whatever that costs, and holds some against products with the factors.
Matrix<double> checked_columns(const EigenHandle& eig, Index first, Index count) {
  Matrix<double> v(kOrder, count);
  fill(v.view(), std::numeric_limits<double>::quiet_NaN());
  {
    const Context context{Options{}};
    const FactoredQ q(eig->value);
    EXPECT_TRUE(std::isfinite(cost_of_neighbours(eig->value, q, count)));
    form_neighbours(eig->value, q, first, v.view());
  }
  constexpr Index kStride = 7;
  Matrix<double> factored(kOrder, ceil_div(count, kStride));
  for (Index k = 0; k < factored.cols(); ++k) factored(first + k * kStride, k) = 1;
  ok(sdc_apply_Q(eig.get(), 'N', SDC_F64, factored.cols(), factored.data(), kOrder, factored.data(), kOrder));
  EXPECT_LE(distance<double>({v.data(), kOrder, factored.cols(), kOrder * kStride}, factored), 50 * kEps);
  return v;
}

void expect_eigenvectors(const Matrix<double>& band, const EigenHandle& eig, Index first, const Matrix<double>& v) {
  const std::vector<double> w = eigenvalues(eig);
  for (Index k = 0; k < v.cols(); ++k) {
    double squares = 0;
    for (Index i = 0; i < kOrder; ++i) {
      double residual = (band(0, i) - w[first + k]) * v(i, k);
      for (Index d = 1; d < band.rows(); ++d) {
        residual += (i + d < kOrder ? band(d, i) * v(i + d, k) : 0) + (i >= d ? band(d, i - d) * v(i - d, k) : 0);
      }
      squares += residual * residual;
    }
    ASSERT_LE(std::sqrt(squares), bound(kOrder) / 8 * std::max(-w.front(), w.back())) << k;
  }
  EXPECT_LE(distance<double>(product<double>(v, Op::kTranspose, v, Op::kNone), Matrix<double>::identity(v.cols())),
            bound(kOrder) / 8);
}

TEST(Neighbours, ExtendedDeflatedAndLocalisedStates) {
  for (const auto& [slope, disorder] : {std::pair{0.1, 0.0}, {0.0, 0.0}, {0.0, 0.3}}) {
    const Matrix<double> band = chain(1, slope, disorder);
    const EigenHandle eig = solve_chain(band, disorder > 0 ? 1 : 3);
    for (const Index first : {Index{0}, kOrder / 3}) {
      expect_eigenvectors(band, eig, first, checked_columns(eig, first, 101));
    }
  }
}

TEST(Neighbours, MoreThanOneGroupOfAWiderBand) {
  const Matrix<double> band = chain(2, 0.1, 0.01);
  const EigenHandle eig = solve_chain(band, 2);
  expect_eigenvectors(band, eig, kOrder - 500, checked_columns(eig, kOrder - 500, 500));
}

TEST(Neighbours, AfterAnUpdate) {
  const EigenHandle eig = solve_chain(chain(1, 0.1, 0), 2);
  const Matrix<double> z = Random(2).normal_matrix<double>(kOrder, 1);
  const double weight = 1.0 / kOrder;
  sdc_eigen* updated = nullptr;
  ok(sdc_eig_update(eig.get(), SDC_F64, 1, z.data(), kOrder, &weight, nullptr, &updated));
  checked_columns(EigenHandle(updated), kOrder / 2, 101);
}

TEST(Neighbours, AnyCountThroughTheInterface) {
  const Matrix<double> band = chain(1, 0.1, 0);
  const EigenHandle eig = solve_chain(band, 2);
  for (const Index count : {1, 5, 50, 130}) {
    Matrix<double> v(kOrder, count);
    ok(sdc_eigenvectors(eig.get(), 1000, count, SDC_F64, v.data(), kOrder));
    expect_eigenvectors(band, eig, 1000, v);
  }
}

}  // namespace
}  // namespace sdc::test
