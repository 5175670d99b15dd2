#include "matrix/transform.h"

#include "matrix/fast_transform.h"
#include "runtime/threads.h"

namespace sdc {
namespace {

constexpr Index kEntriesPerTask = Index{1} << 16;

template <class T>
void permute_and_rotate(const Transform& t, View<T> x, bool adjoint, int threads) {
  if (x.empty() || (t.permutation.empty() && t.phases.empty())) return;
  parallel_ranges(threads, x.cols, ceil_div(kEntriesPerTask, x.rows), [&](Index begin, Index end, int) {
    Buffer<T> before(x.rows);
    for (Index j = begin; j < end; ++j) {
      std::copy_n(x.col(j), x.rows, before.begin());
      for (Index stored = 0; stored < x.rows; ++stored) {
        const Index row = t.permutation.empty() ? stored : t.permutation[stored];
        T value = before[adjoint ? row : stored];
        if constexpr (kIsComplex<T>) {
          if (!t.phases.empty()) value *= adjoint ? std::conj(t.phases[row]) : t.phases[row];
        }
        x(adjoint ? stored : row, j) = value;
      }
    }
  });
}

}  // namespace

template <class T>
void Transform::to_caller(View<T> x, int threads) const {
  permute_and_rotate(*this, x, false, threads);
  if (fast != FastTransform::kNone) apply_fast_transform(fast, false, x, threads);
}

template <class T>
void Transform::to_stored(View<T> x, int threads) const {
  if (fast != FastTransform::kNone) apply_fast_transform(fast, true, x, threads);
  permute_and_rotate(*this, x, true, threads);
}

template void Transform::to_caller(View<double>, int) const;
template void Transform::to_caller(View<Complex>, int) const;
template void Transform::to_stored(View<double>, int) const;
template void Transform::to_stored(View<Complex>, int) const;

}  // namespace sdc
