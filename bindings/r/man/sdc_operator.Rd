\name{sdc_operator-class}
\docType{class}
\alias{sdc_operator-class}
\alias{\%*\%,sdc_operator,ANY-method}
\alias{\%*\%,ANY,sdc_operator-method}
\alias{\%*\%,sdc_operator,sdc_operator-method}
\alias{[,sdc_operator-method}
\alias{[,sdc_operator,ANY,ANY,ANY-method}
\alias{Conj,sdc_operator-method}
\alias{dim,sdc_operator-method}
\alias{show,sdc_operator-method}
\alias{crossprod,sdc_operator,ANY-method}
\alias{crossprod,ANY,sdc_operator-method}
\alias{crossprod,sdc_operator,sdc_operator-method}
\alias{tcrossprod,sdc_operator,ANY-method}
\alias{tcrossprod,ANY,sdc_operator-method}
\alias{tcrossprod,sdc_operator,sdc_operator-method}
\alias{Ops,sdc_operator,ANY-method}
\alias{Ops,ANY,sdc_operator-method}
\alias{Ops,sdc_operator,sdc_operator-method}
\alias{Math,sdc_operator-method}
\alias{Complex,sdc_operator-method}
\alias{Summary,sdc_operator-method}
\alias{t.sdc_operator}
\alias{as.matrix.sdc_operator}
\title{Matrices That Are Not Formed}
\description{A structured matrix, its eigenvectors or a projector. It supports \code{\%*\%} on either side, \code{crossprod},
  \code{tcrossprod}, \code{t}, \code{Conj} and \code{dim}, which form no entries unless both factors are such objects.
  \code{x[i, j]} forms those entries, and \code{as.matrix}, arithmetic, comparisons and functions such as \code{abs}
  form all.}
\examples{
q <- sdc_eigen(sdc_tridiagonal(rep(3, 100), rep(-1, 99)))$vectors
round(head(t(q) \%*\% q[, 2]), 12)
}
