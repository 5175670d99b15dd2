// Entries of Q that are recovered from a band, against the band itself and against products with the factored Q.
#include "capi/handles.h"
#include "dense/blas.h"
#include "support/reference.h"
#include "support/sanitized.h"

namespace sdc::test {
namespace {

constexpr Index kN = 1200;

// Weak disorder, so that little deflates. Rows in `flat` have almost no coupling, so their blocks' spectra cluster.
template <class T>
Matrix<T> wire(Index kd, std::pair<Index, Index> flat = {}) {
  Matrix<T> a = random_band<T>(kN, kd, 1);
  for (Index j = 0; j < kN; ++j) {
    for (Index i = std::max<Index>(0, j - kd); i < std::min(kN, j + kd + 1); ++i) {
      a(i, j) = a(i, j) / 200.0 - (i == j ? 0.0 : 1.0);
      if (std::min(i, j) >= flat.first && std::max(i, j) < flat.second) a(i, j) /= 100.0;
    }
  }
  return a;
}

// The stages that a call reports, in order and without repeats.
std::vector<std::string> stages_of(const std::function<sdc_status()>& call) {
  std::vector<std::string> stages;
  const auto note = [](void* user, const char* stage, double) {
    auto& seen = *static_cast<std::vector<std::string>*>(user);
    if (seen.empty() || seen.back() != stage) seen.emplace_back(stage);
    return 0;
  };
  ok(sdc_thread_set_progress(note, &stages));
  const sdc_status status = call();
  ok(sdc_thread_set_progress(nullptr, nullptr));
  ok(status);
  return stages;
}

template <class T>
void expect_recovered(const Matrix<T>& a, const EigenHandle& eig) {
  // Every so many columns are held against products with the factors.
  constexpr Index kStride = kSanitized ? 100 : 1;
  Matrix<T> factored(kN, kN / kStride);
  for (Index k = 0; k < factored.cols(); ++k) factored(k * kStride, k) = 1;
  ok(sdc_apply_Q(eig.get(), 'N', kScalar<T>, factored.cols(), factored.data(), kN, factored.data(), kN));
  Matrix<T> q(kN, kN);
  EXPECT_EQ(stages_of([&] { return sdc_eigenvectors(eig.get(), 0, kN, kScalar<T>, q.data(), kN); }).back(),
            "recovering eigenvectors");
  EXPECT_LE(distance<T>({q.data(), kN, factored.cols(), kN * kStride}, factored), bound(kN) / 4);
  const std::vector<double> w = eigenvalues(eig);
  Matrix<T> scaled = q;
  for (Index i = 0; i < kN * kN; ++i) scaled.data()[i] *= w[i / kN];
  EXPECT_LE(distance<T>(product<T>(a, q), scaled), bound(kN) / 4 * std::max(-w.front(), w.back()));

  // No rational function fits noise.
  const Matrix<double> f = Random(1).normal_matrix<double>(kN, 1);
  std::vector<double> diagonal(kN);
  EXPECT_EQ(stages_of([&] { return sdc_function_diagonal(eig.get(), f.data(), diagonal.data()); }).back(),
            "recovering eigenvectors");
  for (Index i = 0; i < kN * kN; ++i) diagonal[i % kN] -= f(i / kN, 0) * abs2(q.data()[i]);
  for (Index i = 0; i < kN; ++i) ASSERT_NEAR(diagonal[i], 0, bound(kN));

  Matrix<T> block(701, 900);
  ok(sdc_eigenvector_block(eig.get(), 333, 701, 250, 900, kScalar<T>, block.data(), 701));
  EXPECT_LE(distance<T>(block, q.view().block(333, 250, 701, 900)), bound(kN) / 4);
}

template <class T>
void expect_recovered(const Matrix<T>& a, Index kd, Index threads) {
  const EigenHandle eig =
      solve(create_band(a, kd), Settings().text("eigenvectors", "factored").integer("threads", threads));
  EXPECT_EQ(get(eig, "half_bandwidth"), kd);
  expect_recovered(a, eig);
}

TEST(Recovered, RealAndComplexBandsOnAnyThreads) {
  expect_recovered(wire<double>(1), 1, 1);
  if (kSanitized) return;
  expect_recovered(wire<double>(7), 7, 3);
  expect_recovered(wire<Complex>(1), 1, 2);
  expect_recovered(wire<Complex>(3), 3, 2);
}

TEST(Recovered, BlocksWithClusteredSpectraAreSampledWhole) { expect_recovered(wire<double>(2, {400, 650}), 2, 2); }

TEST(Recovered, ALoadedDecompositionWorksOutItsBand) {
  const Matrix<double> a = wire<double>(2);
  const EigenHandle eig = solve(create_band(a, 2), Settings().text("method", "superdc"));
  int64_t size = 0;
  ok(sdc_eigen_serialize(eig.get(), nullptr, 0, &size));
  std::vector<char> bytes(size);
  ok(sdc_eigen_serialize(eig.get(), bytes.data(), size, &size));
  sdc_eigen* loaded = nullptr;
  ok(sdc_eigen_deserialize(bytes.data(), size, &loaded));
  expect_recovered(a, EigenHandle(loaded));
}

TEST(Recovered, OneInexactEigenvalueSendsTheWorkBackToTheFactors) {
  const EigenHandle eig = solve(create_band(wire<double>(2), 2));
  eig->value.values[kN / 3] += 1e-12;
  Matrix<double> q(kN, kN);
  const std::vector<std::string> stages =
      stages_of([&] { return sdc_eigenvectors(eig.get(), 0, kN, SDC_F64, q.data(), kN); });
  EXPECT_EQ(std::ranges::count(stages, "recovering eigenvectors"), 1);
  EXPECT_EQ(stages.back(), "forming eigenvectors");
  EXPECT_LE(distance<double>(q, dense_q<double>(eig)), bound(kN) / 10);
}

TEST(Recovered, ALooseTolAndAnUpdateKeepToTheFactors) {
  const HssHandle a = create_band(wire<double>(1), 1);
  EXPECT_EQ(get(solve(a, Settings().real("tol", 1e-10)), "half_bandwidth"), 0);
  const std::vector<double> ones(kN, 1);
  sdc_eigen* updated = nullptr;
  ok(sdc_eig_update(solve(a).get(), SDC_F64, 1, ones.data(), kN, ones.data(), nullptr, &updated));
  EXPECT_EQ(get(EigenHandle(updated), "half_bandwidth"), 0);
}

}  // namespace
}  // namespace sdc::test
