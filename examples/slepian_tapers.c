/* Slepian tapers: the sequences of length n with the most energy at frequencies below W.
 * They are the top eigenvectors of the prolate Toeplitz matrix, whose eigenvalues there all round to 1. So they are
 * taken from Slepian's tridiagonal matrix, which commutes with it, and the prolate matrix measures their energy. */
#include "example.h"

enum { kLength = 8192, kTimeBandwidth = 4, kTapers = 2 * kTimeBandwidth - 1 };

static double diagonal[kLength], off_diagonal[kLength - 1], sinc[kLength], energy[kTapers];
static double tapers[kTapers][kLength], filtered[kTapers][kLength];

int main(void) {
  const double band = (double)kTimeBandwidth / kLength;
  for (int i = 0; i < kLength; ++i) {
    diagonal[i] = pow((kLength - 1) / 2.0 - i, 2) * cos(2 * PI * band);
    if (i > 0) off_diagonal[i - 1] = i * (kLength - i) / 2.0;
    sinc[i] = i == 0 ? 2 * band : sin(2 * PI * band * i) / (PI * i);
  }

  sdc_options* options = factored_options();
  sdc_hss *commuting, *prolate;
  sdc_eigen* eig;
  check(sdc_hss_create_tridiagonal(SDC_F64, kLength, diagonal, off_diagonal, options, &commuting));
  check(sdc_eig_range(commuting, kLength - kTapers, kTapers, options, &eig));
  check(sdc_eigenvectors(eig, 0, kTapers, SDC_F64, tapers, kLength));

  check(sdc_hss_create_toeplitz(SDC_F64, kLength, sinc, NULL, &prolate));
  check(sdc_hss_multiply(prolate, SDC_F64, kTapers, tapers, kLength, filtered, kLength));
  check(sdc_eigvals_range(prolate, kLength - kTapers, kTapers, NULL, energy));

  /* Slepian's theorem: about 2 n W sequences have most of their energy in the band. */
  int64_t poor = 0;
  check(sdc_count_below(prolate, 0.5, NULL, &poor));
  expect_near("sequences with over half in the band", (double)(kLength - poor), 2 * kTimeBandwidth, 0);

  /* Eigenvalues ascend, so the best taper is the last. Its energy in the band is the prolate matrix's eigenvalue. */
  for (int k = kTapers - 1; k >= 0; --k) {
    double in_band = 0;
    for (int i = 0; i < kLength; ++i) in_band += tapers[k][i] * filtered[k][i];
    printf("taper %d: ", kTapers - 1 - k);
    expect_near("share of energy in the band", in_band, energy[k], 1e-12);
  }

  sdc_eigen_destroy(eig);
  sdc_hss_destroy(commuting);
  sdc_hss_destroy(prolate);
  sdc_options_destroy(options);
  return 0;
}
