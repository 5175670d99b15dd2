// What the outputs need of a decomposition of either kind.
#pragma once

#include <functional>

#include "library.h"
#include "request.h"

namespace sdc::cli {

// Q, U or V.
struct VectorSource {
  Index rows = 0;
  bool is_complex = false;
  // Those entries, column-major and without padding.
  std::function<void(Range rows, Range columns, double* piece)> form;
};

struct ResultSource {
  // For --vectors and --right-vectors.
  VectorSource left, right;
  std::function<sdc_status(void* bytes, Index capacity, Index* size)> serialize;
};

// They borrow the handles, and are empty for a null one.
ResultSource source_of(const sdc_eigen* eigen, const sdc_eigen* saved);
ResultSource source_of(const sdc_singular* svd);

}  // namespace sdc::cli
