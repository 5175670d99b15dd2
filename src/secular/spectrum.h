// Eigenvalues in ascending order, each with its slot: the row that holds its component in a block of vectors.
// The slots are the sorting permutation P of Ou and Xia's (4.31), section 4.4. Only these lists are reordered; the rows
// of the vectors stay where they are.
#pragma once

#include "runtime/types.h"

namespace sdc {

struct Spectrum {
  Buffer<double> values;
  Buffer<Slot> slots;

  Index size() const { return std::ssize(values); }
  // The spectrum of the negated matrix.
  void negate();
};

// An ascending run of (value, slot) pairs, whose slots count from `base`.
struct Run {
  const double* values = nullptr;
  const Slot* slots = nullptr;
  Index count = 0;
  Slot base = 0;
};

inline Run run_of(const Spectrum& spectrum, Index base = 0) {
  return {spectrum.values.data(), spectrum.slots.data(), spectrum.size(), static_cast<Slot>(base)};
}

// Writes first.count + second.count pairs, to arrays that overlap neither run.
void merge_runs(const Run& first, const Run& second, double* values, Slot* slots, int threads = 1);
Spectrum merged(const Run& first, const Run& second, int threads = 1);
// Sorts pairs by value, in linear time if they are sorted already.
void sort_pairs(double* values, Slot* slots, Index count);
// values[i] belongs to slot i.
Spectrum sorted_spectrum(Buffer<double> values);

}  // namespace sdc
