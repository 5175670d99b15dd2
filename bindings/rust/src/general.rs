//! Structured matrices with no symmetry.
//!
//! Each unsafe call is sound because the lengths of its slices are checked just before it.

use crate::block::{address, code, columns, filled, int, product, require_shape, Scalar};
use crate::{callbacks::Callbacks, decomposition::Op, error::Result, failure::CallbackResult};
use crate::{handle::Handle, options::Options, sys};
use std::os::raw::c_char;

/// An immutable m × n matrix in compressed form.
#[derive(Debug)]
pub struct General {
    pub(crate) handle: Handle<sys::General>,
    m: usize,
}

fn diagonals(m: usize, n: usize) -> usize {
    m.saturating_add(n).saturating_sub(1)
}

impl General {
    fn create(m: usize, constructor: impl FnOnce(*mut *mut sys::General) -> i32) -> Result<Self> {
        Ok(Self { handle: Handle::new(constructor)?, m })
    }

    /// From all m × n entries.
    pub fn dense<T: Scalar>(m: usize, n: usize, a: &[T], options: &Options) -> Result<Self> {
        require_shape(a, m, n, "a")?;
        Self::create(m, |out| unsafe {
            sys::sdc_general_create(code::<T>(), int(m), int(n), address(a), int(m), options.raw(), out)
        })
    }

    /// From LAPACK band storage: `ab` has `kl + ku + 1` rows, and as many columns as the matrix.
    pub fn banded<T: Scalar>(m: usize, kl: usize, ku: usize, ab: &[T], options: &Options) -> Result<Self> {
        let rows = kl.saturating_add(ku).saturating_add(1);
        let (n, ab, opts) = (int(columns(ab, rows, "ab")?), address(ab), options.raw());
        Self::create(m, |out| unsafe {
            sys::sdc_general_create_banded(code::<T>(), int(m), n, int(kl), int(ku), ab, int(rows), opts, out)
        })
    }

    /// `A(i, j) = t[i + n - 1 - j]`.
    pub fn toeplitz<T: Scalar>(m: usize, n: usize, t: &[T], options: &Options) -> Result<Self> {
        require_shape(t, diagonals(m, n), 1, "t")?;
        Self::create(m, |out| unsafe {
            sys::sdc_general_create_toeplitz(code::<T>(), int(m), int(n), address(t), options.raw(), out)
        })
    }

    /// `A(i, j) = h[i + j]`.
    pub fn hankel<T: Scalar>(m: usize, n: usize, h: &[T], options: &Options) -> Result<Self> {
        require_shape(h, diagonals(m, n), 1, "h")?;
        Self::create(m, |out| unsafe {
            sys::sdc_general_create_hankel(code::<T>(), int(m), int(n), address(h), options.raw(), out)
        })
    }

    /// From (row, column, value) triplets in any order; duplicates add up.
    pub fn sparse<T: Scalar>(m: usize, n: usize, triplets: &[(usize, usize, T)], options: &Options) -> Result<Self> {
        let (i, j): (Vec<_>, Vec<_>) = triplets.iter().map(|&(i, j, _)| (int(i), int(j))).unzip();
        let values: Vec<T> = triplets.iter().map(|triplet| triplet.2).collect();
        let (nnz, a, opts) = (int(values.len()), address(&values), options.raw());
        Self::create(m, |out| unsafe {
            sys::sdc_general_create_sparse(code::<T>(), int(m), int(n), nnz, i.as_ptr(), j.as_ptr(), a, opts, out)
        })
    }

    /// `entries(rows, cols, block)` fills the block with `A(rows, cols)`. Every entry is read.
    pub fn from_entries<T: Scalar>(
        m: usize,
        n: usize,
        mut entries: impl FnMut(&[usize], &[usize], &mut [T]) -> CallbackResult,
        options: &Options,
    ) -> Result<Self> {
        let mut callbacks = Callbacks { n, matvec: None, entries: Some(&mut entries) };
        let (user, opts, on_entries) = (callbacks.user(), options.raw(), Callbacks::<T>::on_entries);
        Self::create(m, |out| unsafe {
            sys::sdc_general_create_entries(code::<T>(), int(m), int(n), Some(on_entries), user, opts, out)
        })
    }

    /// The rows and the columns.
    pub fn shape(&self) -> (usize, usize) {
        (self.m, self.handle.n)
    }

    /// Whether its entries are complex.
    pub fn is_complex(&self) -> bool {
        self.handle.is_complex()
    }

    /// A figure such as "rank" or "bytes".
    pub fn statistic(&self, key: &str) -> Result<f64> {
        self.handle.get(key)
    }

    /// `op(A) x`.
    pub fn multiply<T: Scalar>(&self, op: Op, x: &[T]) -> Result<Vec<T>> {
        let (rows_in, rows_out) = op.rows_in_and_out(self.m, self.handle.n);
        product(x, rows_in, rows_out, |nrhs, x, ldx, y, ldy| unsafe {
            sys::sdc_general_multiply(self.handle.raw(), op as c_char, code::<T>(), nrhs, x, ldx, y, ldy)
        })
    }

    /// The singular values alone, descending.
    pub fn svdvals(&self, options: &Options) -> Result<Vec<f64>> {
        filled(self.m.min(self.handle.n), |s| unsafe { sys::sdc_svdvals(self.handle.raw(), options.raw(), s) })
    }
}
