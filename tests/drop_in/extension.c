/* Like an extension of Python or R: opened with RTLD_LOCAL, and linked to a LAPACK of its own. */
void dsterf_(const int* n, double* d, double* e, int* info);

int info_at_order(int n) {
  double d[100], e[100];
  for (int i = 0; i < n; ++i) d[i] = 2, e[i] = -1;
  int info = -1;
  dsterf_(&n, d, e, &info);
  return info;
}

/* Like an entry of scipy.linalg.cython_lapack, this leaves no trace of the extension among the return addresses. */
void (*routine_by_pointer(void))(const int*, double*, double*, int*) { return dsterf_; }
