// What stands between the header and the checksum of a saved file.
#pragma once

#include "persist/saved_format.h"

namespace sdc {

// The first version of the format that can hold it, so that as many releases as possible read the file.
Index version_needed(const Decomposition& eig);
void write_contents(const Decomposition& eig, Writer& out);
// Checks every invariant that applying Q relies on, but not that the factors are unitary.
Decomposition read_contents(Reader& in, Index version);

}  // namespace sdc
