\name{sdc_dense}
\alias{sdc_dense}
\alias{sdc_tridiagonal}
\alias{sdc_banded}
\alias{sdc_lowrank}
\alias{sdc_arrowhead}
\alias{sdc_toeplitz}
\alias{sdc_sparse}
\alias{sdc_kernel}
\alias{sdc_entries}
\alias{sdc_matvec}
\alias{sdc_generators}
\alias{sdc_hodlr}
\title{Structured Hermitian Matrices}
\description{Make a compressed real symmetric or complex Hermitian matrix for \code{\link{sdc_eigen}}.}
\usage{
sdc_dense(x, uplo = c("F", "L", "U"), ...)
sdc_tridiagonal(d, e, ...)
sdc_banded(ab, uplo = c("L", "U"), ...)
sdc_lowrank(d, z, s, ...)
sdc_arrowhead(d, z, ...)
sdc_toeplitz(column, ...)
sdc_sparse(n, i, j, x, uplo = c("F", "L", "U"), ...)
sdc_kernel(kernel, points, scale = 1, ..., noise = NULL)
sdc_entries(n, entries, complex = FALSE, ...)
sdc_matvec(n, matvec, entries = NULL, complex = FALSE, ...)
sdc_generators(root, ...)
sdc_hodlr(root, ...)
}
\arguments{
  \item{x}{a square matrix, or the values at \code{i} and \code{j}.}
  \item{uplo}{the triangle to read: lower, upper, or in full, when the two must agree.}
  \item{d, e}{the diagonal, and the subdiagonal.}
  \item{ab}{LAPACK band storage, one row a diagonal.}
  \item{z, s}{the matrix is \code{diag(d)} plus \eqn{Z diag(s) Z^H}. For an arrowhead, \code{z} is the last row
    left of the diagonal.}
  \item{column}{the first column.}
  \item{n}{the order.}
  \item{i, j}{row and column subscripts in any order; duplicates add up.}
  \item{kernel}{\code{"gaussian"}, \code{"exponential"}, \code{"matern32"}, \code{"matern52"}, \code{"cauchy"} or
    \code{"sqrt"}, as a function of distance over \code{scale}; or your own vectorised function, smooth except at 0.}
  \item{noise}{for your own kernel: a number, or one for each point, to add to the diagonal.}
  \item{points}{a vector, or a matrix with one point a row and up to three columns.}
  \item{scale}{the length scale.}
  \item{entries}{a function of two vectors of subscripts that returns that block of the matrix.}
  \item{matvec}{a function that multiplies a matrix of \code{n} rows by the matrix.}
  \item{complex}{whether those functions describe a complex matrix.}
  \item{root}{a tree of lists. A leaf has its diagonal block \code{d}, and a branch a list of two \code{children}.
    For HODLR, a branch's upper right block is \eqn{u v^H}. For HSS it is \eqn{U_1 b U_2^H}, where the basis \eqn{U} of
    a leaf is \code{u}, and that of a branch stacks each child's basis times that child's \code{r}. The root needs no
    basis. Empty blocks may be left out.}
  \item{...}{options; see \code{\link{sdc_eigen}}.}
}
\value{An \code{\linkS4class{sdc_operator}}.}
\examples{
a <- sdc_kernel("exponential", seq(0, 1, length.out = 500), scale = 0.1, tol = 1e-10)
sdc_statistic(a, "rank")
a[1:3, 1:3]
}
