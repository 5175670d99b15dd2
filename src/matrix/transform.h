// The change of coordinates that a constructor applies: the stored form is S = T^H A T, and Q = T Q_S for its
// eigenvectors Q_S.
//
// This is the one place where a pencil differs from a matrix. Every problem is  A x = w B x  with  B = T^-H T^-1.  For
// a matrix T is unitary and B = I; for a pencil T holds B's factors. The methods see only S, and all formulas in Q,
// such as (A - shift B)^-1 = Q (W - shift)^-1 Q^H, use T and T^H but never an inverse.
#pragma once

#include <variant>

#include "dense/reflectors.h"
#include "matrix/pencil/lower_columns.h"

namespace sdc {

// The numbers are saved in files.
enum class FastTransform { kNone = 0, kSine = 1, kFourier = 2 };

// T = diag(scales) F diag(phases) P L^-H H. An empty part is the identity.
struct Transform {
  // P: stored row i is row permutation[i].
  std::vector<Slot> permutation;
  // Of modulus 1.
  std::vector<Complex> phases;
  // F(j, k): sqrt(2/(n+1)) sin(pi (j+1)(k+1)/(n+1)) for kSine, exp(2 pi i j k/n)/sqrt(n) for kFourier.
  FastTransform fast = FastTransform::kNone;
  // These two are not unitary. The scales are positive.
  std::vector<double> scales;
  template <class T>
  using Factor = std::shared_ptr<const LowerColumns<T>>;
  std::variant<std::monostate, Factor<double>, Factor<Complex>> cholesky;
  // H, which took a dense matrix to a band. A solve adds it to the constructor's transform.
  template <class T>
  using Reflection = std::shared_ptr<const Reflectors<T>>;
  std::variant<std::monostate, Reflection<double>, Reflection<Complex>> reflectors;

  bool has_reflectors() const { return !std::holds_alternative<std::monostate>(reflectors); }
  bool has_cholesky() const { return !std::holds_alternative<std::monostate>(cholesky); }
  bool is_unitary() const { return scales.empty() && !has_cholesky(); }
  // Whether T only moves and scales rows, and mixes none.
  bool keeps_rows() const { return fast == FastTransform::kNone && !has_cholesky() && !has_reflectors(); }
  bool is_identity() const { return keeps_rows() && permutation.empty() && phases.empty() && scales.empty(); }
  bool is_complex() const {
    return !phases.empty() || fast == FastTransform::kFourier || std::holds_alternative<Factor<Complex>>(cholesky) ||
           std::holds_alternative<Reflection<Complex>>(reflectors);
  }
  Index bytes() const;

  // The diagonal of T M T^H from that of M, if T keeps rows. The two arrays do not overlap.
  void diagonal_to_caller(std::span<const double> stored, double* diagonal) const;
  // x = T x and x = T^H x. Real vectors need a real T. Below the rows that are given, x is taken for zero.
  template <class T>
  void to_caller(View<T> x, int threads, std::optional<Index> given_rows = std::nullopt) const;
  template <class T>
  void to_stored(View<T> x, int threads) const;
};

// T = P, where stored row i is row order[i].
inline Transform reordering(std::vector<Slot> order) {
  Transform transform;
  if (!std::is_sorted(order.begin(), order.end())) transform.permutation = std::move(order);
  return transform;
}

}  // namespace sdc
