#include "library.h"

#include <array>
#include <cmath>

namespace sdc::cli {

void require(sdc_status status) {
  if (status == SDC_OK) return;
  std::string_view message = sdc_last_error();
  // The name of the C function means nothing to a user of the command.
  const std::size_t colon = message.find(": ");
  if (message.starts_with("sdc_") && colon != std::string_view::npos) message.remove_prefix(colon + 2);
  fail("{}", message);
}

double statistic(const sdc_hss* matrix, const char* key) {
  double value = 0;
  require(sdc_hss_get(matrix, key, &value));
  return value;
}

double statistic(const sdc_eigen* eigen, const char* key) {
  double value = 0;
  require(sdc_eigen_get(eigen, key, &value));
  return value;
}

double last_statistic(const char* key) {
  double value = 0;
  require(sdc_last_statistic(key, &value));
  return value;
}

std::string method_name(const sdc_eigen* eigen) {
  constexpr std::array kNames{"superdc", "arrowhead", "spectral", "lapack", "slice"};
  const double number = statistic(eigen, "method");
  return number >= 1 && number <= kNames.size() ? kNames[static_cast<std::size_t>(number) - 1] : "unknown";
}

std::vector<double> eigenvalues(const sdc_eigen* eigen) {
  std::vector<double> w(pair_count(eigen));
  require(sdc_eigenvalues(eigen, w.data()));
  return w;
}

}  // namespace sdc::cli
