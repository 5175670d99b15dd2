#include "runtime/scratch.h"

#include <algorithm>

namespace sdc {
namespace {

constexpr std::size_t kAlignment = 64;
constexpr std::size_t kFirstChunk = std::size_t{1} << 16U;

}  // namespace

void* Scratch::take(std::size_t bytes) {
  bytes = (bytes + kAlignment - 1) / kAlignment * kAlignment;
  while (chunk_ < chunks_.size() && used_ + bytes > chunks_[chunk_].size) {
    ++chunk_;
    used_ = 0;
  }
  if (chunk_ == chunks_.size()) {
    const std::size_t grown = chunks_.empty() ? kFirstChunk : 2 * chunks_.back().size;
    std::size_t size = kSeparateArrays ? bytes : std::max(bytes, grown);
    if (!kSeparateArrays && 2 * size > kHugePage) size = round_up(size, kHugePage);
    // Huge pages are aligned already.
    Buffer<std::byte> storage(size + (size < kHugePage ? kAlignment : 0));
    void* start = storage.data();
    std::size_t space = storage.size();
    std::align(kAlignment, size, start, space);
    chunks_.push_back({std::move(storage), static_cast<std::byte*>(start), size});
  }
  void* array = chunks_[chunk_].start + used_;
  used_ += bytes;
  return array;
}

void Scratch::rewind(std::size_t chunk, std::size_t used) {
  chunk_ = chunk;
  used_ = used;
  while (kSeparateArrays && chunks_.size() > chunk + (used > 0 ? 1 : 0)) chunks_.pop_back();
}

}  // namespace sdc
