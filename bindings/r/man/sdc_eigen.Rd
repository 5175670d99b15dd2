\name{sdc_eigen}
\alias{sdc_eigen}
\alias{sdc_count_below}
\alias{superdc}
\title{Eigenvalues and Eigenvectors of a Structured Matrix}
\description{Like \code{\link{eigen}} for a symmetric or Hermitian matrix, in nearly linear time where its
  off-diagonal blocks have low rank. It can be interrupted.}
\usage{
sdc_eigen(x, symmetric, only.values = FALSE, interval = NULL, ..., range = NULL)
sdc_count_below(x, shift, ...)
}
\arguments{
  \item{x}{a matrix, a sparse matrix of package \pkg{Matrix}, or the result of a constructor such as
    \code{\link{sdc_tridiagonal}}.}
  \item{...}{options of the library by name, such as \code{tol}, \code{threads}, \code{method}, \code{max_rank} and
    \code{max_memory}; or \code{progress}, a function of a stage's name and the fraction done.
    Give \code{eigenvectors = "explicit"} if \code{as.matrix} will follow, or \code{"factored"} for products and a
    few columns, so that the fastest method is chosen.}
  \item{symmetric}{if \code{TRUE}, only the lower triangle is read. If missing, the triangles must agree to
    1.5e-8 of the largest entry, and are averaged.}
  \item{only.values}{whether to leave the eigenvectors out.}
  \item{interval}{keep only the eigenvalues above \code{interval[1]} and at most \code{interval[2]}.}
  \item{range}{keep only places \code{range[1]} to \code{range[2]} of the decreasing order: \code{c(1, 10)} gives the
    ten largest. A small range or interval costs in proportion to its size.}
  \item{shift}{one or more numbers.}
}
\details{A failure is an error of class \code{superdc_error}, whose \code{status} names the library's status.

  If the rows' scales differ by many orders and some eigenvalues may have no correct digit, there is a warning of class
  \code{superdc_warning}. The statistics \code{"error_bound"} and \code{"unresolved"} say more.}
\value{A list of \code{values}, in decreasing order, and \code{vectors}, an \code{\linkS4class{sdc_operator}} whose
  columns belong to them. \code{sdc_count_below} gives the number of eigenvalues below each shift, without finding
  them.}
\seealso{\code{\link{sdc_solve}}, \code{\link{sdc_with_progress}}, \code{\link{sdc_last_statistic}}}
\examples{
e <- sdc_eigen(sdc_tridiagonal(rep(3, 1000), rep(-1, 999)))
head(e$values)
head(e$vectors[, 1])
}
