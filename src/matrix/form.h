// The ways a Hermitian matrix is stored. Entries are scaled so that the norm is neither huge nor tiny. Every form gives
// products, entries and generators, so every general method takes it. A faster method asks for the structure it needs.
#pragma once

#include "dense/block_rows.h"
#include "matrix/outline.h"
#include "matrix/structures.h"
#include "runtime/context.h"
#include "runtime/function_ref.h"

namespace sdc {

template <class T>
struct SparsePair;
template <class T>
struct GradedPair;

template <class T>
class Form {
 public:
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
  // A copy. Unless the form is dense or sparse, it is first expanded in full.
  virtual BlockRows<T> lower_triangle(int threads) const;
  // Generators with orthonormal bases, valid while this form lives. A form that holds generators already keeps its
  // own leaves; any other has leaves of at most leaf_size rows.
  virtual std::shared_ptr<const Hss<T>> as_hss(Index leaf_size, Context& context) const = 0;

  // Each is null unless the form holds that structure, which lives as long as the form.
  virtual const Band<T>* band() const { return nullptr; }
  virtual const Arrowhead* arrowhead() const { return nullptr; }
  virtual const LowRankSum<T>* low_rank_sum() const { return nullptr; }
  virtual const Generators<T>* generators() const { return nullptr; }
  virtual const SparsePair<T>* sparse_pair() const { return nullptr; }
  virtual const GradedPair<T>* graded_pair() const { return nullptr; }

  // Whether it holds all n^2 entries, for want of a structure.
  virtual bool is_dense() const { return false; }
  // Whether it holds its few nonzero entries. If so, the next calls visit(i, j, S(i, j)) for those with i >= j.
  virtual bool is_sparse() const { return false; }
  virtual void for_each_entry(FunctionRef<Index, Index, T> /*visit*/) const {}
  // Of the terms that it is made from, where they may cancel. Rounding errors are relative to this, or to the norm.
  virtual double largest_term() const { return 0; }

  // For planning: the tree that divide and conquer would run on.
  virtual Outline outline(const Options& options) const {
    return balanced_outline(order(), std::array{rank()}, 1, options);
  }
  // The order of the largest diagonal block, where the matrix is block diagonal as it is stored.
  virtual Index largest_coupled_block() const { return order(); }
  // Diagonal blocks from the inside, so small that their eigenvalues cost next to nothing beside any solve.
  virtual std::vector<Matrix<T>> sample_blocks() const { return {}; }
};

// Form::largest_coupled_block, for a matrix whose column j has no entry below row last_row(j).
template <class LastRow>
Index largest_block_of(Index order, const LastRow& last_row) {
  Index largest = 0;
  for (Index j = 0, begin = 0, reach = 0; j < order; ++j) {
    reach = std::max<Index>(reach, last_row(j));
    if (reach > j) continue;
    largest = std::max(largest, j + 1 - begin);
    begin = j + 1;
  }
  return largest;
}

// The rows of a sample block for a sparse matrix of that rank: a few times its width, or none if that is too many.
inline Index sample_rows(Index order, Index rank) {
  const Index rows = 8 * (rank + 2);
  return rows <= std::min<Index>(order / 32, 256) ? rows : 0;
}

// Stored generators, whose bases are orthonormal.
template <class T>
class HssForm : public Form<T> {
 public:
  explicit HssForm(Generators<T> generators)
      : generators_(std::make_shared<const Generators<T>>(std::move(generators))) {}

  const Generators<T>* generators() const override { return generators_.get(); }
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
  Outline outline(const Options& options) const override { return outline_of(*generators_, options); }
  std::vector<Matrix<T>> sample_blocks() const override {
    constexpr Index kLeaves = 4;
    const Tree& tree = generators_->tree();
    std::vector<Matrix<T>> blocks;
    for (Index k = 0; k < kLeaves; ++k) {
      const Index leaf = tree.leaf_with((2 * k + 1) * order() / (2 * kLeaves));
      if (tree[leaf].size <= std::min<Index>(order() / 8, 256)) blocks.push_back(generators_->diagonal(leaf));
    }
    return blocks;
  }

 private:
  std::shared_ptr<const Generators<T>> generators_;
};

// Levels of Tree::balanced(n, leaf_size).
inline Index balanced_levels(Index n, Index leaf_size) {
  Index levels = 1;
  for (; n > leaf_size; n = ceil_div(n, 2)) ++levels;
  return levels;
}

}  // namespace sdc
