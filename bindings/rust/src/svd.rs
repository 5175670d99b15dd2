//! Making and using an SVD.
//!
//! Each unsafe call is sound because the lengths of its slices are checked just before it.

use crate::block::{address, code, filled, first_and_count, int, product, require_shape, serialized, zeros, Scalar};
use crate::decomposition::{Accuracy, Op};
use crate::error::{c_path, check, Result};
use crate::{general::General, handle::Handle, options::Options, sys};
use std::{ops::Range, os::raw::c_char, path::Path};

/// Which singular vectors.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(u8)]
pub enum Side {
    /// The left ones.
    U = b'U',
    /// The right ones.
    V = b'V',
}

/// The thin `A = U diag(s) V^H`, with U and V kept factored.
#[derive(Debug)]
pub struct Svd {
    handle: Handle<sys::Singular>,
    m: usize,
}

impl General {
    /// All singular triplets.
    pub fn svd(&self, options: &Options) -> Result<Svd> {
        Svd::create(|out| unsafe { sys::sdc_svd(self.handle.raw(), options.raw(), out) })
    }
}

impl Svd {
    fn create(constructor: impl FnOnce(*mut *mut sys::Singular) -> i32) -> Result<Self> {
        let handle = Handle::new(constructor)?;
        Ok(Self { m: handle.get("m")? as usize, handle })
    }

    fn raw(&self) -> *const sys::Singular {
        self.handle.raw()
    }

    /// The rows of U or V.
    pub fn rows(&self, side: Side) -> usize {
        match side {
            Side::U => self.m,
            Side::V => self.handle.n,
        }
    }

    /// The number of singular triplets, and so of columns in U and V.
    pub fn count(&self) -> usize {
        self.m.min(self.handle.n)
    }

    /// Whether U and V are complex.
    pub fn is_complex(&self) -> bool {
        self.handle.is_complex()
    }

    /// A figure such as "error_bound", "seconds" or "bytes".
    pub fn statistic(&self, key: &str) -> Result<f64> {
        self.handle.get(key)
    }

    /// The singular values, descending.
    pub fn values(&self) -> Result<Vec<f64>> {
        filled(self.count(), |s| unsafe { sys::sdc_singular_values(self.raw(), s) })
    }

    /// `op(U) x` or `op(V) x`.
    pub fn apply<T: Scalar>(&self, side: Side, op: Op, x: &[T]) -> Result<Vec<T>> {
        let (rows_in, rows_out) = op.rows_in_and_out(self.rows(side), self.count());
        product(x, rows_in, rows_out, |nrhs, x, ldx, y, ldy| unsafe {
            sys::sdc_singular_apply(self.raw(), side as c_char, op as c_char, code::<T>(), nrhs, x, ldx, y, ldy)
        })
    }

    /// These columns of U or V.
    pub fn vectors<T: Scalar>(&self, side: Side, cols: Range<usize>) -> Result<Vec<T>> {
        let (first, count) = first_and_count(&cols, self.count(), "columns")?;
        let mut block = zeros::<T>(self.rows(side), cols.len())?;
        let (v, ldv) = (block.as_mut_ptr().cast(), int(self.rows(side)));
        check(unsafe { sys::sdc_singular_vectors(self.raw(), side as c_char, first, count, code::<T>(), v, ldv) })?;
        Ok(block)
    }

    /// `V diag(f) U^H b`: least squares with `f = 1 / s`, truncated or regularised.
    pub fn filter<T: Scalar>(&self, f: &[f64], b: &[T]) -> Result<Vec<T>> {
        require_shape(f, self.count(), 1, "f")?;
        product(b, self.m, self.handle.n, |nrhs, b, ldb, x, ldx| unsafe {
            sys::sdc_singular_filter(self.raw(), f.as_ptr(), code::<T>(), nrhs, b, ldb, x, ldx)
        })
    }

    /// Measures the worse of its two sides against `a`, with this many random products (0: a default).
    pub fn check(&self, a: &General, probes: usize, options: &Options) -> Result<Accuracy> {
        let (mut residual, mut orthogonality) = (0.0, 0.0);
        let (a, opts) = (a.handle.raw(), options.raw());
        check(unsafe { sys::sdc_singular_check(self.raw(), a, int(probes), opts, &mut residual, &mut orthogonality) })?;
        Ok(Accuracy { residual, orthogonality })
    }

    /// Writes a file, atomically.
    pub fn save(&self, path: impl AsRef<Path>) -> Result<()> {
        let path = c_path(path.as_ref())?;
        check(unsafe { sys::sdc_singular_save(self.raw(), path.as_ptr()) })
    }

    /// Reads a saved file.
    pub fn load(path: impl AsRef<Path>) -> Result<Self> {
        let path = c_path(path.as_ref())?;
        Self::create(|out| unsafe { sys::sdc_singular_load(path.as_ptr(), out) })
    }

    /// What `save` would write.
    pub fn to_bytes(&self) -> Result<Vec<u8>> {
        serialized(|buffer, capacity, size| unsafe { sys::sdc_singular_serialize(self.raw(), buffer, capacity, size) })
    }

    /// The inverse of `to_bytes`.
    pub fn from_bytes(bytes: &[u8]) -> Result<Self> {
        Self::create(|out| unsafe { sys::sdc_singular_deserialize(address(bytes), int(bytes.len()), out) })
    }
}
