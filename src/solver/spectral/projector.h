// The result behind sdc_projector: the orthogonal projector on the eigenvectors of A below a shift mu,
//
//   P = (I - sign(A - mu I)) / 2,
//
// in HODLR form. Its trace is the number of those eigenvalues. Šušnjara and Kressner, sections 2 and 3.3.
#pragma once

#include "hodlr/hodlr.h"
#include "matrix/structured_matrix.h"

namespace sdc {

// P = T stored T^H, where T is the `transform` from stored coordinates to the caller's.
struct Projector {
  std::variant<hodlr::Hodlr<double>, hodlr::Hodlr<Complex>> stored;
  std::shared_ptr<const Transform> transform;
  bool is_complex = false;
  Index threads = 0;
  double trace = 0;
  int iterations = 0;

  Index order() const;
  Index rank() const;
  Index bytes() const;
  // y = P x in the caller's coordinates. x may be y. Real vectors need a real matrix.
  template <class T>
  void apply(ConstView<T> x, View<T> y) const;
  std::vector<double> diagonal() const;
};

// The shift is finite, and in the caller's units. Fails with SDC_ERR_NO_CONVERGENCE if an eigenvalue lies within tol
// |A| of it, since its side is then in doubt.
Projector make_projector(const StructuredMatrix& a, double shift, Context& context);

}  // namespace sdc
