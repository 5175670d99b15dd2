/* A program that links no LAPACK and must not notice the drop-in.
 *   host maps             prints its memory map
 *   host solve EXTENSION  has the extension solve a large problem, and checks that nothing else has changed
 *   host pass EXTENSION   checks that a small problem reaches the extension's own LAPACK, and loads nothing
 *   host point EXTENSION  the same, for a call that the host makes through a pointer from the extension */
#define _GNU_SOURCE
#include <dlfcn.h>
#include <sched.h>
#include <stdio.h>
#include <string.h>

#define REQUIRE(condition) \
  if (!(condition)) return puts("false: " #condition), 1

static int print_maps(void) {
  FILE* maps = fopen("/proc/self/maps", "r");
  REQUIRE(maps != NULL);
  for (int c = getc(maps); c != EOF; c = getc(maps)) putchar(c);
  return fclose(maps);
}

static int info_by_pointer(void* extension, int n) {
  typedef void (*Routine)(const int*, double*, double*, int*);
  Routine (*routine_by_pointer)(void) = NULL;
  *(void**)&routine_by_pointer = dlsym(extension, "routine_by_pointer");
  double d[100] = {0}, e[100] = {0};
  int info = -1;
  routine_by_pointer()(&n, d, e, &info);
  return info;
}

int main(int argc, char** argv) {
  if (argc < 3) return print_maps();
  cpu_set_t before, after;
  REQUIRE(sched_getaffinity(0, sizeof before, &before) == 0);
  void* extension = dlopen(argv[2], RTLD_NOW | RTLD_LOCAL);
  REQUIRE(extension != NULL);
  int (*info_at_order)(int) = NULL;
  *(void**)&info_at_order = dlsym(extension, "info_at_order");

  if (strcmp(argv[1], "solve") == 0) {
    REQUIRE(info_at_order(100) == 0);
    REQUIRE(dlopen("libsuperdc.so.0", RTLD_LAZY | RTLD_NOLOAD) != NULL);
  } else {
    REQUIRE((strcmp(argv[1], "point") == 0 ? info_by_pointer(extension, 10) : info_at_order(10)) == 1010);
    REQUIRE(dlopen("libsuperdc.so.0", RTLD_LAZY | RTLD_NOLOAD) == NULL);
  }
  REQUIRE(sched_getaffinity(0, sizeof after, &after) == 0 && CPU_EQUAL(&before, &after));
  /* A global one would displace the handler of every extension that is opened later. MKL makes its own names
   * global, however it is opened. */
  REQUIRE(dlsym(RTLD_DEFAULT, "xerbla_") == NULL || dlsym(RTLD_DEFAULT, "MKL_Get_Version") != NULL);
  return 0;
}
