#include "solver/plan/memory.h"

#include "solver/slice/cluster.h"

namespace sdc {

double merge_bytes(Index size, Index width) {
  // The spectra, the secular equation and its FMM; and the carried vectors, before and after, with their expansions.
  constexpr double kRowBytes = 352;
  constexpr double kCopies = 4;
  return as_real(size) * (kRowBytes + kCopies * as_real(width) * sizeof(double));
}

double dense_bytes(Index size, Index parts) {
  // The matrix, two more for LAPACK's work (three if complex), and the panels of its blocked steps.
  constexpr double kPanelColumns = 80;
  return as_real(size) * ((parts == 1 ? 3 : 4) * as_real(size) + kPanelColumns) * as_real(parts) * sizeof(double);
}

double tree_work_bytes(Index order, Index parts, Index carried, Index largest_leaf, int threads) {
  const Index leaves_at_once = std::min<Index>(threads, ceil_div(order, std::max<Index>(largest_leaf, 1)));
  return merge_bytes(order, ceil_div(carried, std::max<Index>(order, 1)) * parts) +
         dense_bytes(largest_leaf, parts) * as_real(leaves_at_once);
}

TreeBytes tree_bytes(const Outline& outline, Index order, Index parts, int threads) {
  // One root of a stored Q: its pole, offset, two scales and two rows, and a phase if it is complex.
  const double root_bytes = 40 + as_real(parts - 1) * sizeof(Complex);
  TreeBytes bytes;
  Index carried = 0;
  for (const Outline::Merges& merges : outline.merges) {
    carried = std::max(carried, merges.size * (merges.updates + merges.kept));
    bytes.factors += merges.count * as_real(merges.size) * as_real(merges.updates) * root_bytes;
  }
  Index largest_leaf = 0;
  for (const Outline::Leaves& leaves : outline.leaves) {
    largest_leaf = std::max(largest_leaf, leaves.size);
    bytes.factors += leaves.count * abs2(as_real(leaves.size)) * as_real(parts) * sizeof(double);
  }
  bytes.work = tree_work_bytes(order, parts, carried, largest_leaf, threads);
  return bytes;
}

double slice_bytes(Index order, Index count, bool vectors, Index parts, int threads) {
  // Each thread iterates on two vectors. A cluster needs three arrays the size of a window, and then a dense problem.
  const double work = 2.0 * threads + (vectors ? 3 * as_real(std::min(count, slice::kWindowColumns * threads)) : 0);
  const double entries = as_real(order) * work + (vectors ? as_real(count) * as_real(order + 4 * count) : 0);
  return entries * as_real(parts) * sizeof(double);
}

}  // namespace sdc
