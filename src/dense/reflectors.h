// The unitary H = H_0 H_1 ... of a reduction to a band or a triangle: H_c = I - tau_c v_c v_c^H, where v_c is zero
// above row c + width, and 1 in it. Blocks of them are applied together, as I - V T V^H with a triangular T.
#pragma once

#include "dense/block_rows.h"

namespace sdc {

// Wider blocks pass over the vectors less often, and spend more on their triangles.
inline Index reflector_block(Index order) { return kTileStep * std::clamp<Index>(order / 360, 1, 5); }

template <class T>
class Reflectors {
 public:
  // Column c of `vectors` holds v_c below its 1; the rest is not read. There is a tau for each reflector. Unless a
  // width is given, the last has its 1 in the last row.
  Reflectors(BlockRows<T> vectors, Buffer<T> tau, int threads, std::optional<Index> width = std::nullopt);

  Index order() const { return vectors_.rows(); }
  Index width() const { return width_; }
  const BlockRows<T>& vectors() const { return vectors_; }
  const Buffer<T>& tau() const { return tau_; }
  Index bytes() const { return vectors_.bytes() + bytes_of(tau_) + triangles_.bytes(); }

  // x = H x, or H^H x for Op::kAdjoint. A complex H needs complex vectors. It reports `work` as progress in all.
  template <class X>
  void apply(Op op, View<X> x, int threads, double work = 0) const {
    apply_to_top(op, x, x.rows, threads, work);
  }
  // The same, where x is taken for zero below its `given` first rows, and is not read there.
  template <class X>
  void apply_to_top(Op op, View<X> x, Index given, int threads, double work = 0) const;

 private:
  void form_triangle(Index first, int threads);
  void apply_to_slab(Op op, View<T> x, Index given, int threads, double work) const;

  BlockRows<T> vectors_;
  Buffer<T> tau_;
  Index width_;
  // The T of each block, side by side.
  Matrix<T> triangles_;
};

}  // namespace sdc
