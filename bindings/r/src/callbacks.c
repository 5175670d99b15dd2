/* R leaves an error or an interrupt by a long jump, which must not cross the library. The jump is held at the
 * callback, the library returns in good order, and check() lets the jump go on. */
#include <R_ext/Utils.h>
#include <setjmp.h>
#include <string.h>

#include "glue.h"

static SEXP held_jump;
static int holding = 0;

void init_callbacks(void) {
  held_jump = R_MakeUnwindCont();
  R_PreserveObject(held_jump);
}

static void hold(void* callback_frame, Rboolean jumping) {
  if (jumping) longjmp(*(jmp_buf*)callback_frame, 1);
}

static int32_t guarded(SEXP (*body)(void*), void* data) {
  jmp_buf frame;
  if (setjmp(frame) != 0) {
    holding = 1;
    return 1;
  }
  R_UnwindProtect(body, data, hold, &frame, held_jump);
  return 0;
}

void check(sdc_status status) {
  if (holding) {
    holding = 0;
    R_ContinueUnwind(held_jump);
  }
  if (status == SDC_OK) return;
  SEXP message = PROTECT(Rf_mkString(sdc_last_error()));
  SEXP name = PROTECT(Rf_mkString(sdc_status_name(status)));
  SEXP package = PROTECT(R_FindNamespace(PROTECT(Rf_mkString("superdc"))));
  Rf_eval(PROTECT(Rf_lang3(Rf_install("fail"), message, name)), package);
  UNPROTECT(5);
}

typedef struct {
  SEXP function;
  const char* stage;
  double fraction;
} progress_call;

static SEXP run_progress(void* data) {
  const progress_call* call = data;
  R_CheckUserInterrupt();
  if (call->function == R_NilValue) return R_NilValue;
  SEXP stage = PROTECT(Rf_mkString(call->stage));
  SEXP fraction = PROTECT(Rf_ScalarReal(call->fraction));
  Rf_eval(PROTECT(Rf_lang3(call->function, stage, fraction)), R_GlobalEnv);
  UNPROTECT(3);
  return R_NilValue;
}

int32_t on_progress(void* user, const char* stage, double fraction) {
  progress_call call = {user, stage, fraction};
  return guarded(run_progress, &call);
}

/* One call of entries (with rows and cols) or of matvec (with x). */
typedef struct {
  const callbacks* user;
  int64_t nrows, ncols;
  void* out;
  int64_t ld_out;
  const int64_t *rows, *cols;
  const void* x;
  int64_t ldx;
} block_call;

static void copy_block(const block_call* call, const char* from, int64_t ld_from, char* to, int64_t ld_to) {
  const size_t item = call->user->type == CPLXSXP ? sizeof(Rcomplex) : sizeof(double);
  for (int64_t j = 0; j < call->ncols && call->nrows > 0; ++j) {
    memcpy(to + j * ld_to * item, from + j * ld_from * item, call->nrows * item);
  }
}

static SEXP subscripts(const int64_t* indices, int64_t count) {
  SEXP result = Rf_allocVector(INTSXP, count);
  for (int64_t i = 0; i < count; ++i) INTEGER(result)[i] = (int)indices[i] + 1;
  return result;
}

static void store_value(const block_call* call, SEXP expression) {
  SEXP value = PROTECT(Rf_eval(PROTECT(expression), R_GlobalEnv));
  copy_block(call, data_of(value), call->nrows, call->out, call->ld_out);
  UNPROTECT(2);
}

static SEXP run_entries(void* data) {
  const block_call* call = data;
  SEXP rows = PROTECT(subscripts(call->rows, call->nrows));
  SEXP cols = PROTECT(subscripts(call->cols, call->ncols));
  store_value(call, Rf_lang3(call->user->entries, rows, cols));
  UNPROTECT(2);
  return R_NilValue;
}

static SEXP run_matvec(void* data) {
  const block_call* call = data;
  SEXP x = PROTECT(Rf_allocMatrix(call->user->type, (int)call->nrows, (int)call->ncols));
  copy_block(call, call->x, call->ldx, data_of(x), call->nrows);
  store_value(call, Rf_lang2(call->user->matvec, x));
  UNPROTECT(1);
  return R_NilValue;
}

int32_t on_entries(void* user, int64_t nrows, const int64_t* rows, int64_t ncols, const int64_t* cols, void* block,
                   int64_t ldb) {
  block_call call = {user, nrows, ncols, block, ldb, .rows = rows, .cols = cols};
  return guarded(run_entries, &call);
}

int32_t on_matvec(void* user, int64_t nrhs, const void* x, int64_t ldx, void* y, int64_t ldy) {
  block_call call = {user, ((const callbacks*)user)->n, nrhs, y, ldy, .x = x, .ldx = ldx};
  return guarded(run_matvec, &call);
}

/* A product with one column, as far as R can tell. */
int32_t on_radial(void* user, int64_t count, const double* distances, double* values) {
  callbacks as_matvec = {(int)count, REALSXP, R_NilValue, user};
  return on_matvec(&as_matvec, 1, distances, count, values, count);
}
