// The eigenvalues of a few small diagonal blocks, which stand for the matrix's in two forecasts.
#pragma once

#include "matrix/form.h"

namespace sdc {

class SampledSpectrum {
 public:
  SampledSpectrum() = default;
  // Eigenvalues closer than the tolerance count as equal.
  template <class T>
  SampledSpectrum(const Form<T>& form, double tolerance);

  // The share of the roots that survives deflation in a block of that size. 1 without a sample.
  double survival(Index size) const;
  // Whether the eigenvalues between these two shares of the spectrum seem to be one, of high multiplicity.
  bool is_multiple(double from, double to) const;

 private:
  double tolerance_ = 0;
  // Ascending, for each block.
  std::vector<std::vector<double>> spectra_;
};

}  // namespace sdc
