// The constructor from HSS generators.
#pragma once

#include "matrix/create/caller_tree.h"
#include "matrix/structured_matrix.h"

namespace sdc {

// As sdc_hss_create_generators takes them.
struct CallerGenerators {
  const Index* ranks;
  BlockArray d, u, r, b;
};

template <class T>
StructuredMatrix from_generators(const CallerTree& shape, const CallerGenerators& given, Context& context);

}  // namespace sdc
