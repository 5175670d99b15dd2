// Calls about the library itself.
#include <array>

#include "capi/barrier.h"
#include "dense/dense_eigen.h"
#include "runtime/memory_limit.h"
#include "runtime/simd_target.h"
#include "runtime/thread_limit.h"
#include "runtime/thread_role.h"

const char* sdc_version(void) { return SDC_VERSION; }

const char* sdc_simd_target(void) { return sdc::simd_target(); }

const char* sdc_status_name(sdc_status status) {
  static constexpr std::array kNames{"SDC_OK",
                                     "SDC_ERR_ARGUMENT",
                                     "SDC_ERR_NOT_FINITE",
                                     "SDC_ERR_NOT_SYMMETRIC",
                                     "SDC_ERR_MEMORY",
                                     "SDC_ERR_NO_CONVERGENCE",
                                     "SDC_ERR_RANK",
                                     "SDC_ERR_CALLBACK",
                                     "SDC_ERR_CANCELLED",
                                     "SDC_ERR_IO",
                                     "SDC_ERR_FORMAT",
                                     "SDC_ERR_UNSUPPORTED",
                                     "SDC_ERR_SINGULAR",
                                     "SDC_ERR_INTERNAL",
                                     "SDC_ERR_NOT_DEFINITE"};
  return status >= 0 && status < std::ssize(kNames) ? kNames[status] : "unknown status";
}

int32_t sdc_inside_lapack(void) { return sdc::inside_lapack() ? 1 : 0; }

sdc_status sdc_memory_limit(int64_t* bytes) {
  return sdc::guarded(__func__, [&] {
    sdc::require_pointer(bytes, "bytes");
    *bytes = static_cast<int64_t>(sdc::available_memory());
  });
}

sdc_status sdc_thread_share_cores(int64_t sharers, int64_t* former) {
  return sdc::guarded(__func__, [&] {
    if (sharers < 0 || sharers > INT32_MAX) {
      sdc::fail(SDC_ERR_ARGUMENT, "sharers is ", sharers, "; it must be from 0 to ", INT32_MAX);
    }
    const int found = sdc::exchange_sharers(static_cast<int>(sharers));
    if (former != nullptr) *former = found;
  });
}

sdc_status sdc_thread_set_progress(sdc_progress_fn progress, void* user) {
  sdc::thread_role.progress = progress;
  sdc::thread_role.progress_user = user;
  return SDC_OK;
}

sdc_status sdc_thread_get_progress(sdc_progress_fn* progress, void** user) {
  return sdc::guarded(__func__, [&] {
    sdc::require_pointer(progress, "progress");
    sdc::require_pointer(user, "user");
    *progress = sdc::thread_role.progress;
    *user = sdc::thread_role.progress_user;
  });
}
