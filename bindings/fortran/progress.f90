! Progress and cancelling, for the calls that take some options or for all calls within a scope.
module superdc_progress
  use superdc_base
  implicit none
  private
  public :: sdc_progress, sdc_set_progress, sdc_progress_scope, sdc_begin_progress, sdc_end_progress

  abstract interface
    ! Returns false to cancel the call.
    logical function sdc_progress(stage, fraction)
      import
      character(*), intent(in) :: stage
      real(c_double), intent(in) :: fraction
    end function
  end interface

  ! Keeps the thread's earlier callback, and restores it when it goes out of scope.
  type :: sdc_progress_scope
    private
    logical :: begun = .false.
    type(c_funptr) :: outer = c_null_funptr
    type(c_ptr) :: outer_user = c_null_ptr
  contains
    final :: sdc_end_progress
  end type

contains

  ! Until the scope ends, every call on this thread whose options have no callback reports to this one.
  subroutine sdc_begin_progress(scope, progress)
    type(sdc_progress_scope), intent(inout) :: scope
    procedure(sdc_progress) :: progress
    type(outcome) :: result
    if (.not. scope%begun) call result%record(c_thread_get_progress(scope%outer, scope%outer_user))
    scope%begun = .true.
    call result%record(c_thread_set_progress(c_funloc(on_progress), as_user(progress)))
    call result%report()
  end subroutine

  ! Ends a scope early, or one of a main program, which Fortran never finalizes.
  subroutine sdc_end_progress(scope)
    type(sdc_progress_scope), intent(inout) :: scope
    type(outcome) :: result
    if (scope%begun) call result%record(c_thread_set_progress(scope%outer, scope%outer_user))
    scope%begun = .false.
    call result%report()
  end subroutine

  subroutine sdc_set_progress(opts, progress, stat, errmsg)
    type(sdc_options), intent(inout) :: opts
    procedure(sdc_progress) :: progress
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    type(outcome) :: result
    result = opened(opts)
    call result%record(c_options_set_progress(opts%pointer, c_funloc(on_progress), as_user(progress)))
    call result%report(stat, errmsg)
  end subroutine

  integer(c_int32_t) function on_progress(user, stage, fraction) bind(c, name='')
    type(c_ptr), value :: user, stage
    real(c_double), value :: fraction
    procedure(sdc_progress), pointer :: progress
    call c_f_procpointer(transfer(user, c_null_funptr), progress)
    on_progress = merge(0, 1, progress(from_c(stage), fraction))
  end function

  ! The procedure's address travels as the user pointer of on_progress.
  type(c_ptr) function as_user(progress)
    procedure(sdc_progress) :: progress
    as_user = transfer(c_funloc(progress), c_null_ptr)
  end function
end module superdc_progress
