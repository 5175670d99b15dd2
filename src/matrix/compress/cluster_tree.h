// Points, ordered so that each node of a balanced tree holds a compact cluster.
#pragma once

#include "hss/tree.h"
#include "matrix/compress/kernel_function.h"
#include "runtime/context.h"

namespace sdc {

struct Box {
  Point low, high;

  void enclose(const Box& other);
  int longest_axis() const;
  double longest_side() const;
  // The widest gap to the other box along one axis, at most 0 where they meet, and the face it lies beyond.
  struct Gap {
    double width;
    int face;
  };
  Gap gap_to(const Box& other) const;
  // Bounds on the distance between a point in this box and one in the other.
  double least_distance(const Box& other) const;
  double greatest_distance(const Box& other) const;
};

struct ClusterTree {
  // Cuts each cluster at the median of its longest side. Differences of coordinates must be finite.
  ClusterTree(const std::vector<Point>& unordered, Index leaf_size, Context& context);

  Tree tree;
  std::vector<Point> points;
  // points[i] is unordered[permutation[i]].
  std::vector<Slot> permutation;
  // One for each node.
  std::vector<Box> boxes;
};

}  // namespace sdc
