#include "capi/barrier.h"

#include <array>
#include <cstdio>

namespace sdc {
namespace {

// A fixed array, so that a failure to allocate can still be reported.
thread_local std::array<char, 1024> last_error{};

sdc_status record(sdc_status status, const char* function, const char* message) {
  std::snprintf(last_error.data(), last_error.size(), "%s: %s", function, message);
  return status;
}

}  // namespace

sdc_status guarded(const char* function, FunctionRef<> body) {
  const HostState host;
  try {
    body();
    return SDC_OK;
  } catch (const Error& error) {
    return record(error.status(), function, error.what());
  } catch (const std::bad_alloc&) {
    return record(SDC_ERR_MEMORY, function, "out of memory");
  } catch (const std::length_error&) {
    return record(SDC_ERR_MEMORY, function, "an array would be larger than any memory");
  } catch (const std::exception& error) {
    return record(SDC_ERR_INTERNAL, function, error.what());
  } catch (...) {
    // Not a C++ exception: pthread_exit is unwinding the thread, and glibc aborts if that is stopped.
    if (!std::current_exception()) throw;
    return record(SDC_ERR_INTERNAL, function, "unknown exception");
  }
}

}  // namespace sdc

const char* sdc_last_error(void) { return sdc::last_error.data(); }
