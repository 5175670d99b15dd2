// The constructor from HODLR blocks: nested bases for off-diagonal blocks that each bring their own.
#pragma once

#include "matrix/create/caller_tree.h"
#include "matrix/structured_matrix.h"

namespace sdc {

// As sdc_hss_create_hodlr takes them.
struct CallerHodlr {
  const Index* ranks;
  BlockArray d, u, v;
};

template <class T>
StructuredMatrix from_hodlr(const CallerTree& shape, const CallerHodlr& given, Context& context);

}  // namespace sdc
