/* Hosts that need a process of their own. usage: guest LIBRARY unload|exit|limit|pinned|plug-in, or
 * guest LIBRARY threads ASKED EXPECTED */
#define _GNU_SOURCE /* NOLINT(bugprone-reserved-identifier) */
#include <dlfcn.h>
#include <glob.h>
#include <math.h>
#include <pthread.h>
#include <sched.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include "superdc.h"

enum { kOrder = 1500, kWidth = 12, kSkipped = 77 };

static void* library;
static atomic_int solves;
static long threads = 2;

#define CALL(name) ((__typeof__(&(name)))dlsym(library, #name))

/* Solves a band matrix. The eigenvalues must sum to the trace, which is 0. */
static sdc_status solve(void) {
  static double band[kOrder][kWidth + 1];
  static double w[kOrder];
  for (int j = 0; j < kOrder; ++j) {
    for (int i = 1; i <= kWidth; ++i) band[j][i] = sin(1.0 * i * j + i);
  }
  sdc_options* opts = NULL;
  sdc_hss* a = NULL;
  sdc_status status = CALL(sdc_options_create)(&opts);
  if (status == SDC_OK) status = CALL(sdc_options_set_int)(opts, "threads", threads);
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

static long threads_alive(void) {
  glob_t tasks;
  if (glob("/proc/self/task/*", 0, NULL, &tasks) != 0) return 0;
  const long count = (long)tasks.gl_pathc;
  globfree(&tasks);
  return count;
}

/* The library's threads outlive a solve, so they can be counted after it. */
static int uses_threads(long asked, long expected) {
  const long before = threads_alive();
  threads = asked;
  if (solve() != SDC_OK) return 1;
  const long used = 1 + threads_alive() - before;
  printf("%ld threads, expected %ld\n", used, expected);
  return used != expected;
}

/* OpenMP comes after the first call, and with its symbols out of sight. */
static int follows_a_plug_in(void) {
  if (uses_threads(1, 1) != 0) return 1;
  /* MKL has brought its own, which stays the one that is asked. */
  if (dlopen("libiomp5.so", RTLD_LAZY | RTLD_NOLOAD) != NULL) return kSkipped;
  void* runtime = dlopen("libgomp.so.1", RTLD_NOW | RTLD_LOCAL);
  if (runtime == NULL) return kSkipped;
  ((void (*)(int))dlsym(runtime, "omp_set_num_threads"))(1);
  if (uses_threads(0, 1) != 0) return 1;
  dlclose(runtime);
  return uses_threads(0, 1);
}

static int pin_to_one_processor(void) {
#ifdef __linux__
  cpu_set_t one;
  CPU_ZERO(&one);
  CPU_SET(sched_getcpu(), &one);
  return sched_setaffinity(0, sizeof one, &one);
#else
  return -1;
#endif
}

int main(int argc, char** argv) {
  if (argc < 3) return 2;
  const int is_pinned = strcmp(argv[2], "pinned") == 0;
  if (is_pinned && pin_to_one_processor() != 0) return kSkipped;
  library = dlopen(argv[1], RTLD_NOW);
  if (library == NULL) return 2;
  if (is_pinned) return uses_threads(0, 1);
  if (argc == 5) return uses_threads(strtol(argv[3], NULL, 10), strtol(argv[4], NULL, 10));
  if (strcmp(argv[2], "plug-in") == 0) return follows_a_plug_in();
  if (strcmp(argv[2], "unload") == 0) return unloads(argv[1]);
  return strcmp(argv[2], "exit") == 0 ? exits_under_a_solve() : meets_limits();
}
