//! Making and using a decomposition.
//!
//! Each unsafe call is sound because the lengths of its slices are checked just before it.

use crate::block::{address, code, columns, filled, first_and_count, int, product, require_shape, serialized, zeros};
use crate::block::{Complex, Scalar};
use crate::error::{c_path, check, Result};
use crate::{handle::Handle, matrix::Matrix, options::Options, sys};
use std::{ops::Range, os::raw::c_char, path::Path};

/// Which form of a matrix, such as Q, to apply.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(u8)]
pub enum Op {
    /// `Q`
    Plain = b'N',
    /// `Q^T`
    Transpose = b'T',
    /// `Q^H`
    Adjoint = b'C',
}

impl Op {
    /// The rows of the input and of the output, for a matrix of that shape.
    pub(crate) fn rows_in_and_out(self, rows: usize, cols: usize) -> (usize, usize) {
        if self == Op::Plain {
            (cols, rows)
        } else {
            (rows, cols)
        }
    }
}

/// Estimates of a decomposition's errors.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Accuracy {
    /// `max |A q_k - w_k q_k| / |A|`
    pub residual: f64,
    /// `max |Q^H q_k - e_k|`
    pub orthogonality: f64,
}

/// `A = Q diag(w) Q^H`, with Q kept factored.
#[derive(Debug)]
pub struct Decomposition {
    handle: Handle<sys::Eigen>,
    count: usize,
}

impl Matrix {
    /// All eigenpairs.
    pub fn eig(&self, options: &Options) -> Result<Decomposition> {
        Decomposition::create(|out| unsafe { sys::sdc_eig(self.0.raw(), options.raw(), out) })
    }

    /// The eigenpairs with `lo < w <= hi`.
    pub fn eig_interval(&self, lo: f64, hi: f64, options: &Options) -> Result<Decomposition> {
        Decomposition::create(|out| unsafe { sys::sdc_eig_interval(self.0.raw(), lo, hi, options.raw(), out) })
    }

    /// The eigenpairs at these places of the ascending order: `0..10` gives the lowest ten.
    pub fn eig_range(&self, indices: Range<usize>, options: &Options) -> Result<Decomposition> {
        let (first, count) = first_and_count(&indices, self.size(), "indices")?;
        Decomposition::create(|out| unsafe { sys::sdc_eig_range(self.0.raw(), first, count, options.raw(), out) })
    }
}

impl Decomposition {
    fn create(constructor: impl FnOnce(*mut *mut sys::Eigen) -> i32) -> Result<Self> {
        let handle = Handle::new(constructor)?;
        Ok(Self { count: handle.get("count")? as usize, handle })
    }

    fn raw(&self) -> *const sys::Eigen {
        self.handle.raw()
    }

    /// The order n of the matrix.
    pub fn size(&self) -> usize {
        self.handle.n
    }

    /// The number of eigenpairs: Q is `size()` by `count()`.
    pub fn count(&self) -> usize {
        self.count
    }

    /// Whether Q is complex.
    pub fn is_complex(&self) -> bool {
        self.handle.is_complex()
    }

    /// A figure such as "seconds", "bytes" or "deflated_fraction".
    pub fn statistic(&self, key: &str) -> Result<f64> {
        self.handle.get(key)
    }

    /// The eigenvalues, ascending.
    pub fn eigenvalues(&self) -> Result<Vec<f64>> {
        filled(self.count, |w| unsafe { sys::sdc_eigenvalues(self.raw(), w) })
    }

    /// `op(Q) x`.
    pub fn apply_q<T: Scalar>(&self, op: Op, x: &[T]) -> Result<Vec<T>> {
        let (rows_in, rows_out) = op.rows_in_and_out(self.size(), self.count);
        product(x, rows_in, rows_out, |nrhs, x, ldx, y, ldy| unsafe {
            sys::sdc_apply_Q(self.raw(), op as c_char, code::<T>(), nrhs, x, ldx, y, ldy)
        })
    }

    /// These columns of Q.
    pub fn eigenvectors<T: Scalar>(&self, cols: Range<usize>) -> Result<Vec<T>> {
        self.eigenvector_block(0..self.size(), cols)
    }

    /// These rows and columns of Q.
    pub fn eigenvector_block<T: Scalar>(&self, rows: Range<usize>, cols: Range<usize>) -> Result<Vec<T>> {
        let (top, height) = first_and_count(&rows, self.size(), "rows")?;
        let (first, count) = first_and_count(&cols, self.count, "columns")?;
        let mut block = zeros::<T>(rows.len(), cols.len())?;
        let v = block.as_mut_ptr().cast();
        check(unsafe { sys::sdc_eigenvector_block(self.raw(), top, height, first, count, code::<T>(), v, height) })?;
        Ok(block)
    }

    /// `Q diag(f) Q^H x`, where `f[k]` is a function's value at eigenvalue k.
    pub fn apply_function<T: Scalar>(&self, f: &[T], x: &[T]) -> Result<Vec<T>> {
        require_shape(f, self.count, 1, "f")?;
        product(x, self.size(), self.size(), |nrhs, x, ldx, y, ldy| unsafe {
            sys::sdc_apply_function(self.raw(), code::<T>(), address(f), nrhs, x, ldx, y, ldy)
        })
    }

    /// The diagonal of `Q diag(f) Q^H`.
    pub fn function_diagonal(&self, f: &[f64]) -> Result<Vec<f64>> {
        require_shape(f, self.count, 1, "f")?;
        filled(self.size(), |diagonal| unsafe { sys::sdc_function_diagonal(self.raw(), f.as_ptr(), diagonal) })
    }

    /// The same for each column of `f`.
    pub fn function_diagonals(&self, f: &[f64]) -> Result<Vec<f64>> {
        product(f, self.count, self.size(), |count, f, ldf, diagonals, ldd| unsafe {
            sys::sdc_function_diagonals(self.raw(), count, f.cast(), ldf, diagonals.cast(), ldd)
        })
    }

    /// The same for complex functions.
    pub fn complex_function_diagonals(&self, f: &[Complex]) -> Result<Vec<Complex>> {
        let functions = columns(f, self.count, "f")?;
        let parts: Vec<f64> = f.iter().map(|z| z.re).chain(f.iter().map(|z| z.im)).collect();
        let mut found = self.function_diagonals(&parts)?;
        // With no eigenpairs, the two parts counted as one column.
        found.resize(2 * self.size() * functions, 0.0);
        let (re, im) = found.split_at(found.len() / 2);
        Ok(re.iter().zip(im).map(|(&re, &im)| Complex { re, im }).collect())
    }

    /// `Q diag(f) Q^H x` for one vector `x` and each column of `f`. The functions share the product with `Q^H`.
    pub fn apply_functions<T: Scalar>(&self, f: &[T], x: &[T]) -> Result<Vec<T>> {
        columns(f, self.count, "f")?;
        require_shape(x, self.size(), 1, "x")?;
        let analysed = self.apply_q(Op::Adjoint, x)?;
        let weighted: Vec<T> = f.iter().zip(analysed.iter().cycle()).map(|(&f, &x)| T::times(f, x)).collect();
        self.apply_q(Op::Plain, &weighted)
    }

    /// The x with `(A - shift I) x = b`.
    pub fn solve<T: Scalar>(&self, shift: f64, b: &[T]) -> Result<Vec<T>> {
        product(b, self.size(), self.size(), |nrhs, b, ldb, x, ldx| unsafe {
            sys::sdc_solve(self.raw(), shift, code::<T>(), nrhs, b, ldb, x, ldx)
        })
    }

    /// The same for a complex shift, as for a Green's function.
    pub fn solve_complex(&self, shift: Complex, b: &[Complex]) -> Result<Vec<Complex>> {
        product(b, self.size(), self.size(), |nrhs, b, ldb, x, ldx| unsafe {
            sys::sdc_solve_complex(self.raw(), shift.re, shift.im, code::<Complex>(), nrhs, b, ldb, x, ldx)
        })
    }

    /// The decomposition of `A + Z diag(s) Z^H`.
    pub fn update<T: Scalar>(&self, z: &[T], s: &[f64], options: &Options) -> Result<Self> {
        require_shape(z, self.size(), s.len(), "z")?;
        let (n, k) = (int(self.size()), int(s.len()));
        Self::create(|out| unsafe {
            sys::sdc_eig_update(self.raw(), code::<T>(), k, address(z), n, s.as_ptr(), options.raw(), out)
        })
    }

    /// Measures the decomposition against `a` with this many random products (0: a default).
    pub fn check(&self, a: &Matrix, probes: usize, options: &Options) -> Result<Accuracy> {
        let (mut residual, mut orthogonality) = (0.0, 0.0);
        check(unsafe {
            sys::sdc_eigen_check(self.raw(), a.0.raw(), int(probes), options.raw(), &mut residual, &mut orthogonality)
        })?;
        Ok(Accuracy { residual, orthogonality })
    }

    /// Writes a file, atomically.
    pub fn save(&self, path: impl AsRef<Path>) -> Result<()> {
        let path = c_path(path.as_ref())?;
        check(unsafe { sys::sdc_eigen_save(self.raw(), path.as_ptr()) })
    }

    /// Reads a saved file.
    pub fn load(path: impl AsRef<Path>) -> Result<Self> {
        let path = c_path(path.as_ref())?;
        Self::create(|out| unsafe { sys::sdc_eigen_load(path.as_ptr(), out) })
    }

    /// What `save` would write.
    pub fn to_bytes(&self) -> Result<Vec<u8>> {
        serialized(|buffer, capacity, size| unsafe { sys::sdc_eigen_serialize(self.raw(), buffer, capacity, size) })
    }

    /// The inverse of `to_bytes`.
    pub fn from_bytes(bytes: &[u8]) -> Result<Self> {
        Self::create(|out| unsafe { sys::sdc_eigen_deserialize(address(bytes), int(bytes.len()), out) })
    }
}
