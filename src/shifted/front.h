// A front is a small dense Hermitian matrix F on some unknowns of a large one. Its first unknowns, the candidates, are
// coupled to nothing outside it, so they may be eliminated:
//
//   G F G^H = [L_1, 0; L_2, I] [D, 0; 0, rest] [L_1, 0; L_2, I]^H
//
// D is diagonal, and G is a product of plane rotations among the candidates. Where no diagonal entry is a stable pivot,
// a rotation turns a large entry off the diagonal into one; it does the work of Bunch and Kaufman's 2-by-2 pivots. A
// candidate for which that fails too is delayed: it stays in `rest`, for a later front (Duff and Reid, TOMS 9, 1983).
// If all unknowns are candidates, none is delayed. By Sylvester's law, D and `rest` together have the inertia of F.
#pragma once

#include <span>

#include <optional>
#include "dense/matrix.h"
#include "shifted/elimination.h"

namespace sdc {

// x_a, x_b <- c x_a + conj(s) x_b, c x_b - s x_a.
template <class T>
struct PlaneRotation {
  Slot a, b;
  double c;
  T s;

  void apply(T& x_a, T& x_b) const {
    const T new_a = c * x_a + times(conjugate(s), x_b);
    x_b = c * x_b - times(s, x_a);
    x_a = new_a;
  }
  PlaneRotation inverse() const { return {a, b, c, -s}; }
};

// The G, L and D of a sequence of fronts, for solves.
template <class T>
class FrontFactors {
 public:
  void clear();
  Index count() const { return std::ssize(records_); }

  // x = D^-1 L^-1 G x and x = G^H L^-H x for one front, on its rows of the large vector x.
  void forward(Index front, T* x);
  void backward(Index front, T* x);

 private:
  template <class>
  friend class Front;

  struct Record {
    Index size, eliminated;
    // Its places in the arrays below.
    Index first_row, first_rotation, end_rotation, end_number;
  };

  void gather(const Record& record, const T* x);
  void scatter(const Record& record, T* x) const;

  std::vector<Record> records_;
  Buffer<Slot> rows_;
  std::vector<PlaneRotation<T>> rotations_;
  // For each pivot, 1 / d and then its column of L.
  Buffer<T> numbers_;
  std::vector<T> gathered_;
};

template <class T>
class Front {
 public:
  // Makes it the zero matrix of that order.
  void reset(Index size);
  // For i >= j.
  T& operator()(Index i, Index j) { return entries_[j * stride_ + i - j]; }

  // Eliminates as many of the first `candidates` as the rule allows, records the factors, and returns how many. The
  // entries from that row and column on are then `rest`. Unknown i is kept in row rows[i] of a large vector. Adds the
  // negative pivots to `negatives`.
  Index eliminate(Index candidates, std::span<const Slot> rows, PivotRule rule, FrontFactors<T>& factors,
                  Index& negatives);

 private:
  T entry(Index i, Index j) { return i >= j ? (*this)(i, j) : conjugate((*this)(j, i)); }
  // The next three work on the unknowns from `next` on; those before it are eliminated.
  bool is_pivot(Index a, Index next, PivotRule rule);
  std::optional<PlaneRotation<T>> rotation_to_pivot(Index a, Index next, Index candidates, PivotRule rule);
  bool bring_pivot_to(Index next, Index candidates, PivotRule rule, FrontFactors<T>& factors);
  void rotate(const PlaneRotation<T>& g);

  Index size_ = 0;
  Index stride_ = 0;
  // As elimination.h lays them out, with a spare column at the end.
  Buffer<T> entries_;
};

}  // namespace sdc
