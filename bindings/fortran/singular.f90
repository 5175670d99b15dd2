! Finding and keeping an SVD.
module superdc_singular
  use superdc_base
  implicit none
  private
  public :: sdc_svd, sdc_svdvals, sdc_singular_values, sdc_singular_check
  public :: sdc_singular_save, sdc_singular_load, sdc_singular_serialize, sdc_singular_deserialize

contains

  subroutine sdc_svd(a, svd, opts, stat, errmsg)
    type(sdc_general), intent(in) :: a
    type(sdc_singular), intent(inout) :: svd
    type(sdc_options), intent(in), optional :: opts
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    type(outcome) :: result
    type(c_ptr) :: made
    call result%record(c_svd(a%pointer, pointer_to(opts), made))
    call adopt(svd, made)
    call result%report(stat, errmsg)
  end subroutine

  ! The singular values alone. They descend.
  subroutine sdc_svdvals(a, s, opts, stat, errmsg)
    type(sdc_general), intent(in) :: a
    real(c_double), allocatable, intent(out) :: s(:)
    type(sdc_options), intent(in), optional :: opts
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    type(outcome) :: result
    integer(i64) :: m
    m = length(a, 'm', result)
    allocate (s(min(m, length(a, 'n', result))))
    call result%record(c_svdvals(a%pointer, pointer_to(opts), s))
    call result%report(stat, errmsg)
  end subroutine

  subroutine sdc_singular_values(svd, s, stat, errmsg)
    type(sdc_singular), intent(in) :: svd
    real(c_double), allocatable, intent(out) :: s(:)
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    type(outcome) :: result
    allocate (s(length(svd, 'count', result)))
    call result%record(c_singular_values(svd%pointer, s))
    call result%report(stat, errmsg)
  end subroutine

  ! Estimates the errors from `probes` random products.
  subroutine sdc_singular_check(svd, a, residual, orthogonality, probes, opts, stat, errmsg)
    type(sdc_singular), intent(in) :: svd
    type(sdc_general), intent(in) :: a
    real(c_double), intent(out) :: residual, orthogonality
    integer, intent(in), optional :: probes
    type(sdc_options), intent(in), optional :: opts
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    type(outcome) :: result
    integer(i64) :: count
    count = 0
    if (present(probes)) count = probes
    call result%record(c_singular_check(svd%pointer, a%pointer, count, pointer_to(opts), residual, orthogonality))
    call result%report(stat, errmsg)
  end subroutine

  subroutine sdc_singular_save(svd, path, stat, errmsg)
    type(sdc_singular), intent(in) :: svd
    character(*), intent(in) :: path
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    type(outcome) :: result
    call result%record(c_singular_save(svd%pointer, to_c(path)))
    call result%report(stat, errmsg)
  end subroutine

  subroutine sdc_singular_load(path, svd, stat, errmsg)
    character(*), intent(in) :: path
    type(sdc_singular), intent(inout) :: svd
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    type(outcome) :: result
    type(c_ptr) :: made
    call result%record(c_singular_load(to_c(path), made))
    call adopt(svd, made)
    call result%report(stat, errmsg)
  end subroutine

  ! What sdc_singular_save would write.
  subroutine sdc_singular_serialize(svd, bytes, stat, errmsg)
    type(sdc_singular), intent(in) :: svd
    integer(c_int8_t), allocatable, intent(out), target :: bytes(:)
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    type(outcome) :: result
    integer(i64) :: count
    call result%record(c_singular_serialize(svd%pointer, c_null_ptr, 0_i64, count))
    if (result%ok()) then
      allocate (bytes(count))
      call result%record(c_singular_serialize(svd%pointer, address(bytes), extent(bytes, 1), count))
    end if
    call result%report(stat, errmsg)
  end subroutine

  subroutine sdc_singular_deserialize(bytes, svd, stat, errmsg)
    integer(c_int8_t), intent(in), contiguous, target :: bytes(:)
    type(sdc_singular), intent(inout) :: svd
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    type(outcome) :: result
    type(c_ptr) :: made
    call result%record(c_singular_deserialize(address(bytes), extent(bytes, 1), made))
    call adopt(svd, made)
    call result%report(stat, errmsg)
  end subroutine
end module
