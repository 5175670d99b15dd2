\name{sdc_pencil}
\alias{sdc_pencil}
\title{A Generalised Eigenvalue Problem}
\description{The problem \eqn{A x = \lambda B x} for a positive definite \eqn{B}, as a matrix that
  \code{\link{sdc_eigen}} and \code{\link{sdc_count_below}} take. Rows of \eqn{B} may be wholly zero. Each has the
  eigenvalue \code{Inf}, which \code{only.values = TRUE} lists first; a decomposition holds the finite eigenpairs alone.}
\usage{sdc_pencil(a, b, ...)}
\arguments{
  \item{a, b}{matrices of one order, of any kind that \code{\link{sdc_eigen}} takes.}
  \item{...}{options of the library, as for \code{\link{sdc_eigen}}.}
}
\value{An \code{\linkS4class{sdc_operator}} that multiplies as \code{a} does. Its eigenvectors \eqn{V} have
  \eqn{V^H B V = I}, and \code{\link{sdc_solve}} subtracts \code{shift} times \eqn{B}.}
\examples{
stiffness <- sdc_tridiagonal(rep(2, 1000), rep(-1, 999))
mass <- sdc_tridiagonal(rep(4, 1000), rep(1, 999))
sdc_eigen(sdc_pencil(stiffness, mass), range = c(998, 1000))$values
}
