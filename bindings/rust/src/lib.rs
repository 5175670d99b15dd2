//! All eigenpairs of Hermitian matrices and singular triplets of any, in nearly linear time if they are structured.
//!
//! A block of vectors is a column-major slice of `f64` or [`Complex`], whose length gives the number of columns.
//! A real matrix takes either kind; a complex one takes complex vectors only.
//!
//! ```
//! use superdc::{Matrix, Options};
//!
//! let options = Options::new();
//! let eig = Matrix::tridiagonal(&[2.0, 2.0], &[1.0], &options)?.eig(&options)?;
//! assert!((eig.eigenvalues()?[1] - 3.0).abs() < 1e-14);
//! let lowest = eig.eigenvectors::<f64>(0..1)?;
//! assert!((lowest[0] + lowest[1]).abs() < 1e-14);
//! # Ok::<(), superdc::Error>(())
//! ```
#![warn(missing_docs)]

mod block;
mod callbacks;
mod decomposition;
mod error;
mod failure;
mod general;
mod handle;
mod matrix;
mod options;
mod progress;
mod projector;
mod stack;
mod svd;
mod sys;
mod tree;

pub use block::{Complex, Scalar};
pub use decomposition::{Accuracy, Decomposition, Op};
pub use error::{Error, ErrorKind, Result};
pub use failure::CallbackResult;
pub use general::General;
pub use matrix::{Matrix, Triangle};
pub use options::Options;
pub use progress::with_progress;
pub use projector::Projector;
pub use stack::{eig_stack, eigvals_stack};
pub use svd::{Side, Svd};
pub use tree::Node;

/// The version of the library in use.
pub fn version() -> String {
    // SAFETY: the library returns a static string.
    unsafe { error::text(sys::sdc_version()) }
}

/// The instruction set in use, such as "AVX2".
pub fn simd_target() -> String {
    // SAFETY: the library returns a static string.
    unsafe { error::text(sys::sdc_simd_target()) }
}

/// Set if this thread's last solve left small values that may have no correct digit.
pub fn last_warning() -> Option<String> {
    // SAFETY: the text stays valid until this thread's next solve.
    Some(unsafe { error::text(sys::sdc_last_warning()) }).filter(|text| !text.is_empty())
}

/// The steps that were planned for this thread's last solve, with estimates of their times and of the memory.
pub fn last_plan() -> String {
    // SAFETY: the text ends in a null, and is copied at once.
    unsafe { error::text(sys::sdc_last_plan()) }
}

/// A statistic of this thread's last solve, such as "error_bound", even if that kept no decomposition.
pub fn last_statistic(key: &str) -> Result<f64> {
    let (key, mut value) = (error::c_string(key)?, 0.0);
    // SAFETY: the key ends in a null.
    error::check(unsafe { sys::sdc_last_statistic(key.as_ptr(), &mut value) })?;
    Ok(value)
}

/// The bytes that a call may use unless "max_memory" is set.
pub fn memory_limit() -> Result<u64> {
    let mut bytes = 0;
    // SAFETY: `bytes` is a valid place for the result.
    error::check(unsafe { sys::sdc_memory_limit(&mut bytes) })?;
    Ok(bytes as u64)
}
