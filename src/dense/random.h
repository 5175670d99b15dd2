// Seeded random numbers that are the same with every standard library.
#pragma once

#include "dense/matrix.h"

namespace sdc {

// SplitMix64.
class Random {
 public:
  explicit Random(std::uint64_t seed) : state_(seed) {}

  std::uint64_t bits() {
    std::uint64_t x = state_ += 0x9e3779b97f4a7c15U;
    x = (x ^ (x >> 30U)) * 0xbf58476d1ce4e5b9U;
    x = (x ^ (x >> 27U)) * 0x94d049bb133111ebU;
    return x ^ (x >> 31U);
  }
  // In (0, 1).
  double uniform() { return (static_cast<double>(bits() >> 12U) + 0.5) * 0x1p-52; }
  double sign() { return (bits() & 1U) != 0 ? 1.0 : -1.0; }
  double normal() {
    const double radius = std::sqrt(-2 * std::log(uniform()));
    return radius * std::cos(6.283185307179586 * uniform());
  }

  // Real and imaginary parts uniform in (-1, 1).
  template <class T>
  void fill_uniformly(T* x, Index count) {
    auto* parts = reinterpret_cast<double*>(x);
    for (Index i = 0; i < count * kParts<T>; ++i)
      parts[i] = 0x1p-63 * static_cast<double>(static_cast<std::int64_t>(bits()));
  }

  // Independent normal entries with mean square 1.
  template <class T>
  Matrix<T> normal_matrix(Index rows, Index cols) {
    auto a = Matrix<T>::uninitialized(rows, cols);
    auto* parts = reinterpret_cast<double*>(a.data());
    const double scale = kIsComplex<T> ? std::sqrt(0.5) : 1.0;
    for (Index i = 0; i < rows * cols * kParts<T>; ++i) parts[i] = scale * normal();
    return a;
  }

 private:
  std::uint64_t state_;
};

}  // namespace sdc
