// Checks a caller's triplets and adds up their duplicates.
#pragma once

#include "runtime/context.h"

namespace sdc {

// As sdc_hss_create_sparse takes them; uplo is in upper case.
template <class T>
struct Triplets {
  char uplo;
  Index n, count;
  const Index* rows;
  const Index* cols;
  const T* values;
};

// A Hermitian matrix over 2^exponent, with its largest entry near 1.
template <class T>
struct LowerTriangle {
  struct Entry {
    Slot row, col;
    T value;
  };
  std::vector<double> diagonal;
  // row > col; no position twice, and no zeros.
  std::vector<Entry> entries;
  int exponent = 0;

  // Sets entry (i, j), which may lie in either triangle.
  void set(Index i, Index j, T entry) {
    if (i == j) {
      diagonal[i] = std::real(entry);
    } else if (entry != T{}) {
      entries.push_back(
          {static_cast<Slot>(std::max(i, j)), static_cast<Slot>(std::min(i, j)), i > j ? entry : conjugate(entry)});
    }
  }
};

template <class T>
LowerTriangle<T> assemble_triplets(const Triplets<T>& given, Context& context);

}  // namespace sdc
