\name{sdc_last_statistic}
\alias{sdc_last_statistic}
\alias{sdc_last_plan}
\alias{sdc_memory_limit}
\title{The Last Solve and the Memory Limit}
\description{A statistic of the last \code{\link{sdc_eigen}} or \code{\link{sdc_update}}, even if that kept no
  eigenvectors; the steps that were planned for it; and the bytes that a call may use unless \code{max_memory} is set.}
\usage{
sdc_last_statistic(key)
sdc_last_plan()
sdc_memory_limit()
}
\arguments{
  \item{key}{a name such as \code{"error_bound"}, the absolute error allowed an eigenvalue, or \code{"unresolved"}, the
    number of eigenvalues that may have no correct digit.}
}
\value{A number, or for the plan a line of text.}
\examples{
w <- sdc_eigen(sdc_tridiagonal(rep(3, 100), rep(-1, 99)), only.values = TRUE)$values
sdc_last_statistic("error_bound")
}
