"""Stacks and small matrices, which superdc.linalg passes to the library in one call."""

from fractions import Fraction

import numpy as np
import pytest
import scipy.linalg

import superdc
from superdc.linalg import eigh, eigvalsh

pytestmark = pytest.mark.filterwarnings("error")


def adjoint(a):
    return a.conj().swapaxes(-1, -2)


def unaligned(a):
    return np.frombuffer(b"?" + a.tobytes(), a.dtype, offset=1).reshape(a.shape)


LAYOUTS = [np.ascontiguousarray, np.asfortranarray, unaligned, lambda a: a.repeat(2, -1)[..., ::2],
           lambda a: a.astype(a.dtype.newbyteorder())]


@pytest.mark.parametrize("shape", [(1, 1), (5, 5), (300, 3, 3), (2, 3, 10, 10), (3, 70, 70)])
@pytest.mark.parametrize("lower", [True, False])
def test_each_matrix_is_solved_in_any_layout(draw, shape, lower):
    a = draw(*shape)
    a += adjoint(a)
    right = np.linalg.eigvalsh(a)
    for layout in LAYOUTS:
        given = layout(np.tril(a) if lower else np.triu(a))
        w, q = eigh(given, lower=lower)
        assert (w.dtype, q.dtype) == (right.dtype, a.dtype)
        for found in (w, eigvalsh(given, lower=lower)):
            np.testing.assert_allclose(found, right, rtol=0, atol=1e-12)
        np.testing.assert_allclose(q * w[..., None, :] @ adjoint(q), a, rtol=0, atol=1e-12)
        assert np.array_equal(given, np.tril(a) if lower else np.triu(a))


def test_a_part_of_each_spectrum_in_single_precision(draw):
    a = draw(20, 6, 6)
    a = (a + adjoint(a)).astype("F" if np.iscomplexobj(a) else "f")
    w, q = eigh(a, subset_by_index=(1, 3))
    assert (w.dtype, q.dtype, q.shape) == (np.float32, a.dtype, (20, 6, 3))
    np.testing.assert_allclose(w, np.linalg.eigvalsh(a)[:, 1:4], rtol=0, atol=1e-5)
    np.testing.assert_allclose(a @ q, q * w[:, None], rtol=0, atol=1e-5)


@pytest.mark.parametrize("n", [3, 12])
@pytest.mark.parametrize("decades", [6, 30])
def test_graded_matrices_in_a_stack_keep_their_digits(draw, n, decades):
    scales = np.logspace(-decades / 2, 0, n)
    d, e = scales**2, 0.4 * scales[1:] * scales[:-1]
    stack = draw(2, 4, n, n)
    stack[0, 2] = np.diag(d) + np.diag(e, -1)
    stack[1, 1] = (np.outer(scales, scales) * (np.eye(n) + 0.1))[::-1, ::-1]
    bisected = scipy.linalg.eigvalsh_tridiagonal(d, e, lapack_driver="stebz", tol=1e-300)
    full = stack[1, 1]
    for w, scipys in ((eigvalsh(stack), scipy.linalg.eigvalsh(full)), (eigh(stack)[0], scipy.linalg.eigh(full)[0])):
        np.testing.assert_allclose(w[0, 2], bisected, rtol=1e-13)
        np.testing.assert_allclose(w[1, 1], scipys, rtol=1e-12)
    np.testing.assert_allclose(eigvalsh(stack, subset_by_index=(0, 1))[0, 2], bisected[:2], rtol=1e-13)


def test_a_band_keeps_its_small_eigenvalue():
    laplacian = np.diag([1.0, 2, 2, 2, 1]) - np.eye(5, k=-1)
    shifts = 2.0 ** -np.arange(20, 50)
    np.testing.assert_allclose(eigvalsh(laplacian + shifts[:, None, None] * np.eye(5))[:, 0], shifts, rtol=1e-9)


def test_order_two_has_every_digit(draw):
    x = draw(200, 2, 1) * np.logspace([0, 0], [0, -40], 200)[:, :, None]
    a = x @ adjoint(x)
    for matrix, (low, high) in zip(a, np.sort(abs(eigvalsh(a)))):
        first, last, re, im = map(Fraction, (*matrix.diagonal().real, matrix[1, 0].real, matrix[1, 0].imag))
        assert low * high == pytest.approx(float(abs(first * last - re**2 - im**2)), rel=1e-14, abs=0)


def test_the_last_statistic_is_that_of_the_last_matrix():
    eigh([np.eye(4), np.ones((4, 4))])
    assert superdc.last_statistic("unresolved") == 3
    assert superdc.last_statistic("error_bound") == pytest.approx(4 * 80 * 2.0**-52, rel=1e-9, abs=0)


def test_a_matrix_that_is_left_to_scipy_gives_no_warning():
    walled = np.ones((6, 6)) + np.diag([1, 2, 3, 4, 5, 1e30])
    with pytest.warns(superdc.AccuracyWarning):
        superdc.eigvalsh(walled)
    np.testing.assert_allclose(eigvalsh([np.eye(6), walled])[1], scipy.linalg.eigvalsh(walled), rtol=1e-12)


def test_a_failure_names_its_matrix():
    stack = np.ones((9, 3, 3))
    stack[5, 0, 2] = np.nan
    np.testing.assert_allclose(eigvalsh(stack, check_finite=False)[:, 2], 3)
    with pytest.raises(ValueError, match="infs or NaNs"):
        eigvalsh(stack)
    with pytest.raises(ValueError, match="matrix 5: a"):
        eigvalsh(stack, lower=False, check_finite=False)


def test_progress_can_stop_a_stack():
    def stop(stage, fraction):
        if fraction > 0:
            raise KeyError(stage)

    with superdc.progress(stop), pytest.raises(KeyError, match="stack"):
        eigh(np.ones((2000, 4, 4)))
