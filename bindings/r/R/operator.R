# A matrix, its eigenvectors or singular vectors, or a projector, as something to multiply by.
# The library's eigenvalues ascend and R's descend, so the columns of Q are reversed here.

setClass("sdc_operator",
  representation(handle = "externalptr", kind = "character", shape = "integer", complex = "logical",
                 transposed = "logical", conjugated = "logical", side = "character"),
  prototype(transposed = FALSE, conjugated = FALSE, side = "")
)

# `side` is "U" or "V" for singular vectors.
operator <- function(handle, kind, side = "") {
  rows <- if (kind == "general matrix" || side == "U") "m" else "n"
  keys <- c(rows, if (endsWith(kind, "vectors")) "count" else "n", "scalar")
  figures <- vapply(keys, function(key) .Call(c_statistic, handle, key), 0, USE.NAMES = FALSE)
  complex <- figures[3] == constants[["SDC_C128"]]
  new("sdc_operator", handle = handle, kind = kind, shape = as.integer(figures[1:2]), complex = complex, side = side)
}

is_hermitian <- function(a) a@kind %in% c("matrix", "projector")

require_kind <- function(x, kind, name) {
  if (!is(x, "sdc_operator") || x@kind != kind) fail(paste(name, "must be a superdc", kind))
  if (x@transposed || x@conjugated) fail(paste(name, "must not be transposed or conjugated"))
  x
}

reverse_rows <- function(x) x[rev(seq_len(nrow(x))), , drop = FALSE]

product <- function(a, x) {
  x <- numbers(x, "the other factor", ncol(a), complex = a@complex)
  if (a@conjugated) x <- Conj(x)
  trans <- if (a@transposed) "T" else "N"
  y <- if (is_hermitian(a)) {
    watched(c_multiply, a@handle, x)
  } else if (a@kind == "general matrix") {
    watched(c_general_multiply, a@handle, trans, x, nrow(a))
  } else if (a@kind == "singular vectors") {
    watched(c_singular_apply, a@handle, a@side, trans, x, nrow(a))
  } else if (a@transposed) {
    reverse_rows(watched(c_apply_q, a@handle, "T", x, nrow(a)))
  } else {
    watched(c_apply_q, a@handle, "N", reverse_rows(x), nrow(a))
  }
  if (a@conjugated) Conj(y) else y
}

# Forms each run of neighbouring columns in one call; for Q, over just the range of rows asked for.
vector_entries <- function(q, rows, cols) {
  is_eigen <- q@kind == "eigenvectors"
  cols <- if (is_eigen) q@shape[2] - cols else cols - 1
  wanted <- sort(unique(cols))
  # One wide call is far cheaper than many narrow ones, so small gaps are formed too.
  if (max(cols) - min(cols) < 4 * length(wanted)) wanted <- seq(min(cols), max(cols))
  runs <- unname(split(wanted, cumsum(diff(c(-2, wanted)) > 1)))
  top <- if (is_eigen) min(rows) - 1 else 0
  blocks <- lapply(runs, function(run) {
    if (!is_eigen) {
      return(watched(c_singular_vectors, q@handle, q@side, run[1], c(as.double(q@shape[1]), length(run)), q@complex))
    }
    watched(c_eigenvector_block, q@handle, c(top, run[1]), c(max(rows) - top, length(run)), q@complex)
  })
  block <- if (length(blocks) == 1) blocks[[1]] else do.call(cbind, blocks)
  block[rows - top, match(cols, wanted), drop = FALSE]
}

entries_of <- function(a, rows, cols) {
  if (anyNA(c(rows, cols))) fail("subscript out of bounds")
  if (length(rows) == 0 || length(cols) == 0) {
    return(matrix(if (a@complex) 0i else 0, length(rows), length(cols)))
  }
  if (!endsWith(a@kind, "vectors")) {
    units <- matrix(0, ncol(a), length(cols))
    units[cbind(cols, seq_along(cols))] <- 1
    return(product(a, units)[rows, , drop = FALSE])
  }
  block <- if (a@transposed) t(vector_entries(a, cols, rows)) else vector_entries(a, rows, cols)
  if (a@conjugated) Conj(block) else block
}

t.sdc_operator <- function(x) {
  if (is_hermitian(x)) {
    return(Conj(x))
  }
  x@transposed <- !x@transposed
  x
}

as.matrix.sdc_operator <- function(x, ...) entries_of(x, seq_len(nrow(x)), seq_len(ncol(x)))

setMethod("Conj", "sdc_operator", function(z) {
  z@conjugated <- z@complex && !z@conjugated
  z
})

setMethod("dim", "sdc_operator", function(x) if (x@transposed) rev(x@shape) else x@shape)

setMethod("%*%", c("sdc_operator", "ANY"), function(x, y) product(x, y))

setMethod("%*%", c("ANY", "sdc_operator"), function(x, y) {
  # Forming the operator is cheaper than a product for each row of a square sparse matrix.
  if (isS4(x) && nrow(x) >= ncol(y)) {
    return(as.matrix(x %*% as.matrix(y)))
  }
  t(product(t(y), if (is.null(dim(x))) x else t(as_block(x, "x"))))
})

setMethod("%*%", c("sdc_operator", "sdc_operator"), function(x, y) product(x, y))

transposed <- function(x) if (is(x, "sdc_operator")) t(x) else t(as_block(x, "the other factor"))

formed <- function(x) if (is(x, "sdc_operator")) as.matrix(x) else x

for (classes in list(c("sdc_operator", "ANY"), c("ANY", "sdc_operator"), c("sdc_operator", "sdc_operator"))) {
  setMethod("crossprod", classes, function(x, y = NULL, ...) transposed(x) %*% (if (is.null(y)) x else y))
  setMethod("tcrossprod", classes, function(x, y = NULL, ...) x %*% transposed(if (is.null(y)) x else y))
  setMethod("Ops", classes, function(e1, e2) {
    if (missing(e2)) callGeneric(formed(e1)) else callGeneric(formed(e1), formed(e2))
  })
}

setMethod("Math", "sdc_operator", function(x) callGeneric(as.matrix(x)))

setMethod("Complex", "sdc_operator", function(z) callGeneric(as.matrix(z)))

setMethod("Summary", "sdc_operator", function(x, ..., na.rm = FALSE) callGeneric(as.matrix(x), ..., na.rm = na.rm))

setMethod("[", "sdc_operator", function(x, i, j, ..., drop = TRUE) {
  if (nargs() != 4 - missing(drop)) fail("give a row and a column subscript, as in x[, 1]")
  rows <- if (missing(i)) seq_len(nrow(x)) else seq_len(nrow(x))[i]
  cols <- if (missing(j)) seq_len(ncol(x)) else seq_len(ncol(x))[j]
  block <- entries_of(x, rows, cols)
  if (drop) drop(block) else block
})

setMethod("show", "sdc_operator", function(object) {
  type <- if (object@complex) "complex" else "real"
  cat(sprintf("<superdc %s: %d x %d, %s>\n", object@kind, nrow(object), ncol(object), type))
})
