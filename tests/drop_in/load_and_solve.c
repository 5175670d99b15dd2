/* load_and_solve N LIBRARY...: opens each library with RTLD_LOCAL, as Python and R do, and checks the last one's
 * eigenvalues of (-1, 2, -1): through dsterf in the drop-in, dstev in a LAPACK. Links no LAPACK itself. */
#include <dlfcn.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { kMaxOrder = 1000 };

int main(int argc, char** argv) {
  static double d[kMaxOrder], e[kMaxOrder];
  const int n = argc > 2 ? atoi(argv[1]) : 0;
  if (n < 1 || n > kMaxOrder) return 2;
  void* library = NULL;
  for (int i = 2; i < argc; ++i) {
    library = dlopen(argv[i], RTLD_NOW | RTLD_LOCAL);
    if (library == NULL) return puts(dlerror()), 1;
  }
  for (int i = 0; i < n; ++i) d[i] = 2, e[i] = -1;

  int info = 99;
  const int one = 1;
  void (*dstev)(const char*, const int*, double*, double*, double*, const int*, double*, int*, size_t) = NULL;
  void (*dsterf)(const int*, double*, double*, int*) = NULL;
  if (strstr(argv[argc - 1], "superdc") != NULL) {
    *(void**)&dsterf = dlsym(library, "dsterf_");
    dsterf(&n, d, e, &info);
  } else {
    *(void**)&dstev = dlsym(library, "dstev_");
    dstev("N", &n, d, e, NULL, &one, NULL, &info, 1);
  }

  /* The sum of the squared eigenvalues is that of the squared entries. */
  double excess = 2 - 6.0 * n;
  for (int i = 0; i < n; ++i) excess += d[i] * d[i];
  return info != 0 || !(excess * excess < 1e-20);
}
