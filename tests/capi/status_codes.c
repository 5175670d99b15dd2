/* Every status that a caller can provoke, from plain C99 against the shared library. */
#include <math.h>
#include <stdio.h>
#include <string.h>
#include <superdc.h>

enum { kOrder = 200, kLargeOrder = 1000 };

static int failures;
static int seen[SDC_ERR_NOT_DEFINITE + 1];

static void require(int holds, const char* what) {
  if (!holds) printf("failed: %s\n", what), ++failures;
}

/* The number and the name are part of the ABI, so both are spelt out. */
static void expect(sdc_status status, int number, const char* name, const char* naming) {
  const int holds = status == number && strcmp(sdc_status_name(status), name) == 0 &&
                    (status == SDC_OK || strstr(sdc_last_error(), naming) != NULL);
  if (!holds) printf("got %s: %s\n", sdc_status_name(status), sdc_last_error());
  require(holds, name);
  seen[number] = 1;
}

static void expect_ok(sdc_status status) { expect(status, 0, "SDC_OK", ""); }

static int32_t cancel(void* user, const char* stage, double fraction) {
  (void)user, (void)stage, (void)fraction;
  return 1;
}

static int32_t refuse_product(void* user, int64_t nrhs, const void* x, int64_t ldx, void* y, int64_t ldy) {
  (void)user, (void)nrhs, (void)x, (void)ldx, (void)y, (void)ldy;
  return 7;
}

/* A multiple of the identity that depends on the number of vectors, so no matrix fits all the products. */
static int32_t fickle_product(void* user, int64_t nrhs, const void* x, int64_t ldx, void* y, int64_t ldy) {
  const double factor = nrhs < 8 ? 2 : 1;
  (void)user;
  for (int64_t j = 0; j < nrhs; ++j) {
    for (int i = 0; i < kLargeOrder; ++i) ((double*)y)[i + j * ldy] = factor * ((const double*)x)[i + j * ldx];
  }
  return 0;
}

static sdc_options* options_with(const char* key, int64_t value) {
  sdc_options* opts = NULL;
  expect_ok(sdc_options_create(&opts));
  expect_ok(sdc_options_set_int(opts, key, value));
  return opts;
}

static void constructors(void) {
  static double band[kOrder][4];
  const double lopsided[] = {1, 2, 3, 4};
  const double with_nan[] = {1, NAN};
  sdc_hss* a = NULL;
  expect(sdc_hss_create(SDC_F64, 'X', 2, lopsided, 2, NULL, &a), 1, "SDC_ERR_ARGUMENT", "uplo");
  expect(sdc_hss_create_tridiagonal(SDC_F64, 2, with_nan, lopsided, NULL, &a), 2, "SDC_ERR_NOT_FINITE", "1");
  expect(sdc_hss_create(SDC_F64, 'F', 2, lopsided, 2, NULL, &a), 3, "SDC_ERR_NOT_SYMMETRIC", "1");
  expect(sdc_hss_create_matvec(SDC_F64, kOrder, refuse_product, NULL, NULL, NULL, &a), 7, "SDC_ERR_CALLBACK", "7");
  expect(sdc_hss_create_matvec(SDC_F64, kLargeOrder, fickle_product, NULL, NULL, NULL, &a), 5, "SDC_ERR_NO_CONVERGENCE",
         "inexact");

  sdc_options* opts = options_with("max_rank", 1);
  for (int i = 0; i < 4 * kOrder; ++i) band[i / 4][i % 4] = 1 + i % 7;
  expect_ok(sdc_options_set_int(opts, "leaf_size", 16));
  expect(sdc_hss_create_banded(SDC_F64, 'L', kOrder, 3, band, 4, opts, &a), 6, "SDC_ERR_RANK", "max_rank");
  require(a == NULL, "no handle after a failure");
  sdc_options_destroy(opts);
}

static void solving(const sdc_hss* a) {
  sdc_eigen* eig = NULL;
  sdc_options* opts = options_with("max_memory", 100);
  expect(sdc_eig(a, opts, &eig), 4, "SDC_ERR_MEMORY", "max_memory");
  expect_ok(sdc_options_set_int(opts, "max_memory", 0));
  expect_ok(sdc_options_set_progress(opts, cancel, NULL));
  expect(sdc_eig(a, opts, &eig), 8, "SDC_ERR_CANCELLED", "cancel");
  sdc_options_destroy(opts);
  expect(sdc_eigen_load("no such folder/saved.sdc", &eig), 9, "SDC_ERR_IO", "no such folder");
  expect(sdc_eigen_deserialize("not a decomposition", 19, &eig), 10, "SDC_ERR_FORMAT", "");
  require(eig == NULL, "no handle after a failure");

  double x[kOrder] = {1};
  expect_ok(sdc_eig(a, NULL, &eig));
  expect(sdc_solve(eig, 5, SDC_F64, 1, x, kOrder, x, kOrder), 12, "SDC_ERR_SINGULAR", "shift");
  sdc_eigen_destroy(eig);
  expect_ok(sdc_eig_interval(a, 0.5, 9.5, NULL, &eig));
  expect(sdc_solve(eig, -1, SDC_F64, 1, x, kOrder, x, kOrder), 11, "SDC_ERR_UNSUPPORTED", "eigenpairs");
  sdc_eigen_destroy(eig);
}

int main(void) {
  static double d[kOrder], e[kOrder];
  for (int i = 0; i < kOrder; ++i) d[i] = i;
  sdc_hss* a = NULL;
  expect_ok(sdc_hss_create_tridiagonal(SDC_F64, kOrder, d, e, NULL, &a));
  constructors();
  solving(a);
  sdc_hss* pencil = NULL;
  expect(sdc_hss_create_pencil(a, a, NULL, &pencil), 14, "SDC_ERR_NOT_DEFINITE", "row 0");
  sdc_hss_destroy(a);

  /* This one reports a fault in the library, so only its name can be checked. */
  require(strcmp(sdc_status_name(13), "SDC_ERR_INTERNAL") == 0, "the name of status 13");
  require(sdc_status_name(-1) != NULL && sdc_status_name(1000) != NULL, "a name for unknown statuses");
  for (int status = 0; status < SDC_ERR_INTERNAL; ++status) require(seen[status], sdc_status_name(status));
  return failures != 0;
}
