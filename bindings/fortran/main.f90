! The module that programs use. Indices start at 1. Every procedure that can fail takes stat and errmsg, which
! work as they do for ALLOCATE.
module superdc
  use superdc_base
  use superdc_progress
  use superdc_diagonals
  use superdc_radial
  use superdc_singular
  use superdc_real_constructors
  use superdc_complex_constructors
  use superdc_real_callbacks
  use superdc_complex_callbacks
  use superdc_real_trees
  use superdc_complex_trees
  use superdc_real_products
  use superdc_complex_products
  use superdc_real_stacks
  use superdc_complex_stacks
  use superdc_real_general
  use superdc_complex_general
  implicit none
  private
  public :: sdc_options, sdc_matrix, sdc_eigen, sdc_projector, sdc_real_node, sdc_complex_node
  public :: sdc_version, sdc_simd_target, sdc_set, sdc_set_progress, sdc_progress, sdc_get, sdc_free
  public :: sdc_progress_scope, sdc_begin_progress, sdc_end_progress
  public :: sdc_last_warning, sdc_last_plan, sdc_last_statistic, sdc_memory_limit
  public :: sdc_dense, sdc_tridiagonal, sdc_banded, sdc_lowrank, sdc_arrowhead, sdc_toeplitz, sdc_sparse, sdc_kernel
  public :: sdc_from_entries, sdc_from_matvec, sdc_from_generators, sdc_from_hodlr, sdc_pencil, sdc_multiply
  public :: sdc_eig, sdc_eigvals, sdc_eig_interval, sdc_eigenvalues, sdc_apply_q, sdc_eigenvectors
  public :: sdc_eig_range, sdc_eigvals_range, sdc_eigvals_interval, sdc_count_below, sdc_eig_stack
  public :: sdc_eigenvector_block, sdc_apply_function, sdc_function_diagonal, sdc_solve, sdc_update, sdc_check
  public :: sdc_function_diagonals, sdc_resolvent_diagonal, sdc_from_radial
  public :: sdc_save, sdc_load, sdc_serialize, sdc_deserialize
  public :: sdc_projector_create, sdc_project, sdc_projector_diagonal
  public :: sdc_general, sdc_singular, sdc_hankel, sdc_svd, sdc_svdvals, sdc_singular_values, sdc_singular_check
  public :: sdc_singular_apply, sdc_singular_vectors, sdc_singular_filter
  public :: sdc_singular_save, sdc_singular_load, sdc_singular_serialize, sdc_singular_deserialize
  ! begin generated statuses
  public :: SDC_OK, SDC_ERR_ARGUMENT, SDC_ERR_NOT_FINITE, SDC_ERR_NOT_SYMMETRIC, SDC_ERR_MEMORY, &
    SDC_ERR_NO_CONVERGENCE, SDC_ERR_RANK, SDC_ERR_CALLBACK, SDC_ERR_CANCELLED, SDC_ERR_IO, SDC_ERR_FORMAT, &
    SDC_ERR_UNSUPPORTED, SDC_ERR_SINGULAR, SDC_ERR_INTERNAL, SDC_ERR_NOT_DEFINITE
  ! end generated statuses

contains

  function sdc_version() result(text)
    character(strlen(c_version())) :: text
    text = from_c(c_version())
  end function

  function sdc_simd_target() result(text)
    character(strlen(c_simd_target())) :: text
    text = from_c(c_simd_target())
  end function

  ! Empty, unless this thread's last solve left small eigenvalues that may have no correct digit.
  function sdc_last_warning() result(text)
    character(strlen(c_last_warning())) :: text
    text = from_c(c_last_warning())
  end function

  ! The steps that were planned for this thread's last solve, with estimates of their times and of the memory.
  function sdc_last_plan() result(text)
    character(strlen(c_last_plan())) :: text
    text = from_c(c_last_plan())
  end function

  ! A statistic of this thread's last solve, even if that kept no decomposition.
  real(c_double) function sdc_last_statistic(key, stat, errmsg) result(value)
    character(*), intent(in) :: key
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    type(outcome) :: result
    value = 0
    call result%record(c_last_statistic(to_c(key), value))
    call result%report(stat, errmsg)
  end function

  ! The bytes that a call may use unless max_memory is set.
  integer(i64) function sdc_memory_limit(stat, errmsg) result(bytes)
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    type(outcome) :: result
    bytes = 0
    call result%record(c_memory_limit(bytes))
    call result%report(stat, errmsg)
  end function

  ! kernel(|p_i - p_j| / scale); points is dim-by-n.
  subroutine sdc_kernel(a, kernel, scale, points, opts, stat, errmsg)
    type(sdc_matrix), intent(inout) :: a
    character(*), intent(in) :: kernel
    real(c_double), intent(in) :: scale, points(:, :)
    type(sdc_options), intent(in), optional :: opts
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    type(outcome) :: result
    type(c_ptr) :: made
    call result%record(c_hss_create_kernel(to_c(kernel), scale, extent(points, 2), extent(points, 1), points, &
      pointer_to(opts), made))
    call adopt(a, made)
    call result%report(stat, errmsg)
  end subroutine

  ! A x = w B x, for a positive definite B. Its Q has Q^H B Q = I.
  subroutine sdc_pencil(pencil, a, b, opts, stat, errmsg)
    type(sdc_matrix), intent(inout) :: pencil
    type(sdc_matrix), intent(in) :: a, b
    type(sdc_options), intent(in), optional :: opts
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    type(outcome) :: result
    type(c_ptr) :: made
    call result%record(c_hss_create_pencil(a%pointer, b%pointer, pointer_to(opts), made))
    call adopt(pencil, made)
    call result%report(stat, errmsg)
  end subroutine

  subroutine sdc_eig(a, eig, opts, stat, errmsg)
    type(sdc_matrix), intent(in) :: a
    type(sdc_eigen), intent(inout) :: eig
    type(sdc_options), intent(in), optional :: opts
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    type(outcome) :: result
    type(c_ptr) :: made
    call result%record(c_eig(a%pointer, pointer_to(opts), made))
    call adopt(eig, made)
    call result%report(stat, errmsg)
  end subroutine

  ! Only the eigenpairs with lo < w <= hi.
  subroutine sdc_eig_interval(a, lo, hi, eig, opts, stat, errmsg)
    type(sdc_matrix), intent(in) :: a
    real(c_double), intent(in) :: lo, hi
    type(sdc_eigen), intent(inout) :: eig
    type(sdc_options), intent(in), optional :: opts
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    type(outcome) :: result
    type(c_ptr) :: made
    call result%record(c_eig_interval(a%pointer, lo, hi, pointer_to(opts), made))
    call adopt(eig, made)
    call result%report(stat, errmsg)
  end subroutine

  subroutine sdc_eigvals(a, w, opts, stat, errmsg)
    type(sdc_matrix), intent(in) :: a
    real(c_double), allocatable, intent(out) :: w(:)
    type(sdc_options), intent(in), optional :: opts
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    type(outcome) :: result
    allocate (w(length(a, 'n', result)))
    call result%record(c_eigvals(a%pointer, pointer_to(opts), w))
    call result%report(stat, errmsg)
  end subroutine

  ! Only eigenpairs first to last of the ascending order, as LAPACK's il and iu.
  subroutine sdc_eig_range(a, first, last, eig, opts, stat, errmsg)
    type(sdc_matrix), intent(in) :: a
    integer, intent(in) :: first, last
    type(sdc_eigen), intent(inout) :: eig
    type(sdc_options), intent(in), optional :: opts
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    type(outcome) :: result
    type(c_ptr) :: made
    call result%record(c_eig_range(a%pointer, first - 1_i64, last - (first - 1_i64), pointer_to(opts), made))
    call adopt(eig, made)
    call result%report(stat, errmsg)
  end subroutine

  subroutine sdc_eigvals_range(a, first, last, w, opts, stat, errmsg)
    type(sdc_matrix), intent(in) :: a
    integer, intent(in) :: first, last
    real(c_double), allocatable, intent(out) :: w(:)
    type(sdc_options), intent(in), optional :: opts
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    type(outcome) :: result
    integer(i64) :: count
    count = last - (first - 1_i64)
    allocate (w(min(count, length(a, 'n', result))))
    call result%record(c_eigvals_range(a%pointer, first - 1_i64, count, pointer_to(opts), w))
    call result%report(stat, errmsg)
  end subroutine

  subroutine sdc_eigvals_interval(a, lo, hi, w, opts, stat, errmsg)
    type(sdc_matrix), intent(in) :: a
    real(c_double), intent(in) :: lo, hi
    real(c_double), allocatable, intent(out) :: w(:)
    type(sdc_options), intent(in), optional :: opts
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    type(outcome) :: result
    integer(i64) :: count
    count = 0
    allocate (w(length(a, 'n', result)))
    call result%record(c_eigvals_interval(a%pointer, lo, hi, pointer_to(opts), w, count))
    w = w(:count)
    call result%report(stat, errmsg)
  end subroutine

  ! The number of eigenvalues below shift.
  integer function sdc_count_below(a, shift, opts, stat, errmsg)
    type(sdc_matrix), intent(in) :: a
    real(c_double), intent(in) :: shift
    type(sdc_options), intent(in), optional :: opts
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    type(outcome) :: result
    integer(i64) :: count
    count = 0
    call result%record(c_count_below(a%pointer, shift, pointer_to(opts), count))
    sdc_count_below = int(count)
    call result%report(stat, errmsg)
  end function

  subroutine sdc_eigenvalues(eig, w, stat, errmsg)
    type(sdc_eigen), intent(in) :: eig
    real(c_double), allocatable, intent(out) :: w(:)
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    type(outcome) :: result
    allocate (w(length(eig, 'count', result)))
    call result%record(c_eigenvalues(eig%pointer, w))
    call result%report(stat, errmsg)
  end subroutine

  ! Estimates the errors from `probes` random products.
  subroutine sdc_check(eig, a, residual, orthogonality, probes, opts, stat, errmsg)
    type(sdc_eigen), intent(in) :: eig
    type(sdc_matrix), intent(in) :: a
    real(c_double), intent(out) :: residual, orthogonality
    integer, intent(in), optional :: probes
    type(sdc_options), intent(in), optional :: opts
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    type(outcome) :: result
    integer(i64) :: count
    count = 0
    if (present(probes)) count = probes
    call result%record(c_eigen_check(eig%pointer, a%pointer, count, pointer_to(opts), residual, orthogonality))
    call result%report(stat, errmsg)
  end subroutine

  subroutine sdc_save(eig, path, stat, errmsg)
    type(sdc_eigen), intent(in) :: eig
    character(*), intent(in) :: path
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    type(outcome) :: result
    call result%record(c_eigen_save(eig%pointer, to_c(path)))
    call result%report(stat, errmsg)
  end subroutine

  subroutine sdc_load(path, eig, stat, errmsg)
    character(*), intent(in) :: path
    type(sdc_eigen), intent(inout) :: eig
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    type(outcome) :: result
    type(c_ptr) :: made
    call result%record(c_eigen_load(to_c(path), made))
    call adopt(eig, made)
    call result%report(stat, errmsg)
  end subroutine

  ! What sdc_save would write.
  subroutine sdc_serialize(eig, bytes, stat, errmsg)
    type(sdc_eigen), intent(in) :: eig
    integer(c_int8_t), allocatable, intent(out), target :: bytes(:)
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    type(outcome) :: result
    integer(i64) :: count
    call result%record(c_eigen_serialize(eig%pointer, c_null_ptr, 0_i64, count))
    if (result%ok()) then
      allocate (bytes(count))
      call result%record(c_eigen_serialize(eig%pointer, address(bytes), extent(bytes, 1), count))
    end if
    call result%report(stat, errmsg)
  end subroutine

  subroutine sdc_deserialize(bytes, eig, stat, errmsg)
    integer(c_int8_t), intent(in), contiguous, target :: bytes(:)
    type(sdc_eigen), intent(inout) :: eig
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    type(outcome) :: result
    type(c_ptr) :: made
    call result%record(c_eigen_deserialize(address(bytes), extent(bytes, 1), made))
    call adopt(eig, made)
    call result%report(stat, errmsg)
  end subroutine

  ! The projector on the eigenvectors with eigenvalues below shift.
  subroutine sdc_projector_create(a, shift, p, opts, stat, errmsg)
    type(sdc_matrix), intent(in) :: a
    real(c_double), intent(in) :: shift
    type(sdc_projector), intent(inout) :: p
    type(sdc_options), intent(in), optional :: opts
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    type(outcome) :: result
    type(c_ptr) :: made
    call result%record(c_projector_create(a%pointer, shift, pointer_to(opts), made))
    call adopt(p, made)
    call result%report(stat, errmsg)
  end subroutine

  subroutine sdc_projector_diagonal(p, diagonal, stat, errmsg)
    type(sdc_projector), intent(in) :: p
    real(c_double), allocatable, intent(out) :: diagonal(:)
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    type(outcome) :: result
    allocate (diagonal(length(p, 'n', result)))
    call result%record(c_projector_diagonal(p%pointer, diagonal))
    call result%report(stat, errmsg)
  end subroutine
end module superdc
