# Solving, and using a decomposition.

eigen_result <- function(values, vectors) {
  structure(list(values = rev(values), vectors = vectors), class = "eigen")
}

decomposition <- function(handle) {
  q <- operator(handle, "eigenvectors")
  eigen_result(.Call(c_eigenvalues, handle, ncol(q)), q)
}

# Runs a solver, and passes on its warning.
solved <- function(entry, ...) {
  result <- watched(entry, ...)
  message <- .Call(c_last_warning)
  if (nzchar(message)) warning(warningCondition(message, class = "superdc_warning"))
  result
}

vectors_of <- function(e) require_kind(if (is.list(e)) e[["vectors"]], "eigenvectors", "e$vectors")

is_svd <- function(e) is.list(e) && !is.null(e[["u"]])

handle_of <- function(e) (if (is_svd(e)) require_kind(e[["u"]], "singular vectors", "e$u") else vectors_of(e))@handle

like <- function(y, x) if (is.null(dim(x))) c(y) else y

# The library's first index and count, for places in R's decreasing order.
ascending_range <- function(range, n) {
  range <- whole(range, "range", 1, n, 2)
  if (range[1] > range[2]) fail("range must be c(first, last), with first at most last")
  c(n - range[2], range[2] - range[1] + 1)
}

sdc_eigen <- function(x, symmetric, only.values = FALSE, interval = NULL, ..., range = NULL) {
  if (!missing(symmetric) && !isTRUE(symmetric)) fail("symmetric must be TRUE, or be left out")
  if (!is.null(interval) && !is.null(range)) fail("give interval or range, not both")
  a <- as_structured(x, ..., uplo = if (missing(symmetric)) "F" else "L")
  if (!is.null(interval)) {
    entries <- list(c_eig_interval, c_eigvals_interval)
    limits <- c(reals(interval, "interval", 2), nrow(a))
  } else {
    entries <- list(c_eig_range, c_eigvals_range)
    limits <- if (is.null(range)) c(0, nrow(a)) else ascending_range(range, nrow(a))
  }
  found <- solved(entries[[if (only.values) 2 else 1]], a@handle, limits, settings(...))
  if (only.values) eigen_result(found, NULL) else decomposition(found)
}

sdc_eigen_stack <- function(x, symmetric, only.values = FALSE, ...) {
  if (!missing(symmetric) && !isTRUE(symmetric)) fail("symmetric must be TRUE, or be left out")
  shape <- dim(x)
  if (length(shape) != 3 || shape[1] != shape[2]) fail("x must be an n by n by count array")
  a <- numbers(matrix(x, shape[1]^2, shape[3]), "x")
  uplo <- if (missing(symmetric)) "F" else "L"
  found <- solved(c_eig_stack, a, shape[1], uplo, !only.values, settings(...))
  decreasing <- rev(seq_len(shape[1]))
  list(
    values = found[[1]][decreasing, , drop = FALSE],
    vectors = if (!only.values) array(found[[2]], shape)[, decreasing, , drop = FALSE]
  )
}

sdc_count_below <- function(x, shift, ...) {
  a <- as_structured(x, ...)
  vapply(c(reals(shift, "shift")), function(one) watched(c_count_below, a@handle, one, settings(...)), 0)
}

sdc_solve <- function(e, b, shift = 0) {
  q <- vectors_of(e)
  shift <- numbers(shift, "shift", 1, 1)
  if (isTRUE(Im(shift) == 0)) shift <- Re(shift)
  like(watched(c_solve, q@handle, shift, numbers(b, "b", nrow(q), complex = q@complex || is.complex(shift))), b)
}

sdc_update <- function(e, z, s, ...) {
  q <- vectors_of(e)
  z <- numbers(z, "z", nrow(q), length(s), q@complex)
  decomposition(solved(c_update, q@handle, z, reals(s, "s"), settings(...)))
}

sdc_check <- function(e, x, ..., probes = 0) {
  figures <- if (is_svd(e)) {
    watched(c_singular_accuracy, handle_of(e), sdc_general(x)@handle, whole(probes, "probes"), settings(...))
  } else {
    watched(c_accuracy, handle_of(e), as_structured(x)@handle, whole(probes, "probes"), settings(...))
  }
  c(residual = figures[1], orthogonality = figures[2])
}

sdc_save <- function(e, file) {
  invisible(watched(if (is_svd(e)) c_singular_save else c_save, handle_of(e), path.expand(string(file, "file"))))
}

sdc_load <- function(file) decomposition(watched(c_load, path.expand(string(file, "file"))))

sdc_serialize <- function(e) watched(if (is_svd(e)) c_singular_serialize else c_serialize, handle_of(e))

sdc_unserialize <- function(bytes) {
  if (!is.raw(bytes)) fail("bytes must be a raw vector")
  decomposition(watched(c_deserialize, bytes))
}

sdc_statistic <- function(x, key) {
  .Call(c_statistic, if (is(x, "sdc_operator")) x@handle else handle_of(x), string(key, "key"))
}

sdc_last_statistic <- function(key) .Call(c_last_statistic, string(key, "key"))

sdc_last_plan <- function() .Call(c_last_plan)

sdc_memory_limit <- function() .Call(c_memory_limit)

sdc_projector <- function(x, shift, ...) {
  operator(watched(c_projector, as_structured(x, ...)@handle, one_real(shift, "shift"), settings(...)), "projector")
}

sdc_projector_diagonal <- function(p) {
  watched(c_projector_diagonal, require_kind(p, "projector", "p")@handle, nrow(p))
}
