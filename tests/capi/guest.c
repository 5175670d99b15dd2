/* Hosts that need a process of their own. usage: guest LIBRARY unload|exit|limit */
#include <dlfcn.h>
#include <math.h>
#include <pthread.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include "superdc.h"

enum { kOrder = 1500, kWidth = 12 };

static void* library;
static atomic_int solves;

#define CALL(name) ((__typeof__(&(name)))dlsym(library, #name))

/* Solves a band matrix on two threads. The eigenvalues must sum to the trace, which is 0. */
static sdc_status solve(void) {
  static double band[kOrder][kWidth + 1];
  static double w[kOrder];
  for (int j = 0; j < kOrder; ++j) {
    for (int i = 1; i <= kWidth; ++i) band[j][i] = sin(1.0 * i * j + i);
  }
  sdc_options* opts = NULL;
  sdc_hss* a = NULL;
  sdc_status status = CALL(sdc_options_create)(&opts);
  if (status == SDC_OK) status = CALL(sdc_options_set_int)(opts, "threads", 2);
  if (status == SDC_OK) status = CALL(sdc_options_set_string)(opts, "method", "superdc");
  if (status == SDC_OK) status = CALL(sdc_hss_create_banded)(SDC_F64, 'L', kOrder, kWidth, band, kWidth + 1, opts, &a);
  if (status == SDC_OK) status = CALL(sdc_eigvals)(a, opts, w);
  CALL(sdc_hss_destroy)(a);
  CALL(sdc_options_destroy)(opts);
  double sum = 0;
  for (int k = 0; k < kOrder; ++k) sum += w[k];
  ++solves;
  return status == SDC_OK && !(fabs(sum) < 1e-9 && w[0] < -1) ? SDC_ERR_INTERNAL : status;
}

static int unloads(const char* path) {
  for (int round = 0; round < 3; ++round) {
    if (solve() != SDC_OK || dlclose(library) != 0) return 1;
    usleep(20000);
    library = dlopen(path, RTLD_NOW);
  }
  return 0;
}

static void* solve_for_ever(void* unused) {
  while (solve() == SDC_OK) continue;
  return unused;
}

static int exits_under_a_solve(void) {
  pthread_t thread;
  if (pthread_create(&thread, NULL, solve_for_ever, NULL) != 0) return 1;
  while (solves == 0) usleep(1000);
  usleep(3000);
  return 0;
}

/* With each amount of address space to spare, a solve is right or says that memory is short. */
static int meets_limits(void) {
  static const rlim_t spare_megabytes[] = {1, 30, 100, 140, 200, 300, 2000};
  int seen[SDC_ERR_INTERNAL + 1] = {0};
  const int count = sizeof spare_megabytes / sizeof *spare_megabytes;
  for (int i = 0; i < count; ++i) {
    if (fork() == 0) {
      char pages[64] = "";
      FILE* file = fopen("/proc/self/statm", "r");
      if (file == NULL || fgets(pages, sizeof pages, file) == NULL) _exit(SDC_ERR_IO);
      const rlim_t bytes = strtoul(pages, NULL, 10) * sysconf(_SC_PAGESIZE) + (spare_megabytes[i] << 20);
      setrlimit(RLIMIT_AS, &(struct rlimit){bytes, bytes});
      alarm(20);
      _exit(solve());
    }
    int status = 0;
    wait(&status);
    printf("%d MB to spare: wait status %#x\n", (int)spare_megabytes[i], status);
    if (WIFEXITED(status) && WEXITSTATUS(status) <= SDC_ERR_INTERNAL) ++seen[WEXITSTATUS(status)];
  }
  return seen[SDC_OK] > 0 && seen[SDC_ERR_MEMORY] > 0 && seen[SDC_OK] + seen[SDC_ERR_MEMORY] == count ? 0 : 1;
}

int main(int argc, char** argv) {
  if (argc != 3) return 2;
  library = dlopen(argv[1], RTLD_NOW);
  if (library == NULL) return 2;
  if (strcmp(argv[2], "unload") == 0) return unloads(argv[1]);
  return strcmp(argv[2], "exit") == 0 ? exits_under_a_solve() : meets_limits();
}
