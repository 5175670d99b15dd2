// The band matrix that a decomposition came from, which lets most rows of Q follow from a few (recovered_rows.h), and
// gives a tridiagonal matrix's eigenvectors their tails (tails.h).
#pragma once

#include <mutex>

#include "matrix/structured_matrix.h"

namespace sdc {

struct Decomposition;

class SourceBand {
 public:
  // The form of `a` holds a band, which is shared and not copied.
  explicit SourceBand(StructuredMatrix a) : is_given_(true), matrix_(std::move(a)) {}
  // A saved file does not hold the band. It is worked out from Q diag(w) Q^H when it is first needed, which takes
  // 4 r + 2 products with Q at half-bandwidth r.
  SourceBand() = default;

  bool is_given() const { return is_given_; }
  // Whether matrix<double>(eig) can be had, and is tridiagonal.
  bool is_tridiagonal(const Decomposition& eig) const;
  // Those of a given band.
  Index bytes() const;
  // Without its transform. S is the scalar of the stored Q, and eig has all its eigenpairs unless the band is given.
  template <class S>
  const StructuredMatrix& matrix(const Decomposition& eig) const;

 private:
  bool is_given_ = false;
  mutable std::mutex mutex_;
  mutable std::optional<StructuredMatrix> matrix_;
};

}  // namespace sdc
