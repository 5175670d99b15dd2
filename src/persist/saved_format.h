// A decomposition as bytes; docs/file-format.md gives each of them.
#pragma once

#include "eigmat/singular.h"
#include "persist/archive.h"

namespace sdc {

// Result is a Decomposition or a Singular.
template <class Result>
Index saved_size(const Result& result);
template <class Result>
void write_decomposition(const Result& result, Writer& sink);
// The source must hold one of that kind and nothing more. Any fault in it is SDC_ERR_FORMAT.
template <class Result = Decomposition>
Result read_decomposition(Reader& source);

}  // namespace sdc
