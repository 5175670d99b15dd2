// The library decides whether a matrix is Hermitian as doubles go. These look into the files that it refuses.
#pragma once

#include "read/matrix_data.h"
#include "read/options.h"

namespace sdc::cli {

// Whether a square matrix is Hermitian at the precision of its file.
bool is_nearly_hermitian(const MatrixData& data);

// Replaces such a matrix by its Hermitian part. It warns where the precision was inferred from the digits.
// Any other is refused, with the entry that is furthest from its mirror image.
void take_hermitian_part(MatrixData& data, const ReadOptions& options);

// Fills the other triangle of a square matrix from this one.
void mirror_triangle(MatrixData& data, Triangle triangle);

}  // namespace sdc::cli
