// The replaced routines, for one family of names and integers: routines.cc defines SDC_SYMBOL and Int, and includes
// this once for each. Complex arrays are pairs of doubles. The hidden lengths of character arguments follow `info`;
// they are never read, so they are not declared.

extern "C" void SDC_SYMBOL(dstedc)(const char* compz, const Int* n, double* d, double* e, double* z, const Int* ldz,
                                   double* work, const Int* lwork, Int* iwork, const Int* liwork, Int* info) {
  const Info answer =
      answer_stedc({"dstedc", compz, *n, d, SDC_F64, z, *ldz, {SDC_F64, work, *lwork, iwork, *liwork}}, e);
  finish<SDC_SYMBOL(dstedc)>(answer, __func__, *n, info, compz, n, d, e, z, ldz, work, lwork, iwork, liwork, info,
                             kOneLetter);
}

extern "C" void SDC_SYMBOL(zstedc)(const char* compz, const Int* n, double* d, double* e, double* z, const Int* ldz,
                                   double* work, const Int* lwork, double* rwork, const Int* lrwork, Int* iwork,
                                   const Int* liwork, Int* info) {
  const Info answer = answer_stedc(
      {"zstedc", compz, *n, d, SDC_C128, z, *ldz, {SDC_C128, work, *lwork, iwork, *liwork, rwork, *lrwork}}, e);
  finish<SDC_SYMBOL(zstedc)>(answer, __func__, *n, info, compz, n, d, e, z, ldz, work, lwork, rwork, lrwork, iwork,
                             liwork, info, kOneLetter);
}

extern "C" void SDC_SYMBOL(dstevd)(const char* jobz, const Int* n, double* d, double* e, double* z, const Int* ldz,
                                   double* work, const Int* lwork, Int* iwork, const Int* liwork, Int* info) {
  const Info answer =
      answer_stevd({"dstevd", jobz, *n, d, SDC_F64, z, *ldz, {SDC_F64, work, *lwork, iwork, *liwork}}, e);
  finish<SDC_SYMBOL(dstevd)>(answer, __func__, *n, info, jobz, n, d, e, z, ldz, work, lwork, iwork, liwork, info,
                             kOneLetter);
}

extern "C" void SDC_SYMBOL(dsterf)(const Int* n, double* d, double* e, Int* info) {
  const Info answer = answer_stevd({"dsterf", "N", *n, d, SDC_F64, nullptr, 1}, e);
  finish<SDC_SYMBOL(dsterf)>(answer, __func__, *n, info, n, d, e, info);
}

extern "C" void SDC_SYMBOL(dstemr)(const char* jobz, const char* range, const Int* n, double* d, double* e,
                                   const double* vl, const double* vu, const Int* il, const Int* iu, Int* m, double* w,
                                   double* z, const Int* ldz, const Int* nzc, Int* isuppz, Int* tryrac, double* work,
                                   const Int* lwork, Int* iwork, const Int* liwork, Int* info) {
  stemr<SDC_SYMBOL(dstemr)>(__func__, "dstemr", SDC_F64, jobz, range, n, d, e, vl, vu, il, iu, m, w, z, ldz, nzc,
                            isuppz, tryrac, work, lwork, iwork, liwork, info);
}

extern "C" void SDC_SYMBOL(zstemr)(const char* jobz, const char* range, const Int* n, double* d, double* e,
                                   const double* vl, const double* vu, const Int* il, const Int* iu, Int* m, double* w,
                                   double* z, const Int* ldz, const Int* nzc, Int* isuppz, Int* tryrac, double* work,
                                   const Int* lwork, Int* iwork, const Int* liwork, Int* info) {
  stemr<SDC_SYMBOL(zstemr)>(__func__, "zstemr", SDC_C128, jobz, range, n, d, e, vl, vu, il, iu, m, w, z, ldz, nzc,
                            isuppz, tryrac, work, lwork, iwork, liwork, info);
}

extern "C" void SDC_SYMBOL(dstevr)(const char* jobz, const char* range, const Int* n, double* d, double* e,
                                   const double* vl, const double* vu, const Int* il, const Int* iu,
                                   const double* abstol, Int* m, double* w, double* z, const Int* ldz, Int* isuppz,
                                   double* work, const Int* lwork, Int* iwork, const Int* liwork, Int* info) {
  const Info answer = answer_stevr({"dstevr", jobz, *n, w, SDC_F64, z, *ldz, {SDC_F64, work, *lwork, iwork, *liwork}},
                                   d, e, {range, *n, m, isuppz});
  finish<SDC_SYMBOL(dstevr)>(answer, __func__, *n, info, jobz, range, n, d, e, vl, vu, il, iu, abstol, m, w, z, ldz,
                             isuppz, work, lwork, iwork, liwork, info, kOneLetter, kOneLetter);
}

extern "C" void SDC_SYMBOL(dsbev)(const char* jobz, const char* uplo, const Int* n, const Int* kd, double* ab,
                                  const Int* ldab, double* w, double* z, const Int* ldz, double* work, Int* info) {
  const Info answer = answer_band({"dsbev", jobz, *n, w, SDC_F64, z, *ldz}, {uplo, *kd, ab, *ldab});
  finish<SDC_SYMBOL(dsbev)>(answer, __func__, *n, info, jobz, uplo, n, kd, ab, ldab, w, z, ldz, work, info, kOneLetter,
                            kOneLetter);
}

extern "C" void SDC_SYMBOL(dsbevd)(const char* jobz, const char* uplo, const Int* n, const Int* kd, double* ab,
                                   const Int* ldab, double* w, double* z, const Int* ldz, double* work,
                                   const Int* lwork, Int* iwork, const Int* liwork, Int* info) {
  const Info answer = answer_band({"dsbevd", jobz, *n, w, SDC_F64, z, *ldz, {SDC_F64, work, *lwork, iwork, *liwork}},
                                  {uplo, *kd, ab, *ldab});
  finish<SDC_SYMBOL(dsbevd)>(answer, __func__, *n, info, jobz, uplo, n, kd, ab, ldab, w, z, ldz, work, lwork, iwork,
                             liwork, info, kOneLetter, kOneLetter);
}

extern "C" void SDC_SYMBOL(zhbevd)(const char* jobz, const char* uplo, const Int* n, const Int* kd, double* ab,
                                   const Int* ldab, double* w, double* z, const Int* ldz, double* work,
                                   const Int* lwork, double* rwork, const Int* lrwork, Int* iwork, const Int* liwork,
                                   Int* info) {
  const Info answer =
      answer_band({"zhbevd", jobz, *n, w, SDC_C128, z, *ldz, {SDC_C128, work, *lwork, iwork, *liwork, rwork, *lrwork}},
                  {uplo, *kd, ab, *ldab});
  finish<SDC_SYMBOL(zhbevd)>(answer, __func__, *n, info, jobz, uplo, n, kd, ab, ldab, w, z, ldz, work, lwork, rwork,
                             lrwork, iwork, liwork, info, kOneLetter, kOneLetter);
}

extern "C" void SDC_SYMBOL(dsbgv)(const char* jobz, const char* uplo, const Int* n, const Int* ka, const Int* kb,
                                  double* ab, const Int* ldab, double* bb, const Int* ldbb, double* w, double* z,
                                  const Int* ldz, double* work, Int* info) {
  const Info answer =
      answer_pencil({"dsbgv", jobz, *n, w, SDC_F64, z, *ldz}, {uplo, *ka, ab, *ldab}, {uplo, *kb, bb, *ldbb});
  finish<SDC_SYMBOL(dsbgv)>(answer, __func__, *n, info, jobz, uplo, n, ka, kb, ab, ldab, bb, ldbb, w, z, ldz, work,
                            info, kOneLetter, kOneLetter);
  if (answer) factor_mass(SDC_TEXT(SDC_SYMBOL(dpbstf)), uplo, n, kb, bb, ldbb, info);
}

extern "C" void SDC_SYMBOL(dsbgvd)(const char* jobz, const char* uplo, const Int* n, const Int* ka, const Int* kb,
                                   double* ab, const Int* ldab, double* bb, const Int* ldbb, double* w, double* z,
                                   const Int* ldz, double* work, const Int* lwork, Int* iwork, const Int* liwork,
                                   Int* info) {
  const Info answer = answer_pencil({"dsbgvd", jobz, *n, w, SDC_F64, z, *ldz, {SDC_F64, work, *lwork, iwork, *liwork}},
                                    {uplo, *ka, ab, *ldab}, {uplo, *kb, bb, *ldbb});
  finish<SDC_SYMBOL(dsbgvd)>(answer, __func__, *n, info, jobz, uplo, n, ka, kb, ab, ldab, bb, ldbb, w, z, ldz, work,
                             lwork, iwork, liwork, info, kOneLetter, kOneLetter);
  if (answer && *lwork != -1 && *liwork != -1) factor_mass(SDC_TEXT(SDC_SYMBOL(dpbstf)), uplo, n, kb, bb, ldbb, info);
}

extern "C" void SDC_SYMBOL(zhbgv)(const char* jobz, const char* uplo, const Int* n, const Int* ka, const Int* kb,
                                  double* ab, const Int* ldab, double* bb, const Int* ldbb, double* w, double* z,
                                  const Int* ldz, double* work, double* rwork, Int* info) {
  const Info answer =
      answer_pencil({"zhbgv", jobz, *n, w, SDC_C128, z, *ldz}, {uplo, *ka, ab, *ldab}, {uplo, *kb, bb, *ldbb});
  finish<SDC_SYMBOL(zhbgv)>(answer, __func__, *n, info, jobz, uplo, n, ka, kb, ab, ldab, bb, ldbb, w, z, ldz, work,
                            rwork, info, kOneLetter, kOneLetter);
  if (answer) factor_mass(SDC_TEXT(SDC_SYMBOL(zpbstf)), uplo, n, kb, bb, ldbb, info);
}

extern "C" void SDC_SYMBOL(zhbgvd)(const char* jobz, const char* uplo, const Int* n, const Int* ka, const Int* kb,
                                   double* ab, const Int* ldab, double* bb, const Int* ldbb, double* w, double* z,
                                   const Int* ldz, double* work, const Int* lwork, double* rwork, const Int* lrwork,
                                   Int* iwork, const Int* liwork, Int* info) {
  const Info answer = answer_pencil(
      {"zhbgvd", jobz, *n, w, SDC_C128, z, *ldz, {SDC_C128, work, *lwork, iwork, *liwork, rwork, *lrwork}},
      {uplo, *ka, ab, *ldab}, {uplo, *kb, bb, *ldbb});
  finish<SDC_SYMBOL(zhbgvd)>(answer, __func__, *n, info, jobz, uplo, n, ka, kb, ab, ldab, bb, ldbb, w, z, ldz, work,
                             lwork, rwork, lrwork, iwork, liwork, info, kOneLetter, kOneLetter);
  if (answer && *lwork != -1 && *lrwork != -1 && *liwork != -1)
    factor_mass(SDC_TEXT(SDC_SYMBOL(zpbstf)), uplo, n, kb, bb, ldbb, info);
}

extern "C" void SDC_SYMBOL(dsyev)(const char* jobz, const char* uplo, const Int* n, double* a, const Int* lda,
                                  double* w, double* work, const Int* lwork, Int* info) {
  const Info answer = answer_syev({"dsyev", jobz, *n, w, SDC_F64, a, *lda, {SDC_F64, work, *lwork}}, uplo);
  finish<SDC_SYMBOL(dsyev)>(answer, __func__, *n, info, jobz, uplo, n, a, lda, w, work, lwork, info, kOneLetter,
                            kOneLetter);
}

extern "C" void SDC_SYMBOL(zheev)(const char* jobz, const char* uplo, const Int* n, double* a, const Int* lda,
                                  double* w, double* work, const Int* lwork, double* rwork, Int* info) {
  const Info answer = answer_syev({"zheev", jobz, *n, w, SDC_C128, a, *lda, {SDC_C128, work, *lwork}}, uplo);
  finish<SDC_SYMBOL(zheev)>(answer, __func__, *n, info, jobz, uplo, n, a, lda, w, work, lwork, rwork, info, kOneLetter,
                            kOneLetter);
}

extern "C" void SDC_SYMBOL(dsyevd)(const char* jobz, const char* uplo, const Int* n, double* a, const Int* lda,
                                   double* w, double* work, const Int* lwork, Int* iwork, const Int* liwork,
                                   Int* info) {
  const Info answer =
      answer_syevd({"dsyevd", jobz, *n, w, SDC_F64, a, *lda, {SDC_F64, work, *lwork, iwork, *liwork}}, uplo);
  finish<SDC_SYMBOL(dsyevd)>(answer, __func__, *n, info, jobz, uplo, n, a, lda, w, work, lwork, iwork, liwork, info,
                             kOneLetter, kOneLetter);
}

extern "C" void SDC_SYMBOL(zheevd)(const char* jobz, const char* uplo, const Int* n, double* a, const Int* lda,
                                   double* w, double* work, const Int* lwork, double* rwork, const Int* lrwork,
                                   Int* iwork, const Int* liwork, Int* info) {
  const Info answer = answer_syevd(
      {"zheevd", jobz, *n, w, SDC_C128, a, *lda, {SDC_C128, work, *lwork, iwork, *liwork, rwork, *lrwork}}, uplo);
  finish<SDC_SYMBOL(zheevd)>(answer, __func__, *n, info, jobz, uplo, n, a, lda, w, work, lwork, rwork, lrwork, iwork,
                             liwork, info, kOneLetter, kOneLetter);
}

extern "C" void SDC_SYMBOL(dsyevr)(const char* jobz, const char* range, const char* uplo, const Int* n, double* a,
                                   const Int* lda, const double* vl, const double* vu, const Int* il, const Int* iu,
                                   const double* abstol, Int* m, double* w, double* z, const Int* ldz, Int* isuppz,
                                   double* work, const Int* lwork, Int* iwork, const Int* liwork, Int* info) {
  const Info answer = answer_syevr({"dsyevr", jobz, *n, w, SDC_F64, z, *ldz, {SDC_F64, work, *lwork, iwork, *liwork}},
                                   {uplo, a, *lda}, part_of(range, *n, vl, vu, il, iu), m, isuppz);
  finish<SDC_SYMBOL(dsyevr)>(answer, __func__, *n, info, jobz, range, uplo, n, a, lda, vl, vu, il, iu, abstol, m, w, z,
                             ldz, isuppz, work, lwork, iwork, liwork, info, kOneLetter, kOneLetter, kOneLetter);
}

extern "C" void SDC_SYMBOL(zheevr)(const char* jobz, const char* range, const char* uplo, const Int* n, double* a,
                                   const Int* lda, const double* vl, const double* vu, const Int* il, const Int* iu,
                                   const double* abstol, Int* m, double* w, double* z, const Int* ldz, Int* isuppz,
                                   double* work, const Int* lwork, double* rwork, const Int* lrwork, Int* iwork,
                                   const Int* liwork, Int* info) {
  const Info answer =
      answer_syevr({"zheevr", jobz, *n, w, SDC_C128, z, *ldz, {SDC_C128, work, *lwork, iwork, *liwork, rwork, *lrwork}},
                   {uplo, a, *lda}, part_of(range, *n, vl, vu, il, iu), m, isuppz);
  finish<SDC_SYMBOL(zheevr)>(answer, __func__, *n, info, jobz, range, uplo, n, a, lda, vl, vu, il, iu, abstol, m, w, z,
                             ldz, isuppz, work, lwork, rwork, lrwork, iwork, liwork, info, kOneLetter, kOneLetter,
                             kOneLetter);
}

extern "C" void SDC_SYMBOL(dsygvd)(const Int* itype, const char* jobz, const char* uplo, const Int* n, double* a,
                                   const Int* lda, double* b, const Int* ldb, double* w, double* work, const Int* lwork,
                                   Int* iwork, const Int* liwork, Int* info) {
  const Info answer = answer_sygvd({"dsygvd", jobz, *n, w, SDC_F64, a, *lda, {SDC_F64, work, *lwork, iwork, *liwork}},
                                   *itype, {uplo, b, *ldb}, routine_named<Int>(SDC_TEXT(SDC_SYMBOL(dpotrf))));
  finish<SDC_SYMBOL(dsygvd)>(answer, __func__, *n, info, itype, jobz, uplo, n, a, lda, b, ldb, w, work, lwork, iwork,
                             liwork, info, kOneLetter, kOneLetter);
}

extern "C" void SDC_SYMBOL(zhegvd)(const Int* itype, const char* jobz, const char* uplo, const Int* n, double* a,
                                   const Int* lda, double* b, const Int* ldb, double* w, double* work, const Int* lwork,
                                   double* rwork, const Int* lrwork, Int* iwork, const Int* liwork, Int* info) {
  const Info answer =
      answer_sygvd({"zhegvd", jobz, *n, w, SDC_C128, a, *lda, {SDC_C128, work, *lwork, iwork, *liwork, rwork, *lrwork}},
                   *itype, {uplo, b, *ldb}, routine_named<Int>(SDC_TEXT(SDC_SYMBOL(zpotrf))));
  finish<SDC_SYMBOL(zhegvd)>(answer, __func__, *n, info, itype, jobz, uplo, n, a, lda, b, ldb, w, work, lwork, rwork,
                             lrwork, iwork, liwork, info, kOneLetter, kOneLetter);
}

extern "C" void SDC_SYMBOL(dbdsdc)(const char* uplo, const char* compq, const Int* n, double* d, double* e, double* u,
                                   const Int* ldu, double* vt, const Int* ldvt, double* q, Int* iq, double* work,
                                   Int* iwork, Int* info) {
  const Info answer = answer_bdsdc({"dbdsdc", compq, SDC_F64, *n, *n, d, u, *ldu, vt, *ldvt}, uplo, e);
  finish<SDC_SYMBOL(dbdsdc)>(answer, __func__, *n, info, uplo, compq, n, d, e, u, ldu, vt, ldvt, q, iq, work, iwork,
                             info, kOneLetter, kOneLetter);
}

extern "C" void SDC_SYMBOL(dgesdd)(const char* jobz, const Int* m, const Int* n, double* a, const Int* lda, double* s,
                                   double* u, const Int* ldu, double* vt, const Int* ldvt, double* work,
                                   const Int* lwork, Int* iwork, Int* info) {
  const QrRoutines qr{routine_named<Int>(SDC_TEXT(SDC_SYMBOL(dgeqrf))),
                      routine_named<Int>(SDC_TEXT(SDC_SYMBOL(dormqr)))};
  const Info answer =
      answer_gesdd({"dgesdd", jobz, SDC_F64, *m, *n, s, u, *ldu, vt, *ldvt, qr}, a, *lda, {SDC_F64, work, *lwork});
  finish<SDC_SYMBOL(dgesdd)>(answer, __func__, *n, info, jobz, m, n, a, lda, s, u, ldu, vt, ldvt, work, lwork, iwork,
                             info, kOneLetter);
}

extern "C" void SDC_SYMBOL(zgesdd)(const char* jobz, const Int* m, const Int* n, double* a, const Int* lda, double* s,
                                   double* u, const Int* ldu, double* vt, const Int* ldvt, double* work,
                                   const Int* lwork, double* rwork, Int* iwork, Int* info) {
  const QrRoutines qr{routine_named<Int>(SDC_TEXT(SDC_SYMBOL(zgeqrf))),
                      routine_named<Int>(SDC_TEXT(SDC_SYMBOL(zunmqr)))};
  const Info answer =
      answer_gesdd({"zgesdd", jobz, SDC_C128, *m, *n, s, u, *ldu, vt, *ldvt, qr}, a, *lda, {SDC_C128, work, *lwork});
  finish<SDC_SYMBOL(zgesdd)>(answer, __func__, *n, info, jobz, m, n, a, lda, s, u, ldu, vt, ldvt, work, lwork, rwork,
                             iwork, info, kOneLetter);
}
