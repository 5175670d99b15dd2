"""Input whose triangles agree only as far as its own precision allows."""

import numpy as np
import pytest
import scipy.sparse

import superdc

pytestmark = pytest.mark.filterwarnings("error")
CONSTRUCTORS = {
    "dense": superdc.Matrix.dense,
    "sparse": lambda a: superdc.Matrix.sparse(scipy.sparse.csr_matrix(a)),
    "leaf": lambda a: superdc.Matrix.from_hodlr(superdc.Node(d=a)),
}


@pytest.fixture(params=CONSTRUCTORS)
def make(request):
    return CONSTRUCTORS[request.param]


@pytest.fixture
def gram(draw):
    """X^H W X in single precision, of more than one panel."""
    x = draw(40, 300)
    x = x.astype(np.complex64 if np.iscomplexobj(x) else np.float32)
    a = x.conj().T @ (np.linspace(1, 2, 40, dtype=np.float32)[:, None] * x)
    assert abs(a - a.conj().T).max() > 1e-9 * abs(a).max()
    return a


def test_its_rounding_is_accepted(make, gram):
    given, right = gram.copy(), np.linalg.eigvalsh(gram.astype(complex))
    np.testing.assert_allclose(make(gram).eigvals(), right, rtol=0, atol=1e-6 * right[-1])
    np.testing.assert_array_equal(gram, given)


def test_doubles_are_held_to_their_own(make, gram):
    with pytest.raises(superdc.Error) as refusal:
        make(gram.astype(np.promote_types(gram.dtype, float)))
    assert refusal.value.status == "SDC_ERR_NOT_SYMMETRIC"


@pytest.mark.parametrize("change, status", [(0.5, "NOT_SYMMETRIC"), (np.nan, "NOT_FINITE"), (np.inf, "NOT_FINITE")])
def test_more_than_rounding_is_refused(make, gram, change, status):
    gram[2, 290] += change
    with pytest.raises(superdc.Error) as refusal:
        make(gram)
    assert refusal.value.status == "SDC_ERR_" + status


def test_a_toeplitz_diagonal_may_be_real_but_for_rounding():
    np.testing.assert_allclose(superdc.Matrix.toeplitz(np.complex64([2 + 1e-7j, 1j])).eigvals(), [1, 3])
    with pytest.raises(superdc.Error, match="imaginary"):
        superdc.Matrix.toeplitz(np.complex64([2 + 1e-3j, 1j]))
