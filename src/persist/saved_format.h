// A decomposition as bytes; docs/file-format.md gives each of them.
#pragma once

#include "eigmat/decomposition.h"
#include "persist/archive.h"

namespace sdc {

// Reads what a factor of this kind wrote, for a block of `size` rows. Null for a kind it does not know.
using FactorReader = FactorPtr (*)(Reader& in, FactorKind kind, Index size);

Index saved_size(const Decomposition& eig);
void write_decomposition(const Decomposition& eig, Writer& sink);
// The source must hold one decomposition and nothing more. Any fault in it is SDC_ERR_FORMAT.
Decomposition read_decomposition(Reader& source, FactorReader read_factor);

}  // namespace sdc
