// Rows of node, freedom, node, freedom and a value, as finite-element programs export a stiffness or a mass matrix.
#pragma once

#include <optional>

#include "read/matrix_data.h"
#include "read/options.h"

namespace sdc::cli {

// The table, if it looks like such rows, or if it can be and the layout says so. The freedoms that occur are numbered
// by node and then within it. Where no entry is given on both sides of the diagonal, the other half is implied.
std::optional<Sparse> as_freedoms(const Dense& table, const ReadOptions& options);

// For freedoms that are taken: warns if they are so few and so plain that another table could look like them by chance.
void doubt_freedoms(const Sparse& a, const ReadOptions& options);

// If both came from such files, numbers both by the freedoms that either has.
void share_numbering(MatrixData& stiffness, MatrixData& mass);

}  // namespace sdc::cli
