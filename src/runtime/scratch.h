// A stack of temporary arrays. Pages stay mapped from one step to the next, so a call faults them in once.
#pragma once

#include <cstddef>

#include "runtime/types.h"

namespace sdc {

// One for each worker, for the length of a call.
class Scratch {
 public:
  // Arrays taken from a frame live until it ends. Only the newest frame may be taken from.
  class Frame {
   public:
    explicit Frame(Scratch& scratch) : scratch_(scratch), chunk_(scratch.chunk_), used_(scratch.used_) {}
    Frame(const Frame&) = delete;
    Frame& operator=(const Frame&) = delete;
    ~Frame() { scratch_.rewind(chunk_, used_); }

    // Uninitialised, and aligned for any SIMD vector.
    template <class T>
    T* take(Index count) {
      return static_cast<T*>(scratch_.take(static_cast<std::size_t>(count) * sizeof(T)));
    }

   private:
    Scratch& scratch_;
    std::size_t chunk_, used_;
  };

 private:
  struct Chunk {
    Buffer<std::byte> storage;
    std::byte* start;
    std::size_t size;
  };

  void* take(std::size_t bytes);
  void rewind(std::size_t chunk, std::size_t used);

  std::vector<Chunk> chunks_;
  std::size_t chunk_ = 0;
  std::size_t used_ = 0;
};

}  // namespace sdc
