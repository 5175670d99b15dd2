// The C interface with handles that free themselves and failures that throw.
#pragma once

#include <memory>
#include <vector>

#include "failure.h"
#include "superdc.h"

namespace sdc::cli {

struct Destroy {
  void operator()(sdc_options* options) const { sdc_options_destroy(options); }
  void operator()(sdc_hss* matrix) const { sdc_hss_destroy(matrix); }
  void operator()(sdc_eigen* eigen) const { sdc_eigen_destroy(eigen); }
  void operator()(sdc_general* matrix) const { sdc_general_destroy(matrix); }
  void operator()(sdc_singular* svd) const { sdc_singular_destroy(svd); }
};
template <class T>
using Handle = std::unique_ptr<T, Destroy>;

// Fails with the library's message unless the status is SDC_OK.
void require(sdc_status status);

// Calls a function whose last parameter receives a handle.
template <class T, class Function, class... Arguments>
Handle<T> make(Function function, const Arguments&... arguments) {
  T* made = nullptr;
  require(function(arguments..., &made));
  return Handle<T>(made);
}

inline sdc_scalar scalar(bool is_complex) { return is_complex ? SDC_C128 : SDC_F64; }

double statistic(const sdc_hss* matrix, const char* key);
double statistic(const sdc_eigen* eigen, const char* key);
double statistic(const sdc_general* matrix, const char* key);
double statistic(const sdc_singular* svd, const char* key);
// Of this thread's last solve.
double last_statistic(const char* key);
template <class T>
Index order(const T* handle) {
  return static_cast<Index>(statistic(handle, "n"));
}
template <class T>
Index row_count(const T* handle) {
  return static_cast<Index>(statistic(handle, "m"));
}
template <class T>
Index pair_count(const T* handle) {
  return static_cast<Index>(statistic(handle, "count"));
}
template <class T>
bool is_complex(const T* handle) {
  return static_cast<sdc_scalar>(statistic(handle, "scalar")) == SDC_C128;
}
// Of the statistic method.
std::string method_name(double number);
std::vector<double> eigenvalues(const sdc_eigen* eigen);
std::vector<double> singular_values(const sdc_singular* svd);

}  // namespace sdc::cli
