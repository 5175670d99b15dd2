// The result behind sdc_projector.
#pragma once

#include "hodlr/hodlr.h"
#include "matrix/structured_matrix.h"

namespace sdc {

// P = T stored T^H.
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

// On the eigenvectors below a finite shift, at the caller's scale. SDC_ERR_NO_CONVERGENCE if an eigenvalue lies within
// tol |A| of the shift, since its side is then in doubt.
Projector make_projector(const StructuredMatrix& a, double shift, Context& context);

}  // namespace sdc
