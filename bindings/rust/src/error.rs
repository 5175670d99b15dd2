//! Statuses as errors.

use crate::failure::{take_failure, Cause};
use crate::sys;
use std::ffi::{CStr, CString};
use std::{fmt, os::raw::c_char};

/// The result of a call into superdc.
pub type Result<T> = std::result::Result<T, Error>;

/// The statuses of the C interface, with their numbers.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ErrorKind {
    /// A size, flag, key or value is wrong.
    Argument = sys::SDC_ERR_ARGUMENT as isize,
    /// The input holds a NaN or an infinity.
    NotFinite = sys::SDC_ERR_NOT_FINITE as isize,
    /// The two triangles disagree.
    NotSymmetric = sys::SDC_ERR_NOT_SYMMETRIC as isize,
    /// The job needs more than `max_memory`, or than the machine has.
    Memory = sys::SDC_ERR_MEMORY as isize,
    /// An iteration did not converge.
    NoConvergence = sys::SDC_ERR_NO_CONVERGENCE as isize,
    /// An off-diagonal rank is too high.
    Rank = sys::SDC_ERR_RANK as isize,
    /// A callback failed; its error is this one's `source`.
    Callback = sys::SDC_ERR_CALLBACK as isize,
    /// The progress callback stopped the call.
    Cancelled = sys::SDC_ERR_CANCELLED as isize,
    /// A file cannot be read or written.
    Io = sys::SDC_ERR_IO as isize,
    /// A saved decomposition is damaged.
    Format = sys::SDC_ERR_FORMAT as isize,
    /// This build or method cannot do what was asked.
    Unsupported = sys::SDC_ERR_UNSUPPORTED as isize,
    /// The shift is an eigenvalue.
    Singular = sys::SDC_ERR_SINGULAR as isize,
    /// A fault in the library, or a status newer than this crate.
    Internal = sys::SDC_ERR_INTERNAL as isize,
    /// The B of a pencil is not positive definite.
    NotDefinite = sys::SDC_ERR_NOT_DEFINITE as isize,
}

/// A failure, with the library's message.
#[derive(Debug)]
pub struct Error {
    kind: ErrorKind,
    message: String,
    cause: Option<Cause>,
}

impl Error {
    pub(crate) fn new(kind: ErrorKind, message: String) -> Self {
        Self { kind, message, cause: None }
    }

    pub(crate) fn argument(message: String) -> Self {
        Self::new(ErrorKind::Argument, message)
    }

    /// What kind of failure this is.
    pub fn kind(&self) -> ErrorKind {
        self.kind
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.message)
    }
}

impl std::error::Error for Error {
    fn source(&self) -> Option<&(dyn std::error::Error + 'static)> {
        self.cause.as_deref().map(|cause| cause as _)
    }
}

/// Must follow every call that returns a status: it also resumes a callback's panic.
pub(crate) fn check(status: i32) -> Result<()> {
    use ErrorKind::*;
    let cause = take_failure();
    if status == sys::SDC_OK {
        return Ok(());
    }
    let known = [
        Argument,
        NotFinite,
        NotSymmetric,
        Memory,
        NoConvergence,
        Rank,
        Callback,
        Cancelled,
        Io,
        Format,
        Unsupported,
        Singular,
        NotDefinite,
    ];
    let kind = known.into_iter().find(|kind| *kind as i32 == status).unwrap_or(Internal);
    // SAFETY: the message stays valid until this thread's next failure.
    Err(Error { kind, message: unsafe { text(sys::sdc_last_error()) }, cause })
}

/// # Safety
/// `pointer` must point to a null-terminated string.
pub(crate) unsafe fn text(pointer: *const c_char) -> String {
    CStr::from_ptr(pointer).to_string_lossy().into_owned()
}

pub(crate) fn c_string(bytes: impl Into<Vec<u8>>) -> Result<CString> {
    CString::new(bytes).map_err(|error| Error::argument(error.to_string()))
}

pub(crate) fn c_path(path: &std::path::Path) -> Result<CString> {
    #[cfg(unix)]
    let bytes = std::os::unix::ffi::OsStrExt::as_bytes(path.as_os_str());
    #[cfg(not(unix))]
    let bytes = path.to_str().ok_or_else(|| Error::argument(format!("{} is not Unicode", path.display())))?;
    c_string(bytes)
}
