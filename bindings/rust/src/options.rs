//! Settings for constructors and solvers.

use crate::error::{c_string, check, Result};
use crate::progress::{report, Progress};
use crate::sys;
use std::os::raw::c_void;
use std::{ptr, rc::Rc};

/// The library's options: `Options::new().real("tol", 1e-10)?.int("threads", 2)?`.
pub struct Options<'a> {
    // Null, which means the defaults, until something is set.
    raw: *mut sys::Options,
    // The library holds a pointer to the closure, which a Box, unlike an Rc, would invalidate when it moves.
    progress: Option<Rc<Progress<'a>>>,
}

impl<'a> Options<'a> {
    /// The defaults.
    pub fn new() -> Self {
        Self { raw: ptr::null_mut(), progress: None }
    }

    fn set(mut self, setter: impl FnOnce(*mut sys::Options) -> i32) -> Result<Self> {
        if self.raw.is_null() {
            // SAFETY: `out` is a valid place for the handle.
            check(unsafe { sys::sdc_options_create(&mut self.raw) })?;
        }
        check(setter(self.raw))?;
        Ok(self)
    }

    /// Sets a real option, such as "tol".
    pub fn real(self, key: &str, value: f64) -> Result<Self> {
        let key = c_string(key)?;
        self.set(|raw| unsafe { sys::sdc_options_set_real(raw, key.as_ptr(), value) })
    }

    /// Sets an integer option, such as "threads".
    pub fn int(self, key: &str, value: i64) -> Result<Self> {
        let key = c_string(key)?;
        self.set(|raw| unsafe { sys::sdc_options_set_int(raw, key.as_ptr(), value) })
    }

    /// Sets a string option, such as "method".
    pub fn string(self, key: &str, value: &str) -> Result<Self> {
        let (key, value) = (c_string(key)?, c_string(value)?);
        self.set(|raw| unsafe { sys::sdc_options_set_string(raw, key.as_ptr(), value.as_ptr()) })
    }

    /// `progress(stage, fraction)` is called as the work goes on, and returns false to cancel it.
    pub fn progress(mut self, progress: impl Fn(&str, f64) -> bool + 'a) -> Result<Self> {
        let user = Rc::as_ptr(self.progress.insert(Rc::new(Box::new(progress))));
        // SAFETY: the closure lives as long as the handle that points to it.
        self.set(|raw| unsafe { sys::sdc_options_set_progress(raw, Some(report), user as *mut c_void) })
    }

    pub(crate) fn raw(&self) -> *const sys::Options {
        self.raw
    }
}

impl Default for Options<'_> {
    fn default() -> Self {
        Self::new()
    }
}

impl Drop for Options<'_> {
    fn drop(&mut self) {
        // SAFETY: this is the only owner, and null is allowed.
        unsafe { sys::sdc_options_destroy(self.raw) }
    }
}
