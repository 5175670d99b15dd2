// The result behind sdc_singular: A = U diag(values) V^H. V holds the eigenvectors of A^H A and U those of A A^H, so
// each is kept as a Decomposition, and is applied, formed and saved as any Q is. Neither of those matrices is solved.
#pragma once

#include "dense/blas.h"
#include "eigmat/decomposition.h"

namespace sdc {

// U or V, as  lift [Q; 0].
struct SingularVectors {
  Index rows = 0;
  // Of order `rows`; null where Q has them all.
  std::shared_ptr<const Transform> lift;
  // Its values are the negated squares of the singular values, at the scale of its band, so that they ascend.
  Decomposition q;

  Index bytes() const;
  // y = op(U) x. x may be y.
  template <class T>
  void apply(Op op, ConstView<T> x, View<T> y) const;
  // v = U(:, first ..).
  template <class T>
  void form(Index first, View<T> v) const;
};

struct Singular {
  // Descending, at the caller's scale.
  Buffer<double> values;
  // Those of the stored form, which has at least as many rows as columns. The left factors share the right ones'
  // numbers.
  std::array<SingularVectors, 2> stored;
  // Whether the stored form is of the adjoint.
  bool is_adjoint = false;
  // The option it was made with.
  Index threads = 0;
  Statistics statistics;

  Index count() const { return std::ssize(values); }
  bool is_complex() const { return stored[0].q.is_complex; }
  const SingularVectors& u() const { return stored[is_adjoint ? 1 : 0]; }
  const SingularVectors& v() const { return stored[is_adjoint ? 0 : 1]; }
  Index bytes() const { return bytes_of(values) + stored[0].bytes() + stored[1].bytes(); }

  // x = V diag(f) U^H b. x may be b.
  template <class T>
  void filter(const double* f, ConstView<T> b, View<T> x) const;
};

}  // namespace sdc
