// One factor of Q in a saved file: a number for its kind, and then what that kind holds.
#pragma once

#include "eigmat/factor.h"
#include "persist/archive.h"

namespace sdc {

// The first version of the format that can hold it.
Index version_needed(const Factor& factor);
void write_factor(const Factor& factor, Writer& out);
// For a block of `size` rows.
FactorPtr read_factor(Reader& in, Index size);

}  // namespace sdc
