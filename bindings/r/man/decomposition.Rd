\name{sdc_solve}
\alias{sdc_solve}
\alias{sdc_apply_function}
\alias{sdc_function_diagonal}
\alias{sdc_update}
\alias{sdc_check}
\alias{sdc_save}
\alias{sdc_load}
\alias{sdc_serialize}
\alias{sdc_unserialize}
\alias{sdc_statistic}
\title{Using a Decomposition}
\description{Solve shifted systems, apply a function of the matrix, add a term of low rank, measure the errors, and
  keep a decomposition. \code{\link{saveRDS}} cannot keep the eigenvectors.}
\usage{
sdc_solve(e, b, shift = 0)
sdc_apply_function(e, f, x)
sdc_function_diagonal(e, f)
sdc_update(e, z, s, ...)
sdc_check(e, x, ..., probes = 0)
sdc_save(e, file)
sdc_load(file)
sdc_serialize(e)
sdc_unserialize(bytes)
sdc_statistic(x, key)
}
\arguments{
  \item{e}{the result of \code{\link{sdc_eigen}} for a matrix \eqn{A}.}
  \item{b, shift}{the system is \eqn{(A - shift I) x = b}.}
  \item{f}{a vectorised function, or its values at \code{e$values}, real or complex. A matrix has a column for each of
    several functions, which share the work; the result then has a last dimension for them.}
  \item{x}{the vector or matrix that \eqn{f(A)} multiplies; for \code{sdc_check}, the matrix \eqn{A}; for
    \code{sdc_statistic}, a matrix, decomposition or projector.}
  \item{z, s}{the new matrix is \eqn{A + Z diag(s) Z^H}.}
  \item{probes}{the number of random products; 0 is a default.}
  \item{file}{a path.}
  \item{bytes}{a raw vector from \code{sdc_serialize}.}
  \item{key}{a statistic's name, such as \code{"bytes"}.}
  \item{...}{options; see \code{\link{sdc_eigen}}.}
}
\value{\code{sdc_update}, \code{sdc_load} and \code{sdc_unserialize} return a decomposition. \code{sdc_check} returns
  estimates of the relative \code{residual} and of the loss of \code{orthogonality}.}
\examples{
e <- sdc_eigen(sdc_tridiagonal(rep(3, 100), rep(-1, 99)))
head(sdc_apply_function(e, sqrt, rep(1, 100)))
}
