// The products of ratio_product.h. Near ratios are multiplied directly, and far ones are summed as logarithms:
//
//   log((lambda_j - x) / (d_j - x)) = integral of dt / (t - x) from d_j to lambda_j.
//
// The far field is thus a Cauchy sum with positive weights. This avoids the cancellation between the two sums of
// logarithms in Ou and Xia's (4.24).
#include "fmm/ratio_product.h"

#include "fmm/sweep.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "fmm/ratio_product.cc"
#include <hwy/foreach_target.h>

#include <hwy/contrib/math/math-inl.h>

#include "fmm/operators-inl.h"

HWY_BEFORE_NAMESPACE();
namespace sdc::fmm::HWY_NAMESPACE {
namespace {

// This many differences can be multiplied before a division without leaving the range of doubles.
constexpr Index kFactorsPerDivision = 8;

class RatioProducts {
 public:
  RatioProducts(const Interlacing& points, const BoxTree& tree, double* products, Scratch::Frame& frame, int threads)
      : points_(points),
        tree_(tree),
        set_(tree.nodes()),
        products_(products),
        multipoles_{frame.take<double>(tree.size() * kMaxNodes), 1},
        locals_(frame.take<double>(threads * tree.depth() * kMaxNodes)) {}

  void up(Index b) const {
    if (!tree_[b].sends) return;
    if (tree_[b].is_leaf()) return integrate(tree_[b], multipoles_[b]);
    NarrowSums<1> sums;
    merge_multipoles(sums, tree_, b, multipoles_);
  }

  void down(Index b, int worker) const {
    const Box& box = tree_[b];
    const Expansions locals{locals_ + worker * tree_.depth() * kMaxNodes, 1};
    if (box.receives) receive(box, locals);
    if (box.is_leaf()) evaluate(box, locals[box.depth]);
  }

 private:
  // Integrates each L_q over the intervals of a leaf, by the recurrence of divided differences of T_k.
  void integrate(const Box& box, double* multipole) const {
    const LeafPoints leaf_poles(points_, false, box);
    const LeafPoints leaf_roots(points_, true, box);
    const Anchored roots = leaf_roots.points();
    Vec moments[kMaxTerms];
    for (Vec& moment : moments) moment = zero();
    for (Index i = 0; i < roots.count; i += kLanes) {
      const Mask used = hn::FirstN(Tag(), roots.count - i);
      const Vec pole = load(leaf_poles.points().anchor + i);
      const Vec length = hn::IfThenElseZero(used, (load(roots.anchor + i) - pole) + load(roots.offset + i));
      const Vec a = hn::IfThenElseZero(used, hn::MulSub(pole - all(box.lo), all(2 / box.width()), all(1)));
      const Vec twice_b = all(2) * hn::MulAdd(length, all(2 / box.width()), a);
      Vec t_before = all(2);  // 2 T_k(a)
      Vec t = a + a;
      Vec difference_before = zero();
      Vec difference = all(1);
      for (Index k = 0; k < set_.terms; ++k) {
        moments[k] = hn::MulAdd(length, difference, moments[k]);
        const Vec difference_next = hn::MulAdd(twice_b, difference, t - difference_before);
        const Vec t_next = hn::MulSub(a + a, t, t_before);
        difference_before = difference;
        difference = difference_next;
        t_before = t;
        t = t_next;
      }
    }
    double totals[kMaxTerms];
    for (Index k = 0; k < set_.terms; ++k) totals[k] = sum_of(moments[k]);
    const auto& means = set_.means;
    for (Index q = 0; q < set_.count; q += kLanes) {
      Vec weight = zero();
      for (Index k = set_.terms - 1; k >= 0; --k)
        weight = hn::MulAdd(all(totals[k]), load(means[k].data() + q), weight);
      store(weight, multipole + q);
    }
  }

  // Multiplies the ratios of a leaf into the products at origin + x. With kSameLeaf, target i leaves out ratio i.
  template <bool kSameLeaf>
  void multiply_directly(const Box& source, double origin, const Plain& targets, double* products) const {
    const LeafPoints leaf(points_, true, source);
    const Anchored roots = leaf.points();
    double poles[kMaxLeaf];
    double anchors[kMaxLeaf];
    for (Index j = 0; j < roots.count; ++j) {
      poles[j] = points_.poles[source.begin + j] - origin;
      anchors[j] = roots.anchor[j] - origin;
    }
    for (Index i = 0; i < targets.count; i += kLanes) {
      const Vec x = load(targets.x + i);
      Vec product = load(products + i);
      for (Index begin = 0; begin < roots.count; begin += kFactorsPerDivision) {
        Vec above = all(1);
        Vec below = all(1);
        const Index end = std::min(roots.count, begin + kFactorsPerDivision);
        if (end == begin + kFactorsPerDivision && !(kSameLeaf && begin < i + kLanes && i < end)) {
#pragma GCC unroll 8
          for (Index j = begin; j < begin + kFactorsPerDivision; ++j) {
            above = above * ((all(anchors[j]) - x) + all(roots.offset[j]));
            below = below * (all(poles[j]) - x);
          }
        } else {
          const Vec targets_here = kSameLeaf ? counting_from(i) : all(-1);
          for (Index j = begin; j < end; ++j) {
            const Mask itself = targets_here == all(static_cast<double>(j));
            above = above * hn::IfThenElse(itself, all(1), (all(anchors[j]) - x) + all(roots.offset[j]));
            below = below * hn::IfThenElse(itself, all(1), all(poles[j]) - x);
          }
        }
        product = product * (above / below);
      }
      store(product, products + i);
    }
  }

  // The local expansion of a box: the logarithm of the far product at its nodes.
  void receive(const Box& box, const Expansions& locals) const {
    NarrowSums<1> sums;
    double* local = locals[box.depth];
    sums.begin(set_.count, local);
    add_parent_local(sums, tree_, box, locals);
    for (const auto [source, route] : tree_.links(box)) {
      if (route == Route::kNodesToNodes) add_nodes_to_nodes(sums, set_, tree_[source], box, multipoles_[source]);
    }
    sums.finish();
    for (const auto [source, route] : tree_.links(box)) {
      if (route != Route::kPointsToNodes) continue;
      NodeArray products;
      products.fill(1);
      multiply_directly<false>(tree_[source], box.lo, Relative(set_, box, box).points(), products.data());
      for (Index q = 0; q < set_.count; q += kLanes) {
        store(load(local + q) + hn::Log(Tag(), load(products.data() + q)), local + q);
      }
    }
  }

  void far_product(const Box& box, const Anchored& targets, const double* local, double* product) const {
    std::fill_n(product, kMaxLeaf, tree_.has_expansions() ? 0.0 : 1.0);
    if (!tree_.has_expansions()) return;
    NarrowSums<1> sums;
    sums.begin(targets.count, product);
    if (box.receives) add_interpolated(sums, set_, Relative(targets, box), box, local);
    for (const auto [source, route] : tree_.links(box)) {
      if (route == Route::kNodesToPoints) add_nodes_to_points(sums, set_, tree_[source], targets, multipoles_[source]);
    }
    sums.finish();
    for (Index i = 0; i < targets.count; i += kLanes) store(hn::Exp(Tag(), load(product + i)), product + i);
  }

  void evaluate(const Box& box, const double* local) const {
    const LeafPoints leaf(points_, false, box);
    const Plain poles{leaf.points().anchor, leaf.points().count};
    alignas(64) double products[kMaxLeaf];
    far_product(box, leaf.points(), local, products);
    for (const auto [source, route] : tree_.links(box)) {
      if (route != Route::kPointsToPoints) continue;
      if (&tree_[source] == &box) {
        multiply_directly<true>(box, 0, poles, products);
      } else {
        multiply_directly<false>(tree_[source], 0, poles, products);
      }
    }
    std::copy_n(products, poles.count, products_ + box.begin);
  }

  const Interlacing points_;
  const BoxTree& tree_;
  const NodeSet& set_;
  double* const products_;
  const Expansions multipoles_;
  double* const locals_;
};

}  // namespace

void multiply_ratios(const Interlacing& points, const BoxTree& tree, double* products, Scratch& scratch, int threads) {
  Scratch::Frame frame(scratch);
  const RatioProducts pass(points, tree, products, frame, threads);
  if (tree.has_expansions()) sweep_up(tree, threads, [&](Index b, Index, int) { pass.up(b); });
  sweep_down(tree, threads, [&](Index b, int worker) { pass.down(b, worker); });
}

}  // namespace sdc::fmm::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace sdc::fmm {

HWY_EXPORT(multiply_ratios);

void ratio_products(const Interlacing& points, const BoxTree& tree, double* products, Scratch& scratch, int threads) {
  HWY_DYNAMIC_DISPATCH(multiply_ratios)(points, tree, products, scratch, threads);
}

}  // namespace sdc::fmm
#endif
