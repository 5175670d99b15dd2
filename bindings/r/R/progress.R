# Progress and interrupts, for every call that can take long.

scope <- new.env(parent = emptyenv())

sdc_with_progress <- function(expr, progress) {
  outer <- scope$progress
  on.exit(scope$progress <- outer)
  scope$progress <- if (!is.null(progress)) match.fun(progress)
  expr
}

# Like .Call, but an interrupt stops the library, and the innermost sdc_with_progress hears from it.
watched <- function(entry, ...) {
  # The arguments may be the user's code, which belongs outside the watch.
  list(...)
  progress <- scope$progress
  # An interrupt between these two would leave the library a callback whose function is gone.
  suspendInterrupts({
    outer <- .Call(c_begin_watch, progress)
    on.exit(.Call(c_end_watch, outer))
  })
  # Calls from within a callback do not report.
  sdc_with_progress(.Call(entry, ...), NULL)
}
