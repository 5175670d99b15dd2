// One factor of Q in a saved file: a number for its kind, and then what that kind holds.
#pragma once

#include <span>

#include "eigmat/factor.h"
#include "persist/archive.h"

namespace sdc {

// The first version of the format that can hold it.
Index version_needed(const Factor& factor);
void write_factor(const Factor& factor, Writer& out);
// For a block of `size` rows. On the left side of an SVD, `partners` are the inner factors of the same block on the
// right side, from the first that has no partner yet. A left secular factor takes one.
FactorPtr read_factor(Reader& in, Index size, std::span<const FactorPtr>& partners);

}  // namespace sdc
