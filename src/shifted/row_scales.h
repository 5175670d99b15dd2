// The scale of each row of a sparse matrix S whose rows may differ by many orders. The scales s make the largest
// |S(i, j)| / sqrt(s_i s_j) in every row 1 (Ruiz, RAL-TR-2001-034), so a huge row does not inflate its neighbours'.
#pragma once

#include <functional>

#include "runtime/function_ref.h"
#include "runtime/types.h"

namespace sdc {

// Takes i >= j and the size of S(i, j).
using EntryVisitor = FunctionRef<Index, Index, double>;

// Visits the lower triangle.
using EntrySource = std::function<void(EntryVisitor)>;

// A row of zeros has the scale 0.
Buffer<double> equilibrating_scales(Index order, const EntrySource& for_each_entry);

// The same scales, if they differ enough to matter in working precision.
class RowScales {
 public:
  // `norm` is about |S|_2.
  RowScales(Index order, double norm, EntrySource for_each_entry);

  double norm() const { return norm_; }
  // If not, all rows have the scale norm().
  bool is_graded() const { return !scales_.empty(); }
  double operator[](Index row) const { return is_graded() ? scales_[row] : norm_; }

  // About |x|^T |S| |x|, for a unit vector.
  template <class T>
  double along(const T* x) const {
    if (!is_graded()) return norm_;
    double sum = 0;
    for_each_entry_([&](Index i, Index j, double size) {
      sum += (i == j ? 1 : 2) * size * largest_part(x[i]) * largest_part(x[j]);
    });
    return std::min(sum, norm_);
  }

 private:
  double norm_;
  EntrySource for_each_entry_;
  Buffer<double> scales_;
};

}  // namespace sdc
