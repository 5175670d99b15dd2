/* The extension's LAPACK. Its info, 1000 + n, shows who had the call. */
void dsterf_(const int* n, double* d, double* e, int* info) {
  (void)d;
  (void)e;
  *info = 1000 + *n;
}
