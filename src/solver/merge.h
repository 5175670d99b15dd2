// The two steps that merge solved blocks. With D the diagonal matrix of the eigenvalues so far, they solve
//
//   D + weight z z^H      = F D' F^H   (Ou and Xia, Section 2.2, (2.11))
//   [D z; z^T alpha]      = F D' F^T   (Gu and Eisenstat, Section 3)
//
// by secular/update.h. Each replaces D by D', multiplies the carried vectors (solved.h) by F^H, and appends F to
// `factors` if the worker keeps Q. Where everything deflates, F is the identity and is left out.
#pragma once

#include "solver/solved.h"
#include "solver/worker.h"

namespace sdc {

// z is the last carried vector, which is used up.
template <class T>
void add_rank_one(Worker& worker, Solved<T>& solved, double weight, const Tolerance& tolerance, int threads,
                  std::vector<FactorPtr>& factors);

// The tip is the arrowhead's corner alpha, with the slot of its row. The border entry for slot s is z[s * z_stride].
// All slots are below `rows`, and `carried` has a row for each, the tip's included.
void add_border(Worker& worker, Spectrum& spectrum, const double* z, Index z_stride, Tip tip, Index rows, Panel carried,
                const Tolerance& tolerance, int threads, std::vector<FactorPtr>& factors);

}  // namespace sdc
