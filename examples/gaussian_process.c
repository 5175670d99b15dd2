/* The log-likelihood of data y under a Gaussian process, for many noise levels from one decomposition of K.
 * With K = Q diag(w) Q^T and c = Q^T y, each noise variance s costs O(n):
 *   -2 log p(y) = sum_k c_k^2 / (w_k + s) + log(2 pi (w_k + s)).
 * The exponential kernel makes the process Markov, so a Kalman filter gives an independent check. */
#include "example.h"

enum { kPoints = 4000, kLevels = 9 };
static const double kLength = 5, kTrueNoise = 0.1;

static double times[kPoints], y[kPoints], c[kPoints], w[kPoints];

static double uniform(void) {
  static uint64_t state = 1;
  state = state * 6364136223846793005U + 1442695040888963407U;
  return ((double)(state >> 12) + 0.5) * 0x1p-52;
}

static double normal(void) {
  const double radius = sqrt(-2 * log(uniform()));
  return radius * cos(2 * PI * uniform());
}

static double correlation_with_previous(int i) { return i == 0 ? 0 : exp((times[i - 1] - times[i]) / kLength); }

static double kalman_log_likelihood(double noise) {
  double mean = 0, variance = 1, sum = 0;
  for (int i = 0; i < kPoints; ++i) {
    const double r = correlation_with_previous(i);
    mean *= r;
    variance = r * r * variance + 1 - r * r;
    const double surprise = y[i] - mean, total = variance + noise;
    sum += surprise * surprise / total + log(2 * PI * total);
    mean += variance / total * surprise;
    variance *= noise / total;
  }
  return -sum / 2;
}

int main(void) {
  double signal = 0;
  for (int i = 0; i < kPoints; ++i) {
    times[i] = (i + uniform()) / 10;
    const double r = correlation_with_previous(i);
    signal = r * signal + sqrt(1 - r * r) * normal();
    y[i] = signal + sqrt(kTrueNoise) * normal();
  }

  sdc_options* options = factored_options();
  sdc_hss* covariance;
  sdc_eigen* eig;
  check(sdc_hss_create_kernel("exponential", kLength, kPoints, 1, times, options, &covariance));
  check(sdc_eig(covariance, options, &eig));
  check(sdc_eigenvalues(eig, w));
  check(sdc_apply_Q(eig, 'T', SDC_F64, 1, y, kPoints, c, kPoints));

  double best = -INFINITY, best_noise = 0;
  for (int level = 0; level < kLevels; ++level) {
    const double noise = pow(10, -2 + level / 4.0);
    double log_likelihood = 0;
    for (int k = 0; k < kPoints; ++k)
      log_likelihood -= (c[k] * c[k] / (w[k] + noise) + log(2 * PI * (w[k] + noise))) / 2;
    printf("noise %.4f: ", noise);
    expect_near("log-likelihood", log_likelihood, kalman_log_likelihood(noise), 1e-7);
    if (log_likelihood > best) best = log_likelihood, best_noise = noise;
  }
  expect_near("most likely noise variance", best_noise, kTrueNoise, 0.01);

  sdc_eigen_destroy(eig);
  sdc_hss_destroy(covariance);
  sdc_options_destroy(options);
  return 0;
}
