// Diagonals of resolvents by elimination, with no decomposition: O(r^2 n) operations a shift, and O(r n) memory.
#pragma once

#include <functional>
#include <span>

#include "matrix/structured_matrix.h"
#include "resolvent/shift.h"
#include "runtime/machine.h"

namespace sdc {

// Sets column k of g to the diagonal of  T (alpha S - beta I)^-1 T^H 2^exponent  for shift k, where T lacks the scales
// of a pencil's transform. Each column is one unit of progress.
using ResolventDiagonals = std::function<void(std::span<const Shift> shifts, View<Complex> g)>;

// Whether the matrix has the structure for it. A dense one has not.
bool has_resolvent_diagonals(const StructuredMatrix& a);
// Whether they need StructuredMatrix::pencil.
bool needs_given_pair(const StructuredMatrix& a);

// Prepares what all shifts share. None has |beta / alpha| over `largest_shift`, which only matters for the digits of a
// graded pencil. The matrix and the context must outlive the result.
ResolventDiagonals resolvent_diagonals(const StructuredMatrix& a, double largest_shift, Context& context);

// Wall time: so much to prepare, and so much for each batch of so many complex shifts, or fewer.
struct ResolventCost {
  double setup, batch;
  Index shifts_in_batch;

  double seconds(Index shifts) const { return setup + batch * as_real(ceil_div(shifts, shifts_in_batch)); }
};
ResolventCost resolvent_cost(const StructuredMatrix& a, int threads, const Machine& machine = kMachine);

}  // namespace sdc
