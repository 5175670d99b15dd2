// The eigenvectors of one rank-one update or arrowhead matrix, in O(n) numbers: the rotations of deflation, and
//
//   Q(i, k) = v_i b_k / (d_i - lambda_k)
//
// for what did not deflate (symbols in fmm/cauchy_product.h). Of the five vectors of Ou and Xia's (4.30) we store four;
// lambda follows from the poles and offsets.
#pragma once

#include "fmm/cauchy_product.h"
#include "secular/deflation.h"

namespace sdc {

// The tip of an arrowhead is the diagonal entry where its border row and column meet. Before normalisation every
// eigenvector has -1 in that row (Gu and Eisenstat, (5)). A pole d = kTipPole with v = -kTipPole gives the same, since
// d - lambda rounds to d, so the tip needs no special case in products.
inline constexpr double kTipPole = 0x1p200;

struct Eigenbasis {
  Eigenbasis() = default;
  Eigenbasis(Index poles, bool has_tip, Pool* pool)
      : rotations(pool),
        pole_count(poles),
        order(poles + (has_tip ? 1 : 0)),
        numbers(4 * order, pool),
        rows(2 * order, pool) {}

  Buffer<Rotation> rotations;
  Index pole_count = 0;
  Index order = 0;
  // The arrays of fmm::CauchyMatrix, end to end: poles, offsets, pole scales, root scales; pole rows, root rows.
  Buffer<double> numbers;
  Buffer<Slot> rows;

  double* poles() { return numbers.data(); }
  double* offsets() { return numbers.data() + order; }
  double* pole_scales() { return numbers.data() + 2 * order; }
  double* root_scales() { return numbers.data() + 3 * order; }
  Slot* pole_rows() { return rows.data(); }
  Slot* root_rows() { return rows.data() + order; }
  fmm::CauchyMatrix matrix() const {
    const double* first = numbers.data();
    return {{first, first + order, pole_count},
            order,
            first + 2 * order,
            first + 3 * order,
            rows.data(),
            rows.data() + order};
  }
};

}  // namespace sdc
