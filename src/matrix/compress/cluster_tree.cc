#include "matrix/compress/cluster_tree.h"

#include <span>

#include "runtime/threads.h"

namespace sdc {
namespace {

struct NumberedPoint {
  Point point;
  Slot number;
};

Box box_around(std::span<const NumberedPoint> cluster) {
  if (cluster.empty()) return {};
  Box box{cluster[0].point, cluster[0].point};
  for (const NumberedPoint& p : cluster) box.enclose({p.point, p.point});
  return box;
}

}  // namespace

void Box::enclose(const Box& other) {
  for (int axis = 0; axis < kMaxDimension; ++axis) {
    low[axis] = std::min(low[axis], other.low[axis]);
    high[axis] = std::max(high[axis], other.high[axis]);
  }
}

int Box::longest_axis() const {
  int longest = 0;
  for (int axis = 1; axis < kMaxDimension; ++axis) {
    if (high[axis] - low[axis] > high[longest] - low[longest]) longest = axis;
  }
  return longest;
}

double Box::longest_side() const {
  const int axis = longest_axis();
  return high[axis] - low[axis];
}

Box::Gap Box::gap_to(const Box& other) const {
  Gap widest{other.low[0] - high[0], 0};
  for (int face = 1; face < 2 * kMaxDimension; ++face) {
    const int axis = face / 2;
    const double width = face % 2 == 0 ? other.low[axis] - high[axis] : low[axis] - other.high[axis];
    if (width > widest.width) widest = {width, face};
  }
  return widest;
}

double Box::least_distance(const Box& other) const {
  const auto gap = [&](int axis) {
    return std::max({0.0, other.low[axis] - high[axis], low[axis] - other.high[axis]});
  };
  return std::hypot(gap(0), gap(1), gap(2));
}

double Box::greatest_distance(const Box& other) const {
  const auto span = [&](int axis) { return std::max(other.high[axis] - low[axis], high[axis] - other.low[axis]); };
  return std::hypot(span(0), span(1), span(2));
}

ClusterTree::ClusterTree(const std::vector<Point>& unordered, Index leaf_size, Context& context)
    : tree(Tree::balanced(std::ssize(unordered), leaf_size)), boxes(tree.node_count()) {
  std::vector<NumberedPoint> all(unordered.size());
  for (std::size_t i = 0; i < all.size(); ++i) all[i] = {unordered[i], static_cast<Slot>(i)};
  for (const std::vector<Index>& level : tree.levels()) {
    parallel_for(context.threads(), std::ssize(level), [&](Index k, int) {
      const TreeNode& at = tree[level[k]];
      const std::span cluster(all.data() + at.begin, at.size);
      boxes[level[k]] = box_around(cluster);
      if (at.is_leaf()) return;
      const int axis = boxes[level[k]].longest_axis();
      std::nth_element(
          cluster.begin(), cluster.begin() + tree[at.left].size, cluster.end(),
          [axis](const NumberedPoint& a, const NumberedPoint& b) { return a.point[axis] < b.point[axis]; });
      context.advance();
    });
  }
  points.reserve(all.size());
  permutation.reserve(all.size());
  for (const NumberedPoint& p : all) {
    points.push_back(p.point);
    permutation.push_back(p.number);
  }
}

}  // namespace sdc
