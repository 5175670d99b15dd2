/* The lowest modes of a simply supported beam of unit length, from cubic Hermite elements: K x = w M x.
 * Euler and Bernoulli's equation u'''' = w u has the modes sqrt(2) sin(k pi x), with w = (k pi)^4. */
#include "example.h"

/* Each node has a deflection and a slope, but the supports fix the first and the last deflection. */
enum { kElements = 200, kUnknowns = 2 * kElements, kMostEntries = 16 * kElements, kModes = 5 };

/* For the unknowns (deflection, h slope) at both ends of an element of length h, times h^3 and 420 / h. */
static const double kStiffness[4][4] = {{12, 6, -12, 6}, {6, 4, -6, 2}, {-12, -6, 12, -6}, {6, 2, -6, 4}};
static const double kMass[4][4] = {{156, 22, 54, -13}, {22, 4, 13, -3}, {54, 13, 156, -22}, {-13, -3, -22, 4}};

/* Numbers the free ones among all unknowns, and gives -1 for the two that are fixed. */
static int free_unknown(int unknown) {
  if (unknown == 0 || unknown == kUnknowns) return -1;
  return unknown < kUnknowns ? unknown - 1 : unknown - 2;
}

static sdc_hss* assemble(const double element[4][4], double factor) {
  static int64_t rows[kMostEntries], cols[kMostEntries];
  static double values[kMostEntries];
  int count = 0;
  for (int e = 0; e < kElements; ++e) {
    for (int k = 0; k < 16; ++k) {
      rows[count] = free_unknown(2 * e + k / 4);
      cols[count] = free_unknown(2 * e + k % 4);
      values[count] = factor * element[k / 4][k % 4];
      if (rows[count] >= 0 && cols[count] >= 0) ++count;
    }
  }
  /* Entries at the same place add up. */
  sdc_hss* matrix;
  check(sdc_hss_create_sparse(SDC_F64, 'F', kUnknowns, count, rows, cols, values, NULL, &matrix));
  return matrix;
}

int main(void) {
  const double h = 1.0 / kElements;
  sdc_hss *stiffness = assemble(kStiffness, 1 / (h * h * h)), *mass = assemble(kMass, h / 420), *beam;
  check(sdc_hss_create_pencil(stiffness, mass, NULL, &beam));
  sdc_hss_destroy(stiffness);
  sdc_hss_destroy(mass);

  sdc_eigen* eig;
  double w[kModes], at_centre[kModes];
  check(sdc_eig_range(beam, 0, kModes, NULL, &eig));
  check(sdc_eigenvalues(eig, w));
  check(sdc_eigenvector_block(eig, free_unknown(kElements), 1, 0, kModes, SDC_F64, at_centre, 1));
  for (int k = 1; k <= kModes; ++k) {
    printf("mode %d: ", k);
    expect_near("w over (k pi)^4", w[k - 1] / pow(k * PI, 4), 1, 1e-5);
    /* Q^T M Q = I gives each mode a unit integral of its square. */
    printf("        ");
    expect_near("deflection at the centre", fabs(at_centre[k - 1]), k % 2 == 1 ? sqrt(2) : 0, 1e-5);
  }

  sdc_eigen_destroy(eig);
  sdc_hss_destroy(beam);
  return 0;
}
