# Against base R, once with real and once with complex input.

adjoint <- function(x) Conj(t(x))

expect_close <- function(found, expected, tolerance = 1e-11) {
  testthat::expect_identical(dim(found), dim(expected))
  testthat::expect_length(found, length(expected))
  testthat::expect_lt(max(Mod(found - expected), 0), tolerance)
}

joined <- function(first, second, upper) rbind(cbind(first, upper), cbind(adjoint(upper), second))

for (complex in c(FALSE, TRUE)) {
  set.seed(1)
  draw <- function(rows, cols = 1) matrix(rnorm(rows * cols) + if (complex) 1i * rnorm(rows * cols) else 0, rows)
  n <- 40
  d <- rnorm(n)
  below <- c(draw(n - 1))
  a <- diag(d)
  a[cbind(2:n, 1:(n - 1))] <- below
  a[cbind(1:(n - 1), 2:n)] <- Conj(below)
  reference <- eigen(a, symmetric = TRUE)

  test_that("constructors give the same tridiagonal matrix", {
    at <- which(a != 0, arr.ind = TRUE)
    entries <- function(i, j) a[i, j]
    matvec <- function(x) a %*% x
    for (made in list(
      sdc_dense(a), sdc_dense(a * upper.tri(a, diag = TRUE), "U"), sdc_tridiagonal(d, below),
      sdc_banded(rbind(d, c(below, 0))), sdc_sparse(n, at[, 1], at[, 2], a[at]),
      sdc_entries(n, entries, complex, leaf_size = 8), sdc_matvec(n, matvec, complex = complex),
      sdc_matvec(n, matvec, entries, complex)
    )) {
      expect_close(as.matrix(made), a)
    }
    expect_close(as.matrix(t(sdc_dense(a))), t(a))
  })

  test_that("the other constructors give their matrices", {
    z <- draw(n, 2)
    expect_close(as.matrix(sdc_lowrank(d, z, c(2, -1))), diag(d) + z %*% diag(c(2, -1)) %*% adjoint(z))
    expect_close(as.matrix(sdc_arrowhead(d, below)), joined(diag(d[-n]), d[n], matrix(Conj(below))))
    expect_close(sdc_toeplitz(c(2, below))[, 1], c(2, below))
    points <- matrix(runif(2 * n), n)
    expect_close(as.matrix(sdc_kernel("exponential", points, 0.5)), exp(-2 * as.matrix(dist(points))))
  })

  test_that("trees give their matrices", {
    one <- list(d = diag(2), u = draw(2), r = draw(1, 3))
    two <- list(d = diag(3), u = draw(3, 2), r = draw(2, 3))
    three <- list(d = diag(4), u = draw(4, 2))
    pair <- list(children = list(one, two), b = draw(1, 2))
    root <- list(children = list(pair, three), b = draw(3, 2))
    inner <- joined(one$d, two$d, one$u %*% pair$b %*% adjoint(two$u))
    upper <- rbind(one$u %*% one$r, two$u %*% two$r) %*% root$b %*% adjoint(three$u)
    expect_close(as.matrix(sdc_generators(root)), joined(inner, three$d, upper))
    expect_error(sdc_generators(list(children = list(pair, three))), "b of node 1 is 0 by 0; it must be 3 by 2")
    hodlr <- sdc_hodlr(list(children = list(two, three), u = two$u, v = three$u))
    expect_close(as.matrix(hodlr), joined(two$d, three$d, two$u %*% adjoint(three$u)))
  })

  test_that("a pencil's vectors are orthonormal in its mass", {
    b <- toeplitz(c(4, 1, rep(0, n - 2)))
    e <- sdc_eigen(sdc_pencil(a, b))
    v <- as.matrix(e$vectors)
    expect_close(a %*% v, b %*% v %*% diag(e$values))
    expect_close(adjoint(v) %*% b %*% v, diag(n))
    expect_error(sdc_pencil(a, -b), "not positive definite")
  })

  test_that("the vectors take the usual idioms", {
    e <- sdc_eigen(a)
    v <- as.matrix(e$vectors)
    x <- draw(n, 2)
    expect_close(crossprod(e$vectors), crossprod(v))
    expect_close(crossprod(e$vectors, x), crossprod(v, x))
    expect_close(crossprod(d, e$vectors), crossprod(d, v))
    expect_close(tcrossprod(e$vectors), tcrossprod(v))
    expect_close(1 - e$vectors^2 * -e$vectors, 1 - v^2 * -v)
    expect_close(c(abs(e$vectors), Re(e$vectors), sum(e$vectors)), c(abs(v), Re(v), sum(v)))
    expect_close(sdc_solve(e, x, 1 + 1i), solve(a - diag(1 + 1i, n), x))
    skip_if(complex || !requireNamespace("Matrix", quietly = TRUE))
    sparse <- Matrix::Matrix(a, sparse = TRUE)
    expect_close(sparse %*% e$vectors, a %*% v)
    expect_close(sparse[1:2, ] %*% e$vectors, a[1:2, ] %*% v)
  })

  test_that("ranges count from the largest eigenvalue", {
    e <- sdc_eigen(a, range = c(2, 5), method = "slice")
    expect_close(e$values, reference$values[2:5])
    expect_close(a %*% as.matrix(e$vectors), e$vectors %*% diag(e$values))
    expect_close(sdc_eigen(a, only.values = TRUE, range = c(n, n))$values, reference$values[n])
    expect_close(sdc_eigen(a, only.values = TRUE, interval = c(0, Inf))$values, reference$values[reference$values > 0])
    expect_equal(sdc_count_below(a, c(0, Inf)), c(sum(reference$values < 0), n))
    expect_error(sdc_eigen(a, range = c(1, n + 1)), "range must be whole")
  })

  test_that("results are like those of eigen()", {
    e <- sdc_eigen(a, method = "superdc", leaf_size = 8, tol = 0)
    expect_equal(sdc_statistic(e, "method"), 1)
    expect_close(e$values, reference$values)
    expect_close(a %*% as.matrix(e$vectors), e$vectors %*% diag(e$values))
    expect_equal(sdc_eigen(a, only.values = TRUE), structure(list(values = e$values, vectors = NULL), class = "eigen"))
    expect_close(sdc_eigen(a * lower.tri(a, diag = TRUE), TRUE, TRUE)$values, reference$values)
    expect_close(sdc_eigen(a, interval = c(0, Inf))$values, reference$values[reference$values > 0])
  })

  test_that("the use of the eigenvectors can be stated, and forbids nothing", {
    e <- sdc_eigen(a, eigenvectors = "factored")
    q <- as.matrix(e$vectors)
    expect_close(a %*% q, q %*% diag(e$values))
    for (cols in list(c(7, 3, 5, 3), c(1, ncol(q)))) expect_close(e$vectors[, cols], q[, cols])
    positive <- reference$values[reference$values > 0]
    expect_close(sdc_eigen(a, only.values = TRUE, interval = c(0, Inf))$values, positive)
    expect_close(sdc_eigen(a, only.values = TRUE, interval = c(0, Inf), eigenvectors = "explicit")$values, positive)
    expect_error(sdc_eigen(a, eigenvectors = "all"), "factored")
  })

  test_that("the eigenvectors behave as their matrix", {
    q <- sdc_eigen(a, interval = c(-1, Inf))$vectors
    formed <- as.matrix(q)
    x <- (1:n) * (1 + 2i)
    expect_close(t(q) %*% x, t(formed) %*% x)
    expect_close(adjoint(q) %*% x, adjoint(formed) %*% x)
    expect_close(x %*% q, x %*% formed)
    expect_close(adjoint(q) %*% q, diag(ncol(q)))
    expect_close(q[, 3], formed[, 3])
    expect_close(q[c(9, 4), c(7, 1, 2, 7)], formed[c(9, 4), c(7, 1, 2, 7)])
    expect_close(adjoint(q)[2, -1, drop = FALSE], adjoint(formed)[2, -1, drop = FALSE])
    expect_error(q[, n + 1], "out of bounds")
    expect_error(q[1], "row and a column")
  })

  test_that("a decomposition solves, applies functions and is updated", {
    e <- sdc_eigen(a)
    x <- draw(n, 2)
    expect_close(sdc_solve(e, x, shift = -9), solve(a + 9 * diag(n), x))
    expect_close(sdc_apply_function(e, function(w) 1i * w^2, x[, 1]), c(1i * a %*% a %*% x[, 1]))
    expect_close(sdc_function_diagonal(e, e$values), d)
    changed <- a + x %*% adjoint(x)
    updated <- sdc_update(e, x, c(1, 1))
    expect_close(updated$values, eigen(changed)$values)
    expect_lt(max(sdc_check(updated, changed)), 1e-12)
    expect_gt(sdc_check(updated, a)[["residual"]], 0.01)
  })

  test_that("a decomposition is saved and loaded", {
    file <- tempfile()
    sdc_save(sdc_eigen(a), file)
    e <- sdc_unserialize(sdc_serialize(sdc_load(file)))
    expect_close(e$vectors %*% (e$values * as.matrix(adjoint(e$vectors))), a)
    expect_error(unserialize(serialize(e, NULL))$vectors %*% d, "sdc_save")
  })

  test_that("a projector keeps the eigenvectors below its shift", {
    p <- sdc_projector(a, mean(reference$values[20:21]))
    expected <- reference$vectors[, 21:n] %*% adjoint(reference$vectors[, 21:n])
    expect_close(p %*% diag(n), expected, 1e-7)
    expect_close(sdc_projector_diagonal(p), Re(diag(expected)), 1e-7)
  })
}

test_that("sparse matrices of package Matrix are taken", {
  skip_if_not_installed("Matrix")
  chain <- Matrix::bandSparse(50, k = 0:1, diagonals = list(rep(3, 50), rep(-1, 49)), symmetric = TRUE)
  expect_close(sdc_eigen(chain)$values, 3 - 2 * cos((50:1) * pi / 51))
})

test_that("the smallest orders work", {
  expect_equal(sdc_eigen(5L)$values, 5)
  expect_equal(dim(as.matrix(sdc_eigen(matrix(0, 0, 0))$vectors)), c(0, 0))
})

test_that("errors name their cause", {
  expect_equal(tryCatch(sdc_eigen(matrix(1:4, 2)), superdc_error = function(e) e$status), "SDC_ERR_NOT_SYMMETRIC")
  expect_error(sdc_tridiagonal(c(1, NA), 0), class = "superdc_error")
  expect_error(sdc_tridiagonal(1:3, 1), "e is 1 by 1; it must be 2 by 1")
  expect_error(sdc_sparse(2, 0, 1, 1), "i must be whole and between 1 and 2")
  expect_error(sdc_eigen(1, nothing = 1), "nothing")
  expect_error(sdc_eigen(1, threads = 1.5), "threads must be whole")
  expect_error(sdc_entries(4, function(i, j) 1), "the value of entries")
  expect_error(sdc_solve(eigen(1), 1), "superdc eigenvectors")
})

test_that("conditions and interrupts come out of callbacks", {
  expect_error(sdc_matvec(4, function(x) stop(errorCondition("mine", class = "mine"))), class = "mine")
  chain <- sdc_tridiagonal(rep(0, 5000), rep(1, 4999))
  seen <- NULL
  interrupt_once <- function(stage, fraction) {
    if (is.null(seen)) tools::pskill(Sys.getpid(), tools::SIGINT)
    seen <<- fraction
  }
  expect_true(tryCatch(sdc_eigen(chain, progress = interrupt_once), interrupt = function(e) TRUE))
  expect_lt(seen, 1)
  sdc_eigen(chain, progress = interrupt_once)
  expect_equal(seen, 1)
})

test_that("every long call reports to a scope, which can stop it", {
  chain <- sdc_tridiagonal(rep(3, 300), rep(1, 299))
  e <- sdc_eigen(chain)
  p <- sdc_projector(chain, 3)
  x <- rep(1, 300)
  file <- tempfile()
  for (call in expression(
    sdc_tridiagonal(x, x[-1]), chain %*% x, sdc_eigen(chain), e$vectors %*% x, e$vectors[, 1], sdc_solve(e, x),
    sdc_apply_function(e, x, x), sdc_function_diagonal(e, x), sdc_update(e, x, 1), sdc_check(e, chain),
    sdc_save(e, file), sdc_load(file), p %*% x
  )) {
    expect_error(sdc_with_progress(eval(call), function(stage, fraction) stop("mine")), "mine")
    seen <- NULL
    sdc_with_progress(eval(call), function(stage, fraction) seen <<- c(seen, fraction))
    expect_true(!is.unsorted(seen) && seen[1] < 1 && max(seen) == 1, label = deparse(call))
  }
})

test_that("scopes nest, give way to the option, and do not hear calls within callbacks", {
  chain <- sdc_tridiagonal(rep(3, 50), rep(1, 49))
  ends <- NULL
  note <- function(name) function(stage, fraction) if (fraction == 1) ends <<- c(ends, name)
  sdc_with_progress(progress = note("outer"), {
    sdc_with_progress(sdc_eigen(chain), note("inner"))
    sdc_eigen(chain, progress = note("option"))
    sdc_matvec(50, function(x) chain %*% x)
  })
  sdc_eigen(chain)
  expect_equal(ends, c("inner", "option", "outer"))
})

test_that("an interrupt stops a product", {
  e <- sdc_eigen(sdc_tridiagonal(rep(0, 5000), rep(1, 4999)))
  seen <- NULL
  interrupt_once <- function(stage, fraction) {
    if (is.null(seen)) tools::pskill(Sys.getpid(), tools::SIGINT)
    seen <<- fraction
  }
  x <- matrix(1, 5000, 200)
  expect_true(tryCatch(sdc_with_progress(e$vectors %*% x, interrupt_once), interrupt = function(e) TRUE))
  expect_lt(seen, 1)
})

test_that("only a graded matrix warns", {
  walled <- sdc_tridiagonal(c(rep(2, 199), 1e30), rep(-1, 199))
  expect_warning(sdc_eigen(walled, only.values = TRUE, method = "superdc"), class = "superdc_warning")
  expect_equal(sdc_last_statistic("unresolved"), 199)
  expect_match(sdc_last_plan(), "leaves")
  expect_equal(sdc_last_statistic("error_bound"), 20 * 2^-52 * sqrt(200) * 1e30)
  expect_warning(sdc_eigen(walled, interval = c(-Inf, Inf), method = "superdc"), class = "superdc_warning")
  expect_warning(e <- sdc_eigen(walled, method = "superdc"), class = "superdc_warning")
  expect_warning(sdc_update(e, rep(1, 200), 1), class = "superdc_warning")
  expect_silent(singular <- sdc_eigen(sdc_tridiagonal(c(1, rep(2, 198), 1), rep(-1, 199))))
  expect_equal(sdc_statistic(singular, "unresolved"), 1)
  expect_silent(sdc_eigen(sdc_kernel("gaussian", seq(0, 1, length.out = 200))))
  expect_gt(sdc_last_statistic("unresolved"), 100)
  expect_gt(sdc_memory_limit(), sdc_statistic(singular, "bytes"))
})

test_that("an inverse that rounding left a little asymmetric is taken", {
  x <- solve(cor(longley))
  expect_close(sdc_eigen(x)$values, rev(1 / eigen(cor(longley))$values), 1e-7)
  x[1, 2] <- x[1, 2] + 0.01
  expect_error(sdc_eigen(x), class = "superdc_error")
})

test_that("a massless row has no eigenvector", {
  pencil <- sdc_pencil(toeplitz(c(3, -1, 0)), diag(c(1, 0, 1)))
  expect_equal(sdc_eigen(pencil, only.values = TRUE)$values, c(Inf, 3, 7 / 3))
  e <- sdc_eigen(pencil)
  expect_equal(e$values, c(3, 7 / 3))
  expect_equal(as.matrix(e$vectors)^2, cbind(c(1, 0, 1), c(1, 4 / 9, 1)) / 2)
  expect_equal(c(e$vectors %*% crossprod(e$vectors, c(1, 0, 1))), c(1, 2 / 3, 1))
  expect_equal(sdc_eigen(pencil, range = c(1, 2))$values, 3)
})

test_that("results that are overwritten are collected", {
  a <- sdc_tridiagonal(rep(3, 10000), rep(-1, 9999))
  collected <- 0
  for (k in 1:20) {
    e <- sdc_eigen(a)
    reg.finalizer(e$vectors@handle, function(handle) collected <<- collected + 1)
  }
  expect_gt(collected, 5)
})

test_that("a stack is solved as eigen solves each matrix", {
  x <- outer(matrix(c(2, 1i, -1i, 2), 2), 1:3)
  e <- sdc_eigen_stack(x, threads = 2)
  expect_equal(e$values, outer(c(3, 1), 1:3))
  expect_equal(e$vectors[2, , 3] / e$vectors[1, , 3], c(1i, -1i))
  lower <- sdc_eigen_stack(Im(x), symmetric = TRUE, only.values = TRUE)
  expect_equal(lower, list(values = outer(c(1, -1), 1:3), vectors = NULL))
  expect_equal(dim(sdc_eigen_stack(x[, , 0])$vectors), c(2, 2, 0))
  expect_error(sdc_eigen_stack(Im(x)), "matrix 0", class = "superdc_error")
  expect_error(sdc_eigen_stack(x[, , 1]), "array", class = "superdc_error")
})

test_that("an own kernel has the diagonals that solve gives", {
  a <- sdc_kernel(function(r) 2^-r, c(0, 2), scale = 2, noise = 1:2)
  full <- matrix(c(2, 0.5, 0.5, 3), 2)
  expect_close(sdc_resolvent_diagonal(a, c(0, 1i)), cbind(diag(solve(full)), diag(solve(full - 1i * diag(2)))))
  e <- sdc_eigen(a)
  f <- cbind(1, e$values)
  expect_close(sdc_function_diagonal(e, f), cbind(1, 2:3))
  expect_close(sdc_function_diagonal(e, function(w) 1 + 1i * w), 1 + 1i * 2:3)
  expect_close(sdc_apply_function(e, f, c(1, 0)), cbind(c(1, 0), full[, 1]))
  expect_close(sdc_apply_function(e, f, diag(2)), array(c(diag(2), full), c(2, 2, 2)))
  expect_error(sdc_kernel(function(r) stop("mine"), 1:3), "mine")
  expect_error(sdc_kernel("gaussian", 1:3, noise = 1), "function", class = "superdc_error")
})

test_that("the SVD agrees with svd, by every constructor", {
  full <- cbind(c(2, 0, 0), c(3, 2, 0))
  for (a in list(
    full, Matrix::Matrix(full, sparse = TRUE), sdc_general_banded(rbind(c(0, 3), 2), 0, nrow = 3),
    sdc_general_toeplitz(full[, 1], full[1, ]), sdc_hankel(c(3, 2, 0), c(0, 0)),
    sdc_general_entries(c(3, 2), function(i, j) full[i, j, drop = FALSE])
  )) {
    expect_close(sdc_svd(a, only.values = TRUE)$d, c(4, 1))
  }
  z <- matrix(1:6 + 1i * (6:1)^2, 2)
  s <- sdc_unserialize_svd(sdc_serialize(sdc_svd(z)))
  expect_close(s$d, svd(z)$d)
  expect_close(s$u %*% (s$d * Conj(t(as.matrix(s$v)))), z)
  s <- sdc_svd(full)
  b <- c(5, 2, 9)
  expect_close(sdc_lstsq(s, b), c(1, 1))
  expect_close(sdc_lstsq(s, b, lambda = 2), c(solve(crossprod(full) + diag(2, 2), crossprod(full, b))))
  expect_close(sdc_filter(s, identity, b), c(crossprod(full, b)))
  expect_lt(max(unlist(sdc_check(s, sdc_general(full)))), 1e-14)
  expect_error(sdc_lstsq(s, 1:2), class = "superdc_error")
})
