// Stored generators of both sides, and when they are worth finding.
#pragma once

#include "general/general_form.h"
#include "hss/hss.h"
#include "matrix/compress/rank_policy.h"

namespace sdc {

template <class T>
class CompressedForm final : public TreeForm<T> {
 public:
  explicit CompressedForm(std::vector<Generators<T>> sides) : sides_(std::move(sides)) {}

  Index rank() const override;
  Index bytes() const override { return sides_[0].bytes() + sides_[1].bytes(); }
  void multiply(Index side, View<const T> x, View<T> y) const override { multiply_side<T>(sides_, side, x, y); }

  const Tree& tree(Index side) const override { return sides_[side].tree(); }
  Index basis_rank(Index side, Index node) const override { return sides_[side].rank(node); }
  Matrix<T> transfer(Index side, Index node) const override { return sides_[side].transfer(node); }
  Matrix<T> coupling(Index side, Index parent) const override { return sides_[side].coupling(parent); }
  std::array<Matrix<T>, 2> expand(Index node, View<T> block) const override {
    return sdc::expand(sides_[0], sides_[1], node, block);
  }

 private:
  std::vector<Generators<T>> sides_;
};

// Gives up where a dense SVD would be the faster, if the options allow.
RankPolicy policy_for_svd(Index rows, Index cols, Index parts, const Context& context);

// With so few columns no constructor looks for a structure, unless the options ask for one.
bool stays_dense(Index cols, const Options& options);

// To the context's tol, whatever the rank. `norm` is at most |A|_2.
template <class T>
std::shared_ptr<const TreeForm<T>> compressed(const AllEntries<T>& a, double norm, Context& context);

}  // namespace sdc
