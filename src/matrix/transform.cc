#include "matrix/transform.h"

#include "matrix/fast_transform.h"
#include "matrix/pencil/cholesky.h"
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

template <class T>
void scale_rows(const Transform& t, View<T> x, int threads) {
  if (x.empty() || t.scales.empty()) return;
  parallel_ranges(threads, x.cols, ceil_div(kEntriesPerTask, x.rows), [&](Index begin, Index end, int) {
    for (Index j = begin; j < end; ++j) {
      for (Index i = 0; i < x.rows; ++i) x(i, j) *= t.scales[i];
    }
  });
}

template <class T>
void divide_by_cholesky(const Transform& t, Op op, View<T> x, int threads) {
  if (const auto* l = std::get_if<Transform::Factor<double>>(&t.cholesky)) divide_by_factor(**l, op, x, threads);
  if constexpr (kIsComplex<T>) {
    if (const auto* l = std::get_if<Transform::Factor<Complex>>(&t.cholesky)) divide_by_factor(**l, op, x, threads);
  }
}

}  // namespace

Index Transform::bytes() const {
  Index sum = bytes_of(permutation) + bytes_of(phases) + bytes_of(scales);
  if (const auto* l = std::get_if<Factor<double>>(&cholesky)) sum += (*l)->bytes();
  if (const auto* l = std::get_if<Factor<Complex>>(&cholesky)) sum += (*l)->bytes();
  return sum;
}

// Phases cancel on the diagonal.
void Transform::diagonal_to_caller(std::span<const double> stored, double* diagonal) const {
  for (Index i = 0; i < std::ssize(stored); ++i) {
    const Index row = permutation.empty() ? i : permutation[i];
    diagonal[row] = scales.empty() ? stored[i] : stored[i] * scales[row] * scales[row];
  }
}

template <class T>
void Transform::to_caller(View<T> x, int threads) const {
  divide_by_cholesky(*this, Op::kAdjoint, x, threads);
  permute_and_rotate(*this, x, false, threads);
  if (fast != FastTransform::kNone) apply_fast_transform(fast, false, x, threads);
  scale_rows(*this, x, threads);
}

template <class T>
void Transform::to_stored(View<T> x, int threads) const {
  scale_rows(*this, x, threads);
  if (fast != FastTransform::kNone) apply_fast_transform(fast, true, x, threads);
  permute_and_rotate(*this, x, true, threads);
  divide_by_cholesky(*this, Op::kNone, x, threads);
}

template void Transform::to_caller(View<double>, int) const;
template void Transform::to_caller(View<Complex>, int) const;
template void Transform::to_stored(View<double>, int) const;
template void Transform::to_stored(View<Complex>, int) const;

}  // namespace sdc
