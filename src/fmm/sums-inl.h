// The direct sums to which every operator of the FMM reduces, at the targets x_t of one box:
//
//   out(t, c) = sum_s weights(s, c) / (y_s - x_t)   over sources y_s, for each vector c.
//
// The kernel is that of Ou and Xia's (4.2). Weights and results are rows of `stride()` doubles, one row a point.
// A sum is begin(), any number of add(), then finish().
#if defined(SDC_FMM_SUMS_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef SDC_FMM_SUMS_INL_H
#undef SDC_FMM_SUMS_INL_H
#else
#define SDC_FMM_SUMS_INL_H
#endif

#include <algorithm>

#include "fmm/nodes.h"
#include "fmm/simd-inl.h"

HWY_BEFORE_NAMESPACE();
namespace sdc::fmm::HWY_NAMESPACE {

// At most kMaxLeaf points. Targets are read by whole vectors.
struct Plain {
  const double* x;
  Index count;
  const double* scale = nullptr;  // multiplies each term of the point; null for both sets or for neither
};

// Points given as anchor + offset (interlacing.h).
struct Anchored {
  const double* anchor;
  const double* offset;
  Index count;
};

// gaps(s) is y_s - x_t for one SIMD vector of targets.
struct PlainGaps {
  PlainGaps(const Plain& targets, Index t, const Plain& from) : x(load(targets.x + t)), sources(from.x) {}
  HWY_INLINE Vec operator()(Index s) const { return all(sources[s]) - x; }
  Vec x;
  const double* sources;
};

struct AnchoredGaps {
  AnchoredGaps(const Anchored& targets, Index t, const Anchored& from)
      : anchor(load(targets.anchor + t)), offset(load(targets.offset + t)), sources(from) {}
  HWY_INLINE Vec operator()(Index s) const {
    return (all(sources.anchor[s]) - anchor) + (all(sources.offset[s]) - offset);
  }
  Vec anchor, offset;
  Anchored sources;
};

// The terms of sources s .. s + 3 over their common denominator, which takes one division. As in a plain sum, the
// rounding error is relative to the sum of the terms' sizes.
template <bool kSquare, class Gaps>
HWY_INLINE Vec four_terms(const Gaps& gap, Index s, const double* weights) {
  const Vec a = kSquare ? gap(s) * gap(s) : gap(s);
  const Vec b = kSquare ? gap(s + 1) * gap(s + 1) : gap(s + 1);
  const Vec c = kSquare ? gap(s + 2) * gap(s + 2) : gap(s + 2);
  const Vec d = kSquare ? gap(s + 3) * gap(s + 3) : gap(s + 3);
  const Vec over_ab = hn::MulAdd(all(weights[s]), b, all(weights[s + 1]) * a);
  const Vec over_cd = hn::MulAdd(all(weights[s + 2]), d, all(weights[s + 3]) * c);
  const Vec ab = a * b;
  const Vec cd = c * d;
  return hn::MulAdd(over_ab, cd, over_cd * ab) / (ab * cd);
}

// For a few vectors: a target in each lane, and no block of the kernel is ever stored.
// With kSquared the last column's kernel is squared; interpolation, whose points have scales, stays as it is.
template <Index kWidth, bool kSquared = false>
class NarrowSums {
 public:
  static constexpr bool kIsSquared = kSquared;
  static constexpr bool kIsNarrow = true;
  static constexpr bool kIsSingle = false;
  explicit NarrowSums(Index /*width*/ = kWidth) {}
  static constexpr Index stride() { return kWidth; }

  void begin(Index count, double* out) {
    count_ = count;
    out_ = out;
    for (auto& sums : sums_) {
      for (Index t = 0; t < count; t += kLanes) store(zero(), sums + t);
    }
  }

  HWY_NOINLINE void add(const Plain& targets, const Plain& sources, const double* weights) {
    if (targets.scale == nullptr) {
      for (Index t = 0; t < count_; t += kLanes) {
        add_vector<kSquared>(t, PlainGaps(targets, t, sources), sources.count, weights, all(1));
      }
      return;
    }
    double scaled[kMaxLeaf * kWidth];
    for (Index s = 0; s < sources.count; ++s) {
      for (Index c = 0; c < kWidth; ++c) scaled[s * kWidth + c] = sources.scale[s] * weights[s * kWidth + c];
    }
    for (Index t = 0; t < count_; t += kLanes) {
      add_vector<false>(t, PlainGaps(targets, t, sources), sources.count, scaled, load(targets.scale + t));
    }
  }

  HWY_NOINLINE void add(const Anchored& targets, const Anchored& sources, const double* weights) {
    for (Index t = 0; t < count_; t += kLanes) {
      add_vector<kSquared>(t, AnchoredGaps(targets, t, sources), sources.count, weights, all(1));
    }
  }

  void add_constant(const double* row) {
    for (Index c = 0; c < kWidth; ++c) {
      for (Index t = 0; t < count_; t += kLanes) store(load(sums_[c] + t) + all(row[c]), sums_[c] + t);
    }
  }

  void finish() {
    for (Index t = 0; t < count_; ++t) {
      for (Index c = 0; c < kWidth; ++c) out_[t * kWidth + c] = sums_[c][t];
    }
  }

 private:
  template <bool kSquare, class Gaps>
  HWY_INLINE void add_vector(Index t, const Gaps& gap, Index sources, const double* weights, Vec scale) {
    Vec even[kWidth];
    Vec odd[kWidth];
#pragma GCC unroll 4
    for (Index c = 0; c < kWidth; ++c) even[c] = odd[c] = zero();
    Index s = 0;
    if constexpr (kWidth == 1) {
      for (; s + 3 < sources; s += 4) even[0] = even[0] + four_terms<kSquare>(gap, s, weights);
    }
    for (; s + 1 < sources; s += 2) {
      Vec first = gap(s);
      Vec second = gap(s + 1);
      invert_both(first, second);
#pragma GCC unroll 4
      for (Index c = 0; c < kWidth; ++c) {
        if (kSquare && c == kWidth - 1) {
          first = first * first;
          second = second * second;
        }
        even[c] = hn::MulAdd(all(weights[s * kWidth + c]), first, even[c]);
        odd[c] = hn::MulAdd(all(weights[(s + 1) * kWidth + c]), second, odd[c]);
      }
    }
    if (s < sources) {
      const Vec last = all(1) / gap(s);
#pragma GCC unroll 4
      for (Index c = 0; c < kWidth; ++c)
        even[c] = hn::MulAdd(all(weights[s * kWidth + c]), kSquare && c == kWidth - 1 ? last * last : last, even[c]);
    }
#pragma GCC unroll 4
    for (Index c = 0; c < kWidth; ++c) store(hn::MulAdd(even[c] + odd[c], scale, load(sums_[c] + t)), sums_[c] + t);
  }

  alignas(64) double sums_[kWidth][kMaxLeaf];
  Index count_ = 0;
  double* out_ = nullptr;
};

// For many vectors: the kernel blocks of all sources of a box are stored side by side, and applied as one matrix
// product. `out` has room for a multiple of kMaxLanes rows.
// With Real = float the kernel is still worked out in double, but the product is in single precision. The rows of
// weights and results then hold floats, two in the place of each double.
template <class Real = double>
class WideSums {
 public:
  using RealTag = hn::Repartition<Real, Tag>;
  using RealVec = hn::Vec<RealTag>;
  static constexpr Index kPerDouble = std::is_same_v<Real, float> ? 2 : 1;
  static constexpr bool kIsSingle = kPerDouble > 1;
  static constexpr bool kIsNarrow = false;
  static constexpr bool kIsSquared = false;
  explicit WideSums(Index width) : stride_(round_up(ceil_div(width, kPerDouble), kLanes)) {}
  Index stride() const { return stride_; }

  void begin(Index count, double* out) {
    count_ = count;
    out_ = out;
    queued_ = 0;
    out_is_set_ = false;
  }

  HWY_NOINLINE void add(const Plain& targets, const Plain& sources, const double* weights) {
    Real* block = enqueue(sources.count, weights);
    for (Index t = 0; t < count_; t += kLanes) {
      const PlainGaps gap(targets, t, sources);
      if (targets.scale == nullptr) {
        tabulate<false>(gap, sources.count, all(1), nullptr, block + t);
      } else {
        tabulate<true>(gap, sources.count, load(targets.scale + t), sources.scale, block + t);
      }
    }
  }

  HWY_NOINLINE void add(const Anchored& targets, const Anchored& sources, const double* weights) {
    Real* block = enqueue(sources.count, weights);
    for (Index t = 0; t < count_; t += kLanes) {
      tabulate<false>(AnchoredGaps(targets, t, sources), sources.count, all(1), nullptr, block + t);
    }
  }

  HWY_NOINLINE void finish() {
    for (Index c = 0; c < stride_;) {
      const Index vectors = (stride_ - c) / kLanes;
      // Two and two rather than three and one, whose last tile would be bound by loads.
      const Index tile = vectors == 4 ? 2 : std::min<Index>(vectors, 3);
      for (Index t = 0; t < count_; t += kTileRows) {
        if (tile == 3) multiply_tile<3>(t, c);
        if (tile == 2) multiply_tile<2>(t, c);
        if (tile == 1) multiply_tile<1>(t, c);
      }
      c += tile * kLanes;
    }
    queued_ = 0;
    out_is_set_ = true;
  }

 private:
  // The tile's sums fill three quarters of the registers.
  static constexpr Index kTileRows = kLanes >= 8 ? 8 : 4;
  // Sources whose kernel entries are stored before a multiplication: fewer passes over `out` against more cache.
  static constexpr Index kQueue = 128;

  Real* enqueue(Index sources, const double* weights) {
    if (queued_ + sources > kQueue) finish();
    Real* block = kernel_ + queued_ * kMaxLeaf;
    for (Index s = 0; s < sources; ++s) rows_[queued_++] = weights + s * stride_;
    return block;
  }

  static HWY_INLINE void store_entries(Vec entries, Real* to) {
    if constexpr (kIsSingle) {
      store_as_floats(entries, to);
    } else {
      store(entries, to);
    }
  }

  template <bool kScaled, class Gaps>
  static HWY_INLINE void tabulate(const Gaps& gap, Index sources, Vec target_scale, const double* source_scale,
                                  Real* block) {
    for (Index s = 0; s < sources; s += 2) {
      const Index next = std::min(s + 1, sources - 1);
      Vec first = gap(s);
      Vec second = gap(next);
      invert_both(first, second);
      if constexpr (kScaled) {
        first = first * (target_scale * all(source_scale[s]));
        second = second * (target_scale * all(source_scale[next]));
      }
      store_entries(first, block + s * kMaxLeaf);
      store_entries(second, block + next * kMaxLeaf);
    }
  }

  template <Index kVectors>
  HWY_INLINE void multiply_tile(Index t, Index c) {
    RealVec sums[kTileRows][kVectors];
    double* out = out_ + t * stride_ + c;
#pragma GCC unroll 8
    for (Index i = 0; i < kTileRows; ++i) {
#pragma GCC unroll 3
      for (Index v = 0; v < kVectors; ++v)
        sums[i][v] = hn::BitCast(RealTag(), out_is_set_ ? load(out + i * stride_ + v * kLanes) : zero());
    }
    const Real* entries = kernel_ + t;
    for (Index s = 0; s < queued_; ++s, entries += kMaxLeaf) {
      RealVec weights[kVectors];
#pragma GCC unroll 3
      for (Index v = 0; v < kVectors; ++v) weights[v] = hn::BitCast(RealTag(), load(rows_[s] + c + v * kLanes));
#pragma GCC unroll 8
      for (Index i = 0; i < kTileRows; ++i) {
        const RealVec entry = hn::Set(RealTag(), entries[i]);
#pragma GCC unroll 3
        for (Index v = 0; v < kVectors; ++v) sums[i][v] = hn::MulAdd(entry, weights[v], sums[i][v]);
      }
    }
    const Index stride = stride_;
#pragma GCC unroll 8
    for (Index i = 0; i < kTileRows; ++i) {
#pragma GCC unroll 3
      for (Index v = 0; v < kVectors; ++v) store(hn::BitCast(Tag(), sums[i][v]), out + i * stride + v * kLanes);
    }
  }

  alignas(64) Real kernel_[kQueue * kMaxLeaf];
  const double* rows_[kQueue];
  Index stride_;
  Index count_ = 0;
  Index queued_ = 0;
  double* out_ = nullptr;
  bool out_is_set_ = false;
};

}  // namespace sdc::fmm::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
