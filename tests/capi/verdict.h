// The accuracy promise on one awkward matrix. LAPACK is only the first witness: doubts are settled in long double.
#pragma once

#include "sample.h"

namespace sdc::test {

// Everything follows from the seed: constructor, order, scalar type, scale, entries and method. Covers sdc_eig,
// sdc_eigvals, sdc_apply_Q and sdc_eigenvectors, with leaves of 8 rows. sdc_last_statistic then tells of sdc_eig.
::testing::AssertionResult keeps_promise(std::uint64_t seed);
// The same matrix by the method "spectral", held to that method's promise at a tol that also follows from the seed.
::testing::AssertionResult keeps_spectral_promise(std::uint64_t seed);
// A range of its eigenpairs by the method "slice", and counts below a few shifts, always against long double.
::testing::AssertionResult keeps_promise_in_part(std::uint64_t seed);

// Ascending, by Jacobi's method.
std::vector<Long> wide_eigenvalues(Matrix<Wide> a);

}  // namespace sdc::test
