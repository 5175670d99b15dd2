// Arrays for numbers. Faulting in small pages can cost as much as the arithmetic, so large arrays, and pools of small
// ones, ask for huge pages.
#pragma once

#include <cstddef>
#include <memory>
#include <type_traits>
#include <vector>

namespace sdc {

inline constexpr std::size_t kHugePage = std::size_t{1} << 21U;

// AddressSanitizer sees an overrun only if every array is an allocation of its own.
#ifdef __SANITIZE_ADDRESS__
inline constexpr bool kSeparateArrays = true;
#else
inline constexpr bool kSeparateArrays = false;
#endif

// For kHugePage bytes or more.
void* allocate_huge(std::size_t bytes);
void free_huge(void* data) noexcept;

class Pool;
void* take_from(Pool& pool, std::size_t bytes);

// Takes from a pool, if given one, and does not zero plain numbers. A copy of a container is on the heap.
template <class T>
struct BufferAllocator {
  using value_type = T;
  using propagate_on_container_move_assignment = std::true_type;
  using propagate_on_container_swap = std::true_type;

  BufferAllocator(Pool* from = nullptr) : pool(from) {}
  template <class U>
  BufferAllocator(const BufferAllocator<U>& other) : pool(other.pool) {}
  BufferAllocator select_on_container_copy_construction() const { return {}; }
  bool operator==(const BufferAllocator&) const = default;

  T* allocate(std::size_t count) {
    const std::size_t bytes = count * sizeof(T);
    if (pool != nullptr) return static_cast<T*>(take_from(*pool, bytes));
    return static_cast<T*>(bytes >= kHugePage ? allocate_huge(bytes) : ::operator new(bytes));
  }
  void deallocate(T* data, std::size_t count) noexcept {
    if (pool == nullptr) count * sizeof(T) >= kHugePage ? free_huge(data) : ::operator delete(data);
  }
  template <class U, class... Args>
  void construct(U* p, Args&&... args) {
    if constexpr (sizeof...(Args) > 0 || !std::is_trivially_copyable_v<U>) {
      ::new (static_cast<void*>(p)) U(std::forward<Args>(args)...);
    }
  }

  Pool* pool;
};

template <class T>
using Buffer = std::vector<T, BufferAllocator<T>>;

}  // namespace sdc
