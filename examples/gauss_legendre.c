/* Gauss-Legendre quadrature with 100,000 nodes, after Golub and Welsch: the nodes are the eigenvalues of the Jacobi
 * matrix, and the weights are twice the squares of the first row of Q. That row is one product, Q^T e_1. */
#include "example.h"

enum { kNodes = 100000 };

static double diagonal[kNodes], off_diagonal[kNodes - 1], node[kNodes], row[kNodes];

int main(void) {
  for (int k = 1; k < kNodes; ++k) off_diagonal[k - 1] = k / sqrt(4.0 * k * k - 1);

  sdc_options* options = factored_options();
  sdc_hss* jacobi;
  sdc_eigen* eig;
  check(sdc_hss_create_tridiagonal(SDC_F64, kNodes, diagonal, off_diagonal, options, &jacobi));
  check(sdc_eig(jacobi, options, &eig));
  check(sdc_eigenvalues(eig, node));
  row[0] = 1;
  check(sdc_apply_Q(eig, 'T', SDC_F64, 1, row, kNodes, row, kNodes));

  const double frequency = 90000;
  double length = 0, runge = 0, wave = 0;
  for (int k = 0; k < kNodes; ++k) {
    const double x = node[k], weight = 2 * row[k] * row[k];
    length += weight;
    runge += weight / (1 + 25 * x * x);
    wave += weight * cos(frequency * x);
  }
  expect_near("integral of 1", length, 2, 1e-12);
  expect_near("integral of 1 / (1 + 25 x^2)", runge, 0.4 * atan(5), 1e-12);
  expect_near("integral of cos(90000 x)", wave, 2 * sin(frequency) / frequency, 1e-10);

  sdc_eigen_destroy(eig);
  sdc_hss_destroy(jacobi);
  sdc_options_destroy(options);
  return 0;
}
