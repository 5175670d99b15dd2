// Many dense Hermitian matrices of one order, shared among the threads. Each gets what from_dense and decompose would
// give it. A small one skips them for dense/small_eigen.h, unless they would find more digits or have something to say.
#pragma once

#include "eigmat/decomposition.h"
#include "runtime/context.h"

namespace sdc {

// Matrices of one shape, `stride` entries apart.
template <class T>
struct Stack {
  View<T> first;
  Index stride = 0;

  View<T> operator[](Index k) const { return {first.data + k * stride, first.rows, first.cols, first.ld}; }
};

template <class T>
struct StackProblem {
  Index count = 0;
  // 'L', 'U' or 'F'.
  char uplo = 'L';
  Stack<const T> a;
  // Column k gets the eigenvalues of matrix k.
  View<double> values;
  // Without data if they are not wanted. It may be `a` itself.
  Stack<T> vectors;
};

struct StackReport {
  // Those of the first matrix that has a warning, or else of the last; but the seconds are those of all.
  Statistics statistics;
  std::string warning;
};

// A failure is that of the first matrix that has one, and names it.
template <class T>
StackReport solve_stack(const StackProblem<T>& problem, Context& context);

}  // namespace sdc
