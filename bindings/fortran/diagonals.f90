! Diagonals of functions and of resolvents.
module superdc_diagonals
  use superdc_base
  implicit none
  private
  public :: sdc_function_diagonal, sdc_function_diagonals, sdc_resolvent_diagonal

  ! The diagonal of Q diag(f) Q^H for each column of f, which is real or complex.
  interface sdc_function_diagonals
    module procedure real_diagonals, complex_diagonals
  end interface

contains

  ! The diagonal of Q diag(f) Q^H.
  subroutine sdc_function_diagonal(eig, f, diagonal, stat, errmsg)
    type(sdc_eigen), intent(in) :: eig
    real(c_double), intent(in) :: f(:)
    real(c_double), allocatable, intent(out) :: diagonal(:)
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    type(outcome) :: result
    integer(i64) :: count
    allocate (diagonal(length(eig, 'n', result)))
    count = length(eig, 'count', result)
    call result%require_shape(f, count, 1_i64, 'f')
    if (result%ok()) call result%record(c_function_diagonal(eig%pointer, f, diagonal))
    call result%report(stat, errmsg)
  end subroutine

  subroutine real_diagonals(eig, f, diagonals, stat, errmsg)
    type(sdc_eigen), intent(in) :: eig
    real(c_double), intent(in) :: f(:, :)
    real(c_double), allocatable, intent(out) :: diagonals(:, :)
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    type(outcome) :: result
    integer(i64) :: n, count
    n = length(eig, 'n', result)
    count = length(eig, 'count', result)
    allocate (diagonals(n, size(f, 2)))
    call result%require_shape(f, count, extent(f, 2), 'f')
    if (result%ok()) call result%record(c_function_diagonals(eig%pointer, extent(f, 2), f, count, diagonals, n))
    call result%report(stat, errmsg)
  end subroutine

  subroutine complex_diagonals(eig, f, diagonals, stat, errmsg)
    type(sdc_eigen), intent(in) :: eig
    complex(c_double), intent(in) :: f(:, :)
    complex(c_double), allocatable, intent(out) :: diagonals(:, :)
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    real(c_double), allocatable :: parts(:, :)
    call real_diagonals(eig, reshape([real(f), aimag(f)], [size(f, 1), 2*size(f, 2)]), parts, stat, errmsg)
    diagonals = cmplx(parts(:, :size(f, 2)), parts(:, size(f, 2) + 1:), c_double)
  end subroutine

  ! Column k of g is the diagonal of (A - z(k) I)^-1; for a pencil, B stands in place of I.
  subroutine sdc_resolvent_diagonal(a, z, g, opts, stat, errmsg)
    type(sdc_matrix), intent(in) :: a
    complex(c_double), intent(in), contiguous, target :: z(:)
    complex(c_double), allocatable, intent(out), target :: g(:, :)
    type(sdc_options), intent(in), optional :: opts
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    type(outcome) :: result
    allocate (g(length(a, 'n', result), size(z)))
    call result%record(c_resolvent_diagonal(a%pointer, extent(z, 1), address(z), pointer_to(opts), address(g), &
      extent(g, 1)))
    call result%report(stat, errmsg)
  end subroutine

end module
