\name{sdc_svd}
\alias{sdc_svd}
\alias{sdc_filter}
\alias{sdc_lstsq}
\alias{sdc_load_svd}
\alias{sdc_unserialize_svd}
\title{The Singular Value Decomposition}
\description{As \code{\link{svd}}, but \code{u} and \code{v} stay factored. \code{\link{sdc_check}},
  \code{\link{sdc_save}}, \code{\link{sdc_serialize}} and \code{\link{sdc_statistic}} take the result too.}
\usage{
sdc_svd(x, only.values = FALSE, ...)
sdc_filter(s, f, b)
sdc_lstsq(s, b, lambda = 0)
sdc_load_svd(file)
sdc_unserialize_svd(bytes)
}
\arguments{
  \item{x}{a dense or sparse matrix, or one from \code{\link{sdc_general}}.}
  \item{only.values}{if \code{TRUE}, only \code{d} is found.}
  \item{s}{the result of \code{sdc_svd}.}
  \item{f}{a vectorised real function, or its values at \code{s$d}.}
  \item{b}{a vector or a matrix of right-hand sides.}
  \item{lambda}{the ridge penalty on \eqn{|x|^2}. With 0, singular values within their error bound of zero are dropped.}
  \item{file, bytes}{what \code{sdc_save} or \code{sdc_serialize} made of an SVD.}
  \item{...}{options; see \code{\link{sdc_eigen}}.}
}
\value{A list of the decreasing \code{d} and the operators \code{u} and \code{v}. \code{sdc_filter} returns
  \eqn{V diag(f) U^H b}, and \code{sdc_lstsq} the shortest \eqn{x} that minimises \eqn{|A x - b|^2 + lambda |x|^2}.}
\examples{
s <- sdc_svd(diff(diag(100)))
head(sdc_lstsq(s, rep(1, 99)))
}
