// A tree as the caller describes it, and the blocks that hang on its nodes.
#pragma once

#include "dense/matrix.h"
#include "hss/tree.h"
#include "runtime/context.h"

namespace sdc {

// One pointer a node, in the caller's numbering, with the argument's name for messages.
struct BlockArray {
  const void* const* blocks;
  const char* name;
};

// Every `node` below is a node of tree(). Messages use the caller's numbers.
class CallerTree {
 public:
  // SDC_ERR_ARGUMENT unless the arrays describe one binary tree whose sizes add up.
  CallerTree(Index nodes, const Index* left, const Index* right, const Index* size);

  const Tree& tree() const { return tree_; }
  // The node's element of an array of ranks, checked.
  Index rank(const Index* ranks, Index node) const;
  // The node's block, checked to be present and finite.
  template <class T>
  View<const T> block(BlockArray array, Index node, Index rows, Index cols) const;

  // The largest entry of the leaves' diagonal blocks.
  template <class T>
  double largest_diagonal_entry(BlockArray d) const;
  // A leaf's diagonal block over 2^exponent, made exactly Hermitian. The matrix's largest entries are near 2^exponent.
  template <class T>
  Matrix<T> diagonal_block(BlockArray d, Index leaf, int exponent) const;

 private:
  Tree tree_{0};
  std::vector<Index> numbers_{0};
};

// x 2^exponent for any whole exponent; 0 for minus infinity or NaN, the exponents that zero columns give.
template <class T>
T shifted(T x, double exponent) {
  if (!(exponent > -4000)) return T{};
  const int by = static_cast<int>(std::min(exponent, 4000.0));
  if constexpr (kIsComplex<T>) {
    return {std::ldexp(x.real(), by), std::ldexp(x.imag(), by)};
  } else {
    return std::ldexp(x, by);
  }
}

// The exponent by which to scale a matrix whose largest entries are near 2^log. Beyond 2^+-2000 they are infinite or
// zero as doubles, and the former is refused.
int matrix_exponent(double log);

}  // namespace sdc
