//! Neither a panic nor an error of a callback crosses the library: it waits here until the call returns.

use std::panic::{catch_unwind, resume_unwind, AssertUnwindSafe};
use std::{cell::Cell, thread};

pub(crate) type Cause = Box<dyn std::error::Error + Send + Sync>;

/// What a callback returns. An error stops the call, and becomes the `source` of the error that it gives.
pub type CallbackResult = std::result::Result<(), Cause>;

thread_local! {
    static FAILURE: Cell<Option<thread::Result<Cause>>> = const { Cell::new(None) };
}

pub(crate) fn take_failure() -> Option<Cause> {
    let failure = FAILURE.try_with(Cell::take).ok().flatten()?;
    Some(failure.unwrap_or_else(|panic| resume_unwind(panic)))
}

pub(crate) fn guarded(body: impl FnOnce() -> CallbackResult) -> i32 {
    let failure = catch_unwind(AssertUnwindSafe(|| body().err())).transpose();
    let failed = failure.is_some();
    let _ = FAILURE.try_with(|slot| slot.set(failure));
    failed.into()
}
