#include "hss/recompress.h"

#include "dense/blas.h"
#include "dense/concatenate.h"
#include "dense/dominant_range.h"
#include "dense/factorizations.h"
#include "dense/promise.h"
#include "runtime/threads.h"

namespace sdc {
namespace {

using Levels = std::vector<std::vector<Index>>;

template <class Body>
void for_each_node(const std::vector<Index>& level, Context& context, const Body& body) {
  parallel_for(context.threads(), std::ssize(level), [&](Index k, int) {
    body(level[k]);
    context.advance();
  });
}

// Upwards: each basis is Q T, and T moves into the generators above it.
template <class T>
void orthonormalize(Sides<T> sides, const Levels& levels, Context& context) {
  std::vector<std::vector<Matrix<T>>> triangles(sides.size(), std::vector<Matrix<T>>(sides[0].tree().node_count()));
  const auto step = [&](Index side, Index i) {
    Generators<T>& a = sides[side];
    const TreeNode& at = a.tree()[i];
    if (at.is_leaf()) {
      Qr<T> factors = qr(i == 0 ? Matrix<T>(at.size, 0) : std::move(a[i].u));
      a[i].rank = factors.q.cols();
      a[i].u = std::move(factors.q);
      triangles[side][i] = std::move(factors.r);
      return;
    }
    const Matrix<T>& left = triangles[side][at.left];
    const Matrix<T>& right = triangles[side][at.right];
    a[i].b = product<T>(product<T>(left, a[i].b), Op::kNone, other_side(triangles, side)[at.right], Op::kAdjoint);
    Qr<T> factors = qr(i == 0 ? Matrix<T>(left.rows() + right.rows(), 0)
                              : stacked<T>(product<T>(left, a[at.left].r), product<T>(right, a[at.right].r)));
    a[i].rank = factors.q.cols();
    a[at.left].r = Matrix<T>(factors.q.view().row_range(0, left.rows()));
    a[at.right].r = Matrix<T>(factors.q.view().row_range(left.rows(), right.rows()));
    triangles[side][i] = std::move(factors.r);
  };
  for (auto level = levels.rbegin(); level != levels.rend(); ++level) {
    for_each_node(*level, context, [&](Index i) {
      for (Index side = 0; side < std::ssize(sides); ++side) step(side, i);
      const TreeNode& at = sides[0].tree()[i];
      for (Index side = 0; side < std::ssize(sides) && !at.is_leaf(); ++side)
        triangles[side][at.left] = triangles[side][at.right] = {};
    });
  }
}

// Downwards. With orthonormal bases, the block row of a left child is U [B, R W] times orthonormal rows, where W is
// the same small matrix for its parent.
template <class T>
std::vector<Range<T>> kept_ranges(const Generators<T>& a, const Generators<T>& other, const Levels& levels,
                                  double threshold, bool weigh_by_size, Context& context) {
  const Tree& tree = a.tree();
  std::vector<Range<T>> kept(tree.node_count());
  for (std::size_t depth = 1; depth < levels.size(); ++depth) {
    for_each_node(levels[depth], context, [&](Index i) {
      const Index p = tree[i].parent;
      const double ratio = static_cast<double>(tree[p].size) / static_cast<double>(std::max<Index>(tree[i].size, 1));
      const Matrix<T> inherited = product<T>(a[i].r, kept[p].weighted(weigh_by_size ? std::sqrt(ratio) : 1));
      kept[i] = dominant_range(
          i == tree[p].left ? side_by_side<T>(a[p].b, inherited) : side_by_side<T>(adjoint<T>(other[p].b), inherited),
          threshold);
    });
  }
  return kept;
}

// Returns whether any rank fell. A basis that keeps its rank is left alone, which saves time and rounding errors.
template <class T>
bool truncate(Generators<T>& a, const std::vector<Range<T>>& kept, const std::vector<Range<T>>& other_kept,
              Context& context) {
  const auto shrinks = [](const Range<T>& range) { return range.rank() < range.basis.rows(); };
  const auto cut_rows = [&](Matrix<T>& m, const Range<T>& range) {
    if (shrinks(range)) m = product<T>(range.basis, Op::kAdjoint, m, Op::kNone);
  };
  const auto cut_columns = [&](Matrix<T>& m, const Range<T>& range) {
    if (shrinks(range)) m = product<T>(m, range.basis);
  };
  parallel_for(context.threads(), a.tree().node_count(), [&](Index i, int) {
    const TreeNode& at = a.tree()[i];
    if (at.is_leaf()) {
      cut_columns(a[i].u, kept[i]);
    } else {
      cut_rows(a[i].b, kept[at.left]);
      cut_columns(a[i].b, other_kept[at.right]);
    }
    if (i > 0) {
      cut_rows(a[i].r, kept[i]);
      cut_columns(a[i].r, kept[at.parent]);
    }
    a[i].rank = kept[i].rank();
    context.advance();
  });
  return std::ranges::any_of(kept, shrinks);
}

// At most |A|_2, given orthonormal bases.
template <class T>
double longest_column(const Generators<T>& a) {
  double longest = 0;
  for (Index i = 0; i < a.tree().node_count(); ++i) {
    const View<const T> block = a.tree()[i].is_leaf() ? a[i].d : a[i].b;
    for (Index j = 0; j < block.cols; ++j) longest = std::max(longest, frobenius_norm<T>(block.col_range(j, 1)));
  }
  return longest;
}

// Cutting a child's basis shortens the columns of its ancestors', hence the second sweep upwards.
template <class T, class Threshold>
void shrink(Sides<T> sides, bool weigh_by_size, Context& context, const Threshold& threshold) {
  const Levels levels = sides[0].tree().levels();
  orthonormalize(sides, levels, context);
  std::vector<std::vector<Range<T>>> kept(sides.size());
  for (Index side = 0; side < std::ssize(sides); ++side)
    kept[side] = kept_ranges(sides[side], other_side(sides, side), levels, threshold(), weigh_by_size, context);
  bool has_shrunk = false;
  for (Index side = 0; side < std::ssize(sides); ++side)
    has_shrunk |= truncate(sides[side], kept[side], other_side(kept, side), context);
  kept.clear();
  if (has_shrunk) orthonormalize(sides, levels, context);
}

}  // namespace

template <class T>
void orthonormalize(Generators<T>& a, Context& context) {
  orthonormalize<T>({&a, 1}, a.tree().levels(), context);
}

template <class T>
void recompress(Generators<T>& a, double absolute_tolerance, Context& context) {
  shrink<T>({&a, 1}, false, context, [&] { return absolute_tolerance; });
}

template <class T>
void recompress_weighted(Sides<T> a, double threshold, Context& context) {
  shrink(a, true, context, [&] { return threshold; });
}

template <class T>
void recompress_to_tol(Generators<T>& a, Context& context) {
  shrink<T>({&a, 1}, true, context,
            [&] { return truncation_threshold(a.tree().order(), context.tol(), longest_column(a)); });
}

// A fortieth of the promised error: the levels' errors add up, and the solver needs its share.
double truncation_threshold(Index n, double tol, double norm) { return norm * (promised_error(n, tol) / 40); }

template void orthonormalize(Generators<double>&, Context&);
template void orthonormalize(Generators<Complex>&, Context&);
template void recompress(Generators<double>&, double, Context&);
template void recompress(Generators<Complex>&, double, Context&);
template void recompress_weighted(Sides<double>, double, Context&);
template void recompress_weighted(Sides<Complex>, double, Context&);
template void recompress_to_tol(Generators<double>&, Context&);
template void recompress_to_tol(Generators<Complex>&, Context&);

}  // namespace sdc
