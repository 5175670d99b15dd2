/* A particle hops along a chain of 50,000 sites: psi(t) = exp(-i H t) psi(0). Any t costs the same.
 * Released from one site, it spreads ballistically: its mean square distance is 2 t^2 until it meets an end. */
#include <complex.h>

#include "example.h"

enum { kSites = 50000, kStart = kSites / 2 };

static double on_site[kSites], hopping[kSites - 1], energy[kSites];
static double complex phase[kSites], start[kSites], psi[kSites];

int main(void) {
  for (int i = 0; i < kSites - 1; ++i) hopping[i] = -1;
  start[kStart] = 1;

  sdc_options* options = factored_options();
  sdc_hss* hamiltonian;
  sdc_eigen* eig;
  check(sdc_hss_create_tridiagonal(SDC_F64, kSites, on_site, hopping, options, &hamiltonian));
  check(sdc_eig(hamiltonian, options, &eig));
  check(sdc_eigenvalues(eig, energy));

  for (int t = 100; t <= 10000; t *= 10) {
    for (int k = 0; k < kSites; ++k) phase[k] = cexp(-I * energy[k] * t);
    check(sdc_apply_function(eig, SDC_C128, phase, 1, start, kSites, psi, kSites));

    double total = 0, spread = 0;
    for (int i = 0; i < kSites; ++i) {
      const double probability = creal(psi[i] * conj(psi[i]));
      total += probability;
      spread += probability * (i - kStart) * (i - kStart);
    }
    printf("t = %d\n", t);
    expect_near("  total probability", total, 1, 1e-12);
    expect_near("  mean square distance / t^2", spread / t / t, 2, 1e-10);
  }

  sdc_eigen_destroy(eig);
  sdc_hss_destroy(hamiltonian);
  sdc_options_destroy(options);
  return 0;
}
