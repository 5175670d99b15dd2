# Functions of a matrix, and diagonals.

# One column for each function, in the library's order. One function's values may have any shape.
function_values <- function(e, f, complex = FALSE) {
  count <- ncol(vectors_of(e))
  if (is.function(f)) f <- f(e$values)
  numbers(if (length(f) == count) c(f) else f, "f", count, NA, complex)[rev(seq_len(count)), , drop = FALSE]
}

sdc_apply_function <- function(e, f, x) {
  q <- vectors_of(e)
  f <- function_values(e, f, q@complex || is.complex(x))
  block <- numbers(x, "x", nrow(q), complex = is.complex(f))
  if (ncol(f) == 1) {
    return(like(watched(c_apply_function, q@handle, f, block), x))
  }
  analysed <- watched(c_apply_q, q@handle, "C", block, ncol(q))
  weighted <- f[, rep(seq_len(ncol(f)), each = ncol(block)), drop = FALSE] * c(analysed)
  array(watched(c_apply_q, q@handle, "N", weighted, nrow(q)), c(if (is.null(dim(x))) nrow(q) else dim(block), ncol(f)))
}

sdc_function_diagonal <- function(e, f) {
  q <- vectors_of(e)
  f <- function_values(e, f)
  is_real <- isTRUE(all(Im(f) == 0))
  found <- watched(c_function_diagonals, q@handle, if (is_real) Re(f) else cbind(Re(f), Im(f)), nrow(q))
  own <- seq_len(ncol(f))
  if (!is_real) found <- found[, own, drop = FALSE] + 1i * found[, -own, drop = FALSE]
  if (ncol(f) == 1) c(found) else found
}

sdc_resolvent_diagonal <- function(x, z, ...) {
  a <- as_structured(x, ...)
  g <- watched(c_resolvent_diagonal, a@handle, numbers(z, "z", NA, 1, TRUE), nrow(a), settings(...))
  if (length(z) == 1) c(g) else g
}
