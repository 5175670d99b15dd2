// A Hermitian matrix in hierarchically semiseparable form (Ou and Xia, equation 2.1).
//
// A matrix with no symmetry has two sets of generators, its sides, on trees of one shape: side 0 is of A, with a tree
// over its rows, and side 1 is of A^H. In U_left B U_right^H the last basis is then the other side's, and only side 0
// has diagonal blocks. A Hermitian matrix has one side, which is its own other side.
#pragma once

#include <span>

#include "dense/matrix.h"
#include "hss/tree.h"

namespace sdc {

// Node i has a basis U_i with rank(i) columns: basis(i) at a leaf, [U_left R_left; U_right R_right] elsewhere.
// Its diagonal block is diagonal(i) at a leaf and [D_left, U_left B_i U_right^H; adjoint, D_right] elsewhere.
// The root's rank is 0. Solvers need every U_i to have orthonormal columns.
template <class T>
class Hss {
 public:
  virtual ~Hss() = default;

  virtual const Tree& tree() const = 0;
  virtual Index rank(Index node) const = 0;
  // D, with both triangles.
  virtual Matrix<T> diagonal(Index leaf) const = 0;
  // U: size-by-rank(leaf).
  virtual Matrix<T> basis(Index leaf) const = 0;
  // R: rank(node)-by-rank(parent).
  virtual Matrix<T> transfer(Index node) const = 0;
  // B: rank(left)-by-rank(right).
  virtual Matrix<T> coupling(Index parent) const = 0;
};

// Generators held in memory. Each matrix has its full shape, even where that is empty.
template <class T>
class Generators final : public Hss<T> {
 public:
  struct Node {
    Index rank = 0;
    Matrix<T> d, u, r, b;
  };

  explicit Generators(Tree tree) : tree_(std::move(tree)), nodes_(tree_.node_count()) {}
  Node& operator[](Index node) { return nodes_[node]; }
  const Node& operator[](Index node) const { return nodes_[node]; }

  const Tree& tree() const override { return tree_; }
  Index rank(Index node) const override { return nodes_[node].rank; }
  Matrix<T> diagonal(Index leaf) const override { return nodes_[leaf].d; }
  Matrix<T> basis(Index leaf) const override { return nodes_[leaf].u; }
  Matrix<T> transfer(Index node) const override { return nodes_[node].r; }
  Matrix<T> coupling(Index parent) const override { return nodes_[parent].b; }

  // A = diag(scales) A diag(scales). The bases do not stay orthonormal.
  void scale_rows_and_columns(const std::vector<double>& scales);

  Index max_rank() const;
  Index bytes() const;
  // y = A x, for any bases. x and y do not overlap.
  void multiply(View<const T> x, View<T> y) const;

 private:
  Tree tree_;
  std::vector<Node> nodes_;
};

template <class T>
using Sides = std::span<Generators<T>>;

template <class List>
auto& other_side(List&& sides, Index side) {
  return sides[std::ssize(sides) - 1 - side];
}

// y = A x for side 0, and A^H x for side 1, as Generators::multiply.
template <class T>
void multiply_side(std::span<const Generators<T>> sides, Index side, View<const T> x, View<T> y);

// Writes the whole diagonal block of `node` to `block`, and returns its bases on both sides.
template <class T>
std::array<Matrix<T>, 2> expand(const Hss<T>& a, const Hss<T>& other, Index node, View<T> block);
// For a Hermitian matrix.
template <class T>
Matrix<T> expand(const Hss<T>& a, Index node, View<T> block) {
  return std::move(expand(a, a, node, block)[0]);
}

}  // namespace sdc
