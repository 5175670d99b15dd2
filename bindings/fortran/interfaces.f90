! superdc.h, with c_ in place of each function's prefix sdc_. Written by scripts/generate: do not edit.
module superdc_c
  use, intrinsic :: iso_c_binding
  implicit none

  integer, parameter :: SDC_OK = 0
  integer, parameter :: SDC_ERR_ARGUMENT = 1
  integer, parameter :: SDC_ERR_NOT_FINITE = 2
  integer, parameter :: SDC_ERR_NOT_SYMMETRIC = 3
  integer, parameter :: SDC_ERR_MEMORY = 4
  integer, parameter :: SDC_ERR_NO_CONVERGENCE = 5
  integer, parameter :: SDC_ERR_RANK = 6
  integer, parameter :: SDC_ERR_CALLBACK = 7
  integer, parameter :: SDC_ERR_CANCELLED = 8
  integer, parameter :: SDC_ERR_IO = 9
  integer, parameter :: SDC_ERR_FORMAT = 10
  integer, parameter :: SDC_ERR_UNSUPPORTED = 11
  integer, parameter :: SDC_ERR_SINGULAR = 12
  integer, parameter :: SDC_ERR_INTERNAL = 13
  integer, parameter :: SDC_ERR_NOT_DEFINITE = 14
  integer, parameter :: SDC_F64 = 1
  integer, parameter :: SDC_C128 = 2

  interface
    pure type(c_ptr) function c_version() &
      bind(c, name='sdc_version')
      import
    end function
    pure type(c_ptr) function c_simd_target() &
      bind(c, name='sdc_simd_target')
      import
    end function
    pure type(c_ptr) function c_status_name(status) &
      bind(c, name='sdc_status_name')
      import
      integer(c_int32_t), value :: status
    end function
    pure type(c_ptr) function c_last_error() &
      bind(c, name='sdc_last_error')
      import
    end function
    integer(c_int32_t) function c_inside_lapack() &
      bind(c, name='sdc_inside_lapack')
      import
    end function
    integer(c_int32_t) function c_memory_limit(bytes) &
      bind(c, name='sdc_memory_limit')
      import
      integer(c_int64_t), intent(out) :: bytes
    end function
    integer(c_int32_t) function c_thread_share_cores(sharers, former) &
      bind(c, name='sdc_thread_share_cores')
      import
      integer(c_int64_t), value :: sharers
      integer(c_int64_t), intent(out) :: former
    end function
    integer(c_int32_t) function c_options_create(out) &
      bind(c, name='sdc_options_create')
      import
      type(c_ptr), intent(out) :: out
    end function
    integer(c_int32_t) function c_options_set_real(opts, key, value) &
      bind(c, name='sdc_options_set_real')
      import
      type(c_ptr), value :: opts
      character(kind=c_char), intent(in) :: key(*)
      real(c_double), value :: value
    end function
    integer(c_int32_t) function c_options_set_int(opts, key, value) &
      bind(c, name='sdc_options_set_int')
      import
      type(c_ptr), value :: opts
      character(kind=c_char), intent(in) :: key(*)
      integer(c_int64_t), value :: value
    end function
    integer(c_int32_t) function c_options_set_string(opts, key, value) &
      bind(c, name='sdc_options_set_string')
      import
      type(c_ptr), value :: opts
      character(kind=c_char), intent(in) :: key(*), value(*)
    end function
    integer(c_int32_t) function c_options_set_progress(opts, progress, user) &
      bind(c, name='sdc_options_set_progress')
      import
      type(c_ptr), value :: opts, user
      type(c_funptr), value :: progress
    end function
    subroutine c_options_destroy(opts) &
      bind(c, name='sdc_options_destroy')
      import
      type(c_ptr), value :: opts
    end subroutine
    integer(c_int32_t) function c_thread_set_progress(progress, user) &
      bind(c, name='sdc_thread_set_progress')
      import
      type(c_funptr), value :: progress
      type(c_ptr), value :: user
    end function
    integer(c_int32_t) function c_thread_get_progress(progress, user) &
      bind(c, name='sdc_thread_get_progress')
      import
      type(c_funptr), intent(out) :: progress
      type(c_ptr), intent(out) :: user
    end function
    integer(c_int32_t) function c_hss_create(type, uplo, n, a, lda, opts, out) &
      bind(c, name='sdc_hss_create')
      import
      integer(c_int32_t), value :: type
      integer(c_signed_char), value :: uplo
      integer(c_int64_t), value :: n, lda
      type(c_ptr), value :: a, opts
      type(c_ptr), intent(out) :: out
    end function
    integer(c_int32_t) function c_hss_create_tridiagonal(type, n, d, e, opts, out) &
      bind(c, name='sdc_hss_create_tridiagonal')
      import
      integer(c_int32_t), value :: type
      integer(c_int64_t), value :: n
      real(c_double), intent(in) :: d(*)
      type(c_ptr), value :: e, opts
      type(c_ptr), intent(out) :: out
    end function
    integer(c_int32_t) function c_hss_create_banded(type, uplo, n, kd, ab, ldab, opts, out) &
      bind(c, name='sdc_hss_create_banded')
      import
      integer(c_int32_t), value :: type
      integer(c_signed_char), value :: uplo
      integer(c_int64_t), value :: n, kd, ldab
      type(c_ptr), value :: ab, opts
      type(c_ptr), intent(out) :: out
    end function
    integer(c_int32_t) function c_hss_create_lowrank(type, n, d, k, z, ldz, s, opts, out) &
      bind(c, name='sdc_hss_create_lowrank')
      import
      integer(c_int32_t), value :: type
      integer(c_int64_t), value :: n, k, ldz
      real(c_double), intent(in) :: d(*), s(*)
      type(c_ptr), value :: z, opts
      type(c_ptr), intent(out) :: out
    end function
    integer(c_int32_t) function c_hss_create_arrowhead(type, n, d, z, opts, out) &
      bind(c, name='sdc_hss_create_arrowhead')
      import
      integer(c_int32_t), value :: type
      integer(c_int64_t), value :: n
      real(c_double), intent(in) :: d(*)
      type(c_ptr), value :: z, opts
      type(c_ptr), intent(out) :: out
    end function
    integer(c_int32_t) function c_hss_create_toeplitz(type, n, first_column, opts, out) &
      bind(c, name='sdc_hss_create_toeplitz')
      import
      integer(c_int32_t), value :: type
      integer(c_int64_t), value :: n
      type(c_ptr), value :: first_column, opts
      type(c_ptr), intent(out) :: out
    end function
    integer(c_int32_t) function c_hss_create_sparse(type, uplo, n, nnz, rows, cols, values, opts, out) &
      bind(c, name='sdc_hss_create_sparse')
      import
      integer(c_int32_t), value :: type
      integer(c_signed_char), value :: uplo
      integer(c_int64_t), value :: n, nnz
      integer(c_int64_t), intent(in) :: rows(*), cols(*)
      type(c_ptr), value :: values, opts
      type(c_ptr), intent(out) :: out
    end function
    integer(c_int32_t) function c_hss_create_kernel(kernel, scale, n, dim, points, opts, out) &
      bind(c, name='sdc_hss_create_kernel')
      import
      character(kind=c_char), intent(in) :: kernel(*)
      real(c_double), value :: scale
      integer(c_int64_t), value :: n, dim
      real(c_double), intent(in) :: points(*)
      type(c_ptr), value :: opts
      type(c_ptr), intent(out) :: out
    end function
    integer(c_int32_t) function c_hss_create_radial(kernel, user, n, dim, points, diagonal, opts, out) &
      bind(c, name='sdc_hss_create_radial')
      import
      type(c_funptr), value :: kernel
      type(c_ptr), value :: user, opts
      integer(c_int64_t), value :: n, dim
      real(c_double), intent(in) :: points(*), diagonal(*)
      type(c_ptr), intent(out) :: out
    end function
    integer(c_int32_t) function c_hss_create_entries(type, n, entries, user, opts, out) &
      bind(c, name='sdc_hss_create_entries')
      import
      integer(c_int32_t), value :: type
      integer(c_int64_t), value :: n
      type(c_funptr), value :: entries
      type(c_ptr), value :: user, opts
      type(c_ptr), intent(out) :: out
    end function
    integer(c_int32_t) function c_hss_create_matvec(type, n, matvec, entries, user, opts, out) &
      bind(c, name='sdc_hss_create_matvec')
      import
      integer(c_int32_t), value :: type
      integer(c_int64_t), value :: n
      type(c_funptr), value :: matvec, entries
      type(c_ptr), value :: user, opts
      type(c_ptr), intent(out) :: out
    end function
    integer(c_int32_t) function c_hss_create_generators(type, nodes, left, right, size, rank, d, u, r, b, opts, out) &
      bind(c, name='sdc_hss_create_generators')
      import
      integer(c_int32_t), value :: type
      integer(c_int64_t), value :: nodes
      integer(c_int64_t), intent(in) :: left(*), right(*), size(*), rank(*)
      type(c_ptr), intent(in) :: d(*), u(*), r(*), b(*)
      type(c_ptr), value :: opts
      type(c_ptr), intent(out) :: out
    end function
    integer(c_int32_t) function c_hss_create_hodlr(type, nodes, left, right, size, rank, d, u, v, opts, out) &
      bind(c, name='sdc_hss_create_hodlr')
      import
      integer(c_int32_t), value :: type
      integer(c_int64_t), value :: nodes
      integer(c_int64_t), intent(in) :: left(*), right(*), size(*), rank(*)
      type(c_ptr), intent(in) :: d(*), u(*), v(*)
      type(c_ptr), value :: opts
      type(c_ptr), intent(out) :: out
    end function
    integer(c_int32_t) function c_hss_create_pencil(a, b, opts, out) &
      bind(c, name='sdc_hss_create_pencil')
      import
      type(c_ptr), value :: a, b, opts
      type(c_ptr), intent(out) :: out
    end function
    integer(c_int32_t) function c_hss_multiply(a, type, nrhs, x, ldx, y, ldy) &
      bind(c, name='sdc_hss_multiply')
      import
      type(c_ptr), value :: a, x, y
      integer(c_int32_t), value :: type
      integer(c_int64_t), value :: nrhs, ldx, ldy
    end function
    integer(c_int32_t) function c_hss_get(a, key, value) &
      bind(c, name='sdc_hss_get')
      import
      type(c_ptr), value :: a
      character(kind=c_char), intent(in) :: key(*)
      real(c_double), intent(out) :: value
    end function
    subroutine c_hss_destroy(a) &
      bind(c, name='sdc_hss_destroy')
      import
      type(c_ptr), value :: a
    end subroutine
    integer(c_int32_t) function c_eig(a, opts, out) &
      bind(c, name='sdc_eig')
      import
      type(c_ptr), value :: a, opts
      type(c_ptr), intent(out) :: out
    end function
    integer(c_int32_t) function c_eigvals(a, opts, w) &
      bind(c, name='sdc_eigvals')
      import
      type(c_ptr), value :: a, opts
      real(c_double), intent(out) :: w(*)
    end function
    integer(c_int32_t) function c_eig_interval(a, lo, hi, opts, out) &
      bind(c, name='sdc_eig_interval')
      import
      type(c_ptr), value :: a, opts
      real(c_double), value :: lo, hi
      type(c_ptr), intent(out) :: out
    end function
    integer(c_int32_t) function c_eigvals_interval(a, lo, hi, opts, w, count) &
      bind(c, name='sdc_eigvals_interval')
      import
      type(c_ptr), value :: a, opts
      real(c_double), value :: lo, hi
      real(c_double), intent(out) :: w(*)
      integer(c_int64_t), intent(out) :: count
    end function
    integer(c_int32_t) function c_eig_range(a, first, count, opts, out) &
      bind(c, name='sdc_eig_range')
      import
      type(c_ptr), value :: a, opts
      integer(c_int64_t), value :: first, count
      type(c_ptr), intent(out) :: out
    end function
    integer(c_int32_t) function c_eigvals_range(a, first, count, opts, w) &
      bind(c, name='sdc_eigvals_range')
      import
      type(c_ptr), value :: a, opts
      integer(c_int64_t), value :: first, count
      real(c_double), intent(out) :: w(*)
    end function
    integer(c_int32_t) function c_count_below(a, shift, opts, count) &
      bind(c, name='sdc_count_below')
      import
      type(c_ptr), value :: a, opts
      real(c_double), value :: shift
      integer(c_int64_t), intent(out) :: count
    end function
    integer(c_int32_t) function c_resolvent_diagonal(a, count, z, opts, g, ldg) &
      bind(c, name='sdc_resolvent_diagonal')
      import
      type(c_ptr), value :: a, z, opts, g
      integer(c_int64_t), value :: count, ldg
    end function
    integer(c_int32_t) function c_eig_stack(type, uplo, n, count, a, lda, stride_a, opts, w, v, ldv, stride_v) &
      bind(c, name='sdc_eig_stack')
      import
      integer(c_int32_t), value :: type
      integer(c_signed_char), value :: uplo
      integer(c_int64_t), value :: n, count, lda, stride_a, ldv, stride_v
      type(c_ptr), value :: a, opts, v
      real(c_double), intent(out) :: w(*)
    end function
    pure type(c_ptr) function c_last_warning() &
      bind(c, name='sdc_last_warning')
      import
    end function
    integer(c_int32_t) function c_last_statistic(key, value) &
      bind(c, name='sdc_last_statistic')
      import
      character(kind=c_char), intent(in) :: key(*)
      real(c_double), intent(out) :: value
    end function
    pure type(c_ptr) function c_last_plan() &
      bind(c, name='sdc_last_plan')
      import
    end function
    integer(c_int32_t) function c_eigenvalues(eig, w) &
      bind(c, name='sdc_eigenvalues')
      import
      type(c_ptr), value :: eig
      real(c_double), intent(out) :: w(*)
    end function
    integer(c_int32_t) function c_apply_Q(eig, trans, type, nrhs, x, ldx, y, ldy) &
      bind(c, name='sdc_apply_Q')
      import
      type(c_ptr), value :: eig, x, y
      integer(c_signed_char), value :: trans
      integer(c_int32_t), value :: type
      integer(c_int64_t), value :: nrhs, ldx, ldy
    end function
    integer(c_int32_t) function c_eigenvectors(eig, first, count, type, v, ldv) &
      bind(c, name='sdc_eigenvectors')
      import
      type(c_ptr), value :: eig, v
      integer(c_int64_t), value :: first, count, ldv
      integer(c_int32_t), value :: type
    end function
    integer(c_int32_t) function c_eigenvector_block(eig, first_row, rows, first, count, type, v, ldv) &
      bind(c, name='sdc_eigenvector_block')
      import
      type(c_ptr), value :: eig, v
      integer(c_int64_t), value :: first_row, rows, first, count, ldv
      integer(c_int32_t), value :: type
    end function
    integer(c_int32_t) function c_apply_function(eig, type, f, nrhs, x, ldx, y, ldy) &
      bind(c, name='sdc_apply_function')
      import
      type(c_ptr), value :: eig, f, x, y
      integer(c_int32_t), value :: type
      integer(c_int64_t), value :: nrhs, ldx, ldy
    end function
    integer(c_int32_t) function c_function_diagonal(eig, f, diagonal) &
      bind(c, name='sdc_function_diagonal')
      import
      type(c_ptr), value :: eig
      real(c_double), intent(in) :: f(*)
      real(c_double), intent(out) :: diagonal(*)
    end function
    integer(c_int32_t) function c_function_diagonals(eig, count, f, ldf, diagonals, ldd) &
      bind(c, name='sdc_function_diagonals')
      import
      type(c_ptr), value :: eig
      integer(c_int64_t), value :: count, ldf, ldd
      real(c_double), intent(in) :: f(*)
      real(c_double), intent(out) :: diagonals(*)
    end function
    integer(c_int32_t) function c_solve(eig, shift, type, nrhs, b, ldb, x, ldx) &
      bind(c, name='sdc_solve')
      import
      type(c_ptr), value :: eig, b, x
      real(c_double), value :: shift
      integer(c_int32_t), value :: type
      integer(c_int64_t), value :: nrhs, ldb, ldx
    end function
    integer(c_int32_t) function c_solve_complex(eig, re, im, type, nrhs, b, ldb, x, ldx) &
      bind(c, name='sdc_solve_complex')
      import
      type(c_ptr), value :: eig, b, x
      real(c_double), value :: re, im
      integer(c_int32_t), value :: type
      integer(c_int64_t), value :: nrhs, ldb, ldx
    end function
    integer(c_int32_t) function c_eig_update(eig, type, k, z, ldz, s, opts, out) &
      bind(c, name='sdc_eig_update')
      import
      type(c_ptr), value :: eig, z, opts
      integer(c_int32_t), value :: type
      integer(c_int64_t), value :: k, ldz
      real(c_double), intent(in) :: s(*)
      type(c_ptr), intent(out) :: out
    end function
    integer(c_int32_t) function c_eigen_check(eig, a, probes, opts, residual, orthogonality) &
      bind(c, name='sdc_eigen_check')
      import
      type(c_ptr), value :: eig, a, opts
      integer(c_int64_t), value :: probes
      real(c_double), intent(out) :: residual, orthogonality
    end function
    integer(c_int32_t) function c_eigen_save(eig, path) &
      bind(c, name='sdc_eigen_save')
      import
      type(c_ptr), value :: eig
      character(kind=c_char), intent(in) :: path(*)
    end function
    integer(c_int32_t) function c_eigen_load(path, out) &
      bind(c, name='sdc_eigen_load')
      import
      character(kind=c_char), intent(in) :: path(*)
      type(c_ptr), intent(out) :: out
    end function
    integer(c_int32_t) function c_eigen_serialize(eig, buffer, capacity, size) &
      bind(c, name='sdc_eigen_serialize')
      import
      type(c_ptr), value :: eig, buffer
      integer(c_int64_t), value :: capacity
      integer(c_int64_t), intent(out) :: size
    end function
    integer(c_int32_t) function c_eigen_deserialize(buffer, size, out) &
      bind(c, name='sdc_eigen_deserialize')
      import
      type(c_ptr), value :: buffer
      integer(c_int64_t), value :: size
      type(c_ptr), intent(out) :: out
    end function
    integer(c_int32_t) function c_eigen_get(eig, key, value) &
      bind(c, name='sdc_eigen_get')
      import
      type(c_ptr), value :: eig
      character(kind=c_char), intent(in) :: key(*)
      real(c_double), intent(out) :: value
    end function
    subroutine c_eigen_destroy(eig) &
      bind(c, name='sdc_eigen_destroy')
      import
      type(c_ptr), value :: eig
    end subroutine
    integer(c_int32_t) function c_projector_create(a, shift, opts, out) &
      bind(c, name='sdc_projector_create')
      import
      type(c_ptr), value :: a, opts
      real(c_double), value :: shift
      type(c_ptr), intent(out) :: out
    end function
    integer(c_int32_t) function c_projector_apply(p, type, nrhs, x, ldx, y, ldy) &
      bind(c, name='sdc_projector_apply')
      import
      type(c_ptr), value :: p, x, y
      integer(c_int32_t), value :: type
      integer(c_int64_t), value :: nrhs, ldx, ldy
    end function
    integer(c_int32_t) function c_projector_diagonal(p, diagonal) &
      bind(c, name='sdc_projector_diagonal')
      import
      type(c_ptr), value :: p
      real(c_double), intent(out) :: diagonal(*)
    end function
    integer(c_int32_t) function c_projector_get(p, key, value) &
      bind(c, name='sdc_projector_get')
      import
      type(c_ptr), value :: p
      character(kind=c_char), intent(in) :: key(*)
      real(c_double), intent(out) :: value
    end function
    subroutine c_projector_destroy(p) &
      bind(c, name='sdc_projector_destroy')
      import
      type(c_ptr), value :: p
    end subroutine
    integer(c_int32_t) function c_general_create(type, m, n, a, lda, opts, out) &
      bind(c, name='sdc_general_create')
      import
      integer(c_int32_t), value :: type
      integer(c_int64_t), value :: m, n, lda
      type(c_ptr), value :: a, opts
      type(c_ptr), intent(out) :: out
    end function
    integer(c_int32_t) function c_general_create_banded(type, m, n, kl, ku, ab, ldab, opts, out) &
      bind(c, name='sdc_general_create_banded')
      import
      integer(c_int32_t), value :: type
      integer(c_int64_t), value :: m, n, kl, ku, ldab
      type(c_ptr), value :: ab, opts
      type(c_ptr), intent(out) :: out
    end function
    integer(c_int32_t) function c_general_create_toeplitz(type, m, n, t, opts, out) &
      bind(c, name='sdc_general_create_toeplitz')
      import
      integer(c_int32_t), value :: type
      integer(c_int64_t), value :: m, n
      type(c_ptr), value :: t, opts
      type(c_ptr), intent(out) :: out
    end function
    integer(c_int32_t) function c_general_create_hankel(type, m, n, h, opts, out) &
      bind(c, name='sdc_general_create_hankel')
      import
      integer(c_int32_t), value :: type
      integer(c_int64_t), value :: m, n
      type(c_ptr), value :: h, opts
      type(c_ptr), intent(out) :: out
    end function
    integer(c_int32_t) function c_general_create_sparse(type, m, n, nnz, rows, cols, values, opts, out) &
      bind(c, name='sdc_general_create_sparse')
      import
      integer(c_int32_t), value :: type
      integer(c_int64_t), value :: m, n, nnz
      integer(c_int64_t), intent(in) :: rows(*), cols(*)
      type(c_ptr), value :: values, opts
      type(c_ptr), intent(out) :: out
    end function
    integer(c_int32_t) function c_general_create_entries(type, m, n, entries, user, opts, out) &
      bind(c, name='sdc_general_create_entries')
      import
      integer(c_int32_t), value :: type
      integer(c_int64_t), value :: m, n
      type(c_funptr), value :: entries
      type(c_ptr), value :: user, opts
      type(c_ptr), intent(out) :: out
    end function
    integer(c_int32_t) function c_general_multiply(a, trans, type, nrhs, x, ldx, y, ldy) &
      bind(c, name='sdc_general_multiply')
      import
      type(c_ptr), value :: a, x, y
      integer(c_signed_char), value :: trans
      integer(c_int32_t), value :: type
      integer(c_int64_t), value :: nrhs, ldx, ldy
    end function
    integer(c_int32_t) function c_general_get(a, key, value) &
      bind(c, name='sdc_general_get')
      import
      type(c_ptr), value :: a
      character(kind=c_char), intent(in) :: key(*)
      real(c_double), intent(out) :: value
    end function
    subroutine c_general_destroy(a) &
      bind(c, name='sdc_general_destroy')
      import
      type(c_ptr), value :: a
    end subroutine
    integer(c_int32_t) function c_svd(a, opts, out) &
      bind(c, name='sdc_svd')
      import
      type(c_ptr), value :: a, opts
      type(c_ptr), intent(out) :: out
    end function
    integer(c_int32_t) function c_svdvals(a, opts, s) &
      bind(c, name='sdc_svdvals')
      import
      type(c_ptr), value :: a, opts
      real(c_double), intent(out) :: s(*)
    end function
    integer(c_int32_t) function c_singular_values(svd, s) &
      bind(c, name='sdc_singular_values')
      import
      type(c_ptr), value :: svd
      real(c_double), intent(out) :: s(*)
    end function
    integer(c_int32_t) function c_singular_apply(svd, side, trans, type, nrhs, x, ldx, y, ldy) &
      bind(c, name='sdc_singular_apply')
      import
      type(c_ptr), value :: svd, x, y
      integer(c_signed_char), value :: side, trans
      integer(c_int32_t), value :: type
      integer(c_int64_t), value :: nrhs, ldx, ldy
    end function
    integer(c_int32_t) function c_singular_vectors(svd, side, first, count, type, v, ldv) &
      bind(c, name='sdc_singular_vectors')
      import
      type(c_ptr), value :: svd, v
      integer(c_signed_char), value :: side
      integer(c_int64_t), value :: first, count, ldv
      integer(c_int32_t), value :: type
    end function
    integer(c_int32_t) function c_singular_filter(svd, f, type, nrhs, b, ldb, x, ldx) &
      bind(c, name='sdc_singular_filter')
      import
      type(c_ptr), value :: svd, b, x
      real(c_double), intent(in) :: f(*)
      integer(c_int32_t), value :: type
      integer(c_int64_t), value :: nrhs, ldb, ldx
    end function
    integer(c_int32_t) function c_singular_check(svd, a, probes, opts, residual, orthogonality) &
      bind(c, name='sdc_singular_check')
      import
      type(c_ptr), value :: svd, a, opts
      integer(c_int64_t), value :: probes
      real(c_double), intent(out) :: residual, orthogonality
    end function
    integer(c_int32_t) function c_singular_save(svd, path) &
      bind(c, name='sdc_singular_save')
      import
      type(c_ptr), value :: svd
      character(kind=c_char), intent(in) :: path(*)
    end function
    integer(c_int32_t) function c_singular_load(path, out) &
      bind(c, name='sdc_singular_load')
      import
      character(kind=c_char), intent(in) :: path(*)
      type(c_ptr), intent(out) :: out
    end function
    integer(c_int32_t) function c_singular_serialize(svd, buffer, capacity, size) &
      bind(c, name='sdc_singular_serialize')
      import
      type(c_ptr), value :: svd, buffer
      integer(c_int64_t), value :: capacity
      integer(c_int64_t), intent(out) :: size
    end function
    integer(c_int32_t) function c_singular_deserialize(buffer, size, out) &
      bind(c, name='sdc_singular_deserialize')
      import
      type(c_ptr), value :: buffer
      integer(c_int64_t), value :: size
      type(c_ptr), intent(out) :: out
    end function
    integer(c_int32_t) function c_singular_get(svd, key, value) &
      bind(c, name='sdc_singular_get')
      import
      type(c_ptr), value :: svd
      character(kind=c_char), intent(in) :: key(*)
      real(c_double), intent(out) :: value
    end function
    subroutine c_singular_destroy(svd) &
      bind(c, name='sdc_singular_destroy')
      import
      type(c_ptr), value :: svd
    end subroutine
  end interface
end module superdc_c
