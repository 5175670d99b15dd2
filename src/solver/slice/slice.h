// Method slice: some eigenpairs of S, at a cost in proportion to their number. Divide and conquer cannot be pruned,
// since every update needs all its poles. So this method counts instead: by Sylvester's law of inertia, a factorization
// of S - shift I tells how many eigenvalues lie below the shift. Counts find the eigenvalues (bisect.h for a
// tridiagonal matrix, isolate.h for any other), and inverse iteration the vectors (vectors.h). Those of a sparse matrix
// that lie near zero are then refined (refine.h). Q is stored as its columns.
#pragma once

#include "matrix/structured_matrix.h"
#include "solver/slice/bracket.h"
#include "solver/solution.h"

namespace sdc {

// Shifts and requests are at the scale of the stored form. The matrix and the context must outlive it.
class Slicer {
 public:
  virtual ~Slicer() = default;

  // The shift may be infinite.
  virtual Index count_below(double shift) = 0;
  // The eigenvalues that the request is for. Those of adjoining intervals adjoin.
  virtual slice::IndexRange places_of(const Request& request) = 0;
  // Exactly those, although a value may lie just outside the interval.
  virtual Solution solve(const Request& request) = 0;

  // The rest serve a whole spectrum from another method, the `estimates`, for a matrix with has_exact_pair().

  // ExactPair::width, or nothing if that is too large for the next two.
  virtual std::optional<double> refining_width() = 0;
  // Those that are zero to doubled precision.
  virtual slice::IndexRange null_space() = 0;
  virtual Solution refine(std::span<const double> estimates, slice::IndexRange places, bool vectors) = 0;
  // Whether counts in working precision find each within `radius` of its estimate.
  virtual bool confirms(std::span<const double> estimates, slice::IndexRange places, double radius) = 0;
};

std::unique_ptr<Slicer> make_slicer(const StructuredMatrix& a, Context& context);

// One that is made when it is first used.
class LazySlicer {
 public:
  LazySlicer(const StructuredMatrix& a, Context& context) : a_(a), context_(context) {}

  Slicer* operator->() {
    if (made_ == nullptr) made_ = make_slicer(a_, context_);
    return made_.get();
  }

 private:
  const StructuredMatrix& a_;
  Context& context_;
  std::unique_ptr<Slicer> made_;
};

}  // namespace sdc
