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
  LeafPoints(const Interlacing& points, bool roots, Index begin, Index end) : count_(end - begin) {
    for (Index i = count_ / kLanes * kLanes; i < kMaxLeaf; i += kLanes) {
      store(zero(), anchor_ + i);
      store(zero(), offset_ + i);
    }
    Index i = 0;
    // Reading pole k + 1 is safe for roots between poles.
    for (; i + kLanes <= count_ && (!roots || end < points.count); i += kLanes) {
      const Vec pole = load(points.poles + begin + i);
      const Vec offset = roots ? load(points.offsets + begin + i) : zero();
      store(roots ? hn::IfThenElse(offset > zero(), pole, load(points.poles + begin + i + 1)) : pole, anchor_ + i);
      store(offset, offset_ + i);
    }
    for (; i < count_; ++i) {
      anchor_[i] = roots ? points.anchor(begin + i) : points.poles[begin + i];
      offset_[i] = roots ? points.offsets[begin + i] : 0;
    }
  }
  // Those in a box. The last pole has no root in it.
  LeafPoints(const Interlacing& points, bool roots, const Box& leaf)
      : LeafPoints(points, roots, leaf.begin, roots ? std::min<Index>(leaf.end, points.count - 1) : leaf.end) {}

  Anchored points() const { return {anchor_, offset_, count_}; }

 private:
  alignas(64) double anchor_[kMaxLeaf];
  alignas(64) double offset_[kMaxLeaf];
  Index count_;
};

// Positions measured from the left end of a box.
class Relative {
 public:
  // `points` is padded to whole vectors.
  Relative(const Anchored& points, const Box& origin) : count_(points.count) {
    for (Index i = 0; i < count_; i += kLanes) {
      store((load(points.anchor + i) - all(origin.lo)) + load(points.offset + i), x_ + i);
    }
  }
  // The nodes of a box.
  Relative(const NodeSet& set, const Box& box, const Box& origin) : count_(set.count) {
    const double* fractions = set.fractions.data();
    for (Index q = 0; q < count_; q += kLanes) {
      store(hn::MulAdd(load(fractions + q), all(box.width()), all(box.lo - origin.lo)), x_ + q);
    }
  }
  Plain points() const { return {x_, count_}; }

 private:
  alignas(64) double x_[kMaxLeaf];
  Index count_;
};

// Points in the coordinates [-1, 1] of a box, each scaled by r(x). A Cauchy sum between them and the nodes is then the
// barycentric form of the interpolation.
class InBox {
 public:
  InBox(const NodeSet& set, const Relative& relative, const Box& box) : count_(relative.points().count) {
    const Vec stretch = all(2 / box.width());
    for (Index i = 0; i < count_; i += kLanes) {
      Vec x = hn::MulSub(load(relative.points().x + i), stretch, all(1));
      x = hn::IfThenElseZero(hn::FirstN(Tag(), count_ - i), x);
      Vec scale = r(set, x);
      if (const Mask on_node = scale == zero(); HWY_UNLIKELY(any(on_node))) {
        // The barycentric form is 0 / 0 on a node, so move the point off it.
        x = hn::IfThenElse(on_node, x + all(kEps / 2), x);
        scale = r(set, x);
      }
      store(x, x_ + i);
      store(scale, scale_ + i);
    }
  }
  Plain points() const { return {x_, count_, scale_}; }

 private:
  static HWY_INLINE Vec r(const NodeSet& set, Vec x) {
    Vec left = all(1);
    Vec right = all(1);
    const Index half = set.count / 2;
    Vec denominator = all(set.denominator[half]);
    const Vec square = x * x;
    for (Index q = 0; q < half; q += 2) {
      const Vec first = all(set.nodes[q]);
      const Vec second = all(set.nodes[q + 1]);
      left = left * ((x - first) * (x - second));
      right = right * ((x + first) * (x + second));
      denominator = hn::MulAdd(denominator, square, all(set.denominator[half - q - 1]));
      denominator = hn::MulAdd(denominator, square, all(set.denominator[half - q - 2]));
    }
    return left * right / denominator;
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

// Evaluates the local expansion of a box at points in it.
template <class Sums>
void add_interpolated(Sums& sums, const NodeSet& set, const Relative& points, const Box& box, const double* local) {
  const Plain nodes{set.nodes.data(), set.count, set.negated_weights.data()};
  if constexpr (Sums::kIsNarrow) {
    // Far fields are nearly constant. Interpolating only the variation keeps rounding from piling up down the tree.
    constexpr Index kWidth = Sums::stride();
    const double* middle = local + set.count / 2 * kWidth;
    double variation[kMaxNodes * kWidth];
    for (Index q = 0; q < set.count; ++q) {
      for (Index c = 0; c < kWidth; ++c) variation[q * kWidth + c] = local[q * kWidth + c] - middle[c];
    }
    sums.add(InBox(set, points, box).points(), nodes, variation);
    sums.add_constant(middle);
  } else {
    sums.add(InBox(set, points, box).points(), nodes, local);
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

// The multipole expansion of box b from those of its children (M2M).
template <class Sums>
void merge_multipoles(Sums& sums, const BoxTree& tree, Index b, const Expansions& multipoles) {
  const Box& box = tree[b];
  sums.begin(tree.nodes().count, multipoles[b]);
  for (const Index child : {b + 1, Index{box.right}}) {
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
