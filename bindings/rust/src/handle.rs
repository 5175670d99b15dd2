//! Ownership of the library's handles.

use crate::error::{c_string, check, Result};
use crate::sys;
use std::os::raw::c_char;

pub(crate) trait Kind {
    const GET: unsafe extern "C" fn(*const Self, *const c_char, *mut f64) -> i32;
    const DESTROY: unsafe extern "C" fn(*mut Self);
}

macro_rules! kind {
    ($kind:ident, $get:ident, $destroy:ident) => {
        impl Kind for sys::$kind {
            const GET: unsafe extern "C" fn(*const Self, *const c_char, *mut f64) -> i32 = sys::$get;
            const DESTROY: unsafe extern "C" fn(*mut Self) = sys::$destroy;
        }
    };
}
kind!(Hss, sdc_hss_get, sdc_hss_destroy);
kind!(Eigen, sdc_eigen_get, sdc_eigen_destroy);
kind!(General, sdc_general_get, sdc_general_destroy);
kind!(Singular, sdc_singular_get, sdc_singular_destroy);
kind!(Projector, sdc_projector_get, sdc_projector_destroy);

pub(crate) struct Handle<K: Kind> {
    raw: *mut K,
    pub n: usize,
}

// SAFETY: the library's handles are immutable and belong to no thread.
unsafe impl<K: Kind> Send for Handle<K> {}
unsafe impl<K: Kind> Sync for Handle<K> {}

impl<K: Kind> Handle<K> {
    /// `create` passes its argument to a constructor as `out`.
    pub fn new(create: impl FnOnce(*mut *mut K) -> i32) -> Result<Self> {
        let mut handle = Self { raw: std::ptr::null_mut(), n: 0 };
        check(create(&mut handle.raw))?;
        handle.n = handle.get("n")? as usize;
        Ok(handle)
    }

    pub fn raw(&self) -> *const K {
        self.raw
    }

    pub fn get(&self, key: &str) -> Result<f64> {
        let (key, mut value) = (c_string(key)?, 0.0);
        // SAFETY: the handle is alive and the key ends in a null.
        check(unsafe { K::GET(self.raw, key.as_ptr(), &mut value) })?;
        Ok(value)
    }

    pub fn is_complex(&self) -> bool {
        matches!(self.get("scalar"), Ok(scalar) if scalar == f64::from(sys::SDC_C128))
    }
}

impl<K: Kind> Drop for Handle<K> {
    fn drop(&mut self) {
        // SAFETY: this is the only owner, and null is allowed.
        unsafe { K::DESTROY(self.raw) }
    }
}

impl<K: Kind> std::fmt::Debug for Handle<K> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "n = {}", self.n)
    }
}
