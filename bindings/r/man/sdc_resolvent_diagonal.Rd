\name{sdc_resolvent_diagonal}
\alias{sdc_resolvent_diagonal}
\title{The Diagonal of a Resolvent}
\description{The diagonal of \eqn{(A - z I)^{-1}}, with no decomposition. For a pencil, \eqn{B} stands in place of \eqn{I}.}
\usage{sdc_resolvent_diagonal(x, z, ...)}
\arguments{
  \item{x}{a matrix, as for \code{\link{sdc_eigen}}.}
  \item{z}{real or complex shifts.}
  \item{...}{options; see \code{\link{sdc_eigen}}.}
}
\value{A complex vector, or a matrix with a column for each of several shifts.}
\examples{
chain <- sdc_tridiagonal(rep(0, 1000), rep(-1, 999))
Im(sdc_resolvent_diagonal(chain, c(0, 1) + 0.05i)[500, ]) / pi
}
