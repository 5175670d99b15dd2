// The translation operators of the FMM. With the functions L_q and the nodes x_q of a box (nodes.h):
//
//   multipole expansion   W_q = sum_j L_q(s_j) w_j   over the sources s_j in the box ("anterpolation"),
//   local expansion       U_q = u(x_q), so that u(x) ~ sum_q L_q(x) U_q   for the far field u,
//   from box to box       U_q += sum_r W_r / (y_r - x_q)   over the nodes y_r of the source box.
//
// Boxes have arbitrary widths, so the operators are computed as they are applied. Ou and Xia, section 4.1.1.
#if defined(SDC_FMM_OPERATORS_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef SDC_FMM_OPERATORS_INL_H
#undef SDC_FMM_OPERATORS_INL_H
#else
#define SDC_FMM_OPERATORS_INL_H
#endif

#include "fmm/interlacing.h"
#include "fmm/sums-inl.h"

HWY_BEFORE_NAMESPACE();
namespace sdc::fmm::HWY_NAMESPACE {

// The poles or the roots of one leaf, padded with zeros to whole vectors.
class LeafPoints {
 public:
  HWY_INLINE LeafPoints(const Interlacing& points, bool roots, Index begin, Index end)
      : points_{anchor_, roots ? offset_ : nullptr, end - begin} {
    // Reading pole k + 1 is safe for roots between poles.
    if (points_.count % kLanes != 0 || end + (roots ? 1 : 0) > points.count) {
      copy_padded(points, begin);
    } else if (roots) {
      points_.offset = points.offsets + begin;
      for (Index i = 0; i < points_.count; i += kLanes) store(anchors_from(points, begin + i), anchor_ + i);
    } else {
      points_.anchor = points.poles + begin;
    }
  }
  // Those in a box. The last pole has no root in it.
  HWY_INLINE LeafPoints(const Interlacing& points, bool roots, const Box& leaf)
      : LeafPoints(points, roots, leaf.begin, roots ? std::min<Index>(leaf.end, points.count - 1) : leaf.end) {}
  // Points that are padded already.
  explicit LeafPoints(const Anchored& points) : points_(points) {}
  LeafPoints(const LeafPoints&) = delete;
  LeafPoints& operator=(const LeafPoints&) = delete;

  const Anchored& points() const { return points_; }

 private:
  static HWY_INLINE Vec anchors_from(const Interlacing& points, Index k) {
    return hn::IfThenElse(load(points.offsets + k) > zero(), load(points.poles + k), load(points.poles + k + 1));
  }

  HWY_NOINLINE void copy_padded(const Interlacing& points, Index begin) {
    const bool roots = points_.offset != nullptr;
    const Index count = points_.count;
    Index i = 0;
    for (; i + kLanes <= count && begin + i + kLanes < points.count; i += kLanes) {
      store(roots ? anchors_from(points, begin + i) : load(points.poles + begin + i), anchor_ + i);
      if (roots) store(load(points.offsets + begin + i), offset_ + i);
    }
    for (Index rest = i; rest < count; rest += kLanes) {
      store(zero(), anchor_ + rest);
      store(zero(), offset_ + rest);
    }
    for (; i < count; ++i) {
      anchor_[i] = roots ? points.anchor(begin + i) : points.poles[begin + i];
      if (roots) offset_[i] = points.offsets[begin + i];
    }
  }

  alignas(64) double anchor_[kMaxLeaf];
  alignas(64) double offset_[kMaxLeaf];
  Anchored points_;
};

// Positions measured from the left end of a box.
class Relative {
 public:
  // `points` is padded to whole vectors.
  HWY_INLINE Relative(const Anchored& points, const Box& origin) : count_(points.count) {
    const double lo = origin.lo;
    for (Index i = 0; i < count_; i += kLanes) store(points.from(lo, i), x_ + i);
  }
  // The nodes of a box.
  HWY_INLINE Relative(const NodeSet& set, const Box& box, const Box& origin) : count_(set.count) {
    const Vec width = all(box.width());
    const Vec lo = all(box.lo - origin.lo);
#pragma GCC unroll 4
    for (Index q = 0; q < kMaxNodes; q += kLanes) store(hn::MulAdd(load(&set.fractions[q]), width, lo), x_ + q);
  }
  Plain points() const { return {x_, count_}; }

 private:
  alignas(64) double x_[kMaxLeaf];
  Index count_;
};

// x^2 - x_q^2, to full relative accuracy.
HWY_INLINE Vec node_pair_factor(const NodeSet& set, Index q, Vec x) {
#if HWY_TARGET == HWY_AVX3 || HWY_TARGET == HWY_AVX2 || (HWY_ARCH_ARM_A64 && HWY_TARGET < HWY_EMU128)
  return hn::MulSub(x, x, all(set.squares[q]));
#else
  return (x - all(set.nodes[q])) * (x + all(set.nodes[q]));
#endif
}

// Points in the coordinates [-1, 1] of a box, each scaled by r(x). A Cauchy sum between them and the nodes is then the
// barycentric form of the interpolation.
class InBox {
 public:
  InBox(const NodeSet& set, const Relative& relative, const Box& box) : count_(relative.points().count) {
    const Vec stretch = all(2 / box.width());
    for (Index i = 0; i < count_; i += kLanes) {
      Vec x = hn::MulSub(load(relative.points().x + i), stretch, all(1));
      x = hn::IfThenElseZero(hn::FirstN(Tag(), count_ - i), x);
      Vec scale = set.count == kMaxNodes ? r(set, kMaxNodes / 2, x) : r(set, set.count / 2, x);
      if (const Mask on_node = scale == zero(); HWY_UNLIKELY(any(on_node))) {
        // The barycentric form is 0 / 0 on a node, so move the point off it.
        x = hn::IfThenElse(on_node, x + all(kEps / 2), x);
        scale = r(set, set.count / 2, x);
      }
      store(x, x_ + i);
      store(scale, scale_ + i);
    }
  }
  Plain points() const { return {x_, count_, scale_}; }

 private:
  static HWY_INLINE Vec r(const NodeSet& set, Index half, Vec x) {
    Vec even = node_pair_factor(set, 0, x);
    Vec odd = node_pair_factor(set, 1, x);
#pragma GCC unroll 3
    for (Index q = 2; q < half; q += 2) {
      even = even * node_pair_factor(set, q, x);
      odd = odd * node_pair_factor(set, q + 1, x);
    }
    Vec denominator = all(set.denominator[half]);
#pragma GCC unroll 8
    for (Index k = half - 1; k >= 0; --k) denominator = hn::MulAdd(denominator, x * x, all(set.denominator[k]));
    return even * odd / denominator;
  }

  alignas(64) double x_[kMaxLeaf];
  alignas(64) double scale_[kMaxLeaf];
  Index count_;
};

// Moves weights from points in a box to its nodes.
template <class Sums>
void add_anterpolated(Sums& sums, const NodeSet& set, const Relative& points, const Box& box, const double* weights) {
  sums.add(Plain{set.nodes.data(), set.count, set.weights.data()}, InBox(set, points, box).points(), weights);
}

// A local expansion of a few columns as a rational function. The terms of the nodes x_q and -x_q are together
// (slope x + constant) / (x^2 - x_q^2), and their common denominator cancels against r(x).
template <class Sums>
class LocalQuotient {
 public:
  HWY_INLINE LocalQuotient(const NodeSet& set, const double* local) : set_(set) {
    for (Index c = 0; c < kColumns; ++c, local += Sums::pitch(set.count)) {
      // Far fields are nearly constant. Interpolating only the variation keeps rounding from piling up down the tree.
      middle_[c] = local[set.count / 2];
      for (Index q = 0; q < kPairs; q += kLanes) {
        const Vec left = load(local + q) - all(middle_[c]);
        const Vec right = hn::Reverse(Tag(), load(local + set.count - kLanes - q)) - all(middle_[c]);
        store(load(&set.weights[q]) * (left - right), slopes_[c] + q);
        store(load(&set.weights[q]) * load(&set.nodes[q]) * (left + right), constants_[c] + q);
      }
    }
  }

  HWY_INLINE void add_to(const Sums& sums, const Plain& points, const Box& box) const {
    const Vec stretch = all(2 / box.width());
    Index i = 0;
    for (; i + kLanes < points.count; i += 2 * kLanes) add_vectors<2>(sums, points, stretch, i);
    if (i < points.count) add_vectors<1>(sums, points, stretch, i);
  }

 private:
  static constexpr Index kPairs = kMaxNodes / 2;
  static constexpr Index kColumns = Sums::stride();

  template <Index kGroups>
  HWY_INLINE void add_vectors(const Sums& sums, const Plain& points, Vec stretch, Index first) const {
    const Index pairs = set_.count / 2;
    Vec x[kGroups];
    Vec above[kGroups][kColumns];
    Vec below[kGroups];
    Vec denominator[kGroups];
    const auto term = [&](Index v, Index c, Index q)
                          HWY_ATTR { return hn::MulAdd(all(slopes_[c][q]), x[v], all(constants_[c][q])); };
#pragma GCC unroll 2
    for (Index v = 0; v < kGroups; ++v) {
      const Index i = first + v * kLanes;
      x[v] = hn::IfThenElseZero(hn::FirstN(Tag(), points.count - i), hn::MulSub(load(points.x + i), stretch, all(1)));
#pragma GCC unroll 4
      for (Index c = 0; c < kColumns; ++c) above[v][c] = term(v, c, 0);
      below[v] = node_pair_factor(set_, 0, x[v]);
      denominator[v] = hn::MulAdd(all(set_.denominator[pairs]), x[v] * x[v], all(set_.denominator[pairs - 1]));
    }
    for (Index q = 1; q < pairs; ++q) {
#pragma GCC unroll 2
      for (Index v = 0; v < kGroups; ++v) {
        const Vec factor = node_pair_factor(set_, q, x[v]);
#pragma GCC unroll 4
        for (Index c = 0; c < kColumns; ++c) above[v][c] = hn::MulAdd(above[v][c], factor, term(v, c, q) * below[v]);
        below[v] = below[v] * factor;
        denominator[v] = hn::MulAdd(denominator[v], x[v] * x[v], all(set_.denominator[pairs - 1 - q]));
      }
    }
#pragma GCC unroll 2
    for (Index v = 0; v < kGroups; ++v) {
      const Vec inverse = all(1) / denominator[v];
#pragma GCC unroll 4
      for (Index c = 0; c < kColumns; ++c) {
        double* out = sums.column(c) + first + v * kLanes;
        store(hn::MulAdd(above[v][c], inverse, load(out)) + all(middle_[c]), out);
      }
    }
  }

  alignas(64) double slopes_[kColumns][kPairs];
  alignas(64) double constants_[kColumns][kPairs];
  double middle_[kColumns];
  const NodeSet& set_;
};

// Evaluates the local expansion of a box at points in it.
template <class Sums>
void add_interpolated(Sums& sums, const NodeSet& set, const Relative& points, const Box& box, const double* local) {
  if constexpr (Sums::kIsNarrow) {
    LocalQuotient<Sums>(set, local).add_to(sums, points.points(), box);
  } else {
    sums.add(InBox(set, points, box).points(), Plain{set.nodes.data(), set.count, set.negated_weights.data()}, local);
  }
}

template <class Sums>
void add_nodes_to_nodes(Sums& sums, const NodeSet& set, const Box& source, const Box& target, const double* multipole) {
  sums.add(Relative(set, target, target).points(), Relative(set, source, target).points(), multipole);
}

template <class Sums>
void add_points_to_nodes(Sums& sums, const NodeSet& set, const Anchored& sources, const Box& target,
                         const double* weights) {
  sums.add(Relative(set, target, target).points(), Relative(sources, target).points(), weights);
}

template <class Sums>
void add_nodes_to_points(Sums& sums, const NodeSet& set, const Box& source, const Anchored& targets,
                         const double* multipole) {
  sums.add(Relative(targets, source).points(), Relative(set, source, source).points(), multipole);
}

// An expansion for each box, or for each depth.
struct Expansions {
  double* data;
  Index stride;
  double* operator[](Index i) const { return data + i * kMaxNodes * stride; }
};

// The multipole expansion of box b from those of its children (M2M). `sources_in`, unless null, tells
// which are empty and have none.
template <class Sums>
void merge_multipoles(Sums& sums, const BoxTree& tree, Index b, const Expansions& multipoles,
                      const Slot* sources_in = nullptr) {
  const Box& box = tree[b];
  sums.begin(tree.nodes().count, multipoles[b]);
  for (const Index child : {b + 1, Index{box.right}}) {
    if (sources_in != nullptr && sources_in[child] == 0) continue;
    add_anterpolated(sums, tree.nodes(), Relative(tree.nodes(), tree[child], box), box, multipoles[child]);
  }
  sums.finish();
}

// Interpolates the parent's local expansion at the nodes of a box (L2L).
template <class Sums>
void add_parent_local(Sums& sums, const BoxTree& tree, const Box& box, const Expansions& locals) {
  if (box.parent < 0 || !tree[box.parent].receives) return;
  add_interpolated(sums, tree.nodes(), Relative(tree.nodes(), box, tree[box.parent]), tree[box.parent],
                   locals[box.depth - 1]);
}

}  // namespace sdc::fmm::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
