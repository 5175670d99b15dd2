// Where a saved decomposition lies: in a file or in the caller's memory.
#pragma once

#include "persist/archive.h"
#include "runtime/file.h"

namespace sdc {

class FileReader final : public Reader {
 public:
  explicit FileReader(const char* path) : file_(path) {}
  void bytes(void* data, std::size_t size) override { file_.read(data, size); }
  Index remaining() const override { return file_.remaining(); }

 private:
  InputFile file_;
};

// The old file stays whole until commit().
class FileWriter final : public Writer {
 public:
  explicit FileWriter(const char* path) : file_(path) {}
  void bytes(const void* data, std::size_t size) override { file_.write(data, size); }
  void commit() { file_.commit(); }

 private:
  ReplacementFile file_;
};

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

}  // namespace sdc
