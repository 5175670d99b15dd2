/* What the entry points share. The R code has checked the type and shape of every argument. */
#ifndef SUPERDC_GLUE_H
#define SUPERDC_GLUE_H

#define R_NO_REMAP
#include <Rinternals.h>
#include <superdc.h>

static inline sdc_scalar scalar_of(SEXP x) { return Rf_isComplex(x) ? SDC_C128 : SDC_F64; }
static inline void* data_of(SEXP x) { return Rf_isComplex(x) ? (void*)COMPLEX(x) : (void*)REAL(x); }
static inline const char* text_of(SEXP x) { return Rf_translateChar(STRING_ELT(x, 0)); }
static inline int64_t int_of(SEXP x) { return (int64_t)Rf_asReal(x); }

/* Signals the failure, or resumes the error or interrupt with which a callback stopped the call. */
void check(sdc_status status);

/* The user pointer of on_entries and on_matvec. Each function returns a matrix of the right type and shape. */
typedef struct {
  int n;
  SEXPTYPE type;
  SEXP entries, matvec;
} callbacks;

void init_callbacks(void);
/* user is an R function or R_NilValue. Also notices interrupts. */
int32_t on_progress(void* user, const char* stage, double fraction);
int32_t on_entries(void* user, int64_t nrows, const int64_t* rows, int64_t ncols, const int64_t* cols, void* block,
                   int64_t ldb);
int32_t on_matvec(void* user, int64_t nrhs, const void* x, int64_t ldx, void* y, int64_t ldy);
/* user is an R function that returns as many doubles as it is given. */
int32_t on_radial(void* user, int64_t count, const double* distances, double* values);

#endif
