#include "allocations.h"

#include <algorithm>
#include <atomic>
#include <cstddef>
#include <cstdlib>
#include <limits>
#include <memory>
#include <new>

namespace sdc::test {
namespace {

constexpr std::int64_t kNever = std::numeric_limits<std::int64_t>::max();

std::atomic<std::int64_t> made = 0;
std::atomic<std::int64_t> thrown = 0;
std::atomic<std::int64_t> alive = 0;
std::atomic<std::int64_t> held_bytes = 0;
std::atomic<std::int64_t> peak_bytes = 0;
std::atomic<std::int64_t> first_failure = kNever;
std::atomic<std::int64_t> last_failure = kNever;

// Lies just before each block, since no two systems agree on how to align one and to ask for its size.
struct Header {
  void* start;
  std::int64_t bytes;
};

void* try_allocate(std::size_t size, std::align_val_t alignment = {}) noexcept {
  const std::int64_t number = made++;
  if (number >= first_failure && number <= last_failure) return nullptr;
  const std::size_t boundary = std::max(static_cast<std::size_t>(alignment), sizeof(Header));
  std::size_t room = size + boundary;
  void* const start = room > size ? std::malloc(room) : nullptr;
  if (start == nullptr) return nullptr;
  // malloc's own alignment is that of a header, so this fits.
  void* block = static_cast<Header*>(start) + 1;
  std::align(boundary, 0, block, room);
  static_cast<Header*>(block)[-1] = {start, static_cast<std::int64_t>(size)};
  ++alive;
  const std::int64_t held = held_bytes += static_cast<std::int64_t>(size);
  std::int64_t peak = peak_bytes;
  while (held > peak && !peak_bytes.compare_exchange_weak(peak, held)) {
  }
  return block;
}

void* allocate(std::size_t size, std::align_val_t alignment = {}) {
  void* block = try_allocate(size, alignment);
  if (block != nullptr) return block;
  ++thrown;
  throw std::bad_alloc();
}

void release(void* block) noexcept {
  if (block == nullptr) return;
  --alive;
  const Header header = static_cast<Header*>(block)[-1];
  held_bytes -= header.bytes;
  std::free(header.start);
}

}  // namespace

FailingAllocation::FailingAllocation(std::int64_t index, bool and_later) : thrown_before_(thrown) {
  last_failure = and_later ? kNever : made + index;
  first_failure = made + index;
}

FailingAllocation::~FailingAllocation() { first_failure = kNever; }

bool FailingAllocation::happened() const { return thrown > thrown_before_; }

std::int64_t allocations_made() { return made; }
std::int64_t allocations_alive() { return alive; }

PeakMemory::PeakMemory() : start_(held_bytes) { peak_bytes = start_; }

std::int64_t PeakMemory::bytes() const { return peak_bytes - start_; }

}  // namespace sdc::test

// All forms, since a sanitizer's runtime brings its own for any left out.
using sdc::test::allocate;
using sdc::test::release;
using sdc::test::try_allocate;

void* operator new(std::size_t size) { return allocate(size); }
void* operator new[](std::size_t size) { return allocate(size); }
void* operator new(std::size_t size, std::align_val_t alignment) { return allocate(size, alignment); }
void* operator new[](std::size_t size, std::align_val_t alignment) { return allocate(size, alignment); }
void* operator new(std::size_t size, const std::nothrow_t&) noexcept { return try_allocate(size); }
void* operator new[](std::size_t size, const std::nothrow_t&) noexcept { return try_allocate(size); }
void operator delete(void* block) noexcept { release(block); }
void operator delete[](void* block) noexcept { release(block); }
void operator delete(void* block, std::size_t) noexcept { release(block); }
void operator delete[](void* block, std::size_t) noexcept { release(block); }
void operator delete(void* block, std::align_val_t) noexcept { release(block); }
void operator delete[](void* block, std::align_val_t) noexcept { release(block); }
void operator delete(void* block, std::size_t, std::align_val_t) noexcept { release(block); }
void operator delete[](void* block, std::size_t, std::align_val_t) noexcept { release(block); }
