"""Progress, cancelling, Ctrl-C, and leaving the interpreter during a call."""

import ctypes
import signal
import subprocess
import sys
import threading

import numpy as np
import pytest

import superdc
from superdc import Decomposition, Matrix

N = 3000


def chain(n=N):
    return Matrix.tridiagonal(np.full(n, 3.0), np.ones(n - 1))


def refuse(stage, fraction):
    raise ZeroDivisionError


@pytest.fixture(scope="module")
def calls(tmp_path_factory):
    a, x, path = chain(), np.ones((N, 4)), tmp_path_factory.mktemp("progress") / "saved"
    eig, p, ones = a.eig(), chain(300).projector(3), np.ones(N)
    eig.save(path)
    data = path.read_bytes()
    return {
        "constructor": chain, "multiply": lambda: a @ x, "eig": a.eig, "eigvals": a.eigvals,
        "Q": lambda: eig.Q @ x, "Q.H": lambda: eig.Q.H @ x, "columns": lambda: eig.Q[:, :4],
        "solve": lambda: eig.solve(x), "function": lambda: eig.apply_function(ones, x),
        "diagonal": lambda: eig.function_diagonal(ones), "update": lambda: eig.update(ones, 1),
        "check": lambda: eig.check(a), "save": lambda: eig.save(path), "load": lambda: Decomposition.load(path),
        "from_bytes": lambda: Decomposition.from_bytes(data), "project": lambda: p @ x[:300],
    }


@pytest.mark.parametrize("name", ["constructor", "multiply", "eig", "eigvals", "Q", "Q.H", "columns", "solve",
                                  "function", "diagonal", "update", "check", "save", "load", "from_bytes", "project"])
def test_every_long_call_reports_and_can_be_stopped(calls, name):
    seen = []
    with superdc.progress(lambda stage, fraction: seen.append(fraction)):
        calls[name]()
    assert seen == sorted(seen) and seen[0] < seen[-1] == 1
    with pytest.raises(ZeroDivisionError), superdc.progress(refuse):
        calls[name]()
    calls[name]()


def test_scopes_nest_and_give_way_to_the_option():
    a, outer, inner = chain(50), [], []
    with superdc.progress(lambda stage, fraction: outer.append(fraction)):
        with superdc.progress(lambda stage, fraction: inner.append(fraction)):
            a.eigvals()
        a.eigvals(progress=lambda stage, fraction: inner.append(fraction))
        assert inner.count(1) == 2 and not outer
        a.eigvals(progress=None)
    assert outer.count(1) == 1


def test_other_threads_and_calls_within_callbacks_do_not_report():
    a, seen, products = chain(50), [], []
    with superdc.progress(lambda stage, fraction: seen.append(fraction)):
        other = threading.Thread(target=lambda: products.append(a @ np.ones(50)))
        other.start()
        other.join()
        assert products and not seen
        Matrix.from_matvec(50, a.matmat)
    assert seen == sorted(seen) and seen.count(1) == 1


def test_no_callback_is_left_with_the_thread():
    """Other users of the library in this process would run it."""
    a, left, user = chain(50), ctypes.c_void_p(1), ctypes.c_void_p()
    with pytest.raises(ZeroDivisionError):
        a.eigvals(progress=refuse)
    ctypes.CDLL(superdc._library.library._name).sdc_thread_get_progress(ctypes.byref(left), ctypes.byref(user))
    assert left.value is None


def test_progress_reaches_one_and_may_raise():
    a, seen = Matrix.tridiagonal(np.zeros(N), np.ones(N - 1)), []
    a.eigvals(progress=lambda stage, fraction: seen.append(fraction))
    assert seen == sorted(seen) and seen[0] < seen[-1] == 1
    with pytest.raises(ZeroDivisionError):
        a.eigvals(progress=lambda stage, fraction: 1 / 0)


@pytest.mark.skipif(sys.platform == "win32", reason="there Ctrl-C can be sent only to a whole console")
def test_ctrl_c_stops_a_solve():
    program = """
import numpy as np, signal, superdc
signal.signal(signal.SIGINT, signal.default_int_handler)
a, seen = superdc.Matrix.tridiagonal(np.zeros(2**20), np.ones(2**20 - 1)), []
def progress(stage, fraction):
    seen.append(fraction)
    if len(seen) == 1:
        print(flush=True)
try:
    a.eigvals(progress=progress, threads=1)
except KeyboardInterrupt:
    print(seen[-1])
"""
    with subprocess.Popen([sys.executable, "-c", program], stdout=subprocess.PIPE) as child:
        child.stdout.readline()
        child.send_signal(signal.SIGINT)
        assert float(child.stdout.read()) < 0.9


def test_ctrl_c_stops_a_product_that_nobody_observes():
    """A product that ran to its end would leave no message in the library."""
    eig, f = chain(100_000).eig(threads=1), np.random.default_rng(1).random(100_000)
    last_error = ctypes.CDLL(superdc._library.library._name).sdc_last_error
    last_error.restype = ctypes.c_char_p
    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    timer = threading.Timer(0.2, signal.raise_signal, (signal.SIGINT,))
    try:
        with pytest.raises(KeyboardInterrupt):
            timer.start()
            eig.function_diagonal(f)
    finally:
        timer.cancel()
        signal.signal(signal.SIGINT, before)
    assert b"sdc_function_diagonal: cancelled" in last_error()


@pytest.mark.parametrize("work", [
    "superdc.eigh_tridiagonal(np.full(20000, 2.0), np.ones(19999))",
    "superdc.eig_banded(np.ones((9, 5000)), progress=lambda stage, fraction: None)",
    "superdc.eig_banded(np.random.default_rng(0).normal(size=(65, 4000)), method='superdc', threads=4)",
    "superdc.eigh(np.ones((1500, 1500)) + np.diag(np.arange(1500)), method='lapack')",
    "Matrix.from_entries(3000, lambda i, j: np.minimum.outer(i, j))",
])
@pytest.mark.parametrize("linger", [0, 300_000])
def test_python_exits_cleanly_while_a_daemon_thread_works(work, linger):
    """A process that lingers, for so many microseconds, gets callbacks after its interpreter is gone."""
    program = f"""
import ctypes, sys, threading, time, numpy as np, superdc
from superdc import Matrix
if sys.platform != "win32":
    libc = ctypes.CDLL(None)
    libc.__cxa_atexit(libc.usleep, ctypes.c_void_p({linger}), None)
def work():
    while True:
        {work}
thread = threading.Thread(target=work, daemon=True)
thread.start()
time.sleep(0.2)
assert thread.is_alive()
"""
    done = subprocess.run([sys.executable, "-c", program], capture_output=True, text=True, timeout=300)
    assert (done.returncode, done.stderr) == (0, "")
