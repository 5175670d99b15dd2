// What every method is asked and returns: S = Q diag(w) Q^H, for the stored form S of a matrix (methods.h).
#pragma once

#include "eigmat/decomposition.h"
#include "secular/spectrum.h"

namespace sdc {

// All numbers are at the scale of the stored form.
struct Request {
  bool vectors = true;
  // A method may leave out eigenpairs outside lo < w <= hi. If it returns them, the caller drops them.
  double lo = -std::numeric_limits<double>::infinity();
  double hi = std::numeric_limits<double>::infinity();
};

struct Solution {
  // Ascending.
  Buffer<double> values;
  // With vectors: eigenvector k is column slots[k] of the blocks' product.
  Buffer<Slot> slots;
  BlockTree blocks;
  Statistics statistics;
};

// From the spectrum and the factors of 2^exponent S. Drops the factors unless the request is for vectors.
Solution make_solution(Spectrum spectrum, int exponent, BlockTree blocks, const Statistics& statistics,
                       const Request& request);

}  // namespace sdc
