// The boxes of the FMM over sorted poles, and which of them interact how.
#pragma once

#include <span>

#include "runtime/types.h"

namespace sdc::fmm {

// Doubles in the widest SIMD vector. Arrays that kernels read by vectors are padded to a multiple of it.
inline constexpr Index kMaxLanes = 8;
// Poles in a leaf; the last leaf takes up to kMaxLanes - 1 more.
inline constexpr Index kLeafPoles = 32;
inline constexpr Index kMaxLeaf = kLeafPoles + kMaxLanes;
inline constexpr Index kMaxDepth = 28;

// Holds poles begin .. end-1 and the gap to the right of each, where a root lies.
struct Box {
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
  bool sends = false;     // its multipole expansion is used
  bool receives = false;  // it has a local expansion

  bool is_leaf() const { return right < 0; }
  double width() const { return hi - lo; }
};

// A box that is small for its distance is stood in for by its Chebyshev nodes. Beside a wide gap that holds for one
// box of a pair only.
enum class Route { kNodesToNodes, kPointsToNodes, kNodesToPoints, kPointsToPoints };

struct Link {
  Slot source;
  Route route;
};

// Boxes are halved by count and separated by extent, so the work is linear for any distribution of poles.
class BoxTree {
 public:
  // At least one pole. Up to `direct_limit` poles there are no expansions.
  BoxTree(const double* poles, Index count, Index direct_limit = 96);

  Index size() const { return std::ssize(boxes_); }
  const Box& operator[](Index box) const { return boxes_[box]; }
  // What reaches a box, apart from its parent's local expansion, from left to right.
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
  void classify(Slot target, Slot source, std::vector<Slot>& deferred);

  std::vector<Box> boxes_;
  std::vector<Link> links_;
  std::vector<Slot> tasks_, top_;
  Index leaves_;
  Index depth_ = 0;
  bool has_expansions_;
};

}  // namespace sdc::fmm
