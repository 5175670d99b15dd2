// The constructor of pencils.
#include "capi/barrier.h"
#include "matrix/create/from_pencil.h"

using namespace sdc;

namespace {

const StructuredMatrix& one_side(const sdc_hss* handle, const char* name) {
  const StructuredMatrix& matrix = value_of(handle, name);
  if (matrix.pencil != nullptr) fail(SDC_ERR_ARGUMENT, name, " is a pencil; it must be a matrix");
  return matrix;
}

}  // namespace

sdc_status sdc_hss_create_pencil(const sdc_hss* a, const sdc_hss* b, const sdc_options* opts, sdc_hss** out) {
  return create_handle(__func__, out, [&] {
    const StructuredMatrix& left = one_side(a, "a");
    const StructuredMatrix& right = one_side(b, "b");
    if (left.order() != right.order())
      fail(SDC_ERR_ARGUMENT, "a has order ", left.order(), " and b has ", right.order());
    const bool is_complex = left.is_complex || right.is_complex;
    return run_call(options_of(opts, left.tol >= right.tol ? left : right), [&](Context& context) {
      context.begin_stage("building", 1, 0);
      StructuredMatrix pencil =
          is_complex ? from_pencil<Complex>(left, right, context) : from_pencil<double>(left, right, context);
      pencil.is_complex = is_complex;
      // No option makes a pencil more accurate than its matrices.
      pencil.tol = std::max({pencil.tol, left.tol, right.tol});
      return pencil;
    });
  });
}
