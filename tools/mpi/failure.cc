#include "failure.h"

#include <cstdarg>
#include <exception>
#include <new>
#include <stdexcept>

namespace sdc::mpi {
namespace {

thread_local std::array<char, 1152> last_error{};

}  // namespace

void fail(sdc_status status, const char* format, ...) {
  Failure failure{status};
  va_list values;
  va_start(values, format);
  std::vsnprintf(failure.message.data(), failure.message.size(), format, values);
  va_end(values);
  throw Failure(failure);
}

void require_pointer(const void* pointer, const char* name) {
  if (pointer == nullptr) fail(SDC_ERR_ARGUMENT, "%s is NULL", name);
}

void check(sdc_status status) {
  if (status != SDC_OK) fail(status, "%s", sdc_last_error());
}

void check_mpi(int code) {
  if (code == MPI_SUCCESS) return;
  std::array<char, MPI_MAX_ERROR_STRING> text{};
  int length = 0;
  MPI_Error_string(code, text.data(), &length);
  fail(SDC_ERR_IO, "MPI failed: %s", text.data());
}

Failure current_failure() {
  if (!std::current_exception()) throw;
  try {
    throw;
  } catch (const Failure& failure) {
    return failure;
  } catch (const std::bad_alloc&) {
    return {SDC_ERR_MEMORY, -1, {"out of memory"}};
  } catch (const std::length_error&) {
    return {SDC_ERR_MEMORY, -1, {"an array would be larger than any memory"}};
  } catch (...) {
    return {SDC_ERR_INTERNAL, -1, {"unknown exception"}};
  }
}

sdc_status record(const char* function, const Failure& failure) noexcept {
  const char* message = failure.message.data();
  if (failure.rank < 0) {
    std::snprintf(last_error.data(), last_error.size(), "%s: %s", function, message);
  } else {
    std::snprintf(last_error.data(), last_error.size(), "%s: on rank %d: %s", function, failure.rank, message);
  }
  return failure.status;
}

}  // namespace sdc::mpi

const char* sdc_mpi_last_error(void) { return sdc::mpi::last_error.data(); }
