// The sparse Cholesky factor of a pencil's B = L L^H, and products and solves with it.
#pragma once

#include <variant>

#include "dense/blas.h"
#include "matrix/pencil/lower_columns.h"

namespace sdc {

// The first row whose pivot is not positive.
struct NotDefinite {
  Index row;
};

// From B's lower triangle. The diagonal of L is positive.
template <class T>
std::variant<LowerColumns<T>, NotDefinite> cholesky_factor(const LowerColumns<T>& b);

// x = op(L)^-1 x and x = op(L) x, where op is kNone or kAdjoint. A complex L needs complex vectors.
// An x with fewer rows is divided by the leading block of L.
template <class L, class T>
void divide_by_factor(const LowerColumns<L>& l, Op op, View<T> x, int threads = 1);
template <class T>
void multiply_by_factor(const LowerColumns<T>& l, Op op, T* x);

// The columns of L that a front owns, as dense blocks: [upper^H; below].
template <class T>
struct FactorPanel {
  template <class L>
  FactorPanel(const LowerColumns<L>& l, const FrontRows& front)
      : upper(front.own(), front.own()), below(std::ssize(front.open), front.own()) {
    front.for_each_entry(l, [&](Index i, Index j, L entry) {
      if (i < front.own()) {
        upper(j, i) = conjugate(entry);
      } else {
        below(i - front.own(), j) = entry;
      }
    });
  }

  // x = [upper^H, 0; below, I]^-1 x, for x on the front's rows.
  void eliminate(View<T> x) const;

  Matrix<T> upper, below;
};

}  // namespace sdc
