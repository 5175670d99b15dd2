// The direct sums to which every operator of the FMM reduces, at the targets x_t of one box:
//
//   out(t, c) = sum_s weights(s, c) / (y_s - x_t)   over sources y_s, for each vector c.
//
// The kernel is that of Ou and Xia's (4.2). The weights or results of `count` points take size(count) doubles.
// A sum is begin(), any number of add(), then finish().
#if defined(SDC_FMM_SUMS_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef SDC_FMM_SUMS_INL_H
#undef SDC_FMM_SUMS_INL_H
#else
#define SDC_FMM_SUMS_INL_H
#endif

#include <algorithm>

#include "fmm/nodes.h"
#include "fmm/quotients-inl.h"

HWY_BEFORE_NAMESPACE();
namespace sdc::fmm::HWY_NAMESPACE {

// At most kMaxLeaf points. Targets are read by whole vectors.
struct Plain {
  const double* x;
  Index count;
  const double* scale = nullptr;  // multiplies each term of the point; null for both sets or for neither
};

// Points given as anchor + offset (interlacing.h). Poles have no offsets, and a sum is between poles and roots.
struct Anchored {
  const double* anchor;
  const double* offset;
  Index count;

  // A SIMD vector of the points from i on, measured from `origin`.
  HWY_INLINE Vec from(double origin, Index i) const {
    const Vec to_anchor = load(anchor + i) - all(origin);
    return offset != nullptr ? to_anchor + load(offset + i) : to_anchor;
  }
};

// gap(s) is y_s - x_t for one SIMD vector of targets.
struct PlainGaps {
  PlainGaps(const Plain& targets, Index t, const Plain& from) : x(load(targets.x + t)), sources(from.x) {}
  HWY_INLINE Vec operator()(Index s) const { return all(sources[s]) - x; }
  Vec x;
  const double* sources;
};

struct GapsToPoles {
  GapsToPoles(const Anchored& roots, Index t, const Anchored& from)
      : anchor(load(roots.anchor + t)), offset(load(roots.offset + t)), poles(from.anchor) {}
  HWY_INLINE Vec operator()(Index s) const { return (all(poles[s]) - anchor) - offset; }
  Vec anchor, offset;
  const double* poles;
};

struct GapsToRoots {
  GapsToRoots(const Anchored& poles, Index t, const Anchored& from)
      : pole(load(poles.anchor + t)), anchors(from.anchor), offsets(from.offset) {}
  HWY_INLINE Vec operator()(Index s) const { return (all(anchors[s]) - pole) + all(offsets[s]); }
  Vec pole;
  const double *anchors, *offsets;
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

// For a few vectors: a target in each lane, and no block of the kernel is ever stored. Weights and results are by
// columns, pitch(count) apart.
// With kSquared the last column's kernel is squared; interpolation, whose points have scales, stays as it is.
template <Index kWidth, bool kSquared = false>
class NarrowSums {
 public:
  static constexpr bool kIsSquared = kSquared;
  static constexpr bool kIsNarrow = true;
  static constexpr bool kIsSingle = false;
  // The columns that are not squared.
  static constexpr Index kVectors = kWidth - (kSquared ? 1 : 0);
  explicit NarrowSums(Index /*width*/ = kWidth) {}
  static constexpr Index stride() { return kWidth; }
  static constexpr Index pitch(Index count) { return (count + kMaxLanes - 1) & -kMaxLanes; }
  static constexpr Index size(Index count) { return kWidth * pitch(count); }

  HWY_INLINE void begin(Index count, double* out) {
    resume(count, out);
    for (Index i = 0; i < size(count); i += kLanes) store(zero(), out + i);
  }
  // Adds to the sums that `out` holds.
  HWY_INLINE void resume(Index count, double* out) {
    count_ = count;
    out_ = out;
  }

  HWY_INLINE void add(const Plain& targets, const Plain& sources, const double* weights) {
    if (targets.scale == nullptr) return add_all<kSquared, PlainGaps>(targets, sources, weights, nullptr);
    alignas(64) double scaled[kWidth * kMaxLeaf];
    for (Index column = 0; column < size(sources.count); column += pitch(sources.count)) {
      Index s = 0;
      for (; s + kLanes <= sources.count; s += kLanes) {
        store(load(sources.scale + s) * load(weights + column + s), scaled + column + s);
      }
      for (; s < sources.count; ++s) scaled[column + s] = sources.scale[s] * weights[column + s];
    }
    add_all<false, PlainGaps>(targets, sources, scaled, targets.scale);
  }

  HWY_INLINE void add(const Anchored& targets, const Anchored& sources, const double* weights) {
    if (sources.offset == nullptr) return add_all<kSquared, GapsToPoles>(targets, sources, weights, nullptr);
    // Only the norms of columns are squared, and their sources are poles.
    if constexpr (!kSquared) add_all<false, GapsToRoots>(targets, sources, weights, nullptr);
  }

  // Sources that `border` separates from the targets.
  HWY_NOINLINE void add_beyond(double border, const Anchored& targets, const Anchored& sources, const double* weights) {
    constexpr Index kTogether = 4;
    if (kWidth > 1 || kSquared || sources.count != Quotients::kTerms || count_ % (kTogether * kLanes) != 0)
      return add(targets, sources, weights);
    Quotients quotients;
    quotients.set([&](Index s) HWY_ATTR { return sources.from(border, s); },
                  [&](Index s) HWY_ATTR { return load(weights + s); });
    double* const out = out_;
    for (Index t = 0, count = count_; t < count; t += kTogether * kLanes) {
      Vec z[kTogether];
      Vec values[kTogether];
#pragma GCC unroll 4
      for (Index v = 0; v < kTogether; ++v) {
        z[v] = hn::Neg(targets.from(border, t + v * kLanes));
        values[v] = zero();
      }
      quotients.add_values(z, values);
#pragma GCC unroll 4
      for (Index v = 0; v < kTogether; ++v) store(load(out + t + v * kLanes) + values[v], out + t + v * kLanes);
    }
  }

  // Where the sums of column c are.
  double* column(Index c) const { return out_ + c * pitch(count_); }

  void finish() {}

 private:
  // Two vectors of targets share the loads of the sources, where the registers allow.
  static constexpr bool kInPairs = kWidth == 1 || kLanes == kMaxLanes;

  template <bool kSquare, class Gaps, class Points>
  HWY_NOINLINE void add_all(const Points& targets, const Points& sources, const double* weights,
                            const double* scale) const {
    Index t = 0;
    for (; kInPairs && t + kLanes < count_; t += 2 * kLanes) {
      const Gaps gaps[2] = {{targets, t, sources}, {targets, t + kLanes, sources}};
      add_vectors<kSquare>(t, gaps, sources.count, weights, scale);
    }
    for (; t < count_; t += kLanes) {
      const Gaps gaps[1] = {{targets, t, sources}};
      add_vectors<kSquare>(t, gaps, sources.count, weights, scale);
    }
  }

  template <bool kSquare, class Gaps, Index kGroups>
  HWY_INLINE void add_vectors(Index t, const Gaps (&gaps)[kGroups], Index sources, const double* weights,
                              const double* scale) const {
    Vec even[kGroups][kWidth];
    Vec odd[kGroups][kWidth];
#pragma GCC unroll 8
    for (Index i = 0; i < kGroups * kWidth; ++i) even[i / kWidth][i % kWidth] = odd[i / kWidth][i % kWidth] = zero();
    const Index next_column = pitch(sources);
    const auto add_terms = [&](Index s, Vec inverse, Vec* sums) HWY_ATTR {
#pragma GCC unroll 4
      for (Index c = 0; c < kWidth; ++c) {
        const Vec entry = kSquare && c == kWidth - 1 ? inverse * inverse : inverse;
        sums[c] = hn::MulAdd(all(weights[c * next_column + s]), entry, sums[c]);
      }
    };
    Index s = 0;
    for (; kWidth == 1 && s + 3 < sources; s += 4) {
#pragma GCC unroll 2
      for (Index v = 0; v < kGroups; ++v) even[v][0] = even[v][0] + four_terms<kSquare>(gaps[v], s, weights);
    }
    for (; s + 1 < sources; s += 2) {
#pragma GCC unroll 2
      for (Index v = 0; v < kGroups; ++v) {
        Vec first = gaps[v](s);
        Vec second = gaps[v](s + 1);
        invert_both(first, second);
        add_terms(s, first, even[v]);
        add_terms(s + 1, second, odd[v]);
      }
    }
    double* const out = out_ + t;
    const Index next_out = pitch(count_);
#pragma GCC unroll 2
    for (Index v = 0; v < kGroups; ++v) {
      if (s < sources) add_terms(s, all(1) / gaps[v](s), even[v]);
      const Vec factor = scale != nullptr ? load(scale + t + v * kLanes) : all(1);
#pragma GCC unroll 4
      for (Index c = 0; c < kWidth; ++c) {
        double* sums = out + c * next_out + v * kLanes;
        store(hn::MulAdd(even[v][c] + odd[v][c], factor, load(sums)), sums);
      }
    }
  }

  Index count_ = 0;
  double* out_ = nullptr;
};

// For many vectors: the kernel blocks of all sources of a box are stored side by side, and applied as one matrix
// product. Weights and results are by rows, stride() apart. `out` has room for a multiple of kMaxLanes rows.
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
  Index size(Index count) const { return count * stride_; }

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
      if (sources.offset == nullptr) {
        tabulate<false>(GapsToPoles(targets, t, sources), sources.count, all(1), nullptr, block + t);
      } else {
        tabulate<false>(GapsToRoots(targets, t, sources), sources.count, all(1), nullptr, block + t);
      }
    }
  }

  void add_beyond(double /*border*/, const Anchored& targets, const Anchored& sources, const double* weights) {
    add(targets, sources, weights);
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
