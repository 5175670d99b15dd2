// From the request to a matrix of any shape.
#pragma once

#include "library.h"
#include "request.h"

namespace sdc::cli {

MatrixData load_general(const Request& request);
Handle<sdc_general> build_general(MatrixData data, const Request& request, const sdc_options* options);

}  // namespace sdc::cli
