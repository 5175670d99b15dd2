// Constructors for matrices that the caller holds in a hierarchical form.
#include "capi/barrier.h"
#include "hss/recompress.h"
#include "matrix/create/from_generators.h"
#include "matrix/create/from_hodlr.h"

using namespace sdc;

namespace {

CallerTree read_tree(Index nodes, const Index* left, const Index* right, const Index* size, Context& context) {
  require_order(nodes, "nodes");
  context.reserve_memory(kRecompressionBytesPerNode * static_cast<double>(nodes), "the tree");
  return {nodes, input_array<Index>(left, nodes, "left"), input_array<Index>(right, nodes, "right"),
          input_array<Index>(size, nodes, "size")};
}

}  // namespace

sdc_status sdc_hss_create_generators(sdc_scalar type, int64_t nodes, const int64_t* left, const int64_t* right,
                                     const int64_t* size, const int64_t* rank, const void* const* d,
                                     const void* const* u, const void* const* r, const void* const* b,
                                     const sdc_options* opts, sdc_hss** out) {
  return create_matrix(__func__, type, opts, out, [&]<class T>(T, Context& context) {
    return from_generators<T>(read_tree(nodes, left, right, size, context),
                              {rank, {d, "d"}, {u, "u"}, {r, "r"}, {b, "b"}}, context);
  });
}

sdc_status sdc_hss_create_hodlr(sdc_scalar type, int64_t nodes, const int64_t* left, const int64_t* right,
                                const int64_t* size, const int64_t* rank, const void* const* d, const void* const* u,
                                const void* const* v, const sdc_options* opts, sdc_hss** out) {
  return create_matrix(__func__, type, opts, out, [&]<class T>(T, Context& context) {
    return from_hodlr<T>(read_tree(nodes, left, right, size, context), {rank, {d, "d"}, {u, "u"}, {v, "v"}}, context);
  });
}
