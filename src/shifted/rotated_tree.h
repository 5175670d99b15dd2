// An HSS matrix as a tree of small fronts (Xi, Xia and Chan, SIMAX 35, 2014). A node's m unknowns meet the rest of the
// matrix only through its basis U, of r columns. With the QR factorization
//
//   U = Z [0; R],   Z unitary,
//
// the first m - r of the unknowns Z^H x meet nothing outside, and can be eliminated. The other r, the node's boundary,
// go to its parent with the basis R. Z does not depend on any shift.
#pragma once

#include "hss/hss.h"
#include "runtime/context.h"

namespace sdc {

template <class T>
struct RotatedNode {
  Index left = -1;
  Index right = -1;
  // Where a large vector keeps its unknowns: a leaf's rows, or its children's boundaries.
  std::vector<Slot> rows;
  Index boundary = 0;
  // Z; empty for the identity.
  Matrix<T> rotation;
  // Z^H (the entries among its unknowns that no child has seen) Z.
  Matrix<T> entries;

  bool is_leaf() const { return left < 0; }
  Index size() const { return std::ssize(rows); }
};

// One for each node of a's tree. The bases need not be orthonormal.
template <class T>
std::vector<RotatedNode<T>> rotated_tree(const Hss<T>& a, Context& context);

// The order of that node's front, at most.
template <class T>
Index front_order(const Hss<T>& a, Index node) {
  const TreeNode& at = a.tree()[node];
  return at.is_leaf() ? at.size : a.rank(at.left) + a.rank(at.right);
}

}  // namespace sdc
