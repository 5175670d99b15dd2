// Checks of a caller's arrays, with messages that name the argument and the index.
#pragma once

#include <functional>
#include <string_view>

#include "dense/matrix.h"
#include "runtime/context.h"
#include "runtime/error.h"

namespace sdc {

template <class T>
void require_finite(ConstView<T> a, std::string_view name) {
  for (Index j = 0; j < a.cols; ++j) {
    for (Index i = 0; i < a.rows; ++i) {
      if (!is_finite(a(i, j))) fail(SDC_ERR_NOT_FINITE, name, "(", i, ", ", j, ") is NaN or infinite");
    }
    if (is_checkpoint_due(j, a.rows)) checkpoint();
  }
}

template <class T>
void require_finite(const T* x, Index count, std::string_view name) {
  for (Index i = 0; i < count; ++i) {
    if (!is_finite(x[i])) fail(SDC_ERR_NOT_FINITE, name, "[", i, "] is NaN or infinite");
  }
}

// Whether two arrays, neither empty, may share memory other than column for column.
template <class T>
bool overlap_partly(ConstView<T> a, ConstView<T> b) {
  if (a.data == b.data && a.ld == b.ld) return false;
  const auto ends_before = [](ConstView<T> first, ConstView<T> second) {
    return std::less_equal<>()(first.col(first.cols - 1) + first.rows, second.data);
  };
  return !ends_before(a, b) && !ends_before(b, a);
}

}  // namespace sdc
