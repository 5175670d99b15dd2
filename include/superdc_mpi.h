/* superdc on MPI: eigenvectors and products as ScaLAPACK block-cyclic matrices.
 * SPDX-License-Identifier: BSD-3-Clause
 *
 * Every call is collective, over its communicator or the BLACS grid of its descriptor, and every rank passes the same
 * global arguments and a copy of the same decomposition. An error on one rank returns as the same status on all.
 * A distributed operand is (array, first row, first column, descriptor), as in ScaLAPACK but counting from 0.
 * Any grid, block sizes and offsets are allowed. Only the calling thread calls MPI.
 * Calls report to the callback of sdc_thread_set_progress, on the ranks that have one. If it returns non-zero on any
 * rank, all return SDC_ERR_CANCELLED. Ranks report at different times, so the callback must make no collective call.
 */
#ifndef SUPERDC_MPI_H
#define SUPERDC_MPI_H

#include <mpi.h>

#include "superdc.h"

#ifdef __cplusplus
extern "C" {
#endif

/* This thread's last failure in a call below, with the rank it arose on; the same text on every rank. */
SDC_API const char* sdc_mpi_last_error(void);

/* On root *eig is read. Elsewhere it becomes a copy, for the caller to destroy, or NULL on failure. */
SDC_API sdc_status sdc_mpi_broadcast(sdc_eigen** eig, int root, MPI_Comm comm);

/* Columns first .. first+count-1 of Q, into the n-by-count block of V that starts at (iv, jv). */
SDC_API sdc_status sdc_mpi_eigenvectors(const sdc_eigen* eig, int64_t first, int64_t count, sdc_scalar type, void* v,
                                        int64_t iv, int64_t jv, const int* descv);

/* sdc_apply_Q and sdc_apply_function on distributed blocks of nrhs columns. X and Y share a BLACS context but may be
 * laid out differently. They may overlap in any way. Every rank holds all of f. */
SDC_API sdc_status sdc_mpi_apply_Q(const sdc_eigen* eig, char trans, sdc_scalar type, int64_t nrhs, const void* x,
                                   int64_t ix, int64_t jx, const int* descx, void* y, int64_t iy, int64_t jy,
                                   const int* descy);
SDC_API sdc_status sdc_mpi_apply_function(const sdc_eigen* eig, sdc_scalar type, const void* f, int64_t nrhs,
                                          const void* x, int64_t ix, int64_t jx, const int* descx, void* y, int64_t iy,
                                          int64_t jy, const int* descy);

/* ScaLAPACK's PDSTEDC, with its arguments (iq and jq count from 1); from Fortran, CALL SDC_PDSTEDC(...).
 * It needs no workspace, so a query answers 1. A positive info is an sdc_status, and d is then unchanged. */
SDC_API void sdc_pdstedc_(const char* compz, const int* n, double* d, double* e, double* q, const int* iq,
                          const int* jq, const int* descq, double* work, const int* lwork, int* iwork,
                          const int* liwork, int* info);

#ifdef __cplusplus
}
#endif

#endif /* SUPERDC_MPI_H */
