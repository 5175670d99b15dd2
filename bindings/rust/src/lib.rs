//! All eigenvalues and eigenvectors of structured Hermitian matrices in nearly linear time.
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
mod handle;
mod matrix;
mod options;
mod projector;
mod sys;
mod tree;

pub use block::{Complex, Scalar};
pub use decomposition::{Accuracy, Decomposition, Op};
pub use error::{Error, ErrorKind, Result};
pub use failure::CallbackResult;
pub use matrix::{Matrix, Triangle};
pub use options::Options;
pub use projector::Projector;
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
