\name{sdc_eigen_stack}
\alias{sdc_eigen_stack}
\title{Many Dense Matrices at Once}
\description{The eigenvalues and eigenvectors of each Hermitian matrix \code{x[, , k]}, shared among the threads.}
\usage{sdc_eigen_stack(x, symmetric, only.values = FALSE, ...)}
\arguments{
  \item{x}{a real or complex n by n by count array.}
  \item{symmetric}{if \code{TRUE}, only the lower triangles are read. If it is left out, both must agree to rounding
    error.}
  \item{only.values}{if \code{TRUE}, no eigenvectors are found.}
  \item{...}{options of the library, as for \code{\link{sdc_eigen}}.}
}
\value{A list. \code{values[, k]} are the decreasing eigenvalues of matrix k, and \code{vectors[, , k]} its eigenvectors;
  \code{vectors} is \code{NULL} with \code{only.values}. A failure or a warning names the first matrix that has one,
  counting from 0.}
\examples{
sdc_eigen_stack(outer(toeplitz(c(2, 1)), 1:3))$values
}
