// The saved form of a Transform. Version 1 holds only a unitary one.
#pragma once

#include "matrix/transform.h"
#include "persist/archive.h"

namespace sdc {

// The lowest format that can hold it.
Index version_needed(const Transform& t);
void write_transform(const Transform& t, Index version, Writer& out);
Transform read_transform(Reader& in, Index order, Index version);

}  // namespace sdc
