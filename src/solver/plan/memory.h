// The memory that solves take, for plans and for refusing a job before it starts.
// `parts` is 1 for real and 2 for complex entries.
#pragma once

#include "matrix/outline.h"

namespace sdc {

// The working memory of a merge that carries `width` doubles a row, and of a dense solve with vectors.
double merge_bytes(Index size, Index width);
double dense_bytes(Index size, Index parts);

// That of divide and conquer, where the largest merge carries `carried` entries.
double tree_work_bytes(Index order, Index parts, Index carried, Index largest_leaf, int threads);

struct TreeBytes {
  double work = 0;
  // Q, if nothing deflates.
  double factors = 0;
};
TreeBytes tree_bytes(const Outline& outline, Index order, Index parts, int threads);

// What method slice needs for `count` eigenpairs, without its factors.
double slice_bytes(Index order, Index count, bool vectors, Index parts, int threads);

}  // namespace sdc
