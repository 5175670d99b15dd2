! The constructor for your own kernel of the distance.
module superdc_radial
  use superdc_base
  implicit none
  private
  public :: sdc_from_radial

  ! It sets stat to 0, or to anything else to stop the constructor.
  abstract interface
    function radial_function(distances, stat) result(values)
      import
      real(c_double), intent(in) :: distances(:)
      integer, intent(out) :: stat
      real(c_double) :: values(size(distances))
    end function
  end interface

  type :: callback
    procedure(radial_function), pointer, nopass :: kernel => null()
  end type

contains

  ! kernel(|p_i - p_j|), with `diagonal` added to the diagonal; points is dim-by-n.
  subroutine sdc_from_radial(a, kernel, points, diagonal, opts, stat, errmsg)
    type(sdc_matrix), intent(inout) :: a
    procedure(radial_function) :: kernel
    real(c_double), intent(in) :: points(:, :)
    real(c_double), intent(in), optional :: diagonal(:)
    type(sdc_options), intent(in), optional :: opts
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    type(outcome) :: result
    type(c_ptr) :: made
    type(callback), target :: user
    real(c_double), allocatable :: added(:)
    made = c_null_ptr
    user%kernel => kernel
    allocate (added(size(points, 2)), source=0.0_c_double)
    if (present(diagonal)) added = diagonal
    call result%require_shape(added, extent(points, 2), 1_i64, 'diagonal')
    if (result%ok()) call result%record(c_hss_create_radial(c_funloc(on_radial), c_loc(user), extent(points, 2), &
      extent(points, 1), points, added, pointer_to(opts), made))
    call adopt(a, made)
    call result%report(stat, errmsg)
  end subroutine

  integer(c_int32_t) function on_radial(user, count, distances, values) bind(c, name='')
    type(c_ptr), value :: user
    integer(c_int64_t), value :: count
    real(c_double), intent(in) :: distances(count)
    real(c_double), intent(out) :: values(count)
    type(callback), pointer :: self
    integer :: stat
    call c_f_pointer(user, self)
    values = self%kernel(distances, stat)
    on_radial = merge(0, 1, stat == 0)
  end function

end module
