// How many digits of a result can be trusted:
//
//   error_bound = (the relative error promised in dense/promise.h) |S|_2 (the condition of B, for a pencil)
//   unresolved  = the number of eigenvalues with |w| <= error_bound
//
// An unresolved eigenvalue may have no correct digit. For a singular matrix that is as it should be. For a graded one,
// whose rows differ in scale by many orders, such eigenvalues are often well determined by the entries, and are the
// very ones wanted, so the user is warned.
#pragma once

#include <string>

#include "eigmat/decomposition.h"
#include "matrix/structured_matrix.h"

namespace sdc {

bool is_graded(const StructuredMatrix& a);

// What rounding errors are relative to: the stored form's norm, or else its largest low-rank term, where terms cancel,
// or the norm of a compressed A over a pencil's least mass.
double rounding_scale(const StructuredMatrix& a);

// Sets error_bound, unresolved and graded. `values` are the eigenvalues that the caller gets, and `norm` is the largest
// magnitude among all that were found, both at the caller's scale. `unresolved` is Solution::unresolved.
void judge_solution(const StructuredMatrix& a, std::span<const double> values, double norm,
                    std::optional<Index> unresolved, const Context& context, Statistics& statistics);

// The same for the update of `old`, in which the largest term added has the norm `term`.
void judge_update(const Decomposition& old, double term, const Context& context, Decomposition& updated);

// The text for the user, or "" if the statistics give no cause.
std::string warning_for(const Statistics& statistics);

}  // namespace sdc
