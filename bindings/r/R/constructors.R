structured <- function(handle) operator(handle, "matrix")

sdc_dense <- function(x, uplo = c("F", "L", "U"), ...) {
  structured(watched(c_dense, numbers(x, "x", NROW(x), NROW(x)), match.arg(uplo), settings(...)))
}

sdc_tridiagonal <- function(d, e, ...) {
  structured(watched(c_tridiagonal, reals(d, "d"), numbers(e, "e", max(length(d) - 1, 0), 1), settings(...)))
}

sdc_banded <- function(ab, uplo = c("L", "U"), ...) {
  structured(watched(c_banded, numbers(ab, "ab"), match.arg(uplo), settings(...)))
}

sdc_lowrank <- function(d, z, s, ...) {
  structured(watched(c_lowrank, reals(d, "d"), numbers(z, "z", length(d), length(s)), reals(s, "s"), settings(...)))
}

sdc_arrowhead <- function(d, z, ...) {
  structured(watched(c_arrowhead, reals(d, "d"), numbers(z, "z", max(length(d) - 1, 0), 1), settings(...)))
}

sdc_toeplitz <- function(column, ...) {
  structured(watched(c_toeplitz, numbers(column, "column", cols = 1), settings(...)))
}

sdc_sparse <- function(n, i, j, x, uplo = c("F", "L", "U"), ...) {
  n <- whole(n, "n")
  x <- numbers(x, "x", cols = 1)
  i <- whole(i, "i", 1, n, length(x))
  j <- whole(j, "j", 1, n, length(x))
  structured(watched(c_sparse, n, i - 1, j - 1, x, match.arg(uplo), settings(...)))
}

sdc_kernel <- function(kernel, points, scale = 1, ..., noise = NULL) {
  points <- t(reals(points, "points", cols = NA))
  scale <- one_real(scale, "scale")
  if (!is.function(kernel)) {
    if (!is.null(noise)) fail("noise needs a kernel that is given as a function")
    return(structured(watched(c_kernel, string(kernel, "kernel"), scale, points, settings(...))))
  }
  if (!isTRUE(scale > 0 && scale < Inf)) fail("scale must be positive and finite")
  if (is.null(noise)) noise <- 0
  noise <- reals(if (length(noise) == 1) rep(noise, ncol(points)) else noise, "noise", ncol(points))
  values <- function(r) reals(kernel(c(r) / c(scale)), "the value of kernel", length(r))
  structured(watched(c_radial, values, points, noise, settings(...)))
}

# What a callback returned, as a matrix of the type and shape that the library expects.
returned_block <- function(value, name, rows, cols, complex) {
  # A subscript such as a[i, j] drops an extent of one.
  if (is.vector(value) && length(value) == rows * cols) dim(value) <- c(rows, cols)
  if (complex) numbers(value, name, rows, cols, TRUE) else reals(value, name, rows, cols)
}

checked_entries <- function(entries, complex) {
  function(i, j) returned_block(entries(i, j), "the value of entries", length(i), length(j), complex)
}

from_functions <- function(n, complex, entries, matvec, options) {
  complex <- isTRUE(complex)
  multiply <- function(x) returned_block(matvec(x), "the value of matvec", nrow(x), ncol(x), complex)
  structured(watched(c_from_functions, whole(n, "n"), complex, if (!is.null(entries)) checked_entries(entries, complex),
                     if (!is.null(matvec)) multiply, options))
}

sdc_entries <- function(n, entries, complex = FALSE, ...) {
  from_functions(n, complex, match.fun(entries), NULL, settings(...))
}

sdc_matvec <- function(n, matvec, entries = NULL, complex = FALSE, ...) {
  from_functions(n, complex, entries, match.fun(matvec), settings(...))
}

sdc_generators <- function(root, ...) {
  tree <- flatten(root, c("d", "u", "r", "b"), measure_hss)
  structured(watched(c_generators, tree$left - 1, tree$right - 1, tree$size, tree$rank,
                     tree$d, tree$u, tree$r, tree$b, settings(...)))
}

sdc_hodlr <- function(root, ...) {
  tree <- flatten(root, c("d", "u", "v"), measure_hodlr)
  structured(watched(c_hodlr, tree$left - 1, tree$right - 1, tree$size, tree$rank,
                     tree$d, tree$u, tree$v, settings(...)))
}

sdc_pencil <- function(a, b, ...) {
  structured(watched(c_pencil, as_structured(a, ...)@handle, as_structured(b, ...)@handle, settings(...)))
}

# Rounding may leave a computed matrix, such as an inverse, further from symmetry than the library allows. Its Hermitian
# part has the same eigenvalues to first order.
as_structured <- function(x, ..., uplo = "F") {
  if (is(x, "sdc_operator")) {
    return(require_kind(x, "matrix", "x"))
  }
  tryCatch(from_entries_of(x, uplo, ...), superdc_error = function(error) {
    if (error$status != "SDC_ERR_NOT_SYMMETRIC") stop(error)
    if (!is(x, "sparseMatrix")) x <- as_block(x, "x")
    other <- if (isS4(x)) Matrix::t(x) else Conj(t(x))
    if (max(abs(x - other)) > sqrt(.Machine$double.eps) * max(abs(x))) stop(error)
    from_entries_of((x + other) / 2, "L", ...)
  })
}

triplets_of <- function(x) as(as(as(x, "dMatrix"), "generalMatrix"), "TsparseMatrix")

from_entries_of <- function(x, uplo, ...) {
  if (!is(x, "sparseMatrix")) {
    return(sdc_dense(x, uplo, ...))
  }
  if (nrow(x) != ncol(x)) fail("x must be square")
  triplets <- triplets_of(x)
  sdc_sparse(nrow(x), triplets@i + 1, triplets@j + 1, triplets@x, uplo, ...)
}
