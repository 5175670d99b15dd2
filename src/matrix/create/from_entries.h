// The constructors that read every entry: from an array, or through a callback.
#pragma once

#include "matrix/compress/block_source.h"
#include "matrix/structured_matrix.h"

namespace sdc {

// With `check_upper`, the two triangles must agree. `name` is for messages.
template <class T>
StructuredMatrix from_blocks(const BlockSource<T>& a, bool check_upper, std::string_view name, Context& context);

// uplo is 'L', 'U' or 'F'.
template <class T>
StructuredMatrix from_dense(View<const T> a, char uplo, Context& context);

template <class T>
StructuredMatrix from_entries(Index n, sdc_entries_fn entries, void* user, Context& context);

}  // namespace sdc
