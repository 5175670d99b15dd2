"""Stacks of vectors and of blocks, which LinearOperator passes on from SciPy 1.18."""

import numpy as np
import pytest
import scipy

import superdc

pytestmark = pytest.mark.filterwarnings("error")
HAS_BATCHES = tuple(map(int, scipy.__version__.split(".")[:2])) >= (1, 18)


@pytest.fixture(params=["a", "a.projector(0.1)", "q", "q.T", "q.H", "q.conj()", "part", "part.T", "middle"])
def operator(request, hermitian):
    a = superdc.Matrix.dense(hermitian)
    eig = a.eig()
    return eval(request.param, {"a": a, "q": eig.Q, "part": a.eig(indices=range(3, 10)).Q,
                                "middle": superdc.Eigenvectors(eig, 5, 4)})


@pytest.mark.parametrize("stack", [(1,), (3,), (2, 7), (0,)])
def test_a_stack_is_multiplied_as_by_an_array(operator, draw, stack):
    rows, cols = operator.shape
    dense = operator @ np.eye(cols)
    # An older SciPy refuses a stack before it gets to us.
    prefix = "" if HAS_BATCHES else "_"
    for name, matrix in (("mat", dense), ("rmat", dense.conj().T)):
        vectors, blocks = draw(*stack, matrix.shape[1]), draw(*stack, matrix.shape[1], 2)
        for method, x, right in (("vec", vectors, vectors @ matrix.T), ("mat", blocks, matrix @ blocks)):
            found = getattr(operator, prefix + name + method)(x)
            assert found.shape == right.shape
            np.testing.assert_allclose(found, right, rtol=0, atol=1e-12)
    left = draw(*stack, 2, rows)
    np.testing.assert_allclose(left @ operator, left @ dense, rtol=0, atol=1e-12)


def test_a_column_is_still_one_vector(operator, draw):
    x = draw(operator.shape[1], 1)
    np.testing.assert_allclose(operator._matvec(x).ravel(), operator @ x.ravel(), rtol=0, atol=1e-12)
