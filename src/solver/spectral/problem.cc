// Conversion of a stored form to the HODLR matrix of problem.h.
#include "solver/spectral/problem.h"

#include "dense/promise.h"
#include "hodlr/from_hss.h"

namespace sdc::spectral {
namespace {

// The order of dense blocks follows the rank, within bounds. Larger blocks cost more dense arithmetic, but column
// selection, which pivots within a block, then misses fewer columns.
constexpr Index kBlockRowsPerRank = 8;
constexpr Index kSmallestBlock = 128;
constexpr Index kLargestBlock = 256;
// For the memory estimate: the copies of the dense blocks that the conversion holds at once.
constexpr double kConversionCopies = 3;
// The conversion truncates at this share of the tolerance, which leaves most of the error to the splits.
constexpr double kConversionShare = 0.1;

}  // namespace

double working_tolerance(const Context& context) { return spectral_tolerance(context.tol()); }

Index dense_block_size(Index rank, const Options& options) {
  const Index fastest = std::clamp<Index>(kBlockRowsPerRank * rank, kSmallestBlock, kLargestBlock);
  return options.leaf_size > 0 ? std::min(options.leaf_size, fastest) : fastest;
}

template <class T>
Problem<T> make_problem(const Form<T>& form, double norm, Context& context) {
  const auto* band = form.band();
  const Index block = std::max(dense_block_size(form.rank(), context.options()), band ? 2 * band->half_bandwidth() : 0);
  const Index n = form.order();
  context.require_memory(kConversionCopies * n * std::min(n, block) * sizeof(T), "the spectral method");
  const Arithmetic arithmetic{&context, kConversionShare * working_tolerance(context) * norm};
  return {hodlr::from_hss(*form.as_hss(block, context), block, arithmetic), 0, band};
}

template Problem<double> make_problem(const Form<double>&, double, Context&);
template Problem<Complex> make_problem(const Form<Complex>&, double, Context&);

}  // namespace sdc::spectral
