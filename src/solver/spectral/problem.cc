#include "solver/spectral/problem.h"

#include "dense/promise.h"
#include "hodlr/from_hss.h"

namespace sdc::spectral {

double working_tolerance(const Context& context) { return spectral_tolerance(context.tol()); }

Index dense_block_size(Index rank, const Options& options) {
  const Index fastest = std::clamp<Index>(8 * rank, 128, 256);
  return options.leaf_size > 0 ? std::min(options.leaf_size, fastest) : fastest;
}

template <class T>
Problem<T> make_problem(const Form<T>& form, double norm, Context& context) {
  const auto* band = dynamic_cast<const BandForm<T>*>(&form);
  const Index block = std::max(dense_block_size(form.rank(), context.options()), band ? 2 * band->half_bandwidth() : 0);
  const Index n = form.order();
  context.require_memory(3.0 * n * std::min(n, block) * sizeof(T), "the spectral method");
  const Arithmetic arithmetic{&context, 0.1 * working_tolerance(context) * norm};
  return {hodlr::from_hss(*form.as_hss(block, context), block, arithmetic), 0, band};
}

template Problem<double> make_problem(const Form<double>&, double, Context&);
template Problem<Complex> make_problem(const Form<Complex>&, double, Context&);

}  // namespace sdc::spectral
