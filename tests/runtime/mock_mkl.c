/* MKL's thread counts, without its arithmetic. A thread's own count comes first, then a domain's, then the global one.
 */

static __thread int local;
static int of_blas;
static int global = 64;

/* The library tells its BLAS by where these two are. */
void cblas_dgemm(void) {}
void dgemm_(void) {}

int MKL_Get_Max_Threads(void) { return local > 0 ? local : global; }

int MKL_Domain_Get_Max_Threads(int domain) {
  return domain == 1 && local == 0 && of_blas > 0 ? of_blas : MKL_Get_Max_Threads();
}

void MKL_Set_Num_Threads(int threads) { global = threads; }

int MKL_Domain_Set_Num_Threads(int threads, int domain) {
  if (domain == 1) of_blas = threads;
  return 1;
}

int MKL_Set_Num_Threads_Local(int threads) {
  const int former = local;
  local = threads;
  return former;
}
