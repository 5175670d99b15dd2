// The library decides whether a matrix is Hermitian. Once it has said no, this finds the place in the file.
#pragma once

#include "read/matrix_data.h"

namespace sdc::cli {

// Fails, naming the entry of a square matrix that is furthest from its mirror image. Returns if none differs at all.
void refuse_asymmetry(const MatrixData& data);

}  // namespace sdc::cli
