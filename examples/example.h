/* What the examples share: stopping on an error, their options, and comparing a result with its known value. */
#ifndef SUPERDC_EXAMPLE_H
#define SUPERDC_EXAMPLE_H

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <superdc.h>

#define PI 3.14159265358979323846

static inline void check(sdc_status status) {
  if (status == SDC_OK) return;
  fprintf(stderr, "%s: %s\n", sdc_status_name(status), sdc_last_error());
  exit(EXIT_FAILURE);
}

/* No example forms Q. Saying so to the constructor and the solver lets them choose the fastest method. */
static inline sdc_options* factored_options(void) {
  sdc_options* options;
  check(sdc_options_create(&options));
  check(sdc_options_set_string(options, "eigenvectors", "factored"));
  return options;
}

static inline void expect_near(const char* what, double value, double known, double tolerance) {
  printf("%-40s %22.15g, off by %.1e\n", what, value, fabs(value - known));
  if (fabs(value - known) <= tolerance) return;
  fprintf(stderr, "%s should be within %g of %.15g\n", what, tolerance, known);
  exit(EXIT_FAILURE);
}

#endif
