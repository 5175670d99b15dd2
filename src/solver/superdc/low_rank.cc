// See low_rank.h. The smallest term is added first, while the others are carried (solved.h).
#include "solver/superdc/low_rank.h"

#include "runtime/error.h"
#include "solver/merge.h"
#include "solver/plan/memory.h"

namespace sdc {

template <class T>
Statistics add_low_rank(Spectrum& spectrum, const Matrix<T>& vectors, const std::vector<double>& weights, double norm,
                        bool keeps_q, Context& context, std::vector<FactorPtr>& factors) {
  const Index n = spectrum.size();
  const Index rank = std::ssize(weights);
  context.reserve_memory(merge_bytes(n, rank * kParts<T>), text("a low-rank update of rank ", rank));
  std::vector<Worker> workers;
  Worker& worker = workers.emplace_back(context, keeps_q, n);
  enter_top(workers);
  worker.tally.note_norm(largest_magnitude(spectrum.values));
  if (rank > 0) worker.tally.note_norm(std::abs(weights[0]));

  Solved<T> solved{std::move(spectrum), Matrix<T>::uninitialized(rank, n), rank};
  for (Index i = 0; i < n; ++i) {
    for (Index j = 0; j < rank; ++j) solved.carried(j, i) = vectors(i, j);
  }
  const Tolerance tolerance = Tolerance::for_updates(context.options(), norm, n, rank);
  context.begin_stage("merging", static_cast<double>(rank));
  for (Index j = rank - 1; j >= 0; --j) {
    add_rank_one(worker, solved, weights[j], tolerance, context.threads(), factors);
    context.advance(1);
  }
  spectrum = std::move(solved.spectrum);
  return summarise(workers, spectrum, Method::kSuperDc);
}

template Statistics add_low_rank(Spectrum&, const Matrix<double>&, const std::vector<double>&, double, bool, Context&,
                                 std::vector<FactorPtr>&);
template Statistics add_low_rank(Spectrum&, const Matrix<Complex>&, const std::vector<double>&, double, bool, Context&,
                                 std::vector<FactorPtr>&);

}  // namespace sdc
