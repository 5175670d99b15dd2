// Memory for the many small arrays of a factored Q, which are made one after another and freed together.
#pragma once

#include "runtime/types.h"

namespace sdc {

// For one thread at a time.
class Pool {
 public:
  // `roomy` trades up to a huge page of waste for fewer page faults.
  explicit Pool(bool roomy) : roomy_(roomy) {}

  // Aligned for any scalar.
  void* take(std::size_t bytes);
  std::size_t bytes() const { return bytes_; }

 private:
  std::vector<Buffer<std::byte>> chunks_;
  std::byte* next_ = nullptr;
  std::size_t left_ = 0;
  std::size_t bytes_ = 0;
  bool roomy_;
};

namespace detail {

template <class T>
struct PoolKeeper {
  using value_type = T;

  explicit PoolKeeper(std::shared_ptr<Pool> kept) : pool(std::move(kept)) {}
  template <class U>
  PoolKeeper(const PoolKeeper<U>& other) : pool(other.pool) {}
  bool operator==(const PoolKeeper&) const = default;
  T* allocate(std::size_t count) { return static_cast<T*>(pool->take(count * sizeof(T))); }
  void deallocate(T* /*data*/, std::size_t /*count*/) noexcept {}

  std::shared_ptr<Pool> pool;
};

}  // namespace detail

// An object in the pool that keeps the pool alive, so its own arrays may lie there too.
template <class T, class... Args>
std::shared_ptr<T> make_in_pool(const std::shared_ptr<Pool>& pool, Args&&... args) {
  return std::allocate_shared<T>(detail::PoolKeeper<T>(pool), std::forward<Args>(args)...);
}

}  // namespace sdc
