// The Cauchy-like matrix C = T_0^H A T_1 that fast transforms make of an m-by-n Toeplitz matrix A(p, q) = t_{p-q}, with
// m >= n. Row j and column k have the angles x_j and y_k of their transforms, and
//
//   C(j, k) = K(j, k) sum_l g_l(j) h_l(k),
//
//   real A, sine transforms:        x_j = pi (j+1)/(m+1),   K = 1 / (2 cos x_j - 2 cos y_k),   four terms;
//   complex A, Fourier transforms:  x_j = 2 pi j/m,         K = 1 / sin((y_k - x_j)/2),        two terms.
//
// The two grids may nearly meet, where this cancels. So each column's entry in its nearest row is summed apart, and the
// trees keep those two together.
#pragma once

#include "matrix/compress/skeletonize.h"
#include "matrix/transform.h"

namespace sdc {

template <class T>
class ToeplitzEntries {
 public:
  // `t` is scaled, and starts at t_{1-n}. With is_reversed, the matrix is A with its columns in reverse order.
  ToeplitzEntries(Index m, Index n, std::span<const T> t, bool is_reversed, Index leaf_size);

  const std::array<Tree, 2>& trees() const { return trees_; }
  std::array<Transform, 2> transforms() const;
  // At most |C|_2.
  double largest_nearest() const { return largest_entry<T>({nearest_.data(), sizes_[1], 1, 1}); }
  T entry(Index j, Index k) const;

  class Side final : public SampledMatrix<T> {
   public:
    Side(const ToeplitzEntries& c, Index side) : c_(c), side_(side) {}
    bool has_loose_norm() const override { return true; }
    Matrix<T> entries(const std::vector<Index>& rows, const std::vector<Index>& cols) const override;
    Interpolation interpolate(Index node, const Skeleton& candidates, double tolerance,
                              const std::vector<std::optional<Skeleton>>& deeper, Context& context) const override;

   private:
    const ToeplitzEntries& c_;
    Index side_;
  };

 private:
  static constexpr Index kTerms = kIsComplex<T> ? 2 : 4;

  // Index i of a side has the angle 2 pi step(i) / period(side).
  static Index step(Index i) { return kIsComplex<T> ? i : i + 1; }
  Index period(Index side) const { return kIsComplex<T> ? sizes_[side] : 2 * (sizes_[side] + 1); }
  // (y_k - x_j) / 2 for the sign -1, and (y_k + x_j) / 2 for 1, in units of pi / joint_period().
  Index half_angle(Index j, Index k, Index sign) const { return step(k) * period(0) + sign * step(j) * period(1); }
  Index joint_period() const { return period(0) * period(1); }
  Index nearest_row(Index k) const { return (2 * step(k) * period(0) + period(1)) / (2 * period(1)) - step(0); }
  double kernel(Index j, Index k) const;

  std::array<Tree, 2> make_trees(Index leaf_size) const;
  Buffer<Complex> nearest_sums(std::span<const T> t) const;
  void set_generators(std::span<const T> t);

  std::array<Index, 2> sizes_;
  bool is_reversed_;
  std::array<Tree, 2> trees_;
  // g and h, a column for each index. The first half of g's terms, and the second half of h's, do not depend on t.
  std::array<Matrix<T>, 2> generators_;
  // The largest of the other terms, on each side.
  std::array<double, 2> largest_{};
  Buffer<T> nearest_;
};

}  // namespace sdc
