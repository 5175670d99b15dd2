! The Fortran module against closed forms, built against an installed library.
module cases
  use, intrinsic :: iso_fortran_env, only: dp => real64, int8, int64
  use superdc
  implicit none

  integer, parameter :: n = 40
  integer :: passed = 0, failed = 0, k
  real(dp), parameter :: angles(n) = [(acos(-1.0_dp)*k/(n + 1), k=1, n)], chain_values(n) = 3 - 2*cos(angles)
  complex(dp), parameter :: i = (0, 1), one = 1, two = 2, small(2, 2) = reshape([two, i, -i, two], [2, 2])
  real(dp) :: last_fraction = 0

contains

  subroutine expect(condition, name)
    logical, intent(in) :: condition
    character(*), intent(in) :: name
    if (condition) passed = passed + 1
    if (condition) return
    failed = failed + 1
    print '(2a)', 'FAILED: ', name
  end subroutine

  logical function near(found, expected)
    real(dp), intent(in) :: found(:), expected(:)
    near = size(found) == size(expected)
    if (near) near = all(abs(found - expected) < 1e-12_dp)
  end function

  subroutine expect_small(a, name)
    type(sdc_matrix), intent(in) :: a
    character(*), intent(in) :: name
    complex(dp) :: found(2, 2)
    call sdc_multiply(a, reshape([one, 0*one, 0*one, one], [2, 2]), found)
    call expect(all(abs(found - small) < 1e-12_dp), name)
  end subroutine

  function small_entries(rows, cols, stat) result(block)
    integer, intent(in) :: rows(:), cols(:)
    integer, intent(out) :: stat
    complex(dp) :: block(size(rows), size(cols))
    block = small(rows, cols)
    stat = 0
  end function

  function small_matvec(x, stat) result(y)
    complex(dp), intent(in) :: x(:, :)
    integer, intent(out) :: stat
    complex(dp) :: y(size(x, 1), size(x, 2))
    y = matmul(small, x)
    stat = 0
  end function

  function failing_matvec(x, stat) result(y)
    real(dp), intent(in) :: x(:, :)
    integer, intent(out) :: stat
    real(dp) :: y(size(x, 1), size(x, 2))
    y = x
    stat = 1
  end function

  logical function cancel_at_once(stage, fraction)
    character(*), intent(in) :: stage
    real(dp), intent(in) :: fraction
    last_fraction = fraction + len(stage)
    cancel_at_once = .false.
  end function

  logical function note_fraction(stage, fraction)
    character(*), intent(in) :: stage
    real(dp), intent(in) :: fraction
    last_fraction = fraction
    note_fraction = len(stage) > 0
  end function

  subroutine make_chain(a)
    type(sdc_matrix), intent(out) :: a
    call sdc_tridiagonal(a, spread(3.0_dp, 1, n), spread(-1.0_dp, 1, n - 1))
  end subroutine

  subroutine test_complex_shift()
    type(sdc_matrix) :: a
    type(sdc_eigen) :: eig
    complex(dp) :: x(2)
    call sdc_tridiagonal(a, [1.0_dp, 2.0_dp], [0.0_dp])
    call sdc_eig(a, eig)
    call sdc_solve(eig, one + i, [one, one], x)
    call expect(all(abs(x - [i, one/(one - i)]) < 1e-12_dp), 'a complex shift')
  end subroutine

  subroutine test_pencil()
    type(sdc_matrix) :: a, b, pencil
    real(dp), allocatable :: w(:)
    integer :: stat
    call make_chain(a)
    call sdc_tridiagonal(b, spread(4.0_dp, 1, n), spread(1.0_dp, 1, n - 1))
    call sdc_pencil(pencil, a, b)
    call sdc_eigvals(pencil, w)
    call expect(near(w, chain_values/(7 - chain_values)), 'a pencil')
    call sdc_tridiagonal(b, spread(1.0_dp, 1, n), spread(1.0_dp, 1, n - 1))
    call sdc_pencil(pencil, a, b, stat=stat)
    call expect(stat == SDC_ERR_NOT_DEFINITE, 'an indefinite mass')
  end subroutine

  subroutine test_massless_row()
    type(sdc_matrix) :: a, b, pencil
    type(sdc_eigen) :: eig
    real(dp), allocatable :: w(:)
    real(dp) :: modes(2), x(3)
    call sdc_tridiagonal(a, spread(3.0_dp, 1, 3), spread(-1.0_dp, 1, 2))
    call sdc_tridiagonal(b, [1.0_dp, 0.0_dp, 1.0_dp], spread(0.0_dp, 1, 2))
    call sdc_pencil(pencil, a, b)
    call sdc_eigvals(pencil, w)
    call expect(size(w) == 3 .and. count(w > huge(w)) == 1, 'a massless row has an infinite eigenvalue')
    call sdc_eig(pencil, eig)
    call sdc_eigenvalues(eig, w)
    call expect(near(w, [7/3.0_dp, 3.0_dp]), 'a decomposition holds the finite eigenvalues')
    call sdc_apply_q(eig, [1.0_dp, 0.0_dp, 1.0_dp], modes, 'T')
    call sdc_apply_q(eig, modes, x)
    call expect(near(x, [1.0_dp, 2/3.0_dp, 1.0_dp]), 'and their vectors')
  end subroutine

  subroutine test_parts()
    type(sdc_matrix) :: a
    type(sdc_eigen) :: eig
    real(dp), allocatable :: w(:)
    integer :: stat
    call make_chain(a)
    call sdc_eig_range(a, 4, 8, eig)
    call sdc_eigenvalues(eig, w)
    call expect(near(w, chain_values(4:8)), 'a range of eigenpairs')
    call sdc_eigvals_range(a, n - 1, n, w)
    call expect(near(w, chain_values(n - 1:)), 'a range of eigenvalues')
    call sdc_eigvals_interval(a, 0.0_dp, 3.0_dp, w)
    call expect(near(w, chain_values(:n/2)), 'an interval of eigenvalues')
    call expect(sdc_count_below(a, 3.0_dp) == n/2, 'a count')
    call sdc_eigvals_range(a, 1, n + 1, w, stat=stat)
    call expect(stat == SDC_ERR_ARGUMENT, 'a range past the end')
  end subroutine

  function halving(distances, stat) result(values)
    real(dp), intent(in) :: distances(:)
    integer, intent(out) :: stat
    real(dp) :: values(size(distances))
    values = 0.5_dp**distances
    stat = 0
  end function

  ! The matrix is [2, 1/2; 1/2, 3], whose determinant is 23/4.
  subroutine test_diagonals()
    type(sdc_matrix) :: a
    type(sdc_eigen) :: eig
    real(dp), allocatable :: w(:), found(:, :)
    complex(dp), allocatable :: g(:, :)
    real(dp) :: f(2, 2), y(2, 2)
    integer :: stat
    call sdc_from_radial(a, halving, reshape([0.0_dp, 1.0_dp], [1, 2]), [1.0_dp], stat=stat)
    call expect(stat == SDC_ERR_ARGUMENT, 'too short a diagonal')
    call sdc_from_radial(a, halving, reshape([0.0_dp, 1.0_dp], [1, 2]), [1.0_dp, 2.0_dp])
    call sdc_resolvent_diagonal(a, [0*one, one], g)
    call expect(near([real(g)], [12.0_dp/23, 8.0_dp/23, 8.0_dp/7, 4.0_dp/7]), 'resolvent_diagonal')
    call sdc_eig(a, eig)
    call sdc_eigenvalues(eig, w)
    f = reshape([1.0_dp, 1.0_dp, w], [2, 2])
    call sdc_function_diagonals(eig, f, found)
    call expect(near([found], [1.0_dp, 1.0_dp, 2.0_dp, 3.0_dp]), 'function_diagonals')
    call sdc_function_diagonals(eig, i*f, g)
    call expect(near([aimag(g)], [found]), 'the diagonals of complex functions')
    call sdc_apply_function(eig, f, [1.0_dp, 0.0_dp], y)
    call expect(near([y], [1.0_dp, 0.0_dp, 2.0_dp, 0.5_dp]), 'several functions times a vector')
  end subroutine

  subroutine test_stack()
    complex(dp) :: a(2, 2, 2), v(2, 2, 2)
    real(dp), allocatable :: w(:, :)
    integer :: stat
    a = reshape([small, 2*small], shape(a))
    call sdc_eig_stack(a, w, v)
    call expect(near([w], [1.0_dp, 3.0_dp, 2.0_dp, 6.0_dp]), 'the eigenvalues of a stack')
    call expect(all(abs(v(2, :, 2)/v(1, :, 2) - [-i, i]) < 1e-12_dp), 'the eigenvectors of a stack')
    call sdc_eig_stack(aimag(a), w, uplo='L')
    call expect(near([w], [-1.0_dp, 1.0_dp, -2.0_dp, 2.0_dp]), 'one triangle of a real stack')
    call sdc_eig_stack(a, w, v(:, :, :1), stat=stat)
    call expect(stat == SDC_ERR_ARGUMENT, 'too little room for the eigenvectors of a stack')
  end subroutine

  subroutine test_constructors()
    type(sdc_matrix) :: a
    type(sdc_complex_node) :: nodes(3)
    real(dp) :: column(2)
    call sdc_dense(a, small)
    call expect_small(a, 'dense')
    call sdc_tridiagonal(a, [2.0_dp, 2.0_dp], [i])
    call expect_small(a, 'tridiagonal')
    call sdc_banded(a, reshape([one, two, -i, two], [2, 2]), 'U')
    call expect_small(a, 'banded')
    call sdc_lowrank(a, [1.0_dp, 1.0_dp], [one, i], [1.0_dp])
    call expect_small(a, 'lowrank')
    call sdc_arrowhead(a, [2.0_dp, 2.0_dp], [i])
    call expect_small(a, 'arrowhead')
    call sdc_toeplitz(a, [two, i])
    call expect_small(a, 'toeplitz')
    call sdc_sparse(a, 2, [1, 2, 2], [1, 1, 2], [two, i, two], 'L')
    call expect_small(a, 'sparse')
    call sdc_from_entries(a, 2, small_entries)
    call expect_small(a, 'entries')
    call sdc_from_matvec(a, 2, small_matvec)
    call expect_small(a, 'matvec')
    call sdc_from_matvec(a, 2, small_matvec, small_entries)
    call expect_small(a, 'matvec with entries')
    nodes(1) = sdc_complex_node(size=1, rank=1, d=reshape([two], [1, 1]), u=reshape([one], [1, 1]))
    nodes(2) = nodes(1)
    nodes(3) = sdc_complex_node(1, 2, size=2, rank=1, u=nodes(1)%u, v=reshape([i], [1, 1]), b=reshape([-i], [1, 1]))
    call sdc_from_generators(a, nodes)
    call expect_small(a, 'generators')
    call sdc_from_hodlr(a, nodes)
    call expect_small(a, 'hodlr')
    call sdc_kernel(a, 'cauchy', 5.0_dp, reshape([0.0_dp, 0.0_dp, 3.0_dp, 4.0_dp], [2, 2]))
    call sdc_multiply(a, [1.0_dp, 0.0_dp], column)
    call expect(near(column, [1.0_dp, 0.5_dp]), 'kernel')
  end subroutine

  subroutine test_nested_bases()
    type(sdc_matrix) :: a
    type(sdc_real_node) :: nodes(5)
    real(dp), parameter :: unit(1, 1) = 1
    real(dp) :: column(3)
    character(200) :: message
    integer :: stat
    nodes(1) = sdc_real_node(2, 3, size=3, b=2*unit)
    nodes(2) = sdc_real_node(4, 5, size=2, rank=1, b=unit)
    nodes(3) = sdc_real_node(size=1, rank=1, d=unit, u=unit)
    nodes(4) = sdc_real_node(size=1, rank=1, d=unit, u=unit, r=2*unit)
    nodes(5) = sdc_real_node(size=1, rank=1, d=unit, u=unit, r=3*unit)
    call sdc_from_generators(a, nodes)
    call sdc_multiply(a, [0.0_dp, 0.0_dp, 1.0_dp], column)
    call expect(near(column, [4.0_dp, 6.0_dp, 1.0_dp]), 'nested bases')
    deallocate (nodes(5)%r)
    call sdc_from_generators(a, nodes, stat=stat, errmsg=message)
    call expect(stat == SDC_ERR_ARGUMENT .and. index(message, 'nodes(5)%r') > 0, 'a missing block')
  end subroutine

  subroutine test_solving()
    type(sdc_matrix) :: a
    type(sdc_eigen) :: eig
    type(sdc_options) :: opts
    real(dp), allocatable :: w(:)
    real(dp) :: q(2, n), tail(2), coefficients(n/2)
    call make_chain(a)
    call sdc_set(opts, 'method', 'superdc')
    call sdc_set(opts, 'eigenvectors', 'factored')
    call sdc_set(opts, 'leaf_size', 8)
    call sdc_set(opts, 'max_memory', 2_int64**40)
    call sdc_set(opts, 'tol', 0.0_dp)
    call sdc_eig(a, eig, opts)
    call sdc_eigenvalues(eig, w)
    call expect(near(w, chain_values), 'eig')
    call expect(nint(sdc_get(eig, 'method')) == 1, 'options reach the solver')
    call sdc_eigvals(a, w)
    call expect(near(w, chain_values), 'eigvals')
    call sdc_eig_interval(a, 0.0_dp, 3.0_dp, eig)
    q = 7
    call sdc_eigenvectors(eig, 4, q(1, :))
    call expect(near(abs(q(1, :)), abs(sin(4*angles))*sqrt(2.0_dp/(n + 1))), 'eigenvector 4, into a strided section')
    call expect(all(nint(q(2, :)) == 7), 'the rest of that array is untouched')
    call sdc_eigenvector_block(eig, n - 1, 4, tail)
    call expect(near(tail, q(1, n - 1:)), 'a block of Q')
    call sdc_apply_q(eig, q(1, :), coefficients, 'T')
    call expect(near(coefficients, merge(1.0_dp, 0.0_dp, [(k == 4, k=1, n/2)])), 'Q transposed')
  end subroutine

  subroutine test_using()
    type(sdc_matrix) :: a
    type(sdc_eigen) :: eig, other
    real(dp), parameter :: ones(n) = 1, product(n) = [2.0_dp, ones(3:), 2.0_dp], corner(n) = [1.0_dp, 0*ones(2:)]
    real(dp), allocatable :: w(:)
    real(dp) :: found(n), residual, orthogonality
    integer(int8), allocatable :: bytes(:)
    call make_chain(a)
    call sdc_eig(a, eig)
    call sdc_apply_function(eig, chain_values, ones, found)
    call expect(near(found, product), 'apply_function')
    call sdc_solve(eig, 0.0_dp, product, found)
    call expect(near(found, ones), 'solve')
    call sdc_function_diagonal(eig, chain_values, w)
    call expect(near(w, 3*ones), 'function_diagonal')
    call sdc_update(eig, corner, [5.0_dp], other)
    call sdc_check(other, a, residual, orthogonality)
    call expect(residual > 0.01_dp .and. orthogonality < 1e-12_dp, 'check against the wrong matrix')
    call sdc_tridiagonal(a, 3 + 5*corner, -ones(2:))
    call sdc_check(other, a, residual, orthogonality, probes=4)
    call expect(residual < 1e-12_dp, 'update')
    call sdc_save(eig, 'chain.sdc')
    call sdc_load('chain.sdc', other)
    call sdc_serialize(other, bytes)
    call sdc_deserialize(bytes, other)
    call sdc_eigenvalues(other, w)
    call expect(near(w, chain_values), 'saving and loading')
  end subroutine

  subroutine test_projector()
    type(sdc_matrix) :: a
    type(sdc_projector) :: p
    real(dp), allocatable :: diagonal(:)
    real(dp) :: image(n)
    call make_chain(a)
    call sdc_projector_create(a, 3.0_dp, p)
    call sdc_projector_diagonal(p, diagonal)
    call sdc_project(p, sin(angles), image)
    call expect(nint(sdc_get(p, 'count')) == n/2, 'the count of a projector')
    call expect(all(abs(diagonal - 0.5_dp) < 1e-7_dp .and. abs(image - sin(angles)) < 1e-7_dp), 'projector')
  end subroutine

  subroutine test_errors()
    type(sdc_matrix) :: a
    type(sdc_eigen) :: eig
    type(sdc_options) :: opts
    character(200) :: message
    real(dp) :: short(2)
    integer :: stat
    call sdc_set(opts, 'nothing', 1, stat, message)
    call expect(stat == SDC_ERR_ARGUMENT .and. index(message, 'nothing') > 0, 'an unknown option')
    call sdc_dense(a, reshape([1.0_dp, 2.0_dp, 3.0_dp, 4.0_dp], [2, 2]), stat=stat)
    call expect(stat == SDC_ERR_NOT_SYMMETRIC, 'an unsymmetric matrix')
    call sdc_eig(a, eig, stat=stat)
    call expect(stat == SDC_ERR_ARGUMENT, 'a matrix that was never made')
    call sdc_from_matvec(a, 4, failing_matvec, stat=stat)
    call expect(stat == SDC_ERR_CALLBACK, 'a failing callback')
    call make_chain(a)
    call sdc_multiply(a, angles, short, stat, message)
    call expect(stat == SDC_ERR_ARGUMENT .and. message == 'the output is 2 by 1; it must be 40 by 1', 'a short output')
    call sdc_set_progress(opts, cancel_at_once)
    call sdc_eig(a, eig, opts, stat)
    call expect(stat == SDC_ERR_CANCELLED .and. last_fraction >= 1, 'cancelling')
  end subroutine

  subroutine test_progress_scopes()
    type(sdc_matrix) :: a
    type(sdc_eigen) :: eig
    type(sdc_progress_scope) :: outer
    real(dp) :: y(n)
    integer :: stat
    call make_chain(a)
    call sdc_eig(a, eig)
    call sdc_begin_progress(outer, note_fraction)
    block
      type(sdc_progress_scope) :: inner
      call sdc_begin_progress(inner, cancel_at_once)
      call sdc_apply_q(eig, angles, y, stat=stat)
      call expect(stat == SDC_ERR_CANCELLED, 'cancelling a product')
    end block
    last_fraction = 0
    call sdc_solve(eig, 0.0_dp, angles, y, stat)
    call expect(stat == SDC_OK .and. near([last_fraction], [1.0_dp]), 'the outer scope hears of a solve')
    call sdc_end_progress(outer)
    last_fraction = -1
    call sdc_solve(eig, 0.0_dp, angles, y)
    call expect(last_fraction < 0, 'an ended scope hears nothing')
  end subroutine

  subroutine test_last_solve()
    type(sdc_matrix) :: a
    type(sdc_options) :: opts
    real(dp), allocatable :: w(:)
    real(dp) :: figure
    integer :: stat
    call sdc_tridiagonal(a, [spread(3.0_dp, 1, n - 1), 1e30_dp], spread(-1.0_dp, 1, n - 1))
    call sdc_set(opts, 'method', 'superdc')
    call sdc_eigvals(a, w, opts)
    call expect(index(sdc_last_warning(), 'eigenvalues') > 0, 'a graded matrix warns')
    call expect(index(sdc_last_plan(), 'rank-one updates') > 0, 'the plan names its steps')
    call expect(nint(sdc_last_statistic('unresolved')) == n - 1, 'its unresolved eigenvalues')
    call make_chain(a)
    call sdc_eigvals(a, w)
    call expect(len(sdc_last_warning()) == 0, 'a chain does not warn')
    figure = sdc_last_statistic('nothing', stat)
    call expect(stat == SDC_ERR_ARGUMENT, 'an unknown statistic')
    call expect(sdc_memory_limit() > sdc_get(a, 'bytes'), 'the memory limit')
  end subroutine

  ! Neighbouring iterations get texts of different lengths.
  logical function has_own_texts(j, expected) result(has)
    integer, intent(in) :: j
    character(*), intent(in) :: expected(0:1)
    type(sdc_matrix) :: a
    type(sdc_options) :: opts
    type(sdc_real_node) :: nodes(1)
    real(dp), allocatable :: w(:)
    character(len(expected)) :: message
    integer :: stat
    call sdc_set(opts, repeat('x', 1 + 30*mod(j, 2)), 1, stat, message)
    has = message == expected(mod(j, 2))
    nodes(1)%size = 1
    call sdc_from_hodlr(a, nodes, stat=stat, errmsg=message)
    has = has .and. message == 'nodes(1)%d is not allocated'
    call sdc_tridiagonal(a, [spread(3.0_dp, 1, n - 1), merge(1e30_dp, 3.0_dp, mod(j, 2) == 1)], spread(-1.0_dp, 1, n - 1))
    call sdc_set(opts, 'method', 'superdc')
    call sdc_eigvals(a, w, opts)
    if (mod(j, 2) == 0) has = has .and. near(w, chain_values)
    if ((len(sdc_last_warning()) > 0) .neqv. mod(j, 2) == 1) has = .false.
    if (verify(sdc_version(), '0123456789.') /= 0) has = .false.
  end function

  subroutine expect_four_and_one(a, name)
    type(sdc_general), intent(in) :: a
    character(*), intent(in) :: name
    real(dp), allocatable :: s(:)
    call sdc_svdvals(a, s)
    call expect(near(s, [4.0_dp, 1.0_dp]), name)
  end subroutine

  ! The matrix is [2 3; 0 2; 0 0].
  subroutine test_svd()
    type(sdc_general) :: a
    type(sdc_singular) :: svd, back
    real(dp), allocatable :: s(:)
    integer(int8), allocatable :: bytes(:)
    real(dp) :: v(2, 1), av(3, 1), u(3, 1), x(2), residual, orthogonality
    integer :: stat
    call sdc_banded(a, 3, 0, reshape([real(dp) :: 0, 2, 3, 2], [2, 2]))
    call expect_four_and_one(a, 'a general band')
    call sdc_toeplitz(a, 3, 2, [real(dp) :: 3, 2, 0, 0])
    call expect_four_and_one(a, 'a general Toeplitz matrix')
    call sdc_hankel(a, 3, 2, i*[3, 2, 0, 0])
    call expect_four_and_one(a, 'a Hankel matrix')
    call sdc_sparse(a, 3, 2, [1, 1, 2], [1, 2, 2], [real(dp) :: 2, 3, 2])
    call expect_four_and_one(a, 'general triplets')
    call sdc_from_entries(a, 2, 2, small_entries)
    call sdc_svdvals(a, s)
    call expect(near(s, [3.0_dp, 1.0_dp]), 'general entries')
    call sdc_dense(a, reshape([real(dp) :: 2, 0, 0, 3, 2, 0], [3, 2]))
    call sdc_svd(a, svd)
    call sdc_singular_serialize(svd, bytes)
    call sdc_singular_deserialize(bytes, back)
    call sdc_singular_values(back, s)
    call sdc_singular_vectors(back, 'V', 1, v)
    call sdc_multiply(a, v, av)
    call sdc_singular_apply(back, 'U', reshape([s(1), 0.0_dp], [2, 1]), u)
    call expect(near(av(:, 1), u(:, 1)) .and. near([norm2(u)], [4.0_dp]), 'A v = s u')
    call sdc_singular_filter(svd, 1/s, [real(dp) :: 5, 2, 9], x)
    call expect(near(x, [1.0_dp, 1.0_dp]), 'least squares')
    call sdc_singular_check(svd, a, residual, orthogonality)
    call expect(max(residual, orthogonality) < 1e-14_dp, 'the check of an SVD')
    call sdc_singular_apply(svd, 'U', v, v(:, :0), stat=stat)
    call expect(stat == SDC_ERR_ARGUMENT, 'a product with U of the wrong shape')
    call sdc_free(a)
    call sdc_free(svd)
    call sdc_free(back)
  end subroutine

  subroutine test_parallel_loop()
    type(sdc_options) :: opts
    character(500) :: expected(0:1)
    logical :: is_right(2000)
    integer :: j, stat
    do j = 0, 1
      call sdc_set(opts, repeat('x', 1 + 30*j), 1, stat, expected(j))
    end do
    !$omp parallel do num_threads(4)
    do j = 1, size(is_right)
      is_right(j) = has_own_texts(j, expected)
    end do
    call expect(all(is_right), 'each thread of a parallel loop has its own texts')
  end subroutine
end module

program test_superdc
  use cases
  implicit none
  call test_constructors()
  call test_parts()
  call test_stack()
  call test_diagonals()
  call test_pencil()
  call test_massless_row()
  call test_complex_shift()
  call test_nested_bases()
  call test_solving()
  call test_using()
  call test_svd()
  call test_projector()
  call test_errors()
  call test_progress_scopes()
  call test_last_solve()
  call test_parallel_loop()
  print '(i0, a, i0, a)', passed, ' passed, ', failed, ' failed'
  if (failed > 0) stop 1, quiet=.true.
end program
