// The inverse of a shifted HSS matrix, or pair of them: its diagonal, or its product with a few vectors. Either takes
// O(r^2 n) operations, and is as stable as LU with partial pivoting, for any shift.
#pragma once

#include "resolvent/shift.h"
#include "shifted/rotated_tree.h"

namespace sdc {

template <class T>
class TreeInverse {
 public:
  // B has the tree and the bases of A, or is null for the identity. Neither need outlive this.
  TreeInverse(const Hss<T>& a, const Hss<T>* b, Context& context);

  // Each is one unit of progress, and leaves out the shift's exponent.
  void diagonal(Shift shift, Complex* diagonal, Context& context) const;
  void solve(Shift shift, View<Complex> x, Context& context) const;

 private:
  template <class W>
  class Sweeps;

  // Z of rotated_tree.h, and Z times the rotated entries of A and of B.
  struct Node {
    Index boundary = 0;
    Matrix<T> z, of_a, of_b;
  };

  Tree tree_;
  std::vector<std::vector<Index>> levels_;
  std::vector<Node> nodes_;
};

}  // namespace sdc
