// The FMM pass that builds psi and phi of split_field.h for each leaf.
#include "fmm/split_field.h"

#include "fmm/sweep.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "fmm/split_field.cc"
#include <hwy/foreach_target.h>

#include "fmm/operators-inl.h"

HWY_BEFORE_NAMESPACE();
namespace sdc::fmm::HWY_NAMESPACE {
namespace {

// Local expansions have two columns: the field of the poles to the left, and of those to the right.
class SplitField {
 public:
  SplitField(const double* poles, const double* weights, const BoxTree& tree, int derivatives, Scratch::Frame& frame,
             int threads)
      : poles_{poles, nullptr, tree[0].end},
        weights_(weights),
        tree_(tree),
        set_(tree.nodes()),
        derivatives_(derivatives),
        multipoles_{frame.take<double>(tree.size() * kMaxNodes), 1},
        node_offsets_{frame.take<double>(tree.size() * kMaxNodes), 1},
        locals_(frame.take<double>(threads * tree.depth() * kMaxNodes * 2)) {}

  void up(Index b) const {
    const Box& box = tree_[b];
    if (!box.sends) return;
    std::copy_n(Relative(set_, box, box).points().x, set_.count, node_offsets_[b]);
    NarrowSums<1> sums;
    if (!box.is_leaf()) return merge_multipoles(sums, tree_, b, multipoles_);
    sums.begin(set_.count, multipoles_[b]);
    add_anterpolated(sums, set_, Relative(LeafPoints(poles_, false, box).points(), box), box, weights_ + box.begin);
    sums.finish();
  }

  void down(Index b, int worker, const std::function<void(const LeafField&, int)>& visit) const {
    const Box& box = tree_[b];
    const Expansions locals{locals_ + worker * tree_.depth() * kMaxNodes * 2, 2};
    if (box.receives) receive(box, locals);
    if (!box.is_leaf()) return;
    LeafField field;
    field.leaf = &box;
    field.terms = set_.terms;
    list_near_terms(box, field);
    if (box.receives) to_series(box, locals[box.depth], field);
    visit(field, worker);
  }

 private:
  // The local expansion of a box. Each source adds to the column of its side only.
  void receive(const Box& box, const Expansions& locals) const {
    double* local = locals[box.depth];
    for (const Index side : {0, 1}) {
      NarrowSums<1> sums;
      sums.begin(set_.count, local + side * NarrowSums<2>::pitch(set_.count));
      for (const auto [b, route] : tree_.links(box)) {
        const Box& source = tree_[b];
        if ((source.begin < box.begin ? 0 : 1) != side) continue;
        if (route == Route::kNodesToNodes) add_nodes_to_nodes(sums, set_, source, box, multipoles_[b]);
        if (route == Route::kPointsToNodes) {
          add_points_to_nodes(sums, set_, LeafPoints(poles_, false, source).points(), box, weights_ + source.begin);
        }
      }
      sums.finish();
    }
    NarrowSums<2> inherited;
    inherited.resume(set_.count, local);
    add_parent_local(inherited, tree_, box, locals);
    inherited.finish();
  }

  // Extends the range of near poles over adjacent direct links, and lists the other direct terms.
  void list_near_terms(const Box& box, LeafField& field) const {
    field.near_begin = box.begin;
    field.near_end = box.end;
    const auto links = tree_.links(box);
    for (const auto [b, route] : links) {
      if (route == Route::kPointsToPoints && tree_[b].begin == field.near_end) field.near_end = tree_[b].end;
    }
    for (auto link = links.rbegin(); link != links.rend(); ++link) {
      const Box& source = tree_[link->source];
      if (link->route == Route::kPointsToPoints && source.end == field.near_begin) field.near_begin = source.begin;
    }
    for (const auto [b, route] : links) {
      const Box& source = tree_[b];
      std::vector<Terms>& side = field.others[source.begin < box.begin ? 0 : 1];
      if (route == Route::kNodesToPoints) {
        side.push_back({node_offsets_[b], multipoles_[b], set_.count, source.lo});
      } else if (route == Route::kPointsToPoints && (source.begin < field.near_begin || source.end > field.near_end)) {
        side.push_back({poles_.poles + source.begin, weights_ + source.begin, source.end - source.begin, 0});
      }
    }
  }

  // Turns values at the nodes into Chebyshev coefficients of the far field and its derivatives.
  void to_series(const Box& box, const double* local, LeafField& field) const {
    // As in add_interpolated, only the variation passes through the matrix.
    const double* on_right = local + NarrowSums<2>::pitch(set_.count);
    const double middle[2] = {local[set_.count / 2], on_right[set_.count / 2]};
    double scale = 1;
    for (int order = 0; order <= derivatives_; ++order, scale *= 2 / box.width()) {
      const auto& table = set_.coefficients[order];
      // Three vectors of each side at once, or the sums would wait for each other.
      constexpr Index kTogether = 3;
      static_assert(kMaxTerms % (kTogether * kLanes) == 0);
      for (Index first = 0; first < set_.terms; first += kTogether * kLanes) {
        Vec left[kTogether] = {zero(), zero(), zero()};
        Vec right[kTogether] = {zero(), zero(), zero()};
        for (Index q = 0; q < set_.count; ++q) {
#pragma GCC unroll 3
          for (Index v = 0; v < kTogether; ++v) {
            const Vec entries = load(table[q].data() + first + v * kLanes);
            left[v] = hn::MulAdd(all(local[q] - middle[0]), entries, left[v]);
            right[v] = hn::MulAdd(all(on_right[q] - middle[1]), entries, right[v]);
          }
        }
#pragma GCC unroll 3
        for (Index v = 0; v < kTogether; ++v) {
          const Index k = first + v * kLanes;
          store(left[v] * all(scale), field.series[0][order].data() + k);
          store(right[v] * all(scale), field.series[1][order].data() + k);
          if (order < 2) store((left[v] + right[v]) * all(scale), field.both_sides[order].data() + k);
        }
      }
    }
    field.series[0][0][0] += middle[0];
    field.series[1][0][0] += middle[1];
    field.both_sides[0][0] += middle[0] + middle[1];
  }

  const Interlacing poles_;
  const double* const weights_;
  const BoxTree& tree_;
  const NodeSet& set_;
  const int derivatives_;
  const Expansions multipoles_;
  const Expansions node_offsets_;
  double* const locals_;
};

}  // namespace

void visit_leaves(const double* poles, const double* weights, const BoxTree& tree, int derivatives, Scratch& scratch,
                  int threads, const std::function<void(const LeafField&, int)>& visit) {
  Scratch::Frame frame(scratch);
  const SplitField field(poles, weights, tree, derivatives, frame, threads);
  if (tree.has_expansions()) sweep_up(tree, threads, [&](Index b, Index, int) { field.up(b); });
  sweep_down(tree, threads, [&](Index b, int worker) { field.down(b, worker, visit); });
}

}  // namespace sdc::fmm::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace sdc::fmm {

HWY_EXPORT(visit_leaves);

void for_each_leaf_field(const double* poles, const double* weights, const BoxTree& tree, int derivatives,
                         Scratch& scratch, int threads, const std::function<void(const LeafField&, int)>& visit) {
  HWY_DYNAMIC_DISPATCH(visit_leaves)(poles, weights, tree, derivatives, scratch, threads, visit);
}

}  // namespace sdc::fmm
#endif
