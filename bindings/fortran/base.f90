! Handles, statuses and options.
module superdc_base
  use, intrinsic :: iso_c_binding
  use superdc_c
  implicit none

  integer, parameter :: i64 = c_int64_t

  ! Frees itself when it goes out of scope or is made anew. It cannot be copied; use move_alloc on an allocatable one.
  type :: handle
    type(c_ptr) :: pointer = c_null_ptr
    procedure(c_hss_destroy), pointer, nopass :: destroy => null()
  contains
    final :: finalize
    procedure, private :: refuse_copy
    generic :: assignment(=) => refuse_copy
  end type

  type, extends(handle) :: sdc_options
  end type
  type, extends(handle) :: sdc_matrix
  end type
  type, extends(handle) :: sdc_eigen
  end type
  type, extends(handle) :: sdc_projector
  end type
  type, extends(handle) :: sdc_general
  end type
  type, extends(handle) :: sdc_singular
  end type

  ! How a call went. Once it has failed, later steps leave it alone.
  type :: outcome
    integer :: status = SDC_OK
    character(1024) :: message = ''
  contains
    procedure :: ok, record, require, require_shape, report
  end type

  interface sdc_set
    module procedure set_real, set_integer, set_int64, set_string
  end interface

  interface
    pure integer(c_size_t) function strlen(s) bind(c)
      import
      type(c_ptr), value :: s
    end function
  end interface

contains

  impure elemental subroutine finalize(self)
    type(handle), intent(inout) :: self
    call sdc_free(self)
  end subroutine

  ! For the variables of a main program, which Fortran never finalizes.
  impure elemental subroutine sdc_free(self)
    class(handle), intent(inout) :: self
    if (c_associated(self%pointer)) call self%destroy(self%pointer)
    self%pointer = c_null_ptr
  end subroutine

  impure elemental subroutine refuse_copy(to, from)
    class(handle), intent(inout) :: to
    class(handle), intent(in) :: from
    if (c_associated(from%pointer)) error stop 'superdc: a handle cannot be copied by assignment'
    call sdc_free(to)
  end subroutine

  ! Replaces what the handle holds by `made`, which is null if its constructor failed.
  subroutine adopt(self, made)
    class(handle), intent(inout) :: self
    type(c_ptr), intent(in) :: made
    call sdc_free(self)
    self%pointer = made
    select type (self)
    type is (sdc_options)
      self%destroy => c_options_destroy
    type is (sdc_matrix)
      self%destroy => c_hss_destroy
    type is (sdc_eigen)
      self%destroy => c_eigen_destroy
    type is (sdc_projector)
      self%destroy => c_projector_destroy
    type is (sdc_general)
      self%destroy => c_general_destroy
    type is (sdc_singular)
      self%destroy => c_singular_destroy
    end select
  end subroutine

  logical function ok(self)
    class(outcome), intent(in) :: self
    ok = self%status == SDC_OK
  end function

  subroutine record(self, status)
    class(outcome), intent(inout) :: self
    integer(c_int32_t), intent(in) :: status
    if (.not. self%ok() .or. status == SDC_OK) return
    self%status = status
    self%message = from_c(c_last_error())
  end subroutine

  subroutine require(self, condition, message)
    class(outcome), intent(inout) :: self
    logical, intent(in) :: condition
    character(*), intent(in) :: message
    if (.not. self%ok() .or. condition) return
    self%status = SDC_ERR_ARGUMENT
    self%message = message
  end subroutine

  ! A vector counts as one column.
  subroutine require_shape(self, x, rows, cols, name)
    class(outcome), intent(inout) :: self
    type(*), intent(in) :: x(..)
    integer(i64), intent(in) :: rows, cols
    character(*), intent(in) :: name
    character(200) :: message
    call self%require(rank(x) == 1 .or. rank(x) == 2, name//' must be a vector or a matrix')
    if (extent(x, 1) == rows .and. extent(x, 2) == cols) return
    write (message, '(a, 4(a, i0))') name, ' is ', extent(x, 1), ' by ', extent(x, 2), '; it must be ', rows, ' by ', cols
    call self%require(.false., message)
  end subroutine

  subroutine require_product(x, rows_in, y, rows_out, result)
    type(*), intent(in) :: x(..), y(..)
    integer(i64), intent(in) :: rows_in, rows_out
    type(outcome), intent(inout) :: result
    call result%require_shape(x, rows_in, extent(x, 2), 'the input')
    call result%require_shape(y, rows_out, extent(x, 2), 'the output')
  end subroutine

  ! As ALLOCATE does: without stat, a failure stops the program.
  subroutine report(self, stat, errmsg)
    class(outcome), intent(in) :: self
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    character(:), allocatable :: message
    if (present(stat)) stat = self%status
    if (self%ok()) return
    message = trim(self%message)
    if (present(errmsg)) errmsg = message
    if (.not. present(stat)) error stop message
  end subroutine

  integer(i64) function extent(x, dim)
    type(*), intent(in) :: x(..)
    integer, intent(in) :: dim
    extent = 1
    if (dim <= rank(x)) extent = size(x, dim, i64)
  end function

  ! The actual argument must be a contiguous target.
  type(c_ptr) function address(x)
    type(*), intent(in), target :: x(..)
    address = c_null_ptr
    if (size(x, kind=i64) > 0) address = c_loc(x)
  end function

  function to_c(text)
    character(*), intent(in) :: text
    character(len_trim(text) + 1, c_char) :: to_c
    to_c = trim(text)//c_null_char
  end function

  ! No function may have a result of deferred length: gfortran keeps that in a static variable, which threads share.
  function from_c(pointer) result(text)
    type(c_ptr), intent(in) :: pointer
    character(strlen(pointer)) :: text
    character(kind=c_char), pointer :: letters(:)
    call c_f_pointer(pointer, letters, [len(text)])
    if (len(text) > 0) text = transfer(letters, text)
  end function

  ! A C char, as a number: gfortran 12 passes the wrong byte when a character function's result goes by value.
  integer(c_signed_char) function flag(given, default)
    character, intent(in), optional :: given
    character, intent(in) :: default
    flag = transfer(default, flag)
    if (present(given)) flag = transfer(given, flag)
  end function

  type(c_ptr) function pointer_to(opts)
    type(sdc_options), intent(in), optional :: opts
    pointer_to = c_null_ptr
    if (present(opts)) pointer_to = opts%pointer
  end function

  real(c_double) function statistic(self, key, result) result(value)
    class(handle), intent(in) :: self
    character(*), intent(in) :: key
    type(outcome), intent(inout) :: result
    value = 0
    select type (self)
    type is (sdc_matrix)
      call result%record(c_hss_get(self%pointer, to_c(key), value))
    type is (sdc_eigen)
      call result%record(c_eigen_get(self%pointer, to_c(key), value))
    type is (sdc_projector)
      call result%record(c_projector_get(self%pointer, to_c(key), value))
    type is (sdc_general)
      call result%record(c_general_get(self%pointer, to_c(key), value))
    type is (sdc_singular)
      call result%record(c_singular_get(self%pointer, to_c(key), value))
    class default
      call result%require(.false., 'options have no statistics')
    end select
  end function

  ! The statistics "m", "n" and "count" as integers.
  integer(i64) function length(self, key, result)
    class(handle), intent(in) :: self
    character(*), intent(in) :: key
    type(outcome), intent(inout) :: result
    length = int(statistic(self, key, result), i64)
  end function

  ! A statistic of a matrix, a decomposition or a projector.
  real(c_double) function sdc_get(self, key, stat, errmsg)
    class(handle), intent(in) :: self
    character(*), intent(in) :: key
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    type(outcome) :: result
    sdc_get = statistic(self, key, result)
    call result%report(stat, errmsg)
  end function

  type(outcome) function opened(opts)
    type(sdc_options), intent(inout) :: opts
    type(c_ptr) :: made
    if (c_associated(opts%pointer)) return
    call opened%record(c_options_create(made))
    call adopt(opts, made)
  end function

  subroutine set_real(opts, key, value, stat, errmsg)
    type(sdc_options), intent(inout) :: opts
    character(*), intent(in) :: key
    real(c_double), intent(in) :: value
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    type(outcome) :: result
    result = opened(opts)
    call result%record(c_options_set_real(opts%pointer, to_c(key), value))
    call result%report(stat, errmsg)
  end subroutine

  subroutine set_int64(opts, key, value, stat, errmsg)
    type(sdc_options), intent(inout) :: opts
    character(*), intent(in) :: key
    integer(i64), intent(in) :: value
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    type(outcome) :: result
    result = opened(opts)
    call result%record(c_options_set_int(opts%pointer, to_c(key), value))
    call result%report(stat, errmsg)
  end subroutine

  subroutine set_integer(opts, key, value, stat, errmsg)
    type(sdc_options), intent(inout) :: opts
    character(*), intent(in) :: key
    integer(c_int32_t), intent(in) :: value
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    call set_int64(opts, key, int(value, i64), stat, errmsg)
  end subroutine

  subroutine set_string(opts, key, value, stat, errmsg)
    type(sdc_options), intent(inout) :: opts
    character(*), intent(in) :: key, value
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    type(outcome) :: result
    result = opened(opts)
    call result%record(c_options_set_string(opts%pointer, to_c(key), to_c(value)))
    call result%report(stat, errmsg)
  end subroutine
end module superdc_base
