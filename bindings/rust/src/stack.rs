//! Stacks of dense matrices, which are shared among the threads.

use crate::block::{address, code, columns, filled, int, zeros, Scalar};
use crate::error::Result;
use crate::{matrix::Triangle, options::Options, sys};
use std::{os::raw::c_char, ptr::null_mut};

/// `v` is as long as `a`, if it is given.
fn solve<T: Scalar>(n: usize, a: &[T], read: Triangle, options: &Options, v: Option<&mut [T]>) -> Result<Vec<f64>> {
    let entries = n.saturating_mul(n);
    let count = columns(a, entries, "a")?;
    let (order, stride, uplo) = (int(n), int(entries), read as c_char);
    let v = v.map_or(null_mut(), |v| v.as_mut_ptr().cast());
    // SAFETY: `a` and `v` hold `count` matrices, and `w` as many columns.
    filled(n * count, |w| unsafe {
        let opts = options.raw();
        sys::sdc_eig_stack(code::<T>(), uplo, order, int(count), address(a), order, stride, opts, w, v, order, stride)
    })
}

/// The eigenvalues and the eigenvectors of the n × n matrices that follow one another in `a`, each in its turn.
pub fn eig_stack<T: Scalar>(n: usize, a: &[T], read: Triangle, options: &Options) -> Result<(Vec<f64>, Vec<T>)> {
    let mut vectors = zeros(a.len(), 1)?;
    Ok((solve(n, a, read, options, Some(&mut vectors))?, vectors))
}

/// The eigenvalues alone, as [`eig_stack`] gives them.
pub fn eigvals_stack<T: Scalar>(n: usize, a: &[T], read: Triangle, options: &Options) -> Result<Vec<f64>> {
    solve(n, a, read, options, None)
}
