// A decomposition as bytes; docs/file-format.md gives each of them.
#pragma once

#include "eigmat/decomposition.h"
#include "persist/archive.h"

namespace sdc {

Index saved_size(const Decomposition& eig);
void write_decomposition(const Decomposition& eig, Writer& sink);
// The source must hold one decomposition and nothing more. Any fault in it is SDC_ERR_FORMAT.
Decomposition read_decomposition(Reader& source);

}  // namespace sdc
