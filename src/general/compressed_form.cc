#include "general/compressed_form.h"

#include "dense/svd_cost.h"
#include "general/row_outline.h"
#include "matrix/compress/compress_blocks.h"
#include "matrix/compress/dense_form.h"

namespace sdc {

template <class T>
Index CompressedForm<T>::rank() const {
  const auto rank_of = [](const Matrix<T>& b) { return std::min(b.rows(), b.cols()); };
  Index rank = 0;
  for (Index i = 0; i < tree(0).node_count(); ++i)
    rank = std::max(rank, rank_of(sides_[0][i].b) + rank_of(sides_[1][i].b));
  return rank;
}

// As worthwhile_rank does for eigenproblems. The rank is that of one coupling, and a merge appends twice as many rows.
RankPolicy policy_for_svd(Index rows, Index cols, Index parts, const Context& context) {
  // Compressing takes about this share of the solve's time. A dense matrix is priced through a band of this width.
  constexpr double kCompressingShare = 0.3;
  constexpr Index kBandDoubles = 16;
  const auto tree_seconds = [&](Index appended) {
    const TreePrice price = price_of_rows(balanced_row_outline(cols, appended, {}), parts, context.tol(), kMachine);
    return price.leaf_seconds + price.merge_seconds;
  };
  const SvdProblem problem{rows, cols, parts, false};
  const double reducing = std::min(to_upper_band_seconds(problem, kBandDoubles / parts, kMachine),
                                   to_triangle_seconds(problem, kMachine) +
                                       to_upper_band_seconds({cols, cols, parts}, kBandDoubles / parts, kMachine));
  // Explicit vectors would add to both sides, and more to the dense one.
  const double dense = 1.5 * reducing + tree_seconds(kBandDoubles / parts);
  const Index worthwhile = last_winning_rank(cols, [&](Index rank) {
    // Each row beyond a square passes through a few turns of that rank.
    const double turning = 10 * as_real(rows - cols) * abs2(as_real(2 * rank * parts)) * kMachine.tiled_product;
    return 8 * rank < cols && (1 + kCompressingShare) * tree_seconds(2 * rank) + turning < dense;
  });
  return {rows, cols, worthwhile, parts * Index{sizeof(double)}, true, context};
}

bool stays_dense(Index cols, const Options& options) {
  constexpr Index kFewColumns = 128;
  return cols == 0 || (cols <= kFewColumns && may_stay_dense(options));
}

template <class T>
std::shared_ptr<const TreeForm<T>> compressed(const AllEntries<T>& a, double norm, Context& context) {
  const BlockSource<T> source{
      .n = a.cols(), .read = [&](Index row, Index col, View<T> block) { a.read(row, col, block); }, .m = a.rows()};
  Survey known{0, norm, a.rows()};
  const Index leaf_size = context.options().leaf_size > 0 ? context.options().leaf_size : kSweepLeafSize;
  const RankPolicy policy(a.rows(), a.cols(), a.cols(), sizeof(T), false, context);
  return std::make_shared<const CompressedForm<T>>(compress_both_sides(source, known, leaf_size, policy, 0, context));
}

template class CompressedForm<double>;
template std::shared_ptr<const TreeForm<double>> compressed(const AllEntries<double>&, double, Context&);
template class CompressedForm<Complex>;
template std::shared_ptr<const TreeForm<Complex>> compressed(const AllEntries<Complex>&, double, Context&);

}  // namespace sdc
