// What compression may lose, and when it should stop trying.
#pragma once

#include <functional>

#include "dense/matrix.h"
#include "runtime/context.h"

namespace sdc {

// The off-diagonal rank up to which compressing a matrix of order n and solving it by SuperDC beats a dense solve.
// An analytic kernel's diagonal blocks are of low rank too, so that most of their eigenvalues deflate.
Index worthwhile_rank(Index n, Index parts, const Options& options, bool is_analytic = false);

// The largest rank below `limit` for which wins(rank) holds, as it does for all lower ones; or 0.
Index last_winning_rank(Index limit, const std::function<bool(Index)>& wins);

// The 2-norm error that compression may commit: half of the promise, the rest being the solver's.
double compression_budget(Index n, double tol, double norm);

// Judges the ranks found in a matrix of order n. Throws SDC_ERR_RANK, or SDC_ERR_MEMORY if neither generators of that
// rank nor the whole matrix would fit.
class RankPolicy {
 public:
  // With may_give_up, and where the options allow it, a high rank ends compression in favour of a DenseForm.
  RankPolicy(Index n, Index scalar_bytes, bool may_give_up, const Context& context, bool is_analytic = false);
  // For the m-by-n matrix of an SVD, with m >= n.
  RankPolicy(Index m, Index n, Index worthwhile, Index scalar_bytes, bool may_give_up, const Context& context);

  // For the basis of one node, which serves the couplings on both its sides.
  bool gives_up_at(Index basis_rank) const;

  // Looks at ever larger square blocks of the root's coupling, whose singular values above `threshold` bound its rank
  // from below. That costs next to nothing, and settles most matrices with no structure.
  template <class T>
  bool gives_up_on(const std::function<Matrix<T>(Index)>& coupling_block, double threshold) const;

 private:
  Index n_;
  Index worthwhile_rank_;
  double row_bytes_;
  bool may_give_up_;
  const Context& context_;
};

}  // namespace sdc
