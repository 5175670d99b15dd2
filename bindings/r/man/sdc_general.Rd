\name{sdc_general}
\alias{sdc_general}
\alias{sdc_general_banded}
\alias{sdc_general_toeplitz}
\alias{sdc_hankel}
\alias{sdc_general_sparse}
\alias{sdc_general_entries}
\title{Matrices with No Symmetry}
\description{Make a matrix of any shape for \code{\link{sdc_svd}}.}
\usage{
sdc_general(x, ...)
sdc_general_banded(ab, kl, nrow = NCOL(ab), ...)
sdc_general_toeplitz(column, row, ...)
sdc_hankel(column, row, ...)
sdc_general_sparse(dims, i, j, x, ...)
sdc_general_entries(dims, entries, complex = FALSE, ...)
}
\arguments{
  \item{x}{a dense or sparse matrix; for \code{sdc_general_sparse}, the values at rows \code{i} and columns \code{j}.}
  \item{ab, kl, nrow}{LAPACK's band storage, one row a diagonal, with \code{kl} of them below the main one; and the
    number of rows of the matrix.}
  \item{column, row}{the first column, and the first row of a Toeplitz or the last row of a Hankel matrix.
    \code{row[1]} is ignored.}
  \item{dims}{the numbers of rows and columns.}
  \item{i, j}{subscripts. Duplicates add up.}
  \item{entries, complex}{\code{entries(i, j)} returns \code{A[i, j]}, which is complex if \code{complex} is.}
  \item{...}{options; see \code{\link{sdc_eigen}}.}
}
\value{An \code{\linkS4class{sdc_operator}}.}
\examples{
sdc_hankel(1:3, 3:6) \%*\% rep(1, 4)
}
