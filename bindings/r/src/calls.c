/* The entry points for .Call: each function that takes and returns only SEXP. scripts/generate registers them. */
#include <R_ext/Rdynload.h>

#include "glue.h"

static int is_kind(SEXP pointer, const char* kind) { return R_ExternalPtrTag(pointer) == Rf_install(kind); }

/* R's collector sees a handle as a few bytes, so it is run whenever the handles' memory has doubled. */
static const double kLeastCollectedBytes = 32e6;
static double held_bytes = 0;
static double held_after_collection = 0;

static sdc_status get(SEXP pointer, const char* key, double* value) {
  const void* handle = R_ExternalPtrAddr(pointer);
  if (is_kind(pointer, "matrix")) return sdc_hss_get(handle, key, value);
  if (is_kind(pointer, "eigenvectors")) return sdc_eigen_get(handle, key, value);
  if (is_kind(pointer, "general matrix")) return sdc_general_get(handle, key, value);
  if (is_kind(pointer, "singular vectors")) return sdc_singular_get(handle, key, value);
  return is_kind(pointer, "projector") ? sdc_projector_get(handle, key, value) : SDC_OK;
}

static double bytes_of(SEXP pointer) {
  double bytes = 0;
  return get(pointer, "bytes", &bytes) == SDC_OK ? bytes : 0;
}

static void release(SEXP pointer) {
  held_bytes -= bytes_of(pointer);
  if (held_after_collection > held_bytes) held_after_collection = held_bytes;
  void* handle = R_ExternalPtrAddr(pointer);
  if (is_kind(pointer, "options")) sdc_options_destroy(handle);
  if (is_kind(pointer, "matrix")) sdc_hss_destroy(handle);
  if (is_kind(pointer, "eigenvectors")) sdc_eigen_destroy(handle);
  if (is_kind(pointer, "projector")) sdc_projector_destroy(handle);
  if (is_kind(pointer, "general matrix")) sdc_general_destroy(handle);
  if (is_kind(pointer, "singular vectors")) sdc_singular_destroy(handle);
  R_ClearExternalPtr(pointer);
}

static SEXP wrap(void* handle, const char* kind) {
  SEXP pointer = PROTECT(R_MakeExternalPtr(handle, Rf_install(kind), R_NilValue));
  R_RegisterCFinalizerEx(pointer, release, FALSE);
  held_bytes += bytes_of(pointer);
  if (held_bytes > 2 * held_after_collection + kLeastCollectedBytes) {
    R_gc();
    held_after_collection = held_bytes;
  }
  UNPROTECT(1);
  return pointer;
}

static void* unwrap(SEXP pointer) {
  void* handle = R_ExternalPtrAddr(pointer);
  if (handle == NULL) Rf_error("superdc objects do not survive saveRDS() or a new session; use sdc_save()");
  return handle;
}

/* Each calls a constructor with these arguments and then `out`, and returns the handle. */
#define RETURN_HANDLE(type, kind, constructor, ...) \
  type* out = NULL;                                 \
  check(constructor(__VA_ARGS__, &out));            \
  return wrap(out, kind)
#define RETURN_MATRIX(constructor, ...) RETURN_HANDLE(sdc_hss, "matrix", constructor, __VA_ARGS__, unwrap(opts))
#define RETURN_GENERAL(...) RETURN_HANDLE(sdc_general, "general matrix", __VA_ARGS__, unwrap(opts))
#define RETURN_SVD(...) RETURN_HANDLE(sdc_singular, "singular vectors", __VA_ARGS__)
#define RETURN_EIGEN(...) RETURN_HANDLE(sdc_eigen, "eigenvectors", __VA_ARGS__)

/* Returns `result`, once `call` has filled it. */
#define RETURN_FILLED(allocation, call) \
  SEXP result = PROTECT(allocation);    \
  check(call);                          \
  UNPROTECT(1);                         \
  return result

static const int64_t* int64s(SEXP x) {
  int64_t* values = (int64_t*)R_alloc(XLENGTH(x), sizeof(int64_t));
  for (R_xlen_t i = 0; i < XLENGTH(x); ++i) values[i] = (int64_t)REAL(x)[i];
  return values;
}

static const void* const* blocks(SEXP list) {
  const void** pointers = (const void**)R_alloc(XLENGTH(list), sizeof(void*));
  for (R_xlen_t i = 0; i < XLENGTH(list); ++i) pointers[i] = data_of(VECTOR_ELT(list, i));
  return pointers;
}

typedef struct {
  sdc_progress_fn progress;
  void* user;
} thread_callback;

/* Makes on_progress the thread's callback, and returns the one before for end_watch.
 * The caller keeps `progress` alive. */
static SEXP begin_watch(SEXP progress) {
  SEXP saved = PROTECT(Rf_allocVector(RAWSXP, sizeof(thread_callback)));
  thread_callback* outer = (thread_callback*)RAW(saved);
  check(sdc_thread_get_progress(&outer->progress, &outer->user));
  check(sdc_thread_set_progress(on_progress, progress));
  UNPROTECT(1);
  return saved;
}

static SEXP end_watch(SEXP saved) {
  const thread_callback* outer = (const thread_callback*)RAW(saved);
  check(sdc_thread_set_progress(outer->progress, outer->user));
  return R_NilValue;
}

static SEXP options(SEXP progress) {
  sdc_options* opts = NULL;
  check(sdc_options_create(&opts));
  SEXP pointer = PROTECT(wrap(opts, "options"));
  R_SetExternalPtrProtected(pointer, progress);
  if (progress != R_NilValue) check(sdc_options_set_progress(opts, on_progress, progress));
  UNPROTECT(1);
  return pointer;
}

static SEXP set_option(SEXP opts, SEXP key, SEXP value, SEXP is_real) {
  if (Rf_isString(value)) {
    check(sdc_options_set_string(unwrap(opts), text_of(key), text_of(value)));
  } else if (Rf_asLogical(is_real)) {
    check(sdc_options_set_real(unwrap(opts), text_of(key), Rf_asReal(value)));
  } else {
    check(sdc_options_set_int(unwrap(opts), text_of(key), int_of(value)));
  }
  return R_NilValue;
}

static SEXP statistic(SEXP x, SEXP key) {
  double value = 0;
  unwrap(x);
  check(get(x, text_of(key), &value));
  return Rf_ScalarReal(value);
}

static SEXP last_statistic(SEXP key) {
  double value = 0;
  check(sdc_last_statistic(text_of(key), &value));
  return Rf_ScalarReal(value);
}

static SEXP last_warning(void) { return Rf_mkString(sdc_last_warning()); }

static SEXP last_plan(void) { return Rf_mkString(sdc_last_plan()); }

static SEXP memory_limit(void) {
  int64_t bytes = 0;
  check(sdc_memory_limit(&bytes));
  return Rf_ScalarReal((double)bytes);
}

static SEXP dense(SEXP a, SEXP uplo, SEXP opts) {
  RETURN_MATRIX(sdc_hss_create, scalar_of(a), *text_of(uplo), Rf_nrows(a), data_of(a), Rf_nrows(a));
}

static SEXP tridiagonal(SEXP d, SEXP e, SEXP opts) {
  RETURN_MATRIX(sdc_hss_create_tridiagonal, scalar_of(e), XLENGTH(d), REAL(d), data_of(e));
}

static SEXP banded(SEXP ab, SEXP uplo, SEXP opts) {
  const int rows = Rf_nrows(ab);
  RETURN_MATRIX(sdc_hss_create_banded, scalar_of(ab), *text_of(uplo), Rf_ncols(ab), rows - 1, data_of(ab), rows);
}

static SEXP lowrank(SEXP d, SEXP z, SEXP s, SEXP opts) {
  RETURN_MATRIX(sdc_hss_create_lowrank, scalar_of(z), XLENGTH(d), REAL(d), XLENGTH(s), data_of(z), XLENGTH(d), REAL(s));
}

static SEXP arrowhead(SEXP d, SEXP z, SEXP opts) {
  RETURN_MATRIX(sdc_hss_create_arrowhead, scalar_of(z), XLENGTH(d), REAL(d), data_of(z));
}

static SEXP toeplitz(SEXP column, SEXP opts) {
  RETURN_MATRIX(sdc_hss_create_toeplitz, scalar_of(column), XLENGTH(column), data_of(column));
}

static SEXP sparse(SEXP n, SEXP i, SEXP j, SEXP x, SEXP uplo, SEXP opts) {
  RETURN_MATRIX(sdc_hss_create_sparse, scalar_of(x), *text_of(uplo), int_of(n), XLENGTH(x), int64s(i), int64s(j),
                data_of(x));
}

static SEXP kernel(SEXP name, SEXP scale, SEXP points, SEXP opts) {
  RETURN_MATRIX(sdc_hss_create_kernel, text_of(name), Rf_asReal(scale), Rf_ncols(points), Rf_nrows(points),
                REAL(points));
}

static SEXP radial(SEXP function, SEXP points, SEXP noise, SEXP opts) {
  RETURN_MATRIX(sdc_hss_create_radial, on_radial, function, Rf_ncols(points), Rf_nrows(points), REAL(points),
                REAL(noise));
}

static SEXP from_functions(SEXP n, SEXP is_complex, SEXP entries, SEXP matvec, SEXP opts) {
  callbacks user = {Rf_asInteger(n), Rf_asLogical(is_complex) ? CPLXSXP : REALSXP, entries, matvec};
  const sdc_scalar type = user.type == CPLXSXP ? SDC_C128 : SDC_F64;
  if (matvec == R_NilValue) {
    RETURN_MATRIX(sdc_hss_create_entries, type, user.n, on_entries, &user);
  }
  RETURN_MATRIX(sdc_hss_create_matvec, type, user.n, on_matvec, entries == R_NilValue ? NULL : on_entries, &user);
}

static SEXP generators(SEXP left, SEXP right, SEXP size, SEXP rank, SEXP d, SEXP u, SEXP r, SEXP b, SEXP opts) {
  RETURN_MATRIX(sdc_hss_create_generators, scalar_of(VECTOR_ELT(d, 0)), XLENGTH(d), int64s(left), int64s(right),
                int64s(size), int64s(rank), blocks(d), blocks(u), blocks(r), blocks(b));
}

static SEXP hodlr(SEXP left, SEXP right, SEXP size, SEXP rank, SEXP d, SEXP u, SEXP v, SEXP opts) {
  RETURN_MATRIX(sdc_hss_create_hodlr, scalar_of(VECTOR_ELT(d, 0)), XLENGTH(d), int64s(left), int64s(right),
                int64s(size), int64s(rank), blocks(d), blocks(u), blocks(v));
}

static SEXP pencil(SEXP a, SEXP b, SEXP opts) { RETURN_MATRIX(sdc_hss_create_pencil, unwrap(a), unwrap(b)); }

/* `range` holds the first index and the count. */
static SEXP eig_range(SEXP a, SEXP range, SEXP opts) {
  const int64_t* at = int64s(range);
  RETURN_EIGEN(sdc_eig_range, unwrap(a), at[0], at[1], unwrap(opts));
}

static SEXP eig_interval(SEXP a, SEXP ends, SEXP opts) {
  RETURN_EIGEN(sdc_eig_interval, unwrap(a), REAL(ends)[0], REAL(ends)[1], unwrap(opts));
}

static SEXP update(SEXP eig, SEXP z, SEXP s, SEXP opts) {
  RETURN_EIGEN(sdc_eig_update, unwrap(eig), scalar_of(z), XLENGTH(s), data_of(z), Rf_nrows(z), REAL(s), unwrap(opts));
}

static SEXP load(SEXP path) { RETURN_EIGEN(sdc_eigen_load, text_of(path)); }

static SEXP deserialize(SEXP bytes) { RETURN_EIGEN(sdc_eigen_deserialize, RAW(bytes), XLENGTH(bytes)); }

static SEXP projector(SEXP a, SEXP shift, SEXP opts) {
  RETURN_HANDLE(sdc_projector, "projector", sdc_projector_create, unwrap(a), Rf_asReal(shift), unwrap(opts));
}

static SEXP reals(int64_t length) { return Rf_allocVector(REALSXP, length); }

static SEXP eigvals_range(SEXP a, SEXP range, SEXP opts) {
  const int64_t* at = int64s(range);
  RETURN_FILLED(reals(at[1]), sdc_eigvals_range(unwrap(a), at[0], at[1], unwrap(opts), REAL(result)));
}

/* `limits` holds the two ends and then the order. */
static SEXP eigvals_interval(SEXP a, SEXP limits, SEXP opts) {
  SEXP room = PROTECT(reals((int64_t)REAL(limits)[2]));
  int64_t count = 0;
  check(sdc_eigvals_interval(unwrap(a), REAL(limits)[0], REAL(limits)[1], unwrap(opts), REAL(room), &count));
  SEXP result = Rf_xlengthgets(room, count);
  UNPROTECT(1);
  return result;
}

/* Each column of `a` holds a matrix. Returns a list of the eigenvalues, and the eigenvectors or NULL. */
static SEXP eig_stack(SEXP a, SEXP order, SEXP uplo, SEXP has_vectors, SEXP opts) {
  const int n = Rf_asInteger(order);
  SEXP result = PROTECT(Rf_allocVector(VECSXP, 2));
  SEXP w = SET_VECTOR_ELT(result, 0, Rf_allocMatrix(REALSXP, n, Rf_ncols(a)));
  void* v = NULL;
  if (Rf_asLogical(has_vectors)) v = data_of(SET_VECTOR_ELT(result, 1, Rf_allocVector(TYPEOF(a), XLENGTH(a))));
  check(sdc_eig_stack(scalar_of(a), text_of(uplo)[0], n, Rf_ncols(a), data_of(a), n, Rf_nrows(a), unwrap(opts), REAL(w),
                      v, n, Rf_nrows(a)));
  UNPROTECT(1);
  return result;
}

static SEXP count_below(SEXP a, SEXP shift, SEXP opts) {
  int64_t count = 0;
  check(sdc_count_below(unwrap(a), Rf_asReal(shift), unwrap(opts), &count));
  return Rf_ScalarReal((double)count);
}

static SEXP eigenvalues(SEXP eig, SEXP count) {
  RETURN_FILLED(reals(int_of(count)), sdc_eigenvalues(unwrap(eig), REAL(result)));
}

static SEXP function_diagonals(SEXP eig, SEXP f, SEXP order) {
  const int n = Rf_asInteger(order);
  RETURN_FILLED(Rf_allocMatrix(REALSXP, n, Rf_ncols(f)),
                sdc_function_diagonals(unwrap(eig), Rf_ncols(f), REAL(f), Rf_nrows(f), REAL(result), n));
}

static SEXP resolvent_diagonal(SEXP a, SEXP z, SEXP order, SEXP opts) {
  const int n = Rf_asInteger(order);
  RETURN_FILLED(Rf_allocMatrix(CPLXSXP, n, Rf_nrows(z)),
                sdc_resolvent_diagonal(unwrap(a), Rf_nrows(z), data_of(z), unwrap(opts), data_of(result), n));
}

static SEXP projector_diagonal(SEXP p, SEXP n) {
  RETURN_FILLED(reals(int_of(n)), sdc_projector_diagonal(unwrap(p), REAL(result)));
}

static SEXP accuracy(SEXP eig, SEXP a, SEXP probes, SEXP opts) {
  RETURN_FILLED(reals(2),
                sdc_eigen_check(unwrap(eig), unwrap(a), int_of(probes), unwrap(opts), REAL(result), REAL(result) + 1));
}

/* Calls a function with these arguments and then `nrhs, x, ldx, y, ldy`, and returns y. */
#define RETURN_PRODUCT(rows, function, ...)                   \
  RETURN_FILLED(Rf_allocMatrix(TYPEOF(x), rows, Rf_ncols(x)), \
                function(__VA_ARGS__, Rf_ncols(x), data_of(x), Rf_nrows(x), data_of(result), rows))

static SEXP multiply(SEXP a, SEXP x) {
  if (is_kind(a, "projector")) {
    RETURN_PRODUCT(Rf_nrows(x), sdc_projector_apply, unwrap(a), scalar_of(x));
  }
  RETURN_PRODUCT(Rf_nrows(x), sdc_hss_multiply, unwrap(a), scalar_of(x));
}

static SEXP apply_q(SEXP eig, SEXP trans, SEXP x, SEXP rows) {
  RETURN_PRODUCT(Rf_asInteger(rows), sdc_apply_Q, unwrap(eig), *text_of(trans), scalar_of(x));
}

static SEXP apply_function(SEXP eig, SEXP f, SEXP x) {
  RETURN_PRODUCT(Rf_nrows(x), sdc_apply_function, unwrap(eig), scalar_of(x), data_of(f));
}

static SEXP solve(SEXP eig, SEXP shift, SEXP x) {
  if (Rf_isComplex(shift)) {
    RETURN_PRODUCT(Rf_nrows(x), sdc_solve_complex, unwrap(eig), COMPLEX(shift)->r, COMPLEX(shift)->i, scalar_of(x));
  }
  RETURN_PRODUCT(Rf_nrows(x), sdc_solve, unwrap(eig), Rf_asReal(shift), scalar_of(x));
}

/* corner and shape each hold a row figure and then a column figure. */
static SEXP eigenvector_block(SEXP eig, SEXP corner, SEXP shape, SEXP is_complex) {
  const int64_t *at = int64s(corner), *size = int64s(shape);
  RETURN_FILLED(
      Rf_allocMatrix(Rf_asLogical(is_complex) ? CPLXSXP : REALSXP, (int)size[0], (int)size[1]),
      sdc_eigenvector_block(unwrap(eig), at[0], size[0], at[1], size[1], scalar_of(result), data_of(result), size[0]));
}

static SEXP save(SEXP eig, SEXP path) {
  check(sdc_eigen_save(unwrap(eig), text_of(path)));
  return R_NilValue;
}

static SEXP serialize(SEXP eig) {
  int64_t size = 0;
  check(sdc_eigen_serialize(unwrap(eig), NULL, 0, &size));
  RETURN_FILLED(Rf_allocVector(RAWSXP, size), sdc_eigen_serialize(unwrap(eig), RAW(result), size, &size));
}

/* From here on, `shape` holds the numbers of rows and of columns. */
static SEXP general_dense(SEXP a, SEXP opts) {
  RETURN_GENERAL(sdc_general_create, scalar_of(a), Rf_nrows(a), Rf_ncols(a), data_of(a), Rf_nrows(a));
}

static SEXP general_banded(SEXP ab, SEXP rows, SEXP kl, SEXP opts) {
  RETURN_GENERAL(sdc_general_create_banded, scalar_of(ab), int_of(rows), Rf_ncols(ab), int_of(kl),
                 Rf_nrows(ab) - 1 - int_of(kl), data_of(ab), Rf_nrows(ab));
}

static SEXP general_toeplitz(SEXP shape, SEXP t, SEXP is_hankel, SEXP opts) {
  const int64_t* size = int64s(shape);
  RETURN_GENERAL((Rf_asLogical(is_hankel) ? sdc_general_create_hankel : sdc_general_create_toeplitz), scalar_of(t),
                 size[0], size[1], data_of(t));
}

static SEXP general_sparse(SEXP shape, SEXP i, SEXP j, SEXP x, SEXP opts) {
  const int64_t* size = int64s(shape);
  RETURN_GENERAL(sdc_general_create_sparse, scalar_of(x), size[0], size[1], XLENGTH(x), int64s(i), int64s(j),
                 data_of(x));
}

static SEXP general_entries(SEXP shape, SEXP is_complex, SEXP entries, SEXP opts) {
  const int64_t* size = int64s(shape);
  callbacks user = {0, Rf_asLogical(is_complex) ? CPLXSXP : REALSXP, entries, R_NilValue};
  RETURN_GENERAL(sdc_general_create_entries, user.type == CPLXSXP ? SDC_C128 : SDC_F64, size[0], size[1], on_entries,
                 &user);
}

static SEXP general_multiply(SEXP a, SEXP trans, SEXP x, SEXP rows) {
  RETURN_PRODUCT(Rf_asInteger(rows), sdc_general_multiply, unwrap(a), *text_of(trans), scalar_of(x));
}

static SEXP svd(SEXP a, SEXP opts) { RETURN_SVD(sdc_svd, unwrap(a), unwrap(opts)); }

static SEXP svdvals(SEXP a, SEXP count, SEXP opts) {
  RETURN_FILLED(reals(int_of(count)), sdc_svdvals(unwrap(a), unwrap(opts), REAL(result)));
}

static SEXP singular_values(SEXP found, SEXP count) {
  RETURN_FILLED(reals(int_of(count)), sdc_singular_values(unwrap(found), REAL(result)));
}

static SEXP singular_apply(SEXP found, SEXP side, SEXP trans, SEXP x, SEXP rows) {
  RETURN_PRODUCT(Rf_asInteger(rows), sdc_singular_apply, unwrap(found), *text_of(side), *text_of(trans), scalar_of(x));
}

static SEXP singular_vectors(SEXP found, SEXP side, SEXP first, SEXP shape, SEXP is_complex) {
  const int64_t* size = int64s(shape);
  RETURN_FILLED(Rf_allocMatrix(Rf_asLogical(is_complex) ? CPLXSXP : REALSXP, (int)size[0], (int)size[1]),
                sdc_singular_vectors(unwrap(found), *text_of(side), int_of(first), size[1], scalar_of(result),
                                     data_of(result), size[0]));
}

static SEXP singular_filter(SEXP found, SEXP f, SEXP x, SEXP rows) {
  RETURN_PRODUCT(Rf_asInteger(rows), sdc_singular_filter, unwrap(found), REAL(f), scalar_of(x));
}

static SEXP singular_accuracy(SEXP found, SEXP a, SEXP probes, SEXP opts) {
  RETURN_FILLED(reals(2), sdc_singular_check(unwrap(found), unwrap(a), int_of(probes), unwrap(opts), REAL(result),
                                             REAL(result) + 1));
}

static SEXP singular_save(SEXP found, SEXP path) {
  check(sdc_singular_save(unwrap(found), text_of(path)));
  return R_NilValue;
}

static SEXP singular_load(SEXP path) { RETURN_SVD(sdc_singular_load, text_of(path)); }

static SEXP singular_serialize(SEXP found) {
  int64_t size = 0;
  check(sdc_singular_serialize(unwrap(found), NULL, 0, &size));
  RETURN_FILLED(Rf_allocVector(RAWSXP, size), sdc_singular_serialize(unwrap(found), RAW(result), size, &size));
}

static SEXP singular_deserialize(SEXP bytes) { RETURN_SVD(sdc_singular_deserialize, RAW(bytes), XLENGTH(bytes)); }

#define ENTRY(name, arguments) \
  { #name, (DL_FUNC)(name), arguments }

void R_init_superdc(DllInfo* dll) {
  static const R_CallMethodDef entries[] = {
      /* begin generated entry points */
      ENTRY(begin_watch, 1),
      ENTRY(end_watch, 1),
      ENTRY(options, 1),
      ENTRY(set_option, 4),
      ENTRY(statistic, 2),
      ENTRY(last_statistic, 1),
      ENTRY(last_warning, 0),
      ENTRY(last_plan, 0),
      ENTRY(memory_limit, 0),
      ENTRY(dense, 3),
      ENTRY(tridiagonal, 3),
      ENTRY(banded, 3),
      ENTRY(lowrank, 4),
      ENTRY(arrowhead, 3),
      ENTRY(toeplitz, 2),
      ENTRY(sparse, 6),
      ENTRY(kernel, 4),
      ENTRY(radial, 4),
      ENTRY(from_functions, 5),
      ENTRY(generators, 9),
      ENTRY(hodlr, 8),
      ENTRY(pencil, 3),
      ENTRY(eig_range, 3),
      ENTRY(eig_interval, 3),
      ENTRY(update, 4),
      ENTRY(load, 1),
      ENTRY(deserialize, 1),
      ENTRY(projector, 3),
      ENTRY(eigvals_range, 3),
      ENTRY(eigvals_interval, 3),
      ENTRY(eig_stack, 5),
      ENTRY(count_below, 3),
      ENTRY(eigenvalues, 2),
      ENTRY(function_diagonals, 3),
      ENTRY(resolvent_diagonal, 4),
      ENTRY(projector_diagonal, 2),
      ENTRY(accuracy, 4),
      ENTRY(multiply, 2),
      ENTRY(apply_q, 4),
      ENTRY(apply_function, 3),
      ENTRY(solve, 3),
      ENTRY(eigenvector_block, 4),
      ENTRY(save, 2),
      ENTRY(serialize, 1),
      ENTRY(general_dense, 2),
      ENTRY(general_banded, 4),
      ENTRY(general_toeplitz, 4),
      ENTRY(general_sparse, 5),
      ENTRY(general_entries, 4),
      ENTRY(general_multiply, 4),
      ENTRY(svd, 2),
      ENTRY(svdvals, 3),
      ENTRY(singular_values, 2),
      ENTRY(singular_apply, 5),
      ENTRY(singular_vectors, 5),
      ENTRY(singular_filter, 4),
      ENTRY(singular_accuracy, 4),
      ENTRY(singular_save, 2),
      ENTRY(singular_load, 1),
      ENTRY(singular_serialize, 1),
      ENTRY(singular_deserialize, 1),
      /* end generated entry points */
      {NULL, NULL, 0},
  };
  R_registerRoutines(dll, NULL, entries, NULL, NULL);
  R_useDynamicSymbols(dll, FALSE);
  init_callbacks();
}
