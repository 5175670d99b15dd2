// Products that report their progress and can be cancelled.
#pragma once

#include "capi/barrier.h"
#include "dense/checks.h"

namespace sdc {

// Checks the input x, and runs a product that takes it through a decomposition's factors that many times.
template <class T, class Result>
void run_product(const Result& result, View<const T> x, const char* name, Index passes, FunctionRef<> product) {
  run_call(threads_of(result), [&](Context& context) {
    context.begin_stage("multiplying", static_cast<double>(passes * x.cols * kParts<T>));
    if (!x.empty()) require_finite<T>(x, name);
    product();
  });
}

// For a matrix or a projector: checks x, and calls multiply(x's columns, y's columns) on each batch of columns. x may
// be y.
template <class T, class Multiply>
void multiply_in_batches(const Options& options, View<const T> x, View<T> y, const Multiply& multiply) {
  // About a tenth of a second at moderate rank, yet wide enough for BLAS-3.
  constexpr Index kBatchEntries = Index{1} << 22;
  constexpr Index kLeastColumns = 8;
  run_call(options, [&](Context& context) {
    context.begin_stage("multiplying", static_cast<double>(x.cols));
    if (y.empty()) return;
    if (x.empty()) return fill(y, 0);
    require_finite<T>(x, "x");
    const Index batch = std::max(kLeastColumns, kBatchEntries / std::max(x.rows, y.rows));
    // Where the arrays overlap in any other way than exactly, one batch's result could land on the next one's input.
    Matrix<T> input;
    if (x.cols > batch && overlap_partly<T>(x, y)) x = input = Matrix<T>(x);
    for (Index first = 0; first < x.cols; first += batch) {
      const Index count = std::min(batch, x.cols - first);
      multiply(x.col_range(first, count), y.col_range(first, count));
      context.advance(static_cast<double>(count));
    }
  });
}

}  // namespace sdc
