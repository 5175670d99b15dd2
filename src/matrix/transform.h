// The unitary change of coordinates that a constructor applies.
#pragma once

#include "dense/matrix.h"

namespace sdc {

// The numbers are saved in files.
enum class FastTransform { kNone = 0, kSine = 1, kFourier = 2 };

// A = T S T^H, where S is the stored form and T = F diag(phases) P. An empty part is the identity.
struct Transform {
  // P: stored row i is row permutation[i].
  std::vector<Slot> permutation;
  // Of modulus 1.
  std::vector<Complex> phases;
  // F(j, k): sqrt(2/(n+1)) sin(pi (j+1)(k+1)/(n+1)) for kSine, exp(2 pi i j k/n)/sqrt(n) for kFourier.
  FastTransform fast = FastTransform::kNone;

  bool is_identity() const { return permutation.empty() && phases.empty() && fast == FastTransform::kNone; }
  bool is_complex() const { return !phases.empty() || fast == FastTransform::kFourier; }
  Index bytes() const { return bytes_of(permutation) + bytes_of(phases); }

  // x = T x and x = T^H x. Real vectors need a real T.
  template <class T>
  void to_caller(View<T> x, int threads) const;
  template <class T>
  void to_stored(View<T> x, int threads) const;
};

}  // namespace sdc
