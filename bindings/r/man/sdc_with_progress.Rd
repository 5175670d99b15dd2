\name{sdc_with_progress}
\alias{sdc_with_progress}
\title{Progress of Every Call}
\description{Evaluates an expression, and reports the progress of each call to superdc within it: products, solves and
  files too. A call's own option \code{progress} comes first. Calls can be interrupted with or without this.}
\usage{sdc_with_progress(expr, progress)}
\arguments{
  \item{expr}{the expression.}
  \item{progress}{a function of a stage's name and the fraction of the current call that is done, or \code{NULL}.
    An error in it stops the call.}
}
\value{The value of \code{expr}.}
\examples{
q <- sdc_eigen(sdc_tridiagonal(rep(3, 100), rep(-1, 99)))$vectors
y <- sdc_with_progress(q \%*\% (1:100), function(stage, fraction) message(stage, " ", fraction))
}
