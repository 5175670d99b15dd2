//! Closures as the C callbacks `entries`, `matvec` and the radial `kernel`.

use crate::block::{zeros, Scalar};
use crate::failure::{guarded, CallbackResult};
use std::{os::raw::c_void, ptr};

pub(crate) type Entries<'a, T> = &'a mut dyn FnMut(&[usize], &[usize], &mut [T]) -> CallbackResult;
pub(crate) type Matvec<'a, T> = &'a mut dyn FnMut(&[T], &mut [T]) -> CallbackResult;

/// `user` is an `F`.
pub(crate) unsafe extern "C" fn on_radial<F: FnMut(f64) -> f64>(
    user: *mut c_void,
    count: i64,
    distances: *const f64,
    values: *mut f64,
) -> i32 {
    guarded(|| {
        for k in 0..count as usize {
            values.add(k).write((*user.cast::<F>())(*distances.add(k)));
        }
        Ok(())
    })
}

/// The library's blocks may be padded or uninitialised, so the closures work on copies.
unsafe fn copy_block<T>(rows: usize, cols: usize, from: *const T, ld_from: usize, to: *mut T, ld_to: usize) {
    for j in (0..cols).filter(|_| rows > 0) {
        ptr::copy_nonoverlapping(from.add(j * ld_from), to.add(j * ld_to), rows);
    }
}

pub(crate) struct Callbacks<'a, T> {
    pub n: usize,
    pub matvec: Option<Matvec<'a, T>>,
    pub entries: Option<Entries<'a, T>>,
}

impl<T: Scalar> Callbacks<'_, T> {
    pub fn user(&mut self) -> *mut c_void {
        (self as *mut Self).cast()
    }

    pub unsafe extern "C" fn on_entries(
        user: *mut c_void,
        nrows: i64,
        rows: *const i64,
        ncols: i64,
        cols: *const i64,
        block: *mut c_void,
        ldb: i64,
    ) -> i32 {
        guarded(|| {
            let entries = (*user.cast::<Self>()).entries.as_mut().ok_or("no entries were given")?;
            let indices = |from: *const i64, count: i64| (0..count as usize).map(move |i| *from.add(i) as usize);
            let (rows, cols): (Vec<_>, Vec<_>) = (indices(rows, nrows).collect(), indices(cols, ncols).collect());
            let mut values = zeros(rows.len(), cols.len())?;
            entries(&rows, &cols, &mut values)?;
            copy_block(rows.len(), cols.len(), values.as_ptr(), rows.len(), block.cast(), ldb as usize);
            Ok(())
        })
    }

    pub unsafe extern "C" fn on_matvec(
        user: *mut c_void,
        nrhs: i64,
        x: *const c_void,
        ldx: i64,
        y: *mut c_void,
        ldy: i64,
    ) -> i32 {
        guarded(|| {
            let this = &mut *user.cast::<Self>();
            let (n, nrhs, matvec) = (this.n, nrhs as usize, this.matvec.as_mut().ok_or("no matvec was given")?);
            let (mut input, mut output) = (zeros::<T>(n, nrhs)?, zeros(n, nrhs)?);
            copy_block(n, nrhs, x.cast(), ldx as usize, input.as_mut_ptr(), n);
            matvec(&input, &mut output)?;
            copy_block(n, nrhs, output.as_ptr(), n, y.cast(), ldy as usize);
            Ok(())
        })
    }
}
