// An owned array that needs no C++ runtime.
#pragma once

#include <cstdint>
#include <cstdlib>
#include <memory>

namespace sdc::shim {

inline constexpr const char* kOutOfMemory = "out of memory";

struct Free {
  void operator()(void* memory) const { std::free(memory); }
};

template <class T>
using Array = std::unique_ptr<T[], Free>;

// Null if memory is short.
template <class T>
Array<T> zeros(std::int64_t count) {
  return Array<T>(static_cast<T*>(std::calloc(count, sizeof(T))));
}

}  // namespace sdc::shim
