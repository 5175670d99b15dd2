"""The command on .npz, .mat and Harwell-Boeing files that NumPy, SciPy and h5py write."""

import gzip
import io
import os
import struct
import subprocess
import zipfile
import zlib

import h5py
import numpy as np
import pytest
import scipy.io
import scipy.linalg
import scipy.sparse

A = np.diag([2.5, 3.75, 1.125, 4, 1, 2]) - np.eye(6, k=1) - np.eye(6, k=-1)
A[0, 4] = A[4, 0] = 0.5
H = A + 0.5j * (np.eye(6, k=1) - np.eye(6, k=-1))
M = np.eye(6) + A / 10


@pytest.fixture(autouse=True)
def in_own_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("TMPDIR", str(tmp_path))


def run(line, stdin=b""):
    command = [os.environ.get("SUPERDC_COMMAND", "superdc"), *line.split(), "--quiet"]
    return subprocess.run(command, input=stdin, capture_output=True, timeout=120)


def printed(line, stdin=b""):
    done = run(line, stdin)
    assert (done.returncode, done.stderr) == (0, b"")
    return np.loadtxt(io.BytesIO(done.stdout))


def assert_matrix(arguments, a, atol=1e-13):
    """By the eigenvectors too, which tell a Hermitian matrix from its transpose."""
    w = printed(f"eig {arguments} --vectors q.npy")
    q = np.load("q.npy")
    np.testing.assert_allclose(q * w @ q.conj().T, a, rtol=0, atol=atol)


def assert_refused(line, cause):
    done = run(line)
    assert done.returncode == 1 and cause in done.stderr.decode() and done.stderr.count(b"\n") == 1, done.stderr


def save_version_7_3(path, padded=False, classes=None, **arrays):
    def label(node, kind):
        """MATLAB's strings are marked as ending in a zero byte, and have none. Python's are marked as padded."""
        text = h5py.h5t.C_S1.copy()
        text.set_size(len(kind))
        if padded:
            text.set_strpad(h5py.h5t.STR_NULLPAD)
        attribute = h5py.h5a.create(node.id, b"MATLAB_class", text, h5py.h5s.create(h5py.h5s.SCALAR))
        attribute.write(np.array(kind, "S"), text)

    def parts(x):
        return np.rec.fromarrays([x.real, x.imag], names="real,imag") if np.iscomplexobj(x) else x

    with h5py.File(path, "w", userblock_size=512) as file:
        for name, a in arrays.items():
            if scipy.sparse.issparse(a):
                node = file.create_group(name)
                node["data"], node["ir"], node["jc"] = parts(a.data), np.uint64(a.indices), np.uint64(a.indptr)
                node.attrs["MATLAB_sparse"] = np.uint64(a.shape[0])
            else:
                node = file.create_dataset(name, data=parts(a.T), compression="gzip")
            label(node, (classes or {}).get(name, "double"))
    with open(path, "r+b") as file:
        file.write(b"MATLAB 7.3 MAT-file".ljust(124) + b"\0\2IM")


class Version5:
    """Writes what MATLAB does and SciPy does not."""

    TYPES = {"i1": 1, "u1": 2, "i2": 3, "i4": 5, "u4": 6, "f8": 9}

    def __init__(self, order="<"):
        self.order = order

    def element(self, kind, data):
        if 0 < len(data) <= 4:
            return struct.pack(self.order + "I4s", len(data) << 16 | kind, data)
        return struct.pack(self.order + "II", kind, len(data)) + data + bytes(-len(data) % 8)

    def numbers(self, values, kind):
        return self.element(self.TYPES[kind], np.asarray(values).astype(self.order + kind).tobytes("F"))

    def array(self, flags, shape, name, *parts, sizes="i4", letters=1):
        head = self.numbers([flags, 0], "u4") + self.numbers(shape, sizes) + self.element(letters, name.encode())
        return self.element(14, head + b"".join(parts))

    def dense(self, name, a, **spelling):
        return self.array(6, a.shape, name, self.numbers(a, "f8"), **spelling)

    def complex_sparse(self, name, a, real, imaginary):
        a = scipy.sparse.csc_matrix(a)
        return self.array(0x805, a.shape, name, self.numbers(a.indices, "i4"), self.numbers(a.indptr, "i4"),
                          self.numbers(a.data.real, real), self.numbers(a.data.imag, imaginary))

    def structure(self, name, **fields):
        names = b"".join(field.encode().ljust(8, b"\0") for field in fields)
        return self.array(2, (1, 1), name, self.numbers([8], "i4"), self.element(1, names), *fields.values())

    def compressed(self, record, flush=zlib.Z_FINISH):
        packer = zlib.compressobj()
        packed = packer.compress(record) + packer.flush(flush)
        return struct.pack(self.order + "II", 15, len(packed)) + packed

    def save(self, *records, text=b"MATLAB 5.0 MAT-file"):
        with open("a.mat", "wb") as file:
            file.write(text.ljust(124) + struct.pack(self.order + "HH", 0x100, 0x4D49) + b"".join(records))


@pytest.mark.parametrize("a", [A, H, np.asfortranarray(H)])
def test_dense_npz(a):
    np.savez("plain.npz", a)
    np.savez_compressed("packed.npz", h=a, n=6, x=np.ones(6), note="text")
    assert_matrix("plain.npz", a)
    assert_matrix("packed.npz", a)


@pytest.mark.parametrize("kind", ["csr", "csc", "coo", "dia", "bsr"])
def test_sparse_npz(kind):
    a = scipy.sparse.coo_matrix(H)
    scipy.sparse.save_npz("a.npz", a.tobsr((2, 3)) if kind == "bsr" else a.asformat(kind))
    assert_matrix("a.npz", H)


@pytest.mark.parametrize("a", [A, H], ids=["real", "complex"])
@pytest.mark.parametrize("form", [np.asarray, scipy.sparse.csc_matrix], ids=["dense", "sparse"])
@pytest.mark.parametrize("version", ["4", "5", "7", "7.3", "7.3 from Python"])
def test_mat(a, form, version):
    if version.startswith("7.3"):
        save_version_7_3("a.mat", padded=version != "7.3", a=form(a))
    else:
        scipy.io.savemat("a.mat", {"a": form(a)}, format=min(version, "5"), do_compression=version == "7")
    assert_matrix("a.mat", a)


@pytest.mark.parametrize("name", ["hdf5_7.4_GLNX86", "double_4.2c_SOL2", "double_6.1_SOL2", "double_7.4_GLNX86"])
def test_files_that_matlab_wrote(name):
    """SciPy ships these, of both byte orders. Each holds the row 0, pi/4, ..., 2 pi."""
    path = os.path.join(os.path.dirname(scipy.io.__file__), f"matlab/tests/data/test{name}.mat")
    assert_matrix(f"{path} --toeplitz", scipy.linalg.toeplitz(np.arange(9) * np.pi / 4))


@pytest.mark.parametrize("order", "<>")
@pytest.mark.parametrize("real, imaginary, z", [("u1", "i1", 1 - 3j), ("u1", "f8", 1 + 0.5j), ("i1", "i2", -1 + 300j),
                                                ("f8", "i1", 0.5 - 1j)])
def test_each_part_of_a_sparse_matrix_has_its_own_packing(order, real, imaginary, z):
    mat, a = Version5(order), np.array([[2, z], [np.conj(z), 7]])
    plain, field = (mat.complex_sparse(name, a, real, imaginary) for name in ("a", ""))
    nested = mat.structure("model", a=field, n=mat.dense("", np.eye(1)))
    for record in (plain, mat.compressed(plain), nested, mat.compressed(nested)):
        mat.save(mat.compressed(mat.dense("before", np.eye(1))), record, mat.dense("after", np.eye(1)))
        assert_matrix("a.mat", a, atol=1e-12)
    assert sorted(os.listdir()) == ["a.mat", "q.npy"]


@pytest.mark.parametrize("order", "<>")
def test_mat_from_other_writers(order):
    mat = Version5(order)
    for record in (mat.compressed(mat.dense("a", A), zlib.Z_SYNC_FLUSH), mat.dense("a", A, sizes="u4", letters=16)):
        mat.save(record, text=b"From a data logger")
        assert_matrix("a.mat", A)
    mat.save(mat.compressed(mat.dense("a", A)[:-8], zlib.Z_SYNC_FLUSH))
    assert_refused("eig a.mat", "cut short")


def test_the_store_of_objects_is_no_vector():
    mat = Version5()
    store = mat.array(9, (1, 16), "", mat.numbers(range(16), "u1"))
    mat.save(store)
    assert_refused("eig a.mat --toeplitz", "no array of numbers")
    mat.save(mat.dense("column", A[:, :1]), store)
    assert_matrix("a.mat --toeplitz", scipy.linalg.toeplitz(A[:, 0]))


@pytest.mark.parametrize("padded", [False, True])
@pytest.mark.parametrize("kind", ["string", "table", "datetime", "char"])
def test_an_object_of_version_7_3_is_no_vector(kind, padded):
    handle = np.uint32([[0xDD000000, 2, 1, 1, 1, 1]]).T
    save_version_7_3("a.mat", padded, {"s": kind}, s=handle)
    assert_refused("eig a.mat --toeplitz", "no array of numbers")
    save_version_7_3("a.mat", padded, {"s": kind, "column": "single"}, s=handle, column=np.float32(A[:, :1]))
    assert_matrix("a.mat --toeplitz", scipy.linalg.toeplitz(A[:, 0]))


def test_a_sparse_matrix_of_version_4_has_its_own_shape():
    scipy.io.savemat("a.mat", {"K": scipy.sparse.csc_matrix(A), "B": np.eye(2)}, format="4")
    assert_refused("eig a.mat", 'pass --variable with one of "K" (6-by-6), "B" (2-by-2)')
    assert_matrix("a.mat --variable K", A)
    # The two entries and the shape of this one are stored as a square.
    scipy.io.savemat("a.mat", {"load": scipy.sparse.csc_matrix([[1.0], [0], [0], [2]]), "K": A}, format="4")
    assert_matrix("a.mat", A)


def test_a_variable_that_was_saved_again_replaces_the_first():
    with open("a.mat", "wb") as file:
        for a in (M, A):
            scipy.io.savemat(file, {"K": a}, format="4")
    assert_matrix("a.mat --variable K", A)


def test_harwell_boeing_from_scipy():
    scipy.io.hb_write("a.rua", scipy.sparse.csc_matrix(A / 3))
    assert_matrix("a.rua", A / 3)


def test_mat_of_other_types():
    pattern = A != 0
    for a in (pattern, scipy.sparse.csc_matrix(pattern), np.int16(pattern), np.float32(pattern)):
        scipy.io.savemat("a.mat", {"a": a})
        assert_matrix("a.mat", pattern)
    scipy.io.savemat("a.mat", {"a": scipy.sparse.csc_matrix((3, 3))})
    assert_matrix("a.mat", np.zeros((3, 3)))


def test_mat_from_a_pipe_leaves_no_copy():
    scipy.io.savemat(saved := io.BytesIO(), {"a": A})
    for stdin in (saved.getvalue(), gzip.compress(saved.getvalue())):
        np.testing.assert_allclose(printed("eig -", stdin), np.linalg.eigvalsh(A))
    assert os.listdir() == []


def test_the_suitesparse_collection():
    scipy.io.savemat("a.mat", {"Problem": {"name": "h", "Zeros": A, "A": scipy.sparse.csc_matrix(H), "aux": {"M": M}}})
    assert_matrix("a.mat", H)
    assert_matrix("a.mat --variable Problem.aux.M", M)


@pytest.mark.parametrize("name, save", [("a.npz", lambda name, arrays: np.savez(name, **arrays)),
                                        ("a.mat", scipy.io.savemat)])
def test_several_arrays(name, save):
    save(name, {"K": A, "M": M, "load": np.ones((6, 1))})
    assert_refused(f"eig {name}", 'pass --variable with one of "K" (6-by-6), "M"')
    assert_refused(f"eig {name} --variable k", 'no array of numbers named "k"')
    assert_refused(f"eig {name} --variable K --mass {name}", "--mass-variable")
    w = printed(f"eig {name} --variable K --mass {name} --mass-variable M --save a.sdc")
    np.testing.assert_allclose(w, scipy.linalg.eigvalsh(A, M))
    np.testing.assert_allclose(printed(f"solve a.sdc {name} --variable load"), np.linalg.solve(A, np.ones(6)))


def test_a_single_precision_product_is_symmetric_enough():
    x = np.random.default_rng(1).standard_normal((2, 50, 50)).astype(np.float32)
    a = (x[0] * x[1, 0]) @ x[0].T
    assert (a != a.T).any()
    np.save("a.npy", a)
    scipy.io.savemat("a.mat", {"a": a})
    scipy.sparse.save_npz("a.npz", scipy.sparse.csr_matrix(a))
    for name in ("a.npy", "a.mat", "a.npz"):
        assert_matrix(name, (np.float64(a) + a.T) / 2, atol=1e-11)
    a[0, 1] += 0.1
    np.save("a.npy", a)
    assert_refused("eig a.npy", "not symmetric")


def test_the_other_triangle_may_hold_anything():
    scipy.io.savemat("a.mat", {"a": np.where(np.tri(6), H, np.nan)})
    assert_matrix("a.mat --triangle lower", H)
    assert_refused("eig a.mat --triangle upper", "not a finite double")


def test_archives_are_held_to_the_memory_limit():
    a = np.zeros((2000, 2000))
    np.savez_compressed("a.npz", a)
    scipy.io.savemat("a.mat", {"a": a}, do_compression=True)
    save_version_7_3("b.mat", a=a)
    for name in ("a.npz", "a.mat", "b.mat"):
        assert_refused(f"eig {name} --max-memory 20M", "unpacks to more than 10 MB")


@pytest.mark.parametrize("change", [{"indices": [0, 9]}, {"indices": [0, -1]}, {"indptr": [0, 2, 1]},
                                    {"indptr": [0, 1]}, {"data": [1.0]}, {"indices": [0, 0.5]}, {"shape": [-2, -2]}])
def test_indices_are_not_trusted(change):
    np.savez("a.npz", **{"format": b"csr", "shape": [2, 2], "data": [1.0, 2], "indices": [0, 1], "indptr": [0, 1, 2],
                         **change})
    assert_refused("eig a.npz", "damaged")


def test_a_file_cut_short_is_refused():
    np.savez("a.npz", A)
    scipy.io.savemat("a.mat", {"a": A})
    scipy.io.savemat("b.mat", {"a": scipy.sparse.csc_matrix(H)}, do_compression=True)
    scipy.io.savemat("c.mat", {"a": A}, format="4")
    save_version_7_3("d.mat", a=A)
    for name in ("a.npz", "a.mat", "b.mat", "c.mat", "d.mat"):
        for lost in (3, 24, 90):
            os.truncate(name, os.path.getsize(name) - lost)
            assert_refused(f"eig {name}", "cut short")


def test_a_wrong_checksum_is_refused():
    scipy.io.savemat("a.mat", {"a": A}, do_compression=True)
    np.savez("a.npz", A)
    for name, place in (("a.mat", -2), ("a.npz", -200)):
        saved = np.fromfile(name, np.uint8)
        saved[place] ^= 1
        saved.tofile(name)
        assert_refused(f"eig {name}", "damaged")


def test_other_archives_are_named():
    with zipfile.ZipFile("a.xlsx", "w") as archive:
        archive.writestr("sheet.xml", "<a/>")
    assert_refused("eig a.xlsx", "without NumPy's arrays")
