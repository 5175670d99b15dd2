#include "matrix/create/from_hodlr.h"

#include "dense/blas.h"
#include "dense/concatenate.h"
#include "dense/dominant_range.h"
#include "dense/tall_qr.h"
#include "hss/recompress.h"
#include "runtime/threads.h"

namespace sdc {
namespace {

// The block between a node's children is left core right^H, where left and right have orthonormal columns.
template <class T>
struct Coupling {
  Matrix<T> left, core, right;
};

template <class T>
double column_exponent(View<const T> a, Index j) {
  return std::logb(largest_entry<T>(a.col_range(j, 1)));
}

// u v^H over 2^exponent. Each column of v is scaled to 1, and the column of u takes the rest.
template <class T>
Coupling<T> orthogonalize(View<const T> u, View<const T> v, int exponent, Context& context) {
  Matrix<T> left(u);
  Matrix<T> right(v);
  for (Index j = 0; j < u.cols; ++j) {
    const double e = column_exponent(v, j);
    for (Index i = 0; i < u.rows; ++i) left(i, j) = shifted(u(i, j), e - exponent);
    for (Index i = 0; i < v.rows; ++i) right(i, j) = shifted(v(i, j), -e);
  }
  Qr<T> l = tall_qr(std::move(left), context);
  Qr<T> r = tall_qr(std::move(right), context);
  return {std::move(l.q), product<T>(l.r, Op::kNone, r.r, Op::kAdjoint), std::move(r.q)};
}

// Downwards: a node's basis spans its side of its parent's coupling, and its rows of its parent's basis, weighted as
// in recompress_to_tol. Only two levels of explicit bases are held at a time.
template <class T>
void nest_bases(std::vector<Coupling<T>> couplings, double threshold, Generators<T>& a, Context& context) {
  const Tree& tree = a.tree();
  std::vector<Range<T>> ranges(tree.node_count());
  ranges[0].basis = Matrix<T>(tree.order(), 0);
  for (const std::vector<Index>& level : tree.levels()) {
    parallel_for(context.threads(), std::ssize(level), [&](Index k, int) {
      const Index i = level[k];
      const TreeNode& at = tree[i];
      Range<T> own = std::move(ranges[i]);
      if (at.is_leaf()) {
        a[i].u = std::move(own.basis);
        return;
      }
      const Coupling<T> block = std::move(couplings[i]);
      const auto descend = [&](Index child, const Matrix<T>& side, Op op) {
        const Index rows = tree[child].size;
        const View<const T> shared = own.basis.view().row_range(tree[child].begin - at.begin, rows);
        const double weight = std::sqrt(static_cast<double>(at.size) / static_cast<double>(rows));
        const Matrix<T> inherited = Range<T>{Matrix<T>(shared), own.values}.weighted(weight);
        Qr<T> spanned = tall_qr(side_by_side<T>(product<T>(side, Op::kNone, block.core, op), inherited), context);
        ranges[child] = dominant_range(std::move(spanned.r), threshold);
        ranges[child].basis = product<T>(spanned.q, ranges[child].basis);
        a[child].r = product<T>(ranges[child].basis, Op::kAdjoint, shared, Op::kNone);
        context.advance(static_cast<double>(rows));
        return product<T>(ranges[child].basis, Op::kAdjoint, side, Op::kNone);
      };
      const Matrix<T> left = descend(at.left, block.left, Op::kNone);
      const Matrix<T> right = descend(at.right, block.right, Op::kAdjoint);
      a[i].b = product<T>(product<T>(left, block.core), Op::kNone, right, Op::kAdjoint);
    });
  }
}

}  // namespace

template <class T>
StructuredMatrix from_hodlr(const CallerTree& shape, const CallerHodlr& given, Context& context) {
  const Tree& tree = shape.tree();
  const Index count = tree.node_count();
  double entries = 0;
  double rows = 0;
  for (Index i = 0; i < count; ++i) {
    const auto size = static_cast<double>(tree[i].size);
    entries += size * (tree[i].is_leaf() ? size : static_cast<double>(shape.rank(given.ranks, i)));
    if (i > 0) rows += size;
  }
  context.require_memory(2 * entries * sizeof(T), "copying the blocks");

  std::vector<View<const T>> u(count);
  std::vector<View<const T>> v(count);
  double largest = std::logb(shape.largest_diagonal_entry<T>(given.d));
  for (Index i = 0; i < count; ++i) {
    if (tree[i].is_leaf()) continue;
    u[i] = shape.block<T>(given.u, i, tree[tree[i].left].size, shape.rank(given.ranks, i));
    v[i] = shape.block<T>(given.v, i, tree[tree[i].right].size, u[i].cols);
    for (Index j = 0; j < u[i].cols; ++j) {
      largest = std::max(largest, column_exponent(u[i], j) + column_exponent(v[i], j));
    }
  }
  const int exponent = matrix_exponent(largest);

  Generators<T> a(tree);
  double norm = 0;
  for (Index i = 0; i < count; ++i) {
    if (!tree[i].is_leaf()) continue;
    a[i].d = shape.diagonal_block<T>(given.d, i, exponent);
    norm = std::max(norm, largest_entry<T>(a[i].d));
  }
  std::vector<Coupling<T>> couplings(count);
  for (const std::vector<Index>& level : tree.levels()) {
    parallel_for(context.threads(), std::ssize(level), [&](Index k, int) {
      const Index i = level[k];
      if (!tree[i].is_leaf()) couplings[i] = orthogonalize(u[i], v[i], exponent, context);
      context.advance();
    });
  }
  for (const Coupling<T>& block : couplings) norm = std::max(norm, largest_entry<T>(block.core));

  context.begin_stage("compressing", rows);
  nest_bases(std::move(couplings), truncation_threshold(tree.order(), context.tol(), norm), a, context);
  orthonormalize(a, context);
  return make_matrix<T>(std::make_shared<const HssForm<T>>(std::move(a)), exponent, {}, context);
}

template StructuredMatrix from_hodlr<double>(const CallerTree&, const CallerHodlr&, Context&);
template StructuredMatrix from_hodlr<Complex>(const CallerTree&, const CallerHodlr&, Context&);

}  // namespace sdc
