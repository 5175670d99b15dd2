/* forking BEFORE AFTER: runs the steps BEFORE, forks, and runs the steps AFTER in the child and then in the parent.
 * Step l is a LAPACK call large enough for threads, and step o an OpenMP loop. */
#define _GNU_SOURCE
#include <math.h>
#include <sys/wait.h>
#include <unistd.h>

void dsterf_(const int* n, double* d, double* e, int* info);

enum { kOrder = 6000, kSecondsUntilHung = 100 };

/* The drop-in leaves e as it was, and LAPACK does not. */
static int solved_by_superdc(void) {
  static double d[kOrder], e[kOrder];
  const int n = kOrder;
  int info = 1;
  for (int i = 0; i < n; ++i) d[i] = 2, e[i] = -1;
  dsterf_(&n, d, e, &info);
  int right = info == 0;
  for (int k = 0; k < n; ++k) right = right && e[k] == -1 && fabs(d[k] - 2 + 2 * cos(M_PI * (k + 1) / (n + 1))) < 1e-12;
  return right;
}

static int loop_runs(void) {
  int sum = 0;
#pragma omp parallel for num_threads(2) reduction(+ : sum)
  for (int i = 0; i < 100; ++i) sum += i;
  return sum == 4950;
}

static int run(const char* steps) {
  alarm(kSecondsUntilHung);
  int right = 1;
  for (; *steps != '\0'; ++steps) right = right && (*steps == 'l' ? solved_by_superdc() : loop_runs());
  return right;
}

int main(int argc, char** argv) {
  if (argc != 3 || !run(argv[1])) return 1;
  const pid_t child = fork();
  if (child == 0) _exit(!run(argv[2]));
  int status = 1;
  return child < 0 || waitpid(child, &status, 0) != child || status != 0 || !run(argv[2]);
}
