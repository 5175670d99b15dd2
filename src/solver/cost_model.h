// Rough times and sizes of the methods for a stored form, behind method auto, progress reports and early refusals.
// `parts` is 1 for real and 2 for complex entries. Only the ratios of times matter.
#pragma once

#include "matrix/costs.h"
#include "matrix/structured_matrix.h"

namespace sdc {

// The working memory of a merge that carries `width` doubles a row, and of a dense solve with vectors.
double merge_bytes(Index size, Index width);
double dense_bytes(Index size, Index parts);

// kDenseHalves is for generators whose two halves are not coupled, as the even and odd parts of a real Toeplitz matrix.
enum class LapackDriver { kTridiagonal, kBand, kDense, kDenseHalves };

struct LapackPlan {
  LapackDriver driver;
  double seconds;
  double bytes;
  bool fits_integers;
};
LapackPlan plan_lapack(const StructuredMatrix& a, bool vectors, int threads);

// Whether auto takes method slice for `count` eigenpairs: where that is faster, and for a small part of a graded
// matrix.
bool prefers_slicing(const StructuredMatrix& a, Index count, bool vectors, const Context& context);

// The method by which auto finds the whole spectrum, to keep at most `count` eigenpairs. Fails with SDC_ERR_MEMORY if
// none fits.
Method choose_method(const StructuredMatrix& a, Index count, bool vectors, const Context& context);

}  // namespace sdc
