// Builds the boxes and their interaction lists; see box_tree.h.
#include "fmm/box_tree.h"

#include <algorithm>

namespace sdc::fmm {
namespace {

// The tree is cut into about kTasks parallel tasks, within these bounds on their poles. Small tasks balance the load,
// but each recomputes the local expansions of its ancestors.
constexpr Index kMinTaskPoles = 512;
constexpr Index kTasks = 16;
constexpr Index kMaxTaskPoles = 16384;

}  // namespace

BoxTree::BoxTree(const double* poles, Index count, const NodeSet& nodes)
    : nodes_(&nodes),
      leaves_(std::max<Index>(1, (count + nodes_->leaf_poles - kMaxLanes) / nodes_->leaf_poles)),
      has_expansions_(count > kDirectPoles && leaves_ > 1) {
  boxes_.reserve(2 * leaves_);
  links_.reserve(10 * leaves_);
  // The poles of a stored factor are in no cache, and the recursion would wait for one at a time.
  for (Index i = 0; i < count; i += nodes_->leaf_poles) __builtin_prefetch(poles + i);
  add_boxes(poles, count, 0, leaves_, -1);
  std::vector<Slot> candidates;
  candidates.reserve(64);
  candidates.push_back(0);
  link(0, 0, candidates);

  const Index task_poles = std::clamp(count / kTasks, kMinTaskPoles, kMaxTaskPoles);
  for (Slot b = 0; b < size();) {
    const bool is_task = boxes_[b].end - boxes_[b].begin <= task_poles;
    (is_task ? tasks_ : top_).push_back(b);
    b = is_task ? boxes_[b].after : b + 1;
  }
  for (Index b = 1; b < size(); ++b) {
    boxes_[b].sends |= boxes_[boxes_[b].parent].sends;
    boxes_[b].receives |= boxes_[boxes_[b].parent].receives;
  }
}

void BoxTree::add_boxes(const double* poles, Index count, Index first_leaf, Index end_leaf, Slot parent) {
  const auto self = static_cast<Slot>(size());
  Box& box = boxes_.emplace_back();
  box.begin = static_cast<Slot>(first_leaf * nodes_->leaf_poles);
  box.end = static_cast<Slot>(end_leaf == leaves_ ? count : end_leaf * nodes_->leaf_poles);
  box.lo = poles[box.begin];
  box.hi = poles[std::min<Index>(box.end, count - 1)];
  box.parent = parent;
  box.depth = parent < 0 ? 0 : boxes_[parent].depth + 1;
  depth_ = std::max<Index>(depth_, box.depth + 1);
  if (end_leaf - first_leaf > 1) {
    const Index middle = (first_leaf + end_leaf) / 2;
    add_boxes(poles, count, first_leaf, middle, self);
    boxes_[self].right = static_cast<Slot>(size());
    add_boxes(poles, count, middle, end_leaf, self);
  }
  boxes_[self].after = static_cast<Slot>(size());
}

// Lists the links of a subtree. candidates[first_candidate ..] are the sources that its ancestors have not linked.
// A pair is linked if each box is narrow or a leaf. Otherwise the source is split, or deferred to the target's
// children.
void BoxTree::link(Slot target, Index first_candidate, std::vector<Slot>& candidates) {
  const Index first_deferred = std::ssize(candidates);
  Box* const boxes = boxes_.data();
  const Box t = boxes[target];
  const Index first_link = std::ssize(links_);
  bool receives = false;
  for (Index c = first_candidate; c < first_deferred; ++c) {
    for (Slot source = candidates[c], end = boxes[source].after; source < end;) {
      Box& s = boxes[source];
      const double gap = has_expansions_ ? std::max(s.lo - t.hi, t.lo - s.hi) : -1;
      const bool source_is_small = gap >= kSeparation * s.width();
      const bool target_is_small = gap >= kSeparation * t.width();
      const bool source_is_final = source_is_small || s.is_leaf();
      if (source_is_final && (target_is_small || t.is_leaf())) {
        s.sends |= source_is_small;
        receives |= target_is_small;
        const Route from_nodes = target_is_small ? Route::kNodesToNodes : Route::kNodesToPoints;
        const Route from_points = target_is_small ? Route::kPointsToNodes : Route::kPointsToPoints;
        Link& added = links_.emplace_back();
        added.source = source;
        added.route = source_is_small ? from_nodes : from_points;
      } else if (!source_is_final && (t.is_leaf() || s.width() >= t.width())) {
        ++source;
        continue;
      } else {
        candidates.push_back(source);
      }
      source = s.after;
    }
  }
  boxes[target].first_link = first_link;
  boxes[target].link_count = static_cast<Slot>(std::ssize(links_) - first_link);
  boxes[target].receives = receives;
  if (!t.is_leaf()) {
    link(target + 1, first_deferred, candidates);
    link(t.right, first_deferred, candidates);
  }
  candidates.resize(first_deferred);
}

}  // namespace sdc::fmm
