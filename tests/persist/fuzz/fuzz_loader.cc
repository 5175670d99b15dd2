// A libFuzzer target for the loader, behind its checksum. Whatever loads must be safe to use.
#include <algorithm>
#include <cstdio>
#include <cstdlib>
#include <vector>

#include "persist/seal.h"
#include "superdc.h"

namespace {

// A short file may rightly describe a large Q, whose vectors would only slow the search.
constexpr int64_t kLargestUsedOrder = 600;
constexpr int64_t kVectors = 3;

void require(bool holds) {
  if (holds) return;
  std::fprintf(stderr, "%s\n", sdc_last_error());
  std::abort();
}

int64_t statistic(const sdc_eigen* eig, const char* key) {
  double value = 0;
  require(sdc_eigen_get(eig, key, &value) == SDC_OK);
  return static_cast<int64_t>(value);
}

bool acceptable(sdc_status status) { return status != SDC_ERR_INTERNAL && status != SDC_ERR_MEMORY; }

void use(const sdc_singular* svd) {
  double m = 0, n = 0;
  require(sdc_singular_get(svd, "m", &m) == SDC_OK && sdc_singular_get(svd, "n", &n) == SDC_OK);
  const auto count = static_cast<int64_t>(std::min(m, n));
  const auto ld = static_cast<int64_t>(std::max(m, n)) + 1;
  if (ld > kLargestUsedOrder) return;
  const std::vector<double> x(2 * ld, 1.0);
  std::vector<double> y(2 * ld * (count + 1));
  require(acceptable(sdc_singular_filter(svd, x.data(), SDC_C128, 1, x.data(), ld, y.data(), ld)));
  for (const char side : {'U', 'V'})
    require(acceptable(sdc_singular_vectors(svd, side, 0, count, SDC_C128, y.data(), ld)));
}

// The numbers may be nonsense, since factors need not be unitary.
void use(const sdc_eigen* eig) {
  const int64_t n = statistic(eig, "n");
  const int64_t count = statistic(eig, "count");
  if (n > kLargestUsedOrder) return;
  const int64_t ld = n + 1;
  const std::vector<double> x(2 * ld * kVectors, 1.0);
  std::vector<double> y(2 * ld * (n + kVectors));
  const auto type = static_cast<sdc_scalar>(statistic(eig, "scalar"));
  require(sdc_eigenvalues(eig, y.data()) == SDC_OK);
  require(acceptable(sdc_apply_Q(eig, 'N', type, 1, x.data(), ld, y.data(), ld)));
  require(acceptable(sdc_apply_Q(eig, 'C', SDC_C128, kVectors, x.data(), ld, y.data(), ld)));
  require(acceptable(sdc_eigenvectors(eig, 0, count, type, y.data(), ld)));
  require(acceptable(sdc_eigenvectors(eig, count / 2, count > 0 ? 1 : 0, type, y.data(), ld)));
}

}  // namespace

extern "C" int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size) {
  const std::string bytes = sdc::test::sealed({data, data + size});
  sdc_eigen* eig = nullptr;
  const sdc_status status = sdc_eigen_deserialize(bytes.data(), static_cast<int64_t>(size), &eig);
  require(status == SDC_OK || status == SDC_ERR_FORMAT);
  if (eig != nullptr) use(eig);
  sdc_eigen_destroy(eig);
  sdc_singular* svd = nullptr;
  require(acceptable(sdc_singular_deserialize(bytes.data(), static_cast<int64_t>(size), &svd)));
  if (svd != nullptr) use(svd);
  sdc_singular_destroy(svd);
  return 0;
}
