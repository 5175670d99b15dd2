# Checks and conversions. The C code trusts their results.

fail <- function(message, status = "SDC_ERR_ARGUMENT") {
  stop(errorCondition(message, status = status, class = "superdc_error"))
}

# A vector is one column.
as_block <- function(x, name) {
  if (isS4(x) || is.data.frame(x)) x <- as.matrix(x)
  if (!(is.numeric(x) || is.complex(x) || is.logical(x)) || length(dim(x)) > 2) {
    fail(paste(name, "must be a numeric or complex vector or matrix"))
  }
  if (length(dim(x)) < 2) dim(x) <- c(length(x), 1)
  x
}

# A real or complex matrix. NA stands for any extent.
numbers <- function(x, name, rows = NA, cols = NA, complex = FALSE) {
  x <- as_block(x, name)
  wanted <- c(rows, cols)
  if (any(dim(x) != wanted, na.rm = TRUE)) {
    wanted <- ifelse(is.na(wanted), dim(x), wanted)
    fail(sprintf("%s is %d by %d; it must be %d by %d", name, nrow(x), ncol(x), wanted[1], wanted[2]))
  }
  mode <- if (complex || is.complex(x)) "complex" else "double"
  if (typeof(x) != mode) storage.mode(x) <- mode
  x
}

reals <- function(x, name, rows = NA, cols = 1) {
  x <- numbers(x, name, rows, cols)
  if (is.double(x)) {
    return(x)
  }
  if (!isTRUE(all(Im(x) == 0))) fail(paste(name, "must be real"))
  Re(x)
}

whole <- function(x, name, least = 0, most = .Machine$integer.max, count = 1) {
  x <- c(reals(x, name, count))
  if (!isTRUE(all(x == round(x) & x >= least & x <= most))) {
    fail(sprintf("%s must be whole and between %.0f and %.0f", name, least, most))
  }
  x
}

string <- function(x, name) {
  if (!is.character(x) || length(x) != 1 || is.na(x)) fail(paste(name, "must be one string"))
  x
}

settings <- function(..., progress = NULL) {
  options <- list(...)
  if (sum(nzchar(names(options))) != length(options)) fail("every option must be named")
  handle <- .Call(c_options, if (!is.null(progress)) match.fun(progress))
  for (key in names(options)) {
    is_real <- key %in% real_options
    convert <- if (is.character(options[[key]])) string else if (is_real) one_real else one_integer
    .Call(c_set_option, handle, key, convert(options[[key]], key), is_real)
  }
  handle
}

one_real <- function(x, name) reals(x, name, 1)

one_integer <- function(x, name) whole(x, name, -2^53, 2^53)
