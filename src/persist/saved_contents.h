// What stands between the header and the checksum of a saved file.
#pragma once

#include "persist/saved_format.h"

namespace sdc {

// The first version of the format that can hold it, so that as many releases as possible read the file.
Index version_needed(const Decomposition& eig);
Index version_needed(const Singular& svd);
void write_contents(const Decomposition& eig, Writer& out);
void write_contents(const Singular& svd, Writer& out);
// They check every invariant that applying the factors relies on, but not that those are unitary.
void read_contents(Reader& in, Index version, Decomposition& eig);
void read_contents(Reader& in, Index version, Singular& svd);

}  // namespace sdc
