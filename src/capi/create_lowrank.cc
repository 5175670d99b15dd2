// Constructors for a diagonal matrix with a low-rank term or a border.
#include "capi/barrier.h"
#include "matrix/arrowhead_form.h"
#include "matrix/lowrank_form.h"

using namespace sdc;

sdc_status sdc_hss_create_lowrank(sdc_scalar type, int64_t n, const double* d, int64_t k, const void* z, int64_t ldz,
                                  const double* s, const sdc_options* opts, sdc_hss** out) {
  return create_matrix(__func__, type, opts, out, [&]<class T>(T, Context& context) {
    require_order(n, "n");
    require_order(k, "k");
    const auto* diagonal = input_array<double>(d, n, "d");
    // Without columns, ldz has no meaning.
    const auto vectors = input_matrix<T>(z, n, k, k == 0 ? n : ldz, "z", "ldz");
    return from_lowrank(diagonal, vectors, input_array<double>(s, k, "s"), context);
  });
}

sdc_status sdc_hss_create_arrowhead(sdc_scalar type, int64_t n, const double* d, const void* z, const sdc_options* opts,
                                    sdc_hss** out) {
  return create_matrix(__func__, type, opts, out, [&]<class T>(T, Context& context) {
    require_order(n, "n");
    const auto* diagonal = input_array<double>(d, n, "d");
    return from_arrowhead(n, diagonal, input_array<T>(z, n - 1, "z"), {}, context);
  });
}
