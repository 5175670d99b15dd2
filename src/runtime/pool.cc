#include "runtime/pool.h"

#include <algorithm>

namespace sdc {
namespace {

constexpr std::size_t kSmallChunk = std::size_t{1} << 15U;

}  // namespace

void* Pool::take(std::size_t bytes) {
  bytes = round_up(bytes, alignof(std::max_align_t));
  if (bytes > left_) {
    std::size_t chunk = std::max(kSmallChunk, bytes_ / 8);
    if (roomy_ || chunk >= kHugePage) chunk = round_up(chunk, kHugePage);
    // An array that would waste much of a chunk gets its own.
    const bool is_alone = kSeparateArrays || bytes > chunk / 2;
    std::byte* start = chunks_.emplace_back(is_alone ? bytes : chunk).data();
    bytes_ += chunks_.back().size();
    if (is_alone) return start;
    next_ = start;
    left_ = chunk;
  }
  left_ -= bytes;
  next_ += bytes;
  return next_ - bytes;
}

void* take_from(Pool& pool, std::size_t bytes) { return pool.take(bytes); }

}  // namespace sdc
