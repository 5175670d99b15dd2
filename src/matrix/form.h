// The ways a Hermitian matrix is stored. Entries are scaled so that the norm is neither huge nor tiny.
#pragma once

#include "hss/hss.h"
#include "runtime/context.h"

namespace sdc {

template <class T>
class Form {
 public:
  using Scalar = T;
  virtual ~Form() = default;

  virtual Index order() const = 0;
  // The largest rank of a block that couples two siblings: the number of updates a merge takes.
  virtual Index rank() const = 0;
  // Levels of the tree, the root's included.
  virtual Index levels() const = 0;
  virtual Index bytes() const = 0;
  // y = A x. x and y do not overlap.
  virtual void multiply(View<const T> x, View<T> y) const = 0;
  // Writes both triangles.
  virtual void to_dense(View<T> a) const = 0;
  // Generators with orthonormal bases, valid while this form lives. A form that holds generators already keeps its
  // own leaves; any other has leaves of at most leaf_size rows.
  virtual std::shared_ptr<const Hss<T>> as_hss(Index leaf_size, Context& context) const = 0;
};

// Stored generators, whose bases are orthonormal.
template <class T>
class HssForm : public Form<T> {
 public:
  explicit HssForm(Generators<T> generators)
      : generators_(std::make_shared<const Generators<T>>(std::move(generators))) {}

  const Generators<T>& generators() const { return *generators_; }
  Index order() const override { return generators_->tree().order(); }
  Index rank() const override {
    Index rank = 0;
    for (Index i = 0; i < generators_->tree().node_count(); ++i) {
      rank = std::max(rank, std::min((*generators_)[i].b.rows(), (*generators_)[i].b.cols()));
    }
    return rank;
  }
  Index levels() const override { return std::ssize(generators_->tree().levels()); }
  Index bytes() const override { return generators_->bytes(); }
  void multiply(View<const T> x, View<T> y) const override { generators_->multiply(x, y); }
  void to_dense(View<T> a) const override { expand(*generators_, 0, a); }
  std::shared_ptr<const Hss<T>> as_hss(Index /*leaf_size*/, Context& /*context*/) const override { return generators_; }

 private:
  std::shared_ptr<const Generators<T>> generators_;
};

// The leaf size at which SuperDC is fastest for this rank, or the option leaf_size where that is set.
inline Index leaf_size_for(Index rank, const Options& options) {
  if (options.leaf_size > 0) return options.leaf_size;
  return 12 * std::max<Index>(1, rank);
}

// Levels of Tree::balanced(n, leaf_size).
inline Index balanced_levels(Index n, Index leaf_size) {
  Index levels = 1;
  for (; n > leaf_size; n = ceil_div(n, 2)) ++levels;
  return levels;
}

}  // namespace sdc
