// How many digits of a result can be trusted:
//
//   error_bound = (the relative error promised in dense/promise.h) |S|_2 (the condition of B, for a pencil)
//   unresolved  = the number of eigenvalues with |w| <= error_bound and no verdict of their own, or with a bad one
//
// An unresolved eigenvalue may have no correct digit. For a singular matrix that is as it should be. But often such
// eigenvalues are well determined by the entries, and are the very ones wanted. So the user is warned if resolving them
// failed, or if it was not tried and the matrix is graded: its rows differ in scale by many orders.
#pragma once

#include <string>

#include "eigmat/decomposition.h"
#include "matrix/grading.h"
#include "solver/verdict.h"

namespace sdc {

// What rounding errors are relative to: the stored form's norm, or else its largest low-rank term, where terms cancel,
// or the norm of a compressed A over a pencil's least mass.
double rounding_scale(const StructuredMatrix& a);

// The larger of the options tol and deflation_tol.
double loosest_tolerance(const Context& context);

// error_bound for that method, at the scale of the stored form. `norm` is the largest magnitude that it found.
double error_bound_of(const StructuredMatrix& a, Method method, double norm, const Context& context);

// Sets error_bound and the statistics that follow from it. `values` are the eigenvalues that the caller gets, at the
// same scale as the bound, and `verdicts` are theirs or empty.
void judge_solution(const StructuredMatrix& a, std::span<const double> values, std::span<const Verdict> verdicts,
                    double error_bound, Statistics& statistics);

// The same for the update of `old`, in which the largest term added has the norm `term`.
void judge_update(const Decomposition& old, double term, const Context& context, Decomposition& updated);

// Multiplies by 2^exponent. Fails, calling each value a `noun`, unless all are then finite.
void to_callers_scale(Buffer<double>& values, int exponent, const char* noun = "eigenvalue");

// Sets the statistics of the call as a whole.
void record_run(Statistics& statistics, const Stopwatch& watch, const Context& context);

// The text for the user, or "" if the statistics give no cause.
std::string warning_for(const Statistics& statistics);

}  // namespace sdc
