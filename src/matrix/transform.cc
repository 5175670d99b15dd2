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

// Calls f with what a part of the transform holds, if anything. A complex part never meets real vectors X.
template <class X, class Part, class F>
void if_present(const Part& part, const F& f) {
  if (part.index() == 1) f(*std::get<1>(part));
  if constexpr (kIsComplex<X>) {
    if (part.index() == 2) f(*std::get<2>(part));
  }
}

}  // namespace

Index Transform::bytes() const {
  Index sum = bytes_of(permutation) + bytes_of(phases) + bytes_of(scales);
  if_present<Complex>(cholesky, [&](const auto& l) { sum += l.bytes(); });
  if_present<Complex>(reflectors, [&](const auto& h) { sum += h.bytes(); });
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
void Transform::to_caller(View<T> x, int threads, std::optional<Index> given_rows) const {
  const Index given = given_rows.value_or(x.rows);
  if (given < x.rows && !has_reflectors())
    parallel_for(threads, x.cols, [&](Index j, int) { fill(x.block(given, j, x.rows - given, 1), 0); });
  if_present<T>(reflectors, [&](const auto& h) { h.apply_to_top(Op::kNone, x, given, threads); });
  if_present<T>(cholesky, [&](const auto& l) { divide_by_factor(l, Op::kAdjoint, x, threads); });
  permute_and_rotate(*this, x, false, threads);
  if (fast != FastTransform::kNone) apply_fast_transform(fast, false, x, threads);
  scale_rows(*this, x, threads);
}

template <class T>
void Transform::to_stored(View<T> x, int threads) const {
  scale_rows(*this, x, threads);
  if (fast != FastTransform::kNone) apply_fast_transform(fast, true, x, threads);
  permute_and_rotate(*this, x, true, threads);
  if_present<T>(cholesky, [&](const auto& l) { divide_by_factor(l, Op::kNone, x, threads); });
  if_present<T>(reflectors, [&](const auto& h) { h.apply(Op::kAdjoint, x, threads); });
}

template void Transform::to_caller(View<double>, int, std::optional<Index>) const;
template void Transform::to_caller(View<Complex>, int, std::optional<Index>) const;
template void Transform::to_stored(View<double>, int) const;
template void Transform::to_stored(View<Complex>, int) const;

}  // namespace sdc
