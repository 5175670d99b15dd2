/* superdc: all eigenpairs of Hermitian matrices and singular triplets of any, in nearly linear time if structured.
 * SPDX-License-Identifier: BSD-3-Clause
 *
 * Matrices are column-major, indices start at 0, and a complex number is a (re, im) pair of doubles.
 * Inputs are copied or consumed during the call. Handles are immutable: any number of threads may share one.
 * `opts` may be NULL. On failure *out is NULL and sdc_last_error() names the cause. Destroying NULL does nothing.
 * Callbacks run on the calling thread, one at a time; a non-zero return stops the call.
 */
#ifndef SUPERDC_H
#define SUPERDC_H

#include <stdint.h>

#if defined(_WIN32) && defined(SDC_BUILDING_LIBRARY)
#define SDC_API __declspec(dllexport)
#elif defined(__GNUC__) && !defined(_WIN32)
#define SDC_API __attribute__((visibility("default")))
#else
#define SDC_API
#endif

#ifdef __cplusplus
extern "C" {
#endif

typedef int32_t sdc_status;
enum {
  SDC_OK = 0,
  SDC_ERR_ARGUMENT = 1,
  SDC_ERR_NOT_FINITE = 2,
  SDC_ERR_NOT_SYMMETRIC = 3,
  SDC_ERR_MEMORY = 4,
  SDC_ERR_NO_CONVERGENCE = 5,
  SDC_ERR_RANK = 6,
  SDC_ERR_CALLBACK = 7,
  SDC_ERR_CANCELLED = 8,
  SDC_ERR_IO = 9,
  SDC_ERR_FORMAT = 10,
  SDC_ERR_UNSUPPORTED = 11,
  SDC_ERR_SINGULAR = 12,
  SDC_ERR_INTERNAL = 13,
  SDC_ERR_NOT_DEFINITE = 14
};

typedef int32_t sdc_scalar;
enum { SDC_F64 = 1, SDC_C128 = 2 };

typedef struct sdc_options sdc_options;     /* settings */
typedef struct sdc_hss sdc_hss;             /* a structured Hermitian matrix A */
typedef struct sdc_eigen sdc_eigen;         /* A = Q diag(w) Q^H, with Q kept factored */
typedef struct sdc_projector sdc_projector; /* the spectral projector of A below a shift */
typedef struct sdc_general sdc_general;     /* a structured m-by-n matrix A, with no symmetry */
typedef struct sdc_singular sdc_singular;   /* A = U diag(s) V^H, with U and V kept factored */

SDC_API const char* sdc_version(void);
/* The instruction set in use, such as "AVX2". */
SDC_API const char* sdc_simd_target(void);
/* The enumerator's name, such as "SDC_ERR_RANK". */
SDC_API const char* sdc_status_name(sdc_status status);
/* This thread's last failure; valid until its next one. */
SDC_API const char* sdc_last_error(void);
/* Non-zero while this thread is in a LAPACK routine on superdc's behalf. A library that replaces LAPACK
 * routines with superdc must then pass the call on. */
SDC_API int32_t sdc_inside_lapack(void);
/* What this process can have, and so the default of the option max_memory: the least of the physical memory, ulimit -v
 * and -d, and what its control groups still allow. */
SDC_API sdc_status sdc_memory_limit(int64_t* bytes);
/* Says that `sharers` processes, such as the MPI ranks of a node, run on this thread's cores. Its calls then take by
 * default no more than their share of the cores and of the CPU quota. 0 ends that. `former` may be NULL. */
SDC_API sdc_status sdc_thread_share_cores(int64_t sharers, int64_t* former);

/* ---- Keys ----
 * The C reference explains each. Options go to sdc_options_set_*, and statistics come from sdc_*_get.
 *
 * begin generated keys
 * real options: tol, deflation_tol, selection_threshold
 * int options: leaf_size, max_rank, max_memory, threads, seed, oversampling
 * string option method: "auto", "superdc", "arrowhead", "spectral", "lapack", "slice"
 * string option eigenvectors: "any", "factored", "explicit"
 * string option secular: "hybrid", "middle_way", "fixed_weight", "gragg", "left", "right"
 * statistics of a matrix: n, scalar, bytes, rank, unstructured, levels, fallbacks, blas_callers, condition
 * statistics of a general matrix: n, m, scalar, bytes, rank, levels
 * statistics of a decomposition: n, m, scalar, bytes, count, method, deflated_fraction, iterations_mean,
 *     iterations_max, slow_root_fraction, roots, norm_growth, seconds, seconds_divide, seconds_leaves, seconds_deflate,
 *     seconds_roots, seconds_weights, seconds_carry, error_bound, unresolved, resolved, refined, graded, divisions,
 *     repairs, blas_callers, half_bandwidth, shifts, condition
 * statistics of a projector: n, scalar, bytes, rank, count, trace, iterations, blas_callers
 * statistics of a diagonal: diagonal_shifts, diagonal_rows
 * end generated keys */

/* ---- Options ---- */

/* fraction rises from 0 to 1 over the call. A non-zero return gives SDC_ERR_CANCELLED. */
typedef int32_t (*sdc_progress_fn)(void* user, const char* stage, double fraction);

SDC_API sdc_status sdc_options_create(sdc_options** out);
SDC_API sdc_status sdc_options_set_real(sdc_options* opts, const char* key, double value);
SDC_API sdc_status sdc_options_set_int(sdc_options* opts, const char* key, int64_t value);
SDC_API sdc_status sdc_options_set_string(sdc_options* opts, const char* key, const char* value);
SDC_API sdc_status sdc_options_set_progress(sdc_options* opts, sdc_progress_fn progress, void* user);
SDC_API void sdc_options_destroy(sdc_options* opts);

/* The progress callback of this thread's calls that take no options, or whose options have none; NULL removes it.
 * Calls made inside a callback do not see it. A cancelled call leaves its output array undefined. */
SDC_API sdc_status sdc_thread_set_progress(sdc_progress_fn progress, void* user);
SDC_API sdc_status sdc_thread_get_progress(sdc_progress_fn* progress, void** user);

/* ---- Matrices ----
 * uplo is 'L' or 'U' (only that triangle is read) or, for dense and sparse input, 'F' (both are read and must
 * agree to rounding error). With 'L' or 'U' the imaginary part of the diagonal is ignored, as in LAPACK. */

/* Dense, n-by-n. */
SDC_API sdc_status sdc_hss_create(sdc_scalar type, char uplo, int64_t n, const void* a, int64_t lda,
                                  const sdc_options* opts, sdc_hss** out);
/* d holds the n diagonal entries, e the n-1 subdiagonal ones. */
SDC_API sdc_status sdc_hss_create_tridiagonal(sdc_scalar type, int64_t n, const double* d, const void* e,
                                              const sdc_options* opts, sdc_hss** out);
/* LAPACK band storage, as in dsbevd: ab is (kd+1)-by-n. */
SDC_API sdc_status sdc_hss_create_banded(sdc_scalar type, char uplo, int64_t n, int64_t kd, const void* ab,
                                         int64_t ldab, const sdc_options* opts, sdc_hss** out);
/* diag(d) + Z diag(s) Z^H; Z is n-by-k, s has any signs, d any order. */
SDC_API sdc_status sdc_hss_create_lowrank(sdc_scalar type, int64_t n, const double* d, int64_t k, const void* z,
                                          int64_t ldz, const double* s, const sdc_options* opts, sdc_hss** out);
/* diag(d), with the n-1 entries z left of the diagonal in its last row. */
SDC_API sdc_status sdc_hss_create_arrowhead(sdc_scalar type, int64_t n, const double* d, const void* z,
                                            const sdc_options* opts, sdc_hss** out);
/* A(i,j) = first_column[i-j] for i >= j. */
SDC_API sdc_status sdc_hss_create_toeplitz(sdc_scalar type, int64_t n, const void* first_column,
                                           const sdc_options* opts, sdc_hss** out);
/* Triplets in any order; duplicates add up. */
SDC_API sdc_status sdc_hss_create_sparse(sdc_scalar type, char uplo, int64_t n, int64_t nnz, const int64_t* rows,
                                         const int64_t* cols, const void* values, const sdc_options* opts,
                                         sdc_hss** out);
/* A(i,j) = kernel(|p_i - p_j| / scale); points is dim-by-n, in any order, with dim from 1 to 3.
 * kernel(r): "gaussian" exp(-r^2/2), "exponential" exp(-r), "matern32", "matern52", "cauchy" 1/(1+r^2), "sqrt". */
SDC_API sdc_status sdc_hss_create_kernel(const char* kernel, double scale, int64_t n, int64_t dim, const double* points,
                                         const sdc_options* opts, sdc_hss** out);

/* Sets values[k] to the kernel at distances[k], for k < count. */
typedef int32_t (*sdc_radial_fn)(void* user, int64_t count, const double* distances, double* values);
/* The same for the caller's own kernel, which should be smooth for r > 0. diagonal holds n numbers to add to the
 * diagonal, or is NULL. A kernel that fails the checks is read in full, or gives SDC_ERR_NO_CONVERGENCE. */
SDC_API sdc_status sdc_hss_create_radial(sdc_radial_fn kernel, void* user, int64_t n, int64_t dim, const double* points,
                                         const double* diagonal, const sdc_options* opts, sdc_hss** out);

/* Fills the nrows-by-ncols block with A(rows, cols). */
typedef int32_t (*sdc_entries_fn)(void* user, int64_t nrows, const int64_t* rows, int64_t ncols, const int64_t* cols,
                                  void* block, int64_t ldb);
/* Nothing is sampled: every entry is read, a block at a time, so the result is within tol for any matrix.
 * That takes O(n^2) time but not O(n^2) memory. sdc_hss_create_matvec reads far fewer entries. */
SDC_API sdc_status sdc_hss_create_entries(sdc_scalar type, int64_t n, sdc_entries_fn entries, void* user,
                                          const sdc_options* opts, sdc_hss** out);

/* Sets Y = A X for n-by-nrhs blocks. */
typedef int32_t (*sdc_matvec_fn)(void* user, int64_t nrhs, const void* x, int64_t ldx, void* y, int64_t ldy);
/* Randomised compression, verified with fresh random vectors. entries may be NULL: then only products are used. */
SDC_API sdc_status sdc_hss_create_matvec(sdc_scalar type, int64_t n, sdc_matvec_fn matvec, sdc_entries_fn entries,
                                         void* user, const sdc_options* opts, sdc_hss** out);

/* The next two take a binary tree of `nodes` nodes, numbered in any order; every array has one element a node.
 * left[i] and right[i] are the children of node i, or both -1 for a leaf. size[i] is its number of rows: the sum of
 * its children's, the left child's rows coming first. Blocks are column-major with no padding. A block that is empty
 * or does not apply to the node is not read and may be NULL. d[i] is a leaf's size-by-size diagonal block, of which
 * both triangles are read. */

/* HSS generators. The basis of node i has rank[i] columns (the root's rank is ignored): u[i] at a leaf, and
 * [U_left r[left]; U_right r[right]] elsewhere, so r[i] is rank[i]-by-rank[parent] (not read for the root's children).
 * The rows of left[i] and the columns of right[i] meet in U_left b[i] U_right^H. Bases need not be orthonormal. */
SDC_API sdc_status sdc_hss_create_generators(sdc_scalar type, int64_t nodes, const int64_t* left, const int64_t* right,
                                             const int64_t* size, const int64_t* rank, const void* const* d,
                                             const void* const* u, const void* const* r, const void* const* b,
                                             const sdc_options* opts, sdc_hss** out);
/* HODLR blocks. The rows of left[i] and the columns of right[i] meet in u[i] v[i]^H, where u[i] is
 * size[left]-by-rank[i] and v[i] is size[right]-by-rank[i]. A leaf's rank is ignored. */
SDC_API sdc_status sdc_hss_create_hodlr(sdc_scalar type, int64_t nodes, const int64_t* left, const int64_t* right,
                                        const int64_t* size, const int64_t* rank, const void* const* d,
                                        const void* const* u, const void* const* v, const sdc_options* opts,
                                        sdc_hss** out);

/* The pencil A x = w B x, for a positive definite B; a and b may be destroyed afterwards. Every solver takes it.
 * Its Q has A Q = B Q diag(w) and Q^H B Q = I. The calls below keep their formulas in Q, with B in place of I in
 * sdc_solve; sdc_hss_multiply multiplies by A, and sdc_eig_update changes A.
 * Rows of B may be zero if A is positive definite on them. Each has the eigenvalue +infinity, which the sdc_eigvals
 * calls list last and a decomposition leaves out. */
SDC_API sdc_status sdc_hss_create_pencil(const sdc_hss* a, const sdc_hss* b, const sdc_options* opts, sdc_hss** out);

/* From here on, type describes the caller's vectors: a real matrix takes real or complex ones, a complex matrix
 * complex ones. The output may be the input array itself. */

/* Y = A X for n-by-nrhs blocks. */
SDC_API sdc_status sdc_hss_multiply(const sdc_hss* a, sdc_scalar type, int64_t nrhs, const void* x, int64_t ldx,
                                    void* y, int64_t ldy);
SDC_API sdc_status sdc_hss_get(const sdc_hss* a, const char* key, double* value);
SDC_API void sdc_hss_destroy(sdc_hss* a);

/* ---- Solving ---- */

SDC_API sdc_status sdc_eig(const sdc_hss* a, const sdc_options* opts, sdc_eigen** out);
/* The n eigenvalues, ascending. Keeps no Q. */
SDC_API sdc_status sdc_eigvals(const sdc_hss* a, const sdc_options* opts, double* w);
/* Only the eigenpairs with lo < w <= hi; Q is n-by-"count". Either end may be infinite. Adjoining intervals
 * share no eigenvalue and miss none. */
SDC_API sdc_status sdc_eig_interval(const sdc_hss* a, double lo, double hi, const sdc_options* opts, sdc_eigen** out);
/* Only those eigenvalues. Sets *count to their number; w must have room for n. */
SDC_API sdc_status sdc_eigvals_interval(const sdc_hss* a, double lo, double hi, const sdc_options* opts, double* w,
                                        int64_t* count);
/* Only eigenpairs first .. first+count-1 of the ascending order, or only those eigenvalues. Like an interval, a small
 * range costs in proportion to its size. */
SDC_API sdc_status sdc_eig_range(const sdc_hss* a, int64_t first, int64_t count, const sdc_options* opts,
                                 sdc_eigen** out);
SDC_API sdc_status sdc_eigvals_range(const sdc_hss* a, int64_t first, int64_t count, const sdc_options* opts,
                                     double* w);
/* The number of eigenvalues below shift. One within the promised error of shift may count either way. */
SDC_API sdc_status sdc_count_below(const sdc_hss* a, double shift, const sdc_options* opts, int64_t* count);
/* Column k of the n-by-count g is the diagonal of (A - z[k] I)^-1, or of (A - z[k] B)^-1 for a pencil. z and g are
 * complex. SDC_ERR_SINGULAR where a shift is an eigenvalue to working accuracy. */
SDC_API sdc_status sdc_resolvent_diagonal(const sdc_hss* a, int64_t count, const void* z, const sdc_options* opts,
                                          void* g, int64_t ldg);
/* Solves `count` dense matrices of order n, shared among the threads. Matrix k starts k * stride_a entries into a, and
 * uplo is as for sdc_hss_create. Its eigenvalues go to column k of the n-by-count w. Unless v is NULL, its eigenvectors
 * go k * stride_v entries into v, which may be a itself. A failure or a warning names the first matrix that has one. */
SDC_API sdc_status sdc_eig_stack(sdc_scalar type, char uplo, int64_t n, int64_t count, const void* a, int64_t lda,
                                 int64_t stride_a, const sdc_options* opts, double* w, void* v, int64_t ldv,
                                 int64_t stride_v);

/* These three describe this thread's last solve or update, also one by sdc_eigvals. The warning is "" unless small
 * eigenvalues may have no correct digit; it is valid until the thread's next solve. The keys are those of
 * sdc_eigen_get but "bytes", and those of a diagonal, which describe the thread's last call for one. */
SDC_API const char* sdc_last_warning(void);
SDC_API sdc_status sdc_last_statistic(const char* key, double* value);
/* The steps that were planned, with estimates of their times and of the memory; "" after a failure. It is a line for
 * people, whose wording may change, and is valid as long as the warning. */
SDC_API const char* sdc_last_plan(void);

/* ---- Using a decomposition ---- */

/* The "count" eigenvalues, ascending. */
SDC_API sdc_status sdc_eigenvalues(const sdc_eigen* eig, double* w);
/* trans: 'N' Y = Q X, 'T' Y = Q^T X, 'C' Y = Q^H X. */
SDC_API sdc_status sdc_apply_Q(const sdc_eigen* eig, char trans, sdc_scalar type, int64_t nrhs, const void* x,
                               int64_t ldx, void* y, int64_t ldy);
/* Columns first .. first+count-1 of Q. */
SDC_API sdc_status sdc_eigenvectors(const sdc_eigen* eig, int64_t first, int64_t count, sdc_scalar type, void* v,
                                    int64_t ldv);
/* Rows first_row .. first_row+rows-1 of those columns. */
SDC_API sdc_status sdc_eigenvector_block(const sdc_eigen* eig, int64_t first_row, int64_t rows, int64_t first,
                                         int64_t count, sdc_scalar type, void* v, int64_t ldv);
/* Y = Q diag(f) Q^H X, where f[k] is the function's value at eigenvalue k; f has the same type as X. */
SDC_API sdc_status sdc_apply_function(const sdc_eigen* eig, sdc_scalar type, const void* f, int64_t nrhs, const void* x,
                                      int64_t ldx, void* y, int64_t ldy);
/* The n diagonal entries of Q diag(f) Q^H. The time is nearly linear where a rational function fits f, and otherwise
 * that of forming Q. */
SDC_API sdc_status sdc_function_diagonal(const sdc_eigen* eig, const double* f, double* diagonal);
/* The same for each of the count columns of f, which share the work. */
SDC_API sdc_status sdc_function_diagonals(const sdc_eigen* eig, int64_t count, const double* f, int64_t ldf,
                                          double* diagonals, int64_t ldd);
/* (A - shift I) X = B; SDC_ERR_SINGULAR where shift is an eigenvalue to working accuracy. Needs all n eigenpairs. */
SDC_API sdc_status sdc_solve(const sdc_eigen* eig, double shift, sdc_scalar type, int64_t nrhs, const void* b,
                             int64_t ldb, void* x, int64_t ldx);
/* The same for the shift re + i im, as for a Green's function. type must be SDC_C128. */
SDC_API sdc_status sdc_solve_complex(const sdc_eigen* eig, double re, double im, sdc_scalar type, int64_t nrhs,
                                     const void* b, int64_t ldb, void* x, int64_t ldx);
/* The decomposition of A + Z diag(s) Z^H, for an n-by-k Z, from all n eigenpairs of A. eig stays valid. */
SDC_API sdc_status sdc_eig_update(const sdc_eigen* eig, sdc_scalar type, int64_t k, const void* z, int64_t ldz,
                                  const double* s, const sdc_options* opts, sdc_eigen** out);
/* Estimates max |A q_k - w_k q_k| / |A| and max |Q^H q_k - e_k| from `probes` random products (0: a default). */
SDC_API sdc_status sdc_eigen_check(const sdc_eigen* eig, const sdc_hss* a, int64_t probes, const sdc_options* opts,
                                   double* residual, double* orthogonality);

/* Saving is atomic: after a failure the old file is whole. */
SDC_API sdc_status sdc_eigen_save(const sdc_eigen* eig, const char* path);
SDC_API sdc_status sdc_eigen_load(const char* path, sdc_eigen** out);
/* The bytes of a saved file, in memory. Sets *size to their number; with buffer NULL it does nothing else. */
SDC_API sdc_status sdc_eigen_serialize(const sdc_eigen* eig, void* buffer, int64_t capacity, int64_t* size);
SDC_API sdc_status sdc_eigen_deserialize(const void* buffer, int64_t size, sdc_eigen** out);

/* The statistic "method" is 1 for superdc, 2 arrowhead, 3 spectral, 4 lapack, 5 slice. */
SDC_API sdc_status sdc_eigen_get(const sdc_eigen* eig, const char* key, double* value);
SDC_API void sdc_eigen_destroy(sdc_eigen* eig);

/* ---- Spectral projectors ---- */

/* P, the orthogonal projector on the eigenvectors with eigenvalues below shift, computed without them. */
SDC_API sdc_status sdc_projector_create(const sdc_hss* a, double shift, const sdc_options* opts, sdc_projector** out);
/* Y = P X for n-by-nrhs blocks. */
SDC_API sdc_status sdc_projector_apply(const sdc_projector* p, sdc_scalar type, int64_t nrhs, const void* x,
                                       int64_t ldx, void* y, int64_t ldy);
/* The n diagonal entries of P. */
SDC_API sdc_status sdc_projector_diagonal(const sdc_projector* p, double* diagonal);
/* The statistic "count" is the trace rounded: the number of eigenvalues below shift. */
SDC_API sdc_status sdc_projector_get(const sdc_projector* p, const char* key, double* value);
SDC_API void sdc_projector_destroy(sdc_projector* p);

/* ---- Matrices with no symmetry ---- */

/* From all m n entries. Zeros and blocks of low rank are found. */
SDC_API sdc_status sdc_general_create(sdc_scalar type, int64_t m, int64_t n, const void* a, int64_t lda,
                                      const sdc_options* opts, sdc_general** out);
/* LAPACK's band storage, as in dgbmv: A(i,j) = ab[ku + i - j + j ldab]. A bidiagonal matrix has kl + ku = 1. */
SDC_API sdc_status sdc_general_create_banded(sdc_scalar type, int64_t m, int64_t n, int64_t kl, int64_t ku,
                                             const void* ab, int64_t ldab, const sdc_options* opts, sdc_general** out);
/* A(i,j) = t[i - j + n - 1], of m + n - 1 numbers. */
SDC_API sdc_status sdc_general_create_toeplitz(sdc_scalar type, int64_t m, int64_t n, const void* t,
                                               const sdc_options* opts, sdc_general** out);
/* A(i,j) = h[i + j], of m + n - 1 numbers. */
SDC_API sdc_status sdc_general_create_hankel(sdc_scalar type, int64_t m, int64_t n, const void* h,
                                             const sdc_options* opts, sdc_general** out);
/* Triplets in any order; duplicates are added up. Rows and columns are reordered inside. */
SDC_API sdc_status sdc_general_create_sparse(sdc_scalar type, int64_t m, int64_t n, int64_t nnz, const int64_t* rows,
                                             const int64_t* cols, const void* values, const sdc_options* opts,
                                             sdc_general** out);
/* As sdc_general_create, but never holds all entries where the off-diagonal rank is low. Reads each about twice. */
SDC_API sdc_status sdc_general_create_entries(sdc_scalar type, int64_t m, int64_t n, sdc_entries_fn entries, void* user,
                                              const sdc_options* opts, sdc_general** out);
/* Y = A X, A^T X or A^H X for trans 'N', 'T' or 'C', with nrhs columns. */
SDC_API sdc_status sdc_general_multiply(const sdc_general* a, char trans, sdc_scalar type, int64_t nrhs, const void* x,
                                        int64_t ldx, void* y, int64_t ldy);
SDC_API sdc_status sdc_general_get(const sdc_general* a, const char* key, double* value);
SDC_API void sdc_general_destroy(sdc_general* a);

/* ---- Singular values ---- */

/* The thin SVD: with count = min(m, n), U is m-by-count and V is n-by-count. The values descend. */
SDC_API sdc_status sdc_svd(const sdc_general* a, const sdc_options* opts, sdc_singular** out);
/* The count values alone, in far less memory. */
SDC_API sdc_status sdc_svdvals(const sdc_general* a, const sdc_options* opts, double* s);
SDC_API sdc_status sdc_singular_values(const sdc_singular* svd, double* s);
/* Y = U X, U^T X or U^H X for side 'U' and trans 'N', 'T' or 'C'; likewise for side 'V'. */
SDC_API sdc_status sdc_singular_apply(const sdc_singular* svd, char side, char trans, sdc_scalar type, int64_t nrhs,
                                      const void* x, int64_t ldx, void* y, int64_t ldy);
/* Columns first .. first+count-1 of U or V. */
SDC_API sdc_status sdc_singular_vectors(const sdc_singular* svd, char side, int64_t first, int64_t count,
                                        sdc_scalar type, void* v, int64_t ldv);
/* X = V diag(f) U^H B, for an m-by-nrhs B: least squares with f = 1/s, truncated or regularised. */
SDC_API sdc_status sdc_singular_filter(const sdc_singular* svd, const double* f, sdc_scalar type, int64_t nrhs,
                                       const void* b, int64_t ldb, void* x, int64_t ldx);
/* As sdc_eigen_check: the worse of both residuals, and the worse of U's and V's orthogonality. */
SDC_API sdc_status sdc_singular_check(const sdc_singular* svd, const sdc_general* a, int64_t probes,
                                      const sdc_options* opts, double* residual, double* orthogonality);
/* As for an sdc_eigen. A file of the other kind is SDC_ERR_FORMAT. */
SDC_API sdc_status sdc_singular_save(const sdc_singular* svd, const char* path);
SDC_API sdc_status sdc_singular_load(const char* path, sdc_singular** out);
SDC_API sdc_status sdc_singular_serialize(const sdc_singular* svd, void* buffer, int64_t capacity, int64_t* size);
SDC_API sdc_status sdc_singular_deserialize(const void* buffer, int64_t size, sdc_singular** out);
SDC_API sdc_status sdc_singular_get(const sdc_singular* svd, const char* key, double* value);
SDC_API void sdc_singular_destroy(sdc_singular* svd);

#ifdef __cplusplus
}
#endif

#endif /* SUPERDC_H */
