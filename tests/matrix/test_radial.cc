// The caller's own kernel, against its entries.
#include <functional>
#include <map>
#include <thread>

#include "support/reference.h"
#include "support/sanitized.h"
#include "support/wide.h"

namespace sdc::test {
namespace {

struct Radial {
  std::function<double(double)> kernel;
  Index dim = 1;
  std::vector<double> points{};
  std::vector<double> diagonal{};
  Index asked = 0;
  std::thread::id thread = std::this_thread::get_id();

  Index order() const { return std::ssize(points) / dim; }

  sdc_status construct(const sdc_options* opts, sdc_hss** out) {
    const sdc_radial_fn call = [](void* user, int64_t count, const double* distances, double* values) {
      auto& self = *static_cast<Radial*>(user);
      self.asked += count;
      std::transform(distances, distances + count, values, self.kernel);
      return self.thread == std::this_thread::get_id() ? 0 : 1;
    };
    return sdc_hss_create_radial(call, this, order(), dim, points.data(), diagonal.empty() ? nullptr : diagonal.data(),
                                 opts, out);
  }

  HssHandle build(const sdc_options* opts) {
    return create([&](sdc_hss** out) { return construct(opts, out); });
  }

  double entry(Index i, Index j) const {
    double distance = 0;
    for (Index axis = 0; axis < dim; ++axis)
      distance = std::hypot(distance, points[i * dim + axis] - points[j * dim + axis]);
    return kernel(distance) + (i == j && !diagonal.empty() ? diagonal[i] : 0);
  }

  // In rows of a product, over the norm that power steps find.
  double error_of(const HssHandle& a) const {
    const Index n = order();
    Matrix<double> x = Random(5).normal_matrix<double>(n, 1);
    Matrix<double> y(n, 1);
    double norm = 0;
    ok(sdc_hss_multiply(a.get(), SDC_F64, 1, x.data(), n, y.data(), n));
    double worst = 0;
    for (Index i = 0; i < n; i += kSanitized ? 16 : 3) {
      Long sum = 0;
      for (Index j = 0; j < n; ++j) sum += entry(i, j) * x(j, 0);
      worst = std::max(worst, static_cast<double>(wide::abs(sum - y(i, 0))));
    }
    for (int step = 0; step < 4; ++step) {
      const double size = largest_entry<double>(y);
      for (Index i = 0; i < n; ++i) x(i, 0) = y(i, 0) / size;
      ok(sdc_hss_multiply(a.get(), SDC_F64, 1, x.data(), n, y.data(), n));
      norm = largest_entry<double>(y);
    }
    return worst / norm;
  }
};

std::vector<double> scattered(Index count, double length) {
  Random random(1);
  std::vector<double> x(count);
  for (double& entry : x) entry = length * random.uniform();
  return x;
}

Settings compressing(double tol) { return Settings().text("method", "superdc").real("tol", tol).integer("threads", 2); }

TEST(Radial, SmoothAndRoughKernelsKeepThePromise) {
  constexpr Index kN = kSanitized ? 600 : 1500;
  const std::map<std::string, std::function<double(double)>> kernels{
      {"quasi-periodic", [](double r) { return std::exp(-r / 20) * std::cos(2 * r) + 0.3 * std::exp(-r * r / 2); }},
      {"periodic", [](double r) { return std::exp(-2 * abs2(std::sin(r))); }},
      {"logarithm", [](double r) { return r > 0 ? std::log(r) : 0; }},
      {"kink", [](double r) { return std::max(0.0, 1 - r / 7.3); }},
      {"spherical", [](double r) { return r < 3 ? 1 - r / 2 + r * r * r / 54 : 0; }},
      {"jump", [](double r) { return r <= 2 ? 1 : 0; }},
      {"far bump", [](double r) { return std::exp(-r) + std::exp(-abs2((r - 60) / 0.5)); }},
      {"huge", [](double r) { return 1e300 / (1 + r * r); }}};
  for (const auto& [name, kernel] : kernels) {
    for (const double tol : {0.0, 1e-8}) {
      Radial problem{kernel, 1, scattered(kN, 150), scattered(kN, 1)};
      // Twins, and a distance at which a kernel jumps.
      problem.points[0] = problem.points[1] = 8;
      problem.points[2] = 10;
      const HssHandle a = problem.build(compressing(tol));
      EXPECT_LE(problem.error_of(a), bound(kN) + 10 * tol) << name;
      EXPECT_EQ(get(a, "fallbacks"), 0) << name;
      EXPECT_LT(problem.asked, 100 * kN) << name;
    }
  }
}

TEST(Radial, TakesAnyOrderDimensionAndScale) {
  for (const Index n : {1, 2, 100, 400}) {
    for (const Index dim : {1, 2, 3}) {
      for (const double length : {1e-200, 1.0, 1e200}) {
        Radial problem{[=](double r) { return std::pow(1 + abs2(r / length), -0.7); }, dim, scattered(n * dim, length)};
        EXPECT_LE(problem.error_of(problem.build(dim == 3 ? Settings() : compressing(0))), bound(n))
            << n << " " << dim << " " << length;
      }
    }
  }
  Radial twins{[](double r) { return 2 - r; }, 2, std::vector(600, 1.0), scattered(300, 1)};
  EXPECT_LE(twins.error_of(twins.build(compressing(0))), bound(300));
  EXPECT_EQ(get(Radial{twins.kernel}.build(nullptr), "n"), 0);
}

TEST(Radial, AKernelThatFailsACheckIsReadInFullOrRefused) {
  const auto noisy = [](double r) { return static_cast<float>(std::exp(-r)); };
  // On a lattice, with a spike that no table's nodes meet.
  const auto spiked = [](double r) { return std::exp(-r) + (r == 3.0 / 7 ? 0.1 : 0); };
  Radial rounded{noisy, 1, scattered(300, 3)};
  Radial lattice{spiked};
  for (Index i = 0; i < 300; ++i) lattice.points.push_back(as_real(i % 8) / 7);
  for (Radial* problem : {&rounded, &lattice}) {
    const HssHandle a = problem->build(nullptr);
    EXPECT_EQ(get(a, "fallbacks"), 1);
    EXPECT_LE(problem->error_of(a), bound(300));
  }
  Radial large{noisy, 1, scattered(20001, 3)};
  sdc_hss* a = nullptr;
  EXPECT_TRUE(refused(large.construct(nullptr, &a), SDC_ERR_NO_CONVERGENCE, "set tol"));
  large.points.resize(2000);
  const HssHandle loose = large.build(compressing(1e-5));
  EXPECT_EQ(get(loose, "fallbacks"), 0);
  EXPECT_LE(large.error_of(loose), 1e-4);
}

TEST(Radial, RefusesBadInput) {
  sdc_hss* a = nullptr;
  for (const Index n : {10, 300}) {
    Radial singular{[](double r) { return 1 / r; }, 1, scattered(n, 1)};
    EXPECT_TRUE(refused(singular.construct(nullptr, &a), SDC_ERR_NOT_FINITE, "at the distance 0"));
    Radial problem{[](double r) { return r; }, 1, scattered(n, 1), scattered(n, 1)};
    problem.thread = {};
    EXPECT_TRUE(refused(problem.construct(nullptr, &a), SDC_ERR_CALLBACK, "returned 1"));
    problem.diagonal[3] = NAN;
    EXPECT_TRUE(refused(problem.construct(nullptr, &a), SDC_ERR_NOT_FINITE, "diagonal[3]"));
    problem.points[0] = -(problem.points[1] = 1e308);
    EXPECT_TRUE(refused(problem.construct(nullptr, &a), SDC_ERR_NOT_FINITE, "too large"));
    problem.dim = 5;
    EXPECT_TRUE(refused(problem.construct(nullptr, &a), SDC_ERR_ARGUMENT, "dim"));
  }
  EXPECT_TRUE(refused(sdc_hss_create_radial(nullptr, nullptr, 0, 1, nullptr, nullptr, nullptr, &a), SDC_ERR_ARGUMENT,
                      "kernel"));
  EXPECT_EQ(a, nullptr);
}

}  // namespace
}  // namespace sdc::test
