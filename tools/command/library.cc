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

namespace {

template <class Get, class... Subject>
double value_of(const char* key, Get get, const Subject*... subject) {
  double value = 0;
  require(get(subject..., key, &value));
  return value;
}

}  // namespace

double statistic(const sdc_hss* matrix, const char* key) { return value_of(key, sdc_hss_get, matrix); }
double statistic(const sdc_eigen* eigen, const char* key) { return value_of(key, sdc_eigen_get, eigen); }
double statistic(const sdc_general* matrix, const char* key) { return value_of(key, sdc_general_get, matrix); }
double statistic(const sdc_singular* svd, const char* key) { return value_of(key, sdc_singular_get, svd); }
double last_statistic(const char* key) { return value_of(key, sdc_last_statistic); }

std::string method_name(double number) {
  constexpr std::array kNames{"superdc", "arrowhead", "spectral", "lapack", "slice"};
  return number >= 1 && number <= kNames.size() ? kNames[static_cast<std::size_t>(number) - 1] : "unknown";
}

std::vector<double> eigenvalues(const sdc_eigen* eigen) {
  std::vector<double> w(pair_count(eigen));
  require(sdc_eigenvalues(eigen, w.data()));
  return w;
}

std::vector<double> singular_values(const sdc_singular* svd) {
  std::vector<double> s(pair_count(svd));
  require(sdc_singular_values(svd, s.data()));
  return s;
}

}  // namespace sdc::cli
