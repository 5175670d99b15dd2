// The steps that merge solved blocks. With D the diagonal matrix of the eigenvalues so far, they solve
//
//   D + weight z z^H      = F D' F^H   (Ou and Xia, Section 2.2, (2.11))
//   [D z; z^T alpha]      = F D' F^T   (Gu and Eisenstat, Section 3)
//   [D; z^H]              = E D' F^H   (the SVD, with singular values in D)
//
// by secular/update.h. Each replaces D by D', multiplies the carried vectors (solved.h) by F^H, and appends F to
// `factors` if the worker keeps Q. Where everything deflates, F is the identity and is left out.
#pragma once

#include "secular/left_basis.h"
#include "solver/solved.h"
#include "solver/worker.h"

namespace sdc {

// `to` becomes a child's part of the vectors that its parent carries: the combinations `map` of its own.
template <class T>
void carry_over(const Solved<T>& child, ConstView<T> map, View<T> to, int threads);

// z is the last carried vector, which is used up.
template <class T>
void add_rank_one(Worker& worker, Solved<T>& solved, double weight, const Tolerance& tolerance, int threads,
                  std::vector<FactorPtr>& factors);

// The tip is the arrowhead's corner alpha, with the slot of its row. The border entry for slot s is z[s * z_stride].
// All slots are below `rows`, and `carried` has a row for each, the tip's included.
void add_border(Worker& worker, Spectrum& spectrum, const double* z, Index z_stride, Tip tip, Index rows, Panel carried,
                const Tolerance& tolerance, int threads, std::vector<FactorPtr>& factors);

// The left singular vectors of a block. Without a kept Q they are not used.
struct LeftSide {
  Pairing pairing;
  std::vector<FactorPtr>& factors;
};

// z is the last carried vector, which is used up, and `row` is its slot on the left side.
template <class T>
void append_row(Worker& worker, Solved<T>& solved, Slot row, const Tolerance& tolerance, int threads,
                std::vector<FactorPtr>& factors, const LeftSide& left);

}  // namespace sdc
