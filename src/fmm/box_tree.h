// The tree of the fast multipole method (FMM), which evaluates
//
//   u(x_i) = sum_j w_j / (s_j - x_i)
//
// at n targets x_i, for n sources s_j with weights w_j, in O(n) operations (Ou and Xia, sections 4.1.1 and 4.1.2; Gu
// and Eisenstat, section 5). Sources and targets are the poles and roots of a secular equation. A box is an interval
// of consecutive poles. Its multipole expansion replaces its sources as seen from far away, and its local expansion
// holds the far field: the sum over distant sources, as a function on the box.
#pragma once

#include <span>

#include "fmm/nodes.h"

namespace sdc::fmm {

// Doubles in the widest SIMD vector. Arrays that kernels read by vectors are padded to a multiple of it.
inline constexpr Index kMaxLanes = 8;
// A leaf has NodeSet::leaf_poles poles, a multiple of kMaxLanes, and the last leaf up to kMaxLanes - 1 more.
inline constexpr Index kMaxLeaf = 40;
// Enough levels for kMaxOrder poles.
inline constexpr Index kMaxDepth = 29;
// Up to this many poles all terms are summed directly. It trades their n^2 cost against the fixed cost of expansions.
inline constexpr Index kDirectPoles = 96;

// Holds poles begin .. end-1 and the gap to the right of each, where a root lies.
struct Box {
  // The ends of the interval.
  double lo = 0;
  double hi = 0;
  Slot begin = 0;
  Slot end = 0;
  // Boxes are in preorder: the left child is the next box, and the subtree ends before box `after`.
  Slot right = -1;
  Slot after = 0;
  Slot parent = -1;
  Slot depth = 0;
  Index first_link = 0;
  Slot link_count = 0;
  bool sends = false;     // some target uses its multipole expansion, or that of an ancestor
  bool receives = false;  // it has a local expansion

  bool is_leaf() const { return right < 0; }
  double width() const { return hi - lo; }
};

// How a source box acts on a target box. A box that is narrow for their distance is represented by its nodes,
// any other by its points. The usual names are, in order, M2L, P2L, M2P and P2P. The two mixed routes arise where the
// boxes differ much in width.
enum class Route { kNodesToNodes, kPointsToNodes, kNodesToPoints, kPointsToPoints };

// An entry of the interaction list of a target box.
struct Link {
  Slot source;
  Route route;
};

// A box is split at its middle leaf, and two boxes count as far apart by their widths (kSeparation). This adapts to
// clusters, so the work is linear for any distribution of poles.
class BoxTree {
 public:
  // At least one pole. The nodes set the accuracy of every sum over this tree.
  BoxTree(const double* poles, Index count, const NodeSet& nodes = nodes_for());

  const NodeSet& nodes() const { return *nodes_; }
  Index size() const { return std::ssize(boxes_); }
  const Box& operator[](Index box) const { return boxes_[box]; }
  // The interaction list, from left to right: all sources that the parent's local expansion does not cover.
  std::span<const Link> links(const Box& box) const {
    return {links_.data() + box.first_link, static_cast<std::size_t>(box.link_count)};
  }
  // Subtrees that cover all leaves, each a unit of parallel work. They do not depend on the number of threads.
  const std::vector<Slot>& tasks() const { return tasks_; }
  // The boxes above them, in preorder.
  const std::vector<Slot>& top() const { return top_; }
  Index depth() const { return depth_; }
  bool has_expansions() const { return has_expansions_; }

 private:
  void add_boxes(const double* poles, Index count, Index first_leaf, Index end_leaf, Slot parent);
  void link(Slot target, Index first_candidate, std::vector<Slot>& candidates);

  const NodeSet* nodes_;
  std::vector<Box> boxes_;
  std::vector<Link> links_;
  std::vector<Slot> tasks_, top_;
  Index leaves_;
  Index depth_ = 0;
  bool has_expansions_;
};

}  // namespace sdc::fmm
