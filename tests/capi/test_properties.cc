// Laws that every spectrum obeys, over all constructors and methods, and awkward matrices that once broke the promise.
#include <rapidcheck.h>

#include <map>
#include <numeric>

#include "verdict.h"

namespace sdc::test {
namespace {

using Values = std::vector<double>;

constexpr Index kLeafSize = 8;

// Solves that divided their matrix, by method. The others test little but LAPACK.
std::map<std::string_view, Index> divided;

// A generated matrix, with the method that solves it and its variants.
struct Case {
  Recipe recipe;
  const char* method;
  Sample sample;
  Values w;
  // The promised error of an eigenvalue, over the norm.
  double error;

  Values values_of(const Sample& variant) const {
    Settings settings = Settings().integer("leaf_size", kLeafSize).integer("threads", 1);
    const HssHandle a = variant.build(settings);
    const std::string_view used = fits(method, a, {Constructor::kDense}) ? method : "superdc";
    const EigenHandle eig = solve(a, settings.text("method", std::string(used).c_str()));
    Values values = eigenvalues(eig);
    divided[used] += get(eig, "divisions") > 0 ? 1 : 0;
    // Only a leaf, or a spectrum that is nearly one point, needs no split.
    const double size = std::max({-values.front(), values.back(), variant.largest_term});
    if (used == "spectral" && std::ssize(values) > kLeafSize && values.back() - values.front() > 1e-6 * size) {
      RC_ASSERT(get(eig, "divisions") > 0);
    }
    return values;
  }
  double norm() const { return std::max({-w.front(), w.back(), sample.largest_term}); }
};

template <class T>
T between(T least, T most) {
  return *rc::gen::resize(rc::kNominalSize, rc::gen::inRange<T>(least, most + 1));
}

Case generate(bool with_kernels = true) {
  Case made{};
  const auto all = constructors();
  made.recipe.constructor = all[between<Index>(0, std::ssize(all) - 1)];
  RC_PRE(with_kernels || made.recipe.constructor != Constructor::kKernel);
  made.recipe.n = between<Index>(2, 48);
  made.recipe.is_complex = between<Index>(0, 1) == 1;
  made.recipe.seed = between<Index>(0, 1'000'000);
  made.method = kMethods.at(between<Index>(0, std::ssize(kMethods) - 1));
  made.recipe.awkward = between<Index>(0, 1) == 1;
  RC_LOG() << made.recipe << ", method " << made.method;
  made.sample = make_sample(made.recipe);
  made.w = made.values_of(made.sample);
  made.error = std::string_view(made.method) == "spectral" ? 1e-7 : bound(made.recipe.n);
  return made;
}

// RapidCheck's usual entry point takes its seed from the clock.
void holds(const std::function<void()>& property) {
  rc::detail::TestParams parameters;
  parameters.seed = 20240;
  parameters.maxSuccess = 200;
  divided.clear();
  const auto result = rc::detail::checkTestable([&] { property(); }, rc::detail::TestMetadata{}, parameters);
  std::ostringstream message;
  rc::detail::printResultMessage(result, message);
  EXPECT_TRUE(result.is<rc::detail::SuccessResult>()) << message.str();
  for (const char* method : {"superdc", "spectral"}) EXPECT_GE(divided[method], 20) << method;
}

// lower[k] <= upper[k + skipped] + slack, wherever both exist.
bool lies_below(const Values& lower, const Values& upper, std::size_t skipped, double slack) {
  for (std::size_t k = 0; k < lower.size() && k + skipped < upper.size(); ++k) {
    if (!(lower[k] <= upper[k + skipped] + slack)) return false;
  }
  return true;
}

bool agree(const Values& x, const Values& y, double slack) {
  return x.size() == y.size() && lies_below(x, y, 0, slack) && lies_below(y, x, 0, slack);
}

// The rows and columns `kept` of the matrix, through a constructor that takes any.
Sample submatrix(const Sample& sample, const std::vector<Index>& kept) {
  Matrix<Complex> a(std::ssize(kept), std::ssize(kept));
  for (Index j = 0; j < a.cols(); ++j) {
    for (Index i = 0; i < a.rows(); ++i) a(i, j) = narrowed(sample.entries(kept[i], kept[j]));
  }
  const std::array general{Constructor::kSparse, Constructor::kDense, Constructor::kEntries, Constructor::kMatvec};
  return sample_of(a, sample.is_complex, general.at(between<Index>(0, 3)));
}

std::vector<Index> indices(Index n) {
  std::vector<Index> all(n);
  std::iota(all.begin(), all.end(), 0);
  return all;
}

TEST(Properties, ScalingScalesTheSpectrum) {
  holds([] {
    Case c = generate(false);
    c.recipe.scale = (between<Index>(0, 1) == 0 ? -1 : 1) * std::pow(10.0, between<Index>(-250, 290));
    Values scaled = c.values_of(make_sample(c.recipe));
    for (double& value : scaled) value /= c.recipe.scale;
    std::ranges::sort(scaled);
    RC_ASSERT(agree(scaled, c.w, 2 * c.error * c.norm()));
  });
}

TEST(Properties, ShiftingShiftsTheSpectrum) {
  holds([] {
    Case c = generate(false);
    c.recipe.shift = c.norm() * static_cast<double>(between<Index>(-40, 40)) / 8;
    Values shifted = c.values_of(make_sample(c.recipe));
    for (double& value : shifted) value -= c.recipe.shift;
    RC_ASSERT(agree(shifted, c.w, c.error * (2 * c.norm() + std::abs(c.recipe.shift))));
  });
}

TEST(Properties, PermutingKeepsTheSpectrum) {
  holds([] {
    const Case c = generate();
    std::vector<Index> order = indices(c.recipe.n);
    for (Index i = 1; i < c.recipe.n; ++i) std::swap(order[i], order[between<Index>(0, i)]);
    RC_ASSERT(agree(c.values_of(submatrix(c.sample, order)), c.w, 2 * c.error * c.norm()));
  });
}

TEST(Properties, ASubmatrixInterlaces) {
  holds([] {
    const Case c = generate();
    std::vector<Index> kept = indices(c.recipe.n);
    kept.erase(kept.begin() + between<Index>(0, c.recipe.n - 1));
    const Values inner = c.values_of(submatrix(c.sample, kept));
    const double slack = 2 * c.error * c.norm();
    RC_ASSERT(lies_below(c.w, inner, 0, slack) && lies_below(inner, c.w, 1, slack));
  });
}

TEST(Properties, TraceAndFrobeniusNormAreKept) {
  holds([] {
    const Case c = generate();
    const Index n = c.recipe.n;
    Long trace = 0;
    Long square = 0;
    for (Index j = 0; j < n; ++j) {
      trace += c.sample.entries(j, j).real();
      for (Index i = 0; i < n; ++i) square += wide::norm(c.sample.entries(i, j));
    }
    const Long sum = std::accumulate(c.w.begin(), c.w.end(), Long(0));
    const Long length = wide::sqrt(std::inner_product(c.w.begin(), c.w.end(), c.w.begin(), Long(0)));
    RC_ASSERT(wide::abs(sum - trace) <= n * c.error * c.norm());
    RC_ASSERT(wide::abs(length - wide::sqrt(square)) <= std::sqrt(n) * c.error * c.norm());
  });
}

// LAPACK's divide and conquer loses orthogonality on these.
TEST(Properties, MatricesThatTroubleLapack) {
  for (const std::uint64_t seed : {5877, 26906, 57718}) EXPECT_TRUE(keeps_promise(seed));
}

TEST(Properties, LowRankTermsThatCancel) {
  for (const std::uint64_t seed :
       {18314, 31091, 31594, 40620, 45220, 61019, 65699, 68319, 72948, 80146, 90912, 98961}) {
    EXPECT_TRUE(keeps_promise(seed));
  }
}

// A half of each is one eigenvalue, repeated to rounding error.
TEST(Properties, ClustersThatTheSpectralMethodCannotSplit) {
  for (const std::uint64_t seed : {373, 646, 1169}) EXPECT_TRUE(keeps_spectral_promise(seed));
}

TEST(Properties, TheLongDoubleReferenceMatchesAClosedForm) {
  const Index n = 20;
  Matrix<Wide> a(n, n);
  for (Index i = 1; i < n; ++i) a(i - 1, i) = wide::conj(a(i, i - 1) = wide::polar(Long(1), Long(i)));
  const std::vector<Long> w = wide_eigenvalues(a);
  for (Index k = 0; k < n; ++k) {
    EXPECT_LT(wide::abs(w[k] + 2 * wide::cos(wide_pi() * (k + 1) / (n + 1))),
              100 * std::numeric_limits<Long>::epsilon());
  }
}

}  // namespace
}  // namespace sdc::test
