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

template <class Handle>
sdc_status save(const char* function, const Handle* handle, const char* name, const char* path) {
  return guarded(function, [&] {
    const auto& result = value_of(handle, name);
    on_path(path, [&] {
      FileWriter file(path);
      // The last chance to cancel comes before the old file is replaced.
      run_call({}, [&](Context&) { write_decomposition(result, file); });
      file.commit();
    });
  });
}

template <class Handle>
sdc_status load(const char* function, const char* path, Handle** out) {
  return create_handle(function, out, [&] {
    return on_path(path, [&] {
      FileReader file(path);
      return run_call({}, [&](Context& context) {
        context.require_memory(static_cast<double>(file.remaining()), "loading it");
        return read_decomposition<decltype(Handle::value)>(file);
      });
    });
  });
}

template <class Handle>
sdc_status serialize(const char* function, const Handle* handle, const char* name, void* buffer, Index capacity,
                     Index* size) {
  return guarded(function, [&] {
    const auto& result = value_of(handle, name);
    require_pointer(size, "size");
    *size = saved_size(result);
    if (buffer == nullptr) return;
    if (capacity < *size) fail(SDC_ERR_ARGUMENT, "capacity is ", capacity, "; it must be at least ", *size);
    MemoryWriter memory(buffer);
    run_call({}, [&](Context&) { write_decomposition(result, memory); });
  });
}

template <class Handle>
sdc_status deserialize(const char* function, const void* buffer, Index size, Handle** out) {
  return create_handle(function, out, [&] {
    require_count(size, "size");
    MemoryReader memory(input_array<std::byte>(buffer, size, "buffer"), size);
    return run_call({}, [&](Context&) { return read_decomposition<decltype(Handle::value)>(memory); });
  });
}

}  // namespace

sdc_status sdc_eigen_save(const sdc_eigen* eig, const char* path) { return save(__func__, eig, "eig", path); }

sdc_status sdc_eigen_load(const char* path, sdc_eigen** out) { return load(__func__, path, out); }

sdc_status sdc_eigen_serialize(const sdc_eigen* eig, void* buffer, int64_t capacity, int64_t* size) {
  return serialize(__func__, eig, "eig", buffer, capacity, size);
}

sdc_status sdc_eigen_deserialize(const void* buffer, int64_t size, sdc_eigen** out) {
  return deserialize(__func__, buffer, size, out);
}

sdc_status sdc_singular_save(const sdc_singular* svd, const char* path) { return save(__func__, svd, "svd", path); }

sdc_status sdc_singular_load(const char* path, sdc_singular** out) { return load(__func__, path, out); }

sdc_status sdc_singular_serialize(const sdc_singular* svd, void* buffer, int64_t capacity, int64_t* size) {
  return serialize(__func__, svd, "svd", buffer, capacity, size);
}

sdc_status sdc_singular_deserialize(const void* buffer, int64_t size, sdc_singular** out) {
  return deserialize(__func__, buffer, size, out);
}
