//! Structured Hermitian matrices: their constructors, and solving.
//!
//! Each unsafe call is sound because the lengths of its slices are checked just before it.

use crate::block::{
    address, code, columns, filled, first_and_count, int, product, require_shape, zeros, Complex, Scalar,
};
use crate::callbacks::{on_radial, Callbacks};
use crate::error::{c_string, check, Result};
use crate::failure::CallbackResult;
use crate::tree::{FlatTree, Node};
use crate::{handle::Handle, options::Options, projector::Projector, sys};
use std::{ops::Range, os::raw::c_char, ptr};

/// Which part of the input is read.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(u8)]
pub enum Triangle {
    /// The diagonal and below.
    Lower = b'L',
    /// The diagonal and above.
    Upper = b'U',
    /// Both triangles, which must agree. Not for band storage.
    Both = b'F',
}

/// An immutable Hermitian matrix in compressed form.
#[derive(Debug)]
pub struct Matrix(pub(crate) Handle<sys::Hss>);

impl Matrix {
    fn create(constructor: impl FnOnce(*mut *mut sys::Hss) -> i32) -> Result<Self> {
        Handle::new(constructor).map(Self)
    }

    /// From all n × n entries.
    pub fn dense<T: Scalar>(n: usize, a: &[T], read: Triangle, options: &Options) -> Result<Self> {
        require_shape(a, n, n, "a")?;
        Self::create(|out| unsafe {
            sys::sdc_hss_create(code::<T>(), read as c_char, int(n), address(a), int(n), options.raw(), out)
        })
    }

    /// From the diagonal `d` and the subdiagonal `e`.
    pub fn tridiagonal<T: Scalar>(d: &[f64], e: &[T], options: &Options) -> Result<Self> {
        require_shape(e, d.len().saturating_sub(1), 1, "e")?;
        Self::create(|out| unsafe {
            sys::sdc_hss_create_tridiagonal(code::<T>(), int(d.len()), d.as_ptr(), address(e), options.raw(), out)
        })
    }

    /// From LAPACK band storage: `ab` has `kd + 1` rows.
    pub fn banded<T: Scalar>(kd: usize, ab: &[T], read: Triangle, options: &Options) -> Result<Self> {
        let rows = kd.saturating_add(1);
        let (n, uplo) = (int(columns(ab, rows, "ab")?), read as c_char);
        Self::create(|out| unsafe {
            sys::sdc_hss_create_banded(code::<T>(), uplo, n, int(kd), address(ab), int(rows), options.raw(), out)
        })
    }

    /// `diag(d) + Z diag(s) Z^H`.
    pub fn lowrank<T: Scalar>(d: &[f64], z: &[T], s: &[f64], options: &Options) -> Result<Self> {
        require_shape(z, d.len(), s.len(), "z")?;
        let (n, k) = (int(d.len()), int(s.len()));
        Self::create(|out| unsafe {
            sys::sdc_hss_create_lowrank(code::<T>(), n, d.as_ptr(), k, address(z), n, s.as_ptr(), options.raw(), out)
        })
    }

    /// `diag(d)`, with `z` left of the diagonal in its last row.
    pub fn arrowhead<T: Scalar>(d: &[f64], z: &[T], options: &Options) -> Result<Self> {
        require_shape(z, d.len().saturating_sub(1), 1, "z")?;
        Self::create(|out| unsafe {
            sys::sdc_hss_create_arrowhead(code::<T>(), int(d.len()), d.as_ptr(), address(z), options.raw(), out)
        })
    }

    /// From the first column of a Toeplitz matrix.
    pub fn toeplitz<T: Scalar>(column: &[T], options: &Options) -> Result<Self> {
        Self::create(|out| unsafe {
            sys::sdc_hss_create_toeplitz(code::<T>(), int(column.len()), address(column), options.raw(), out)
        })
    }

    /// From (row, column, value) triplets in any order; duplicates add up.
    pub fn sparse<T: Scalar>(
        n: usize,
        triplets: &[(usize, usize, T)],
        read: Triangle,
        options: &Options,
    ) -> Result<Self> {
        let (i, j): (Vec<_>, Vec<_>) = triplets.iter().map(|&(i, j, _)| (int(i), int(j))).unzip();
        let values: Vec<T> = triplets.iter().map(|triplet| triplet.2).collect();
        let (uplo, nnz, a) = (read as c_char, int(values.len()), address(&values));
        Self::create(|out| unsafe {
            sys::sdc_hss_create_sparse(code::<T>(), uplo, int(n), nnz, i.as_ptr(), j.as_ptr(), a, options.raw(), out)
        })
    }

    /// `kernel(|p_i - p_j| / scale)`, where `points` holds the `dim` coordinates of each point in turn.
    /// The kernels are "gaussian", "exponential", "matern32", "matern52", "cauchy" and "sqrt".
    pub fn kernel(kernel: &str, scale: f64, dim: usize, points: &[f64], options: &Options) -> Result<Self> {
        let (kernel, n) = (c_string(kernel)?, int(columns(points, dim, "points")?));
        Self::create(|out| unsafe {
            sys::sdc_hss_create_kernel(kernel.as_ptr(), scale, n, int(dim), points.as_ptr(), options.raw(), out)
        })
    }

    /// The same for your own function of the distance. `diagonal` is added to the diagonal.
    pub fn radial<F: FnMut(f64) -> f64>(
        mut kernel: F,
        dim: usize,
        points: &[f64],
        diagonal: Option<&[f64]>,
        options: &Options,
    ) -> Result<Self> {
        let n = columns(points, dim, "points")?;
        diagonal.map(|added| require_shape(added, n, 1, "diagonal")).transpose()?;
        let (user, added) = ((&mut kernel as *mut F).cast(), diagonal.map_or(ptr::null(), <[f64]>::as_ptr));
        let (points, opts) = (points.as_ptr(), options.raw());
        Self::create(|out| unsafe {
            sys::sdc_hss_create_radial(Some(on_radial::<F>), user, int(n), int(dim), points, added, opts, out)
        })
    }

    /// `entries(rows, cols, block)` fills the block with `A(rows, cols)`. Every entry is read.
    pub fn from_entries<T: Scalar>(
        n: usize,
        mut entries: impl FnMut(&[usize], &[usize], &mut [T]) -> CallbackResult,
        options: &Options,
    ) -> Result<Self> {
        let mut callbacks = Callbacks { n, matvec: None, entries: Some(&mut entries) };
        let (user, opts) = (callbacks.user(), options.raw());
        Self::create(|out| unsafe {
            sys::sdc_hss_create_entries(code::<T>(), int(n), Some(Callbacks::<T>::on_entries), user, opts, out)
        })
    }

    /// `matvec(x, y)` sets `y = A x`, for blocks of one or more columns.
    pub fn from_matvec<T: Scalar>(
        n: usize,
        mut matvec: impl FnMut(&[T], &mut [T]) -> CallbackResult,
        options: &Options,
    ) -> Result<Self> {
        Self::from_products(Callbacks { n, matvec: Some(&mut matvec), entries: None }, options)
    }

    /// As [`Self::from_matvec`], but a few entries stand in for most of the products.
    pub fn from_matvec_and_entries<T: Scalar>(
        n: usize,
        mut matvec: impl FnMut(&[T], &mut [T]) -> CallbackResult,
        mut entries: impl FnMut(&[usize], &[usize], &mut [T]) -> CallbackResult,
        options: &Options,
    ) -> Result<Self> {
        Self::from_products(Callbacks { n, matvec: Some(&mut matvec), entries: Some(&mut entries) }, options)
    }

    fn from_products<T: Scalar>(mut callbacks: Callbacks<T>, options: &Options) -> Result<Self> {
        let entries = callbacks.entries.is_some().then_some(Callbacks::<T>::on_entries as sys::EntriesFn);
        let (n, user, opts) = (int(callbacks.n), callbacks.user(), options.raw());
        Self::create(|out| unsafe {
            sys::sdc_hss_create_matvec(code::<T>(), n, Some(Callbacks::<T>::on_matvec), entries, user, opts, out)
        })
    }

    /// From a tree of HSS generators.
    pub fn from_generators<T: Scalar>(root: &Node<T>, options: &Options) -> Result<Self> {
        let tree = FlatTree::new(root, true)?;
        let blocks = [tree.pointers(|n| n.d), tree.pointers(|n| n.u), tree.pointers(|n| n.r), tree.pointers(|n| n.b)];
        let [d, u, r, b] = [0, 1, 2, 3].map(|i| blocks[i].as_ptr());
        let [left, right, size, rank] = [&tree.left, &tree.right, &tree.size, &tree.rank].map(|part| part.as_ptr());
        let (nodes, opts) = (int(tree.size.len()), options.raw());
        Self::create(|out| unsafe {
            sys::sdc_hss_create_generators(code::<T>(), nodes, left, right, size, rank, d, u, r, b, opts, out)
        })
    }

    /// From a tree of HODLR blocks.
    pub fn from_hodlr<T: Scalar>(root: &Node<T>, options: &Options) -> Result<Self> {
        let tree = FlatTree::new(root, false)?;
        let blocks = [tree.pointers(|n| n.d), tree.pointers(|n| n.u), tree.pointers(|n| n.v)];
        let [d, u, v] = [0, 1, 2].map(|i| blocks[i].as_ptr());
        let [left, right, size, rank] = [&tree.left, &tree.right, &tree.size, &tree.rank].map(|part| part.as_ptr());
        let (nodes, opts) = (int(tree.size.len()), options.raw());
        Self::create(|out| unsafe {
            sys::sdc_hss_create_hodlr(code::<T>(), nodes, left, right, size, rank, d, u, v, opts, out)
        })
    }

    /// The problem `A x = w B x`, for a positive definite B. Its Q has `Q^H B Q = I`, and it multiplies as A does.
    pub fn pencil(a: &Matrix, b: &Matrix, options: &Options) -> Result<Self> {
        Self::create(|out| unsafe { sys::sdc_hss_create_pencil(a.0.raw(), b.0.raw(), options.raw(), out) })
    }

    /// The order n.
    pub fn size(&self) -> usize {
        self.0.n
    }

    /// Whether the matrix takes complex vectors only.
    pub fn is_complex(&self) -> bool {
        self.0.is_complex()
    }

    /// A figure such as "rank" or "bytes".
    pub fn statistic(&self, key: &str) -> Result<f64> {
        self.0.get(key)
    }

    /// `A x`.
    pub fn multiply<T: Scalar>(&self, x: &[T]) -> Result<Vec<T>> {
        product(x, self.0.n, self.0.n, |nrhs, x, ldx, y, ldy| unsafe {
            sys::sdc_hss_multiply(self.0.raw(), code::<T>(), nrhs, x, ldx, y, ldy)
        })
    }

    /// The eigenvalues alone, ascending.
    pub fn eigvals(&self, options: &Options) -> Result<Vec<f64>> {
        filled(self.0.n, |w| unsafe { sys::sdc_eigvals(self.0.raw(), options.raw(), w) })
    }

    /// The eigenvalues with `lo < w <= hi`.
    pub fn eigvals_interval(&self, lo: f64, hi: f64, options: &Options) -> Result<Vec<f64>> {
        let (a, mut count) = (self.0.raw(), 0);
        let mut values =
            filled(self.0.n, |w| unsafe { sys::sdc_eigvals_interval(a, lo, hi, options.raw(), w, &mut count) })?;
        values.truncate(count as usize);
        values.shrink_to_fit();
        Ok(values)
    }

    /// The eigenvalues at these places of the ascending order.
    pub fn eigvals_range(&self, indices: Range<usize>, options: &Options) -> Result<Vec<f64>> {
        let (first, count) = first_and_count(&indices, self.0.n, "indices")?;
        filled(indices.len(), |w| unsafe { sys::sdc_eigvals_range(self.0.raw(), first, count, options.raw(), w) })
    }

    /// The number of eigenvalues below `shift`, computed without them.
    pub fn count_below(&self, shift: f64, options: &Options) -> Result<usize> {
        let mut count = 0;
        check(unsafe { sys::sdc_count_below(self.0.raw(), shift, options.raw(), &mut count) })?;
        Ok(count as usize)
    }

    /// The diagonal of `(A - z I)^-1` for each shift in turn, with no decomposition. A pencil has B in place of I.
    pub fn resolvent_diagonal(&self, z: &[Complex], options: &Options) -> Result<Vec<Complex>> {
        let mut g = zeros::<Complex>(self.size(), z.len())?;
        let (out, n) = (g.as_mut_ptr().cast(), int(self.size()));
        check(unsafe { sys::sdc_resolvent_diagonal(self.0.raw(), int(z.len()), address(z), options.raw(), out, n) })?;
        Ok(g)
    }

    /// The projector on the eigenvectors with eigenvalues below `shift`, computed without them.
    pub fn projector(&self, shift: f64, options: &Options) -> Result<Projector> {
        Handle::new(|out| unsafe { sys::sdc_projector_create(self.0.raw(), shift, options.raw(), out) }).map(Projector)
    }
}
