// LAPACK's eigensolvers for large matrices, called so that progress shows and the call can be cancelled.
#pragma once

#include <functional>

#include "dense/matrix.h"

namespace sdc {

// Told of each further share of the work that is done. It may throw.
using Advance = std::function<void(double)>;

// As eigh_tridiagonal. It has no stages, nor has the reduction of a band below, so a cancelled call leaves them to end
// in the background.
Matrix<double> eigh_tridiagonal_stoppably(Index n, double* d, const double* e, bool vectors);

using TridiagonalSolver = std::function<Matrix<double>(Index n, double* d, const double* e, bool vectors)>;

template <class T>
void eigvalsh_band_stoppably(Matrix<T> band, double* values, const TridiagonalSolver& solver = {});

// The stages of dsyevd or zheevd, a block at a time. Reads the lower triangle of a, whose norm is about 1.
// Returns the eigenvectors, or nothing without `vectors`. A `solver` takes the tridiagonal stage from LAPACK.
template <class T>
Matrix<T> eigh_in_steps(Matrix<T> a, double* values, bool vectors, const Advance& advance,
                        const TridiagonalSolver& solver = {});

}  // namespace sdc
