// The constructor that keeps every entry.
#pragma once

#include "general/general_matrix.h"
#include "matrix/compress/block_source.h"

namespace sdc {

// The source has at least as many rows as columns.
template <class T>
GeneralMatrix from_all_entries(const BlockSource<T>& a, Context& context);

}  // namespace sdc
