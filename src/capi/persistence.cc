// Saving and loading decompositions.
#include "capi/barrier.h"
#include "eigmat/dense_factor.h"
#include "eigmat/hodlr_factor.h"
#include "eigmat/secular_factor.h"
#include "persist/archive_file.h"
#include "persist/saved_format.h"

using namespace sdc;

namespace {

FactorPtr read_factor(Reader& in, FactorKind kind, Index size) {
  switch (kind) {
    case FactorKind::kDense:
      return read_dense_factor(in, size);
    case FactorKind::kSecular:
      return read_secular_factor(in, size);
    case FactorKind::kHodlr:
      return read_hodlr_factor(in, size);
    default:
      return nullptr;
  }
}

class MemoryWriter final : public Writer {
 public:
  explicit MemoryWriter(void* buffer) : next_(static_cast<std::byte*>(buffer)) {}
  void bytes(const void* data, std::size_t size) override {
    next_ = std::copy_n(static_cast<const std::byte*>(data), size, next_);
  }

 private:
  std::byte* next_;
};

class MemoryReader final : public Reader {
 public:
  MemoryReader(const std::byte* buffer, Index size) : next_(buffer), end_(buffer + size) {}
  Index remaining() const override { return end_ - next_; }
  void bytes(void* data, std::size_t size) override {
    expect(size <= static_cast<std::size_t>(remaining()), "length of a part");
    std::copy_n(next_, size, static_cast<std::byte*>(data));
    next_ += size;
  }

 private:
  const std::byte* next_;
  const std::byte* end_;
};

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
      AtomicFileWriter file(path);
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
        return read_decomposition(file, read_factor);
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
    return run_call({}, [&](Context&) { return read_decomposition(memory, read_factor); });
  });
}
