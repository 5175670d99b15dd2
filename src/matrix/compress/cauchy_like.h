// The real Cauchy-like matrix C = T^H A T that a fast transform T makes of a Hermitian Toeplitz matrix A.
//
// With s_j the sum over d > 0 of Im(a_d exp(-i d x_j)), the entries off the diagonal are
//   real A, x_j = pi (j+1)/(n+1):  ((s_j - s_k) cot((x_j - x_k)/2) - (s_j + s_k) cot((x_j + x_k)/2)) / (n+1),
//                                  or 0 where j - k is odd;
//   complex A, x_j = 2 pi j/n:     (s_j - s_k) / (n sin((x_j - x_k)/2)).
// The angles are whole multiples of one step, so nothing cancels in them. For real A the even j are stored first.
#pragma once

#include "matrix/compress/skeletonize.h"
#include "matrix/transform.h"

namespace sdc {

class CauchyLike final : public SampledMatrix<double> {
 public:
  // From the scaled first column of A, with at least two entries. The first is real.
  CauchyLike(const std::vector<double>& column, Index leaf_size);
  CauchyLike(const std::vector<Complex>& column, Index leaf_size);

  const Tree& tree() const { return tree_; }
  const Transform& transform() const { return transform_; }
  // At most |C|_2.
  double largest_diagonal() const;

  Matrix<double> entries(const std::vector<Index>& rows, const std::vector<Index>& cols) const override;
  Interpolation interpolate(Index node, const Skeleton& candidates, double tolerance,
                            const std::vector<std::optional<Skeleton>>& deeper, Context& context) const override;

 private:
  // C(j, k) = s_j first - s_k second, for stored rows j != k of one half.
  struct Factors {
    double first, second;
  };
  Factors factors(Index j, Index k) const;
  // Rows outside the node, weighted by the number of rows that each stands for.
  Skeleton proxies(const TreeNode& node, double accuracy) const;

  Index n_;
  // The rows before it and those from it on are not coupled. It is n for complex A.
  Index split_;
  Tree tree_;
  Transform transform_;
  std::vector<double> diagonal_, sums_;
  double largest_sum_ = 0;
  // Entry n + m is cot(pi m/(n+1))/(n+1), or 1/(n sin(pi m/n)).
  std::vector<double> table_;
};

}  // namespace sdc
