// Method slice: some eigenpairs of S, at a cost in proportion to their number. Divide and conquer cannot be pruned,
// since every update needs all its poles. So this method counts instead: by Sylvester's law of inertia, a factorization
// of S - shift I tells how many eigenvalues lie below the shift. Counts find the eigenvalues (bisect.h for a
// tridiagonal matrix, isolate.h for any other), and inverse iteration the vectors (vectors.h). Q is stored as its
// columns.
#pragma once

#include "matrix/structured_matrix.h"
#include "solver/solution.h"

namespace sdc {

// Shifts and requests are at the scale of the stored form. The matrix and the context must outlive it.
class Slicer {
 public:
  virtual ~Slicer() = default;

  // The shift may be infinite.
  virtual Index count_below(double shift) = 0;
  // How many eigenvalues the request is for.
  virtual Index count(const Request& request) = 0;
  virtual Solution solve(const Request& request) = 0;
};

std::unique_ptr<Slicer> make_slicer(const StructuredMatrix& a, Context& context);

}  // namespace sdc
