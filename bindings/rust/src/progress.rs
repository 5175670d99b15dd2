//! Closures as the C progress callback.

use crate::error::text;
use crate::{failure::guarded, sys};
use std::os::raw::{c_char, c_void};
use std::ptr;

pub(crate) type Progress<'a> = Box<dyn Fn(&str, f64) -> bool + 'a>;

/// # Safety
/// `user` must point to a `Progress`.
pub(crate) unsafe extern "C" fn report(user: *mut c_void, stage: *const c_char, fraction: f64) -> i32 {
    let mut go_on = false;
    guarded(|| {
        go_on = (*user.cast::<Progress>())(&text(stage), fraction);
        Ok(())
    });
    (!go_on).into()
}

/// A callback of the thread, which becomes its callback again when this is dropped.
struct Restore(Option<sys::ProgressFn>, *mut c_void);

impl Drop for Restore {
    fn drop(&mut self) {
        // SAFETY: whoever set this callback is further up the stack, and still keeps its user pointer valid.
        unsafe { sys::sdc_thread_set_progress(self.0, self.1) };
    }
}

/// Runs `body`. Each call that it makes on this thread reports to `progress(stage, fraction)`, unless its options have
/// a callback: products, solves and files too. `progress` returns false to cancel the call.
///
/// ```
/// use superdc::{with_progress, ErrorKind, Matrix, Options};
///
/// let a = Matrix::tridiagonal(&[2.0, 2.0], &[1.0], &Options::new())?;
/// let product = with_progress(|_stage, _fraction| false, || a.multiply(&[1.0, 0.0]));
/// assert_eq!(product.unwrap_err().kind(), ErrorKind::Cancelled);
/// # Ok::<(), superdc::Error>(())
/// ```
pub fn with_progress<T>(progress: impl Fn(&str, f64) -> bool, body: impl FnOnce() -> T) -> T {
    // A guard in the caller's hands could be forgotten, and would leave the library a pointer to a dead closure.
    let progress: Progress = Box::new(progress);
    let mut outer = Restore(None, ptr::null_mut());
    // SAFETY: `outer` is dropped before `progress`, even in a panic. Neither call can fail with these arguments.
    unsafe {
        sys::sdc_thread_get_progress(&mut outer.0, &mut outer.1);
        sys::sdc_thread_set_progress(Some(report), ptr::addr_of!(progress) as *mut c_void);
    }
    body()
}
