//! Numbers, and slices of them as column-major blocks.

use crate::error::{check, Error, ErrorKind, Result};
use crate::sys;
use std::os::raw::c_void;

/// A complex number, laid out as C's and as `num_complex::Complex64`.
#[repr(C)]
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Complex {
    /// The real part.
    pub re: f64,
    /// The imaginary part.
    pub im: f64,
}

impl Complex {
    /// `re + i im`.
    pub const fn new(re: f64, im: f64) -> Self {
        Self { re, im }
    }
}

impl From<f64> for Complex {
    fn from(re: f64) -> Self {
        Self { re, im: 0.0 }
    }
}

mod sealed {
    pub trait Sealed {
        const CODE: i32;
        fn times(a: Self, b: Self) -> Self;
    }
}

/// `f64` or [`Complex`].
pub trait Scalar: sealed::Sealed + Copy + Default {}

impl sealed::Sealed for f64 {
    const CODE: i32 = sys::SDC_F64;
    fn times(a: Self, b: Self) -> Self {
        a * b
    }
}
impl sealed::Sealed for Complex {
    const CODE: i32 = sys::SDC_C128;
    fn times(a: Self, b: Self) -> Self {
        Self { re: a.re * b.re - a.im * b.im, im: a.re * b.im + a.im * b.re }
    }
}
impl Scalar for f64 {}
impl Scalar for Complex {}

pub(crate) fn code<T: Scalar>() -> i32 {
    T::CODE
}

/// Saturates, so that the library refuses a size that does not fit.
pub(crate) fn int(size: usize) -> i64 {
    size.try_into().unwrap_or(i64::MAX)
}

pub(crate) fn address<T>(values: &[T]) -> *const c_void {
    values.as_ptr().cast()
}

pub(crate) fn require_shape<T>(values: &[T], rows: usize, cols: usize, name: &str) -> Result<()> {
    if rows.checked_mul(cols) == Some(values.len()) {
        return Ok(());
    }
    Err(Error::argument(format!("{name} has {} numbers; it must be {rows} by {cols}", values.len())))
}

/// A range within `0..length`, as the library takes it.
pub(crate) fn first_and_count(range: &std::ops::Range<usize>, length: usize, name: &str) -> Result<(i64, i64)> {
    if range.start > range.end || range.end > length {
        return Err(Error::argument(format!("the {name} {range:?} are not within 0..{length}")));
    }
    Ok((int(range.start), int(range.len())))
}

/// The number of columns in a block with this many rows. A block with no rows is one column.
pub(crate) fn columns<T>(values: &[T], rows: usize, name: &str) -> Result<usize> {
    let cols = values.len().checked_div(rows).unwrap_or(1);
    if rows * cols == values.len() {
        return Ok(cols);
    }
    Err(Error::argument(format!("{name} has {} numbers, which do not make columns of {rows}", values.len())))
}

/// Fails where `vec!` would abort: a million eigenvectors are easily asked for.
pub(crate) fn zeros<T: Copy + Default>(rows: usize, cols: usize) -> Result<Vec<T>> {
    let (mut values, length) = (Vec::new(), rows.saturating_mul(cols));
    values
        .try_reserve_exact(length)
        .map_err(|_| Error::new(ErrorKind::Memory, format!("no memory for a block of {rows} by {cols}")))?;
    values.resize(length, T::default());
    Ok(values)
}

/// A new vector, filled by a call that returns a status.
pub(crate) fn filled(length: usize, call: impl FnOnce(*mut f64) -> i32) -> Result<Vec<f64>> {
    let mut values = zeros(length, 1)?;
    check(call(values.as_mut_ptr()))?;
    Ok(values)
}

/// The bytes of a call that takes a buffer, its capacity, and a place for the size needed.
pub(crate) fn serialized(call: impl Fn(*mut c_void, i64, *mut i64) -> i32) -> Result<Vec<u8>> {
    let mut size = 0;
    check(call(std::ptr::null_mut(), 0, &mut size))?;
    let mut bytes = zeros::<u8>(size as usize, 1)?;
    check(call(bytes.as_mut_ptr().cast(), size, &mut size))?;
    Ok(bytes)
}

/// Checks x, makes y, and passes `call` the arguments nrhs, x, ldx, y and ldy.
pub(crate) fn product<T: Scalar>(
    x: &[T],
    rows_in: usize,
    rows_out: usize,
    call: impl FnOnce(i64, *const c_void, i64, *mut c_void, i64) -> i32,
) -> Result<Vec<T>> {
    let nrhs = columns(x, rows_in, "x")?;
    let mut y = zeros::<T>(rows_out, nrhs)?;
    check(call(int(nrhs), address(x), int(rows_in), y.as_mut_ptr().cast(), int(rows_out)))?;
    Ok(y)
}
