# superdc.h. Written by scripts/generate: do not edit.

const SDC_OK = Int32(0)
const SDC_ERR_ARGUMENT = Int32(1)
const SDC_ERR_NOT_FINITE = Int32(2)
const SDC_ERR_NOT_SYMMETRIC = Int32(3)
const SDC_ERR_MEMORY = Int32(4)
const SDC_ERR_NO_CONVERGENCE = Int32(5)
const SDC_ERR_RANK = Int32(6)
const SDC_ERR_CALLBACK = Int32(7)
const SDC_ERR_CANCELLED = Int32(8)
const SDC_ERR_IO = Int32(9)
const SDC_ERR_FORMAT = Int32(10)
const SDC_ERR_UNSUPPORTED = Int32(11)
const SDC_ERR_SINGULAR = Int32(12)
const SDC_ERR_INTERNAL = Int32(13)
const SDC_ERR_NOT_DEFINITE = Int32(14)
const SDC_F64 = Int32(1)
const SDC_C128 = Int32(2)

const REAL_OPTIONS = ["tol", "deflation_tol", "selection_threshold"]

# sdc_NAME_fn() is a C pointer to on_NAME, whose method is in callbacks.jl.

function on_progress end
sdc_progress_fn() =
    @cfunction(on_progress, Int32,
        (Ptr{Cvoid}, Cstring, Float64))

function on_radial end
sdc_radial_fn() =
    @cfunction(on_radial, Int32,
        (Ptr{Cvoid}, Int64, Ptr{Float64}, Ptr{Float64}))

function on_entries end
sdc_entries_fn() =
    @cfunction(on_entries, Int32,
        (Ptr{Cvoid}, Int64, Ptr{Int64}, Int64, Ptr{Int64}, Ptr{Cvoid}, Int64))

function on_matvec end
sdc_matvec_fn() =
    @cfunction(on_matvec, Int32,
        (Ptr{Cvoid}, Int64, Ptr{Cvoid}, Int64, Ptr{Cvoid}, Int64))

sdc_version() =
    ccall((:sdc_version, libsuperdc), Cstring,
        ())

sdc_simd_target() =
    ccall((:sdc_simd_target, libsuperdc), Cstring,
        ())

sdc_status_name(status) =
    ccall((:sdc_status_name, libsuperdc), Cstring,
        (Int32,),
        status)

sdc_last_error() =
    ccall((:sdc_last_error, libsuperdc), Cstring,
        ())

sdc_inside_lapack() =
    ccall((:sdc_inside_lapack, libsuperdc), Int32,
        ())

sdc_memory_limit(bytes) =
    ccall((:sdc_memory_limit, libsuperdc), Int32,
        (Ptr{Int64},),
        bytes)

sdc_thread_share_cores(sharers, former) =
    ccall((:sdc_thread_share_cores, libsuperdc), Int32,
        (Int64, Ptr{Int64}),
        sharers, former)

sdc_options_create(out) =
    ccall((:sdc_options_create, libsuperdc), Int32,
        (Ptr{Ptr{Cvoid}},),
        out)

sdc_options_set_real(opts, key, value) =
    ccall((:sdc_options_set_real, libsuperdc), Int32,
        (Ptr{Cvoid}, Cstring, Float64),
        opts, key, value)

sdc_options_set_int(opts, key, value) =
    ccall((:sdc_options_set_int, libsuperdc), Int32,
        (Ptr{Cvoid}, Cstring, Int64),
        opts, key, value)

sdc_options_set_string(opts, key, value) =
    ccall((:sdc_options_set_string, libsuperdc), Int32,
        (Ptr{Cvoid}, Cstring, Cstring),
        opts, key, value)

sdc_options_set_progress(opts, progress, user) =
    ccall((:sdc_options_set_progress, libsuperdc), Int32,
        (Ptr{Cvoid}, Ptr{Cvoid}, Ptr{Cvoid}),
        opts, progress, user)

sdc_options_destroy(opts) =
    ccall((:sdc_options_destroy, libsuperdc), Cvoid,
        (Ptr{Cvoid},),
        opts)

sdc_thread_set_progress(progress, user) =
    ccall((:sdc_thread_set_progress, libsuperdc), Int32,
        (Ptr{Cvoid}, Ptr{Cvoid}),
        progress, user)

sdc_thread_get_progress(progress, user) =
    ccall((:sdc_thread_get_progress, libsuperdc), Int32,
        (Ptr{Ptr{Cvoid}}, Ptr{Ptr{Cvoid}}),
        progress, user)

sdc_hss_create(type, uplo, n, a, lda, opts, out) =
    ccall((:sdc_hss_create, libsuperdc), Int32,
        (Int32, Cchar, Int64, Ptr{Cvoid}, Int64, Ptr{Cvoid}, Ptr{Ptr{Cvoid}}),
        type, uplo, n, a, lda, opts, out)

sdc_hss_create_tridiagonal(type, n, d, e, opts, out) =
    ccall((:sdc_hss_create_tridiagonal, libsuperdc), Int32,
        (Int32, Int64, Ptr{Float64}, Ptr{Cvoid}, Ptr{Cvoid}, Ptr{Ptr{Cvoid}}),
        type, n, d, e, opts, out)

sdc_hss_create_banded(type, uplo, n, kd, ab, ldab, opts, out) =
    ccall((:sdc_hss_create_banded, libsuperdc), Int32,
        (Int32, Cchar, Int64, Int64, Ptr{Cvoid}, Int64, Ptr{Cvoid}, Ptr{Ptr{Cvoid}}),
        type, uplo, n, kd, ab, ldab, opts, out)

sdc_hss_create_lowrank(type, n, d, k, z, ldz, s, opts, out) =
    ccall((:sdc_hss_create_lowrank, libsuperdc), Int32,
        (Int32, Int64, Ptr{Float64}, Int64, Ptr{Cvoid}, Int64, Ptr{Float64}, Ptr{Cvoid}, Ptr{Ptr{Cvoid}}),
        type, n, d, k, z, ldz, s, opts, out)

sdc_hss_create_arrowhead(type, n, d, z, opts, out) =
    ccall((:sdc_hss_create_arrowhead, libsuperdc), Int32,
        (Int32, Int64, Ptr{Float64}, Ptr{Cvoid}, Ptr{Cvoid}, Ptr{Ptr{Cvoid}}),
        type, n, d, z, opts, out)

sdc_hss_create_toeplitz(type, n, first_column, opts, out) =
    ccall((:sdc_hss_create_toeplitz, libsuperdc), Int32,
        (Int32, Int64, Ptr{Cvoid}, Ptr{Cvoid}, Ptr{Ptr{Cvoid}}),
        type, n, first_column, opts, out)

sdc_hss_create_sparse(type, uplo, n, nnz, rows, cols, values, opts, out) =
    ccall((:sdc_hss_create_sparse, libsuperdc), Int32,
        (Int32, Cchar, Int64, Int64, Ptr{Int64}, Ptr{Int64}, Ptr{Cvoid}, Ptr{Cvoid}, Ptr{Ptr{Cvoid}}),
        type, uplo, n, nnz, rows, cols, values, opts, out)

sdc_hss_create_kernel(kernel, scale, n, dim, points, opts, out) =
    ccall((:sdc_hss_create_kernel, libsuperdc), Int32,
        (Cstring, Float64, Int64, Int64, Ptr{Float64}, Ptr{Cvoid}, Ptr{Ptr{Cvoid}}),
        kernel, scale, n, dim, points, opts, out)

sdc_hss_create_radial(kernel, user, n, dim, points, diagonal, opts, out) =
    ccall((:sdc_hss_create_radial, libsuperdc), Int32,
        (Ptr{Cvoid}, Ptr{Cvoid}, Int64, Int64, Ptr{Float64}, Ptr{Float64}, Ptr{Cvoid}, Ptr{Ptr{Cvoid}}),
        kernel, user, n, dim, points, diagonal, opts, out)

sdc_hss_create_entries(type, n, entries, user, opts, out) =
    ccall((:sdc_hss_create_entries, libsuperdc), Int32,
        (Int32, Int64, Ptr{Cvoid}, Ptr{Cvoid}, Ptr{Cvoid}, Ptr{Ptr{Cvoid}}),
        type, n, entries, user, opts, out)

sdc_hss_create_matvec(type, n, matvec, entries, user, opts, out) =
    ccall((:sdc_hss_create_matvec, libsuperdc), Int32,
        (Int32, Int64, Ptr{Cvoid}, Ptr{Cvoid}, Ptr{Cvoid}, Ptr{Cvoid}, Ptr{Ptr{Cvoid}}),
        type, n, matvec, entries, user, opts, out)

sdc_hss_create_generators(type, nodes, left, right, size, rank, d, u, r, b, opts, out) =
    ccall((:sdc_hss_create_generators, libsuperdc), Int32,
        (Int32, Int64, Ptr{Int64}, Ptr{Int64}, Ptr{Int64}, Ptr{Int64}, Ptr{Ptr{Cvoid}}, Ptr{Ptr{Cvoid}},
         Ptr{Ptr{Cvoid}}, Ptr{Ptr{Cvoid}}, Ptr{Cvoid}, Ptr{Ptr{Cvoid}}),
        type, nodes, left, right, size, rank, d, u, r, b, opts, out)

sdc_hss_create_hodlr(type, nodes, left, right, size, rank, d, u, v, opts, out) =
    ccall((:sdc_hss_create_hodlr, libsuperdc), Int32,
        (Int32, Int64, Ptr{Int64}, Ptr{Int64}, Ptr{Int64}, Ptr{Int64}, Ptr{Ptr{Cvoid}}, Ptr{Ptr{Cvoid}},
         Ptr{Ptr{Cvoid}}, Ptr{Cvoid}, Ptr{Ptr{Cvoid}}),
        type, nodes, left, right, size, rank, d, u, v, opts, out)

sdc_hss_create_pencil(a, b, opts, out) =
    @retaining a @retaining b ccall((:sdc_hss_create_pencil, libsuperdc), Int32,
        (Ptr{Cvoid}, Ptr{Cvoid}, Ptr{Cvoid}, Ptr{Ptr{Cvoid}}),
        a, b, opts, out)

sdc_hss_multiply(a, type, nrhs, x, ldx, y, ldy) =
    @retaining a ccall((:sdc_hss_multiply, libsuperdc), Int32,
        (Ptr{Cvoid}, Int32, Int64, Ptr{Cvoid}, Int64, Ptr{Cvoid}, Int64),
        a, type, nrhs, x, ldx, y, ldy)

sdc_hss_get(a, key, value) =
    @retaining a ccall((:sdc_hss_get, libsuperdc), Int32,
        (Ptr{Cvoid}, Cstring, Ptr{Float64}),
        a, key, value)

sdc_hss_destroy(a) =
    ccall((:sdc_hss_destroy, libsuperdc), Cvoid,
        (Ptr{Cvoid},),
        a)

sdc_eig(a, opts, out) =
    @retaining a ccall((:sdc_eig, libsuperdc), Int32,
        (Ptr{Cvoid}, Ptr{Cvoid}, Ptr{Ptr{Cvoid}}),
        a, opts, out)

sdc_eigvals(a, opts, w) =
    @retaining a ccall((:sdc_eigvals, libsuperdc), Int32,
        (Ptr{Cvoid}, Ptr{Cvoid}, Ptr{Float64}),
        a, opts, w)

sdc_eig_interval(a, lo, hi, opts, out) =
    @retaining a ccall((:sdc_eig_interval, libsuperdc), Int32,
        (Ptr{Cvoid}, Float64, Float64, Ptr{Cvoid}, Ptr{Ptr{Cvoid}}),
        a, lo, hi, opts, out)

sdc_eigvals_interval(a, lo, hi, opts, w, count) =
    @retaining a ccall((:sdc_eigvals_interval, libsuperdc), Int32,
        (Ptr{Cvoid}, Float64, Float64, Ptr{Cvoid}, Ptr{Float64}, Ptr{Int64}),
        a, lo, hi, opts, w, count)

sdc_eig_range(a, first, count, opts, out) =
    @retaining a ccall((:sdc_eig_range, libsuperdc), Int32,
        (Ptr{Cvoid}, Int64, Int64, Ptr{Cvoid}, Ptr{Ptr{Cvoid}}),
        a, first, count, opts, out)

sdc_eigvals_range(a, first, count, opts, w) =
    @retaining a ccall((:sdc_eigvals_range, libsuperdc), Int32,
        (Ptr{Cvoid}, Int64, Int64, Ptr{Cvoid}, Ptr{Float64}),
        a, first, count, opts, w)

sdc_count_below(a, shift, opts, count) =
    @retaining a ccall((:sdc_count_below, libsuperdc), Int32,
        (Ptr{Cvoid}, Float64, Ptr{Cvoid}, Ptr{Int64}),
        a, shift, opts, count)

sdc_resolvent_diagonal(a, count, z, opts, g, ldg) =
    @retaining a ccall((:sdc_resolvent_diagonal, libsuperdc), Int32,
        (Ptr{Cvoid}, Int64, Ptr{Cvoid}, Ptr{Cvoid}, Ptr{Cvoid}, Int64),
        a, count, z, opts, g, ldg)

sdc_eig_stack(type, uplo, n, count, a, lda, stride_a, opts, w, v, ldv, stride_v) =
    ccall((:sdc_eig_stack, libsuperdc), Int32,
        (Int32, Cchar, Int64, Int64, Ptr{Cvoid}, Int64, Int64, Ptr{Cvoid}, Ptr{Float64}, Ptr{Cvoid}, Int64, Int64),
        type, uplo, n, count, a, lda, stride_a, opts, w, v, ldv, stride_v)

sdc_last_warning() =
    ccall((:sdc_last_warning, libsuperdc), Cstring,
        ())

sdc_last_statistic(key, value) =
    ccall((:sdc_last_statistic, libsuperdc), Int32,
        (Cstring, Ptr{Float64}),
        key, value)

sdc_last_plan() =
    ccall((:sdc_last_plan, libsuperdc), Cstring,
        ())

sdc_eigenvalues(eig, w) =
    @retaining eig ccall((:sdc_eigenvalues, libsuperdc), Int32,
        (Ptr{Cvoid}, Ptr{Float64}),
        eig, w)

sdc_apply_Q(eig, trans, type, nrhs, x, ldx, y, ldy) =
    @retaining eig ccall((:sdc_apply_Q, libsuperdc), Int32,
        (Ptr{Cvoid}, Cchar, Int32, Int64, Ptr{Cvoid}, Int64, Ptr{Cvoid}, Int64),
        eig, trans, type, nrhs, x, ldx, y, ldy)

sdc_eigenvectors(eig, first, count, type, v, ldv) =
    @retaining eig ccall((:sdc_eigenvectors, libsuperdc), Int32,
        (Ptr{Cvoid}, Int64, Int64, Int32, Ptr{Cvoid}, Int64),
        eig, first, count, type, v, ldv)

sdc_eigenvector_block(eig, first_row, rows, first, count, type, v, ldv) =
    @retaining eig ccall((:sdc_eigenvector_block, libsuperdc), Int32,
        (Ptr{Cvoid}, Int64, Int64, Int64, Int64, Int32, Ptr{Cvoid}, Int64),
        eig, first_row, rows, first, count, type, v, ldv)

sdc_apply_function(eig, type, f, nrhs, x, ldx, y, ldy) =
    @retaining eig ccall((:sdc_apply_function, libsuperdc), Int32,
        (Ptr{Cvoid}, Int32, Ptr{Cvoid}, Int64, Ptr{Cvoid}, Int64, Ptr{Cvoid}, Int64),
        eig, type, f, nrhs, x, ldx, y, ldy)

sdc_function_diagonal(eig, f, diagonal) =
    @retaining eig ccall((:sdc_function_diagonal, libsuperdc), Int32,
        (Ptr{Cvoid}, Ptr{Float64}, Ptr{Float64}),
        eig, f, diagonal)

sdc_function_diagonals(eig, count, f, ldf, diagonals, ldd) =
    @retaining eig ccall((:sdc_function_diagonals, libsuperdc), Int32,
        (Ptr{Cvoid}, Int64, Ptr{Float64}, Int64, Ptr{Float64}, Int64),
        eig, count, f, ldf, diagonals, ldd)

sdc_solve(eig, shift, type, nrhs, b, ldb, x, ldx) =
    @retaining eig ccall((:sdc_solve, libsuperdc), Int32,
        (Ptr{Cvoid}, Float64, Int32, Int64, Ptr{Cvoid}, Int64, Ptr{Cvoid}, Int64),
        eig, shift, type, nrhs, b, ldb, x, ldx)

sdc_solve_complex(eig, re, im, type, nrhs, b, ldb, x, ldx) =
    @retaining eig ccall((:sdc_solve_complex, libsuperdc), Int32,
        (Ptr{Cvoid}, Float64, Float64, Int32, Int64, Ptr{Cvoid}, Int64, Ptr{Cvoid}, Int64),
        eig, re, im, type, nrhs, b, ldb, x, ldx)

sdc_eig_update(eig, type, k, z, ldz, s, opts, out) =
    @retaining eig ccall((:sdc_eig_update, libsuperdc), Int32,
        (Ptr{Cvoid}, Int32, Int64, Ptr{Cvoid}, Int64, Ptr{Float64}, Ptr{Cvoid}, Ptr{Ptr{Cvoid}}),
        eig, type, k, z, ldz, s, opts, out)

sdc_eigen_check(eig, a, probes, opts, residual, orthogonality) =
    @retaining eig @retaining a ccall((:sdc_eigen_check, libsuperdc), Int32,
        (Ptr{Cvoid}, Ptr{Cvoid}, Int64, Ptr{Cvoid}, Ptr{Float64}, Ptr{Float64}),
        eig, a, probes, opts, residual, orthogonality)

sdc_eigen_save(eig, path) =
    @retaining eig ccall((:sdc_eigen_save, libsuperdc), Int32,
        (Ptr{Cvoid}, Cstring),
        eig, path)

sdc_eigen_load(path, out) =
    ccall((:sdc_eigen_load, libsuperdc), Int32,
        (Cstring, Ptr{Ptr{Cvoid}}),
        path, out)

sdc_eigen_serialize(eig, buffer, capacity, size) =
    @retaining eig ccall((:sdc_eigen_serialize, libsuperdc), Int32,
        (Ptr{Cvoid}, Ptr{Cvoid}, Int64, Ptr{Int64}),
        eig, buffer, capacity, size)

sdc_eigen_deserialize(buffer, size, out) =
    ccall((:sdc_eigen_deserialize, libsuperdc), Int32,
        (Ptr{Cvoid}, Int64, Ptr{Ptr{Cvoid}}),
        buffer, size, out)

sdc_eigen_get(eig, key, value) =
    @retaining eig ccall((:sdc_eigen_get, libsuperdc), Int32,
        (Ptr{Cvoid}, Cstring, Ptr{Float64}),
        eig, key, value)

sdc_eigen_destroy(eig) =
    ccall((:sdc_eigen_destroy, libsuperdc), Cvoid,
        (Ptr{Cvoid},),
        eig)

sdc_projector_create(a, shift, opts, out) =
    @retaining a ccall((:sdc_projector_create, libsuperdc), Int32,
        (Ptr{Cvoid}, Float64, Ptr{Cvoid}, Ptr{Ptr{Cvoid}}),
        a, shift, opts, out)

sdc_projector_apply(p, type, nrhs, x, ldx, y, ldy) =
    @retaining p ccall((:sdc_projector_apply, libsuperdc), Int32,
        (Ptr{Cvoid}, Int32, Int64, Ptr{Cvoid}, Int64, Ptr{Cvoid}, Int64),
        p, type, nrhs, x, ldx, y, ldy)

sdc_projector_diagonal(p, diagonal) =
    @retaining p ccall((:sdc_projector_diagonal, libsuperdc), Int32,
        (Ptr{Cvoid}, Ptr{Float64}),
        p, diagonal)

sdc_projector_get(p, key, value) =
    @retaining p ccall((:sdc_projector_get, libsuperdc), Int32,
        (Ptr{Cvoid}, Cstring, Ptr{Float64}),
        p, key, value)

sdc_projector_destroy(p) =
    ccall((:sdc_projector_destroy, libsuperdc), Cvoid,
        (Ptr{Cvoid},),
        p)

sdc_general_create(type, m, n, a, lda, opts, out) =
    ccall((:sdc_general_create, libsuperdc), Int32,
        (Int32, Int64, Int64, Ptr{Cvoid}, Int64, Ptr{Cvoid}, Ptr{Ptr{Cvoid}}),
        type, m, n, a, lda, opts, out)

sdc_general_create_banded(type, m, n, kl, ku, ab, ldab, opts, out) =
    ccall((:sdc_general_create_banded, libsuperdc), Int32,
        (Int32, Int64, Int64, Int64, Int64, Ptr{Cvoid}, Int64, Ptr{Cvoid}, Ptr{Ptr{Cvoid}}),
        type, m, n, kl, ku, ab, ldab, opts, out)

sdc_general_create_toeplitz(type, m, n, t, opts, out) =
    ccall((:sdc_general_create_toeplitz, libsuperdc), Int32,
        (Int32, Int64, Int64, Ptr{Cvoid}, Ptr{Cvoid}, Ptr{Ptr{Cvoid}}),
        type, m, n, t, opts, out)

sdc_general_create_hankel(type, m, n, h, opts, out) =
    ccall((:sdc_general_create_hankel, libsuperdc), Int32,
        (Int32, Int64, Int64, Ptr{Cvoid}, Ptr{Cvoid}, Ptr{Ptr{Cvoid}}),
        type, m, n, h, opts, out)

sdc_general_create_sparse(type, m, n, nnz, rows, cols, values, opts, out) =
    ccall((:sdc_general_create_sparse, libsuperdc), Int32,
        (Int32, Int64, Int64, Int64, Ptr{Int64}, Ptr{Int64}, Ptr{Cvoid}, Ptr{Cvoid}, Ptr{Ptr{Cvoid}}),
        type, m, n, nnz, rows, cols, values, opts, out)

sdc_general_create_entries(type, m, n, entries, user, opts, out) =
    ccall((:sdc_general_create_entries, libsuperdc), Int32,
        (Int32, Int64, Int64, Ptr{Cvoid}, Ptr{Cvoid}, Ptr{Cvoid}, Ptr{Ptr{Cvoid}}),
        type, m, n, entries, user, opts, out)

sdc_general_multiply(a, trans, type, nrhs, x, ldx, y, ldy) =
    @retaining a ccall((:sdc_general_multiply, libsuperdc), Int32,
        (Ptr{Cvoid}, Cchar, Int32, Int64, Ptr{Cvoid}, Int64, Ptr{Cvoid}, Int64),
        a, trans, type, nrhs, x, ldx, y, ldy)

sdc_general_get(a, key, value) =
    @retaining a ccall((:sdc_general_get, libsuperdc), Int32,
        (Ptr{Cvoid}, Cstring, Ptr{Float64}),
        a, key, value)

sdc_general_destroy(a) =
    ccall((:sdc_general_destroy, libsuperdc), Cvoid,
        (Ptr{Cvoid},),
        a)

sdc_svd(a, opts, out) =
    @retaining a ccall((:sdc_svd, libsuperdc), Int32,
        (Ptr{Cvoid}, Ptr{Cvoid}, Ptr{Ptr{Cvoid}}),
        a, opts, out)

sdc_svdvals(a, opts, s) =
    @retaining a ccall((:sdc_svdvals, libsuperdc), Int32,
        (Ptr{Cvoid}, Ptr{Cvoid}, Ptr{Float64}),
        a, opts, s)

sdc_singular_values(svd, s) =
    @retaining svd ccall((:sdc_singular_values, libsuperdc), Int32,
        (Ptr{Cvoid}, Ptr{Float64}),
        svd, s)

sdc_singular_apply(svd, side, trans, type, nrhs, x, ldx, y, ldy) =
    @retaining svd ccall((:sdc_singular_apply, libsuperdc), Int32,
        (Ptr{Cvoid}, Cchar, Cchar, Int32, Int64, Ptr{Cvoid}, Int64, Ptr{Cvoid}, Int64),
        svd, side, trans, type, nrhs, x, ldx, y, ldy)

sdc_singular_vectors(svd, side, first, count, type, v, ldv) =
    @retaining svd ccall((:sdc_singular_vectors, libsuperdc), Int32,
        (Ptr{Cvoid}, Cchar, Int64, Int64, Int32, Ptr{Cvoid}, Int64),
        svd, side, first, count, type, v, ldv)

sdc_singular_filter(svd, f, type, nrhs, b, ldb, x, ldx) =
    @retaining svd ccall((:sdc_singular_filter, libsuperdc), Int32,
        (Ptr{Cvoid}, Ptr{Float64}, Int32, Int64, Ptr{Cvoid}, Int64, Ptr{Cvoid}, Int64),
        svd, f, type, nrhs, b, ldb, x, ldx)

sdc_singular_check(svd, a, probes, opts, residual, orthogonality) =
    @retaining svd @retaining a ccall((:sdc_singular_check, libsuperdc), Int32,
        (Ptr{Cvoid}, Ptr{Cvoid}, Int64, Ptr{Cvoid}, Ptr{Float64}, Ptr{Float64}),
        svd, a, probes, opts, residual, orthogonality)

sdc_singular_save(svd, path) =
    @retaining svd ccall((:sdc_singular_save, libsuperdc), Int32,
        (Ptr{Cvoid}, Cstring),
        svd, path)

sdc_singular_load(path, out) =
    ccall((:sdc_singular_load, libsuperdc), Int32,
        (Cstring, Ptr{Ptr{Cvoid}}),
        path, out)

sdc_singular_serialize(svd, buffer, capacity, size) =
    @retaining svd ccall((:sdc_singular_serialize, libsuperdc), Int32,
        (Ptr{Cvoid}, Ptr{Cvoid}, Int64, Ptr{Int64}),
        svd, buffer, capacity, size)

sdc_singular_deserialize(buffer, size, out) =
    ccall((:sdc_singular_deserialize, libsuperdc), Int32,
        (Ptr{Cvoid}, Int64, Ptr{Ptr{Cvoid}}),
        buffer, size, out)

sdc_singular_get(svd, key, value) =
    @retaining svd ccall((:sdc_singular_get, libsuperdc), Int32,
        (Ptr{Cvoid}, Cstring, Ptr{Float64}),
        svd, key, value)

sdc_singular_destroy(svd) =
    ccall((:sdc_singular_destroy, libsuperdc), Cvoid,
        (Ptr{Cvoid},),
        svd)
