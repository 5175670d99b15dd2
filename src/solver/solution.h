// What every method is asked and returns: S = Q diag(w) Q^H, for the stored form S of a matrix (methods.h).
#pragma once

#include "eigmat/decomposition.h"
#include "matrix/structured_matrix.h"
#include "secular/spectrum.h"
#include "solver/verdict.h"

namespace sdc {

// The eigenpairs with lo < w <= hi, or else numbers first .. end-1 of the ascending order; never both limits at once.
// A method gets lo and hi at the scale of the stored form. It may return more eigenpairs, which the caller drops.
struct Request {
  bool vectors = true;
  double lo = -std::numeric_limits<double>::infinity();
  double hi = std::numeric_limits<double>::infinity();
  Index first = 0;
  Index end = std::numeric_limits<Index>::max();

  bool has_interval() const { return std::isfinite(lo) || std::isfinite(hi) || lo == hi; }
};

struct Solution {
  // Ascending.
  Buffer<double> values;
  // With vectors: eigenvector k is column slots[k] of the blocks' product.
  Buffer<Slot> slots;
  BlockTree blocks;
  Statistics statistics;
  // The number of values[0] in the ascending order.
  Index first = 0;
  // One for each value, or none if all are kNormwise.
  std::vector<Verdict> verdicts{};

  // Where the blocks are the eigenvectors of a band H^H S H: that band, with H as its transform, and its method.
  struct Reduced {
    std::shared_ptr<const StructuredMatrix> band;
    Method method;
  };
  std::optional<Reduced> reduced{};
};

// From the spectrum and the factors of 2^exponent S. Drops the factors unless the request is for vectors.
Solution make_solution(Spectrum spectrum, int exponent, BlockTree blocks, const Statistics& statistics,
                       const Request& request);

// That of method lapack, from all columns of Q, which it drops likewise.
template <class T>
Solution dense_solution(Buffer<double> values, Matrix<T> q, const Request& request);

}  // namespace sdc
