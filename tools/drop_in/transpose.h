#pragma once

#include <algorithm>
#include <cstdint>

namespace sdc::shim {

// In tiles, so that both matrices are walked within the cache. `from` is rows-by-cols.
template <class T>
void transpose(int64_t rows, int64_t cols, const T* from, int64_t ld_from, T* to, int64_t ld_to) {
  constexpr int64_t kTile = 32;
  for (int64_t j0 = 0; j0 < cols; j0 += kTile) {
    for (int64_t i0 = 0; i0 < rows; i0 += kTile) {
      for (int64_t j = j0; j < std::min(cols, j0 + kTile); ++j) {
        for (int64_t i = i0; i < std::min(rows, i0 + kTile); ++i) to[j + i * ld_to] = from[i + j * ld_from];
      }
    }
  }
}

}  // namespace sdc::shim
