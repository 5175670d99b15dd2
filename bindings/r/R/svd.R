# Matrices with no symmetry, and their SVD.

general <- function(entry, ...) operator(watched(entry, ...), "general matrix")

sdc_general <- function(x, ...) {
  if (is(x, "sdc_operator")) {
    return(require_kind(x, "general matrix", "x"))
  }
  if (!is(x, "sparseMatrix")) {
    return(general(c_general_dense, numbers(x, "x"), settings(...)))
  }
  triplets <- triplets_of(x)
  sdc_general_sparse(dim(x), triplets@i + 1, triplets@j + 1, triplets@x, ...)
}

sdc_general_banded <- function(ab, kl, nrow = NCOL(ab), ...) {
  general(c_general_banded, numbers(ab, "ab"), whole(nrow, "nrow"), whole(kl, "kl"), settings(...))
}

constant_diagonals <- function(column, row, is_hankel, options) {
  rest <- numbers(row, "row", cols = 1)[-1]
  column <- numbers(column, "column", cols = 1)
  entries <- if (is_hankel) c(column, rest) else c(rev(rest), column)
  general(c_general_toeplitz, as.double(c(length(column), length(row))), entries, is_hankel, options)
}

sdc_general_toeplitz <- function(column, row, ...) constant_diagonals(column, row, FALSE, settings(...))

sdc_hankel <- function(column, row, ...) constant_diagonals(column, row, TRUE, settings(...))

sdc_general_sparse <- function(dims, i, j, x, ...) {
  dims <- whole(dims, "dims", count = 2)
  x <- numbers(x, "x", cols = 1)
  i <- whole(i, "i", 1, dims[1], length(x))
  j <- whole(j, "j", 1, dims[2], length(x))
  general(c_general_sparse, dims, i - 1, j - 1, x, settings(...))
}

sdc_general_entries <- function(dims, entries, complex = FALSE, ...) {
  checked <- checked_entries(match.fun(entries), isTRUE(complex))
  general(c_general_entries, whole(dims, "dims", count = 2), isTRUE(complex), checked, settings(...))
}

svd_result <- function(handle) {
  u <- operator(handle, "singular vectors", "U")
  list(d = .Call(c_singular_values, handle, ncol(u)), u = u, v = operator(handle, "singular vectors", "V"))
}

sdc_svd <- function(x, only.values = FALSE, ...) {
  a <- sdc_general(x, ...)
  if (only.values) {
    return(list(d = solved(c_svdvals, a@handle, min(dim(a)), settings(...))))
  }
  svd_result(solved(c_svd, a@handle, settings(...)))
}

require_svd <- function(s) if (is_svd(s)) handle_of(s) else fail("s must be the result of sdc_svd, with vectors")

sdc_filter <- function(s, f, b) {
  handle <- require_svd(s)
  u <- operator(handle, "singular vectors", "U")
  weights <- reals(if (is.function(f)) f(s$d) else f, "f", ncol(u))
  rows <- .Call(c_statistic, handle, "n")
  like(watched(c_singular_filter, handle, weights, numbers(b, "b", nrow(u), complex = u@complex), rows), b)
}

sdc_lstsq <- function(s, b, lambda = 0) {
  bound <- .Call(c_statistic, require_svd(s), "error_bound")
  lambda <- c(one_real(lambda, "lambda"))
  if (!isTRUE(lambda >= 0)) fail("lambda must not be negative")
  sdc_filter(s, function(d) ifelse(d > (if (lambda > 0) 0 else bound), 1 / (d + lambda / d), 0), b)
}

sdc_load_svd <- function(file) svd_result(watched(c_singular_load, path.expand(string(file, "file"))))

sdc_unserialize_svd <- function(bytes) {
  if (!is.raw(bytes)) fail("bytes must be a raw vector")
  svd_result(watched(c_singular_deserialize, bytes))
}
