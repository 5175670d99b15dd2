// The constructor from products.
#include "capi/barrier.h"
#include "matrix/create/from_matvec.h"

using namespace sdc;

sdc_status sdc_hss_create_matvec(sdc_scalar type, int64_t n, sdc_matvec_fn matvec, sdc_entries_fn entries, void* user,
                                 const sdc_options* opts, sdc_hss** out) {
  return create_matrix(__func__, type, opts, out, [&]<class T>(T, Context& context) {
    require_order(n, "n");
    require_pointer(matvec, "matvec");
    return from_matvec<T>(n, {matvec, entries, user}, context);
  });
}
