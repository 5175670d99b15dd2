// The Fortran routines. Complex arrays are pairs of doubles. The hidden lengths of character arguments follow
// `info`; they are never read, so they are not declared.
#pragma once

extern "C" {
void dstedc_(const char* compz, const int* n, double* d, double* e, double* z, const int* ldz, double* work,
             const int* lwork, int* iwork, const int* liwork, int* info);
void zstedc_(const char* compz, const int* n, double* d, double* e, double* z, const int* ldz, double* work,
             const int* lwork, double* rwork, const int* lrwork, int* iwork, const int* liwork, int* info);
void dstevd_(const char* jobz, const int* n, double* d, double* e, double* z, const int* ldz, double* work,
             const int* lwork, int* iwork, const int* liwork, int* info);
void dsterf_(const int* n, double* d, double* e, int* info);
void dsbevd_(const char* jobz, const char* uplo, const int* n, const int* kd, double* ab, const int* ldab, double* w,
             double* z, const int* ldz, double* work, const int* lwork, int* iwork, const int* liwork, int* info);
void zhbevd_(const char* jobz, const char* uplo, const int* n, const int* kd, double* ab, const int* ldab, double* w,
             double* z, const int* ldz, double* work, const int* lwork, double* rwork, const int* lrwork, int* iwork,
             const int* liwork, int* info);
void dsbgv_(const char* jobz, const char* uplo, const int* n, const int* ka, const int* kb, double* ab, const int* ldab,
            double* bb, const int* ldbb, double* w, double* z, const int* ldz, double* work, int* info);
void zhbgv_(const char* jobz, const char* uplo, const int* n, const int* ka, const int* kb, double* ab, const int* ldab,
            double* bb, const int* ldbb, double* w, double* z, const int* ldz, double* work, double* rwork, int* info);
void dsbgvd_(const char* jobz, const char* uplo, const int* n, const int* ka, const int* kb, double* ab,
             const int* ldab, double* bb, const int* ldbb, double* w, double* z, const int* ldz, double* work,
             const int* lwork, int* iwork, const int* liwork, int* info);
void zhbgvd_(const char* jobz, const char* uplo, const int* n, const int* ka, const int* kb, double* ab,
             const int* ldab, double* bb, const int* ldbb, double* w, double* z, const int* ldz, double* work,
             const int* lwork, double* rwork, const int* lrwork, int* iwork, const int* liwork, int* info);
}
