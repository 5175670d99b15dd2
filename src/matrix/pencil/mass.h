// The B of a pencil as  B = T^-H T^-1,  T = diag(scales) P L^-H:  scaled to a unit diagonal, reordered and factored.
#pragma once

#include "matrix/pencil/entries.h"

namespace sdc {

template <class T>
class Mass {
 public:
  // Scales it. Here and in factor(), fails with SDC_ERR_NOT_DEFINITE and names a row unless B is positive definite.
  explicit Mass(LowerTriangle<T> b);

  // Those off the diagonal, until factor() takes them.
  const auto& entries() const { return unit_.entries; }
  // T's scales are these, of at most 1, times 2^exponent().
  const std::vector<double>& scales() const { return scales_; }
  int exponent() const { return exponent_; }
  // Whether its diagonal entries differ by over a thousand.
  bool is_graded() const {
    return std::ranges::any_of(scales_, [](double scale) { return 32 * scale < 1; });
  }

  // `entries_of_l` is at least their number.
  void factor(const Order& order, double entries_of_l, Context& context);
  // For a Mass that was made from the diagonal alone: factors all of B, at any scale, in its own order.
  // If that is diagonal after all, l() stays null.
  void factor_in_full(Matrix<T> b, Context& context);
  // The scaled and reordered B, and its factor.
  LowerColumns<T>& columns() { return columns_; }
  const std::shared_ptr<const LowerColumns<T>>& l() const { return l_; }
  // An estimate from below, for the scaled B. It is 1 before factor().
  double condition() const { return condition_; }

  // The pencil, from L^-1 P^T diag(scales) A diag(scales) P L^-H / 2^exponent_of_a, whose transform holds P.
  StructuredMatrix join(StructuredMatrix reduced, int exponent_of_a) const;

 private:
  // From the norm of the scaled B. `order` numbers the row in a refusal, unless it is empty.
  void estimate_condition(double norm, const Order& order);

  LowerTriangle<T> unit_;
  std::vector<double> scales_;
  int exponent_ = 0;
  LowerColumns<T> columns_;
  std::shared_ptr<const LowerColumns<T>> l_;
  bool is_diagonal_;
  double condition_ = 1;
};

}  // namespace sdc
