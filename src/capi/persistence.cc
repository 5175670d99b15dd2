// Saving and loading decompositions.
#include "capi/barrier.h"
#include "persist/media.h"
#include "persist/saved_format.h"

using namespace sdc;

namespace {

// Puts the path before the message of any failure.
template <class Body>
auto on_path(const char* path, const Body& body) {
  require_pointer(path, "path");
  try {
    return body();
  } catch (const Error& error) {
    fail(error.status(), '"', path, "\": ", error.what());
  }
}

}  // namespace

sdc_status sdc_eigen_save(const sdc_eigen* eig, const char* path) {
  return guarded(__func__, [&] {
    const Decomposition& decomposition = value_of(eig, "eig");
    on_path(path, [&] {
      FileWriter file(path);
      // The last chance to cancel comes before the old file is replaced.
      run_call({}, [&](Context&) { write_decomposition(decomposition, file); });
      file.commit();
    });
  });
}

sdc_status sdc_eigen_load(const char* path, sdc_eigen** out) {
  return create_handle(__func__, out, [&] {
    return on_path(path, [&] {
      FileReader file(path);
      return run_call({}, [&](Context& context) {
        context.require_memory(static_cast<double>(file.remaining()), "loading it");
        return read_decomposition(file);
      });
    });
  });
}

sdc_status sdc_eigen_serialize(const sdc_eigen* eig, void* buffer, int64_t capacity, int64_t* size) {
  return guarded(__func__, [&] {
    const Decomposition& decomposition = value_of(eig, "eig");
    require_pointer(size, "size");
    *size = saved_size(decomposition);
    if (buffer == nullptr) return;
    if (capacity < *size) fail(SDC_ERR_ARGUMENT, "capacity is ", capacity, "; it must be at least ", *size);
    MemoryWriter memory(buffer);
    run_call({}, [&](Context&) { write_decomposition(decomposition, memory); });
  });
}

sdc_status sdc_eigen_deserialize(const void* buffer, int64_t size, sdc_eigen** out) {
  return create_handle(__func__, out, [&] {
    require_count(size, "size");
    MemoryReader memory(input_array<std::byte>(buffer, size, "buffer"), size);
    return run_call({}, [&](Context&) { return read_decomposition(memory); });
  });
}
