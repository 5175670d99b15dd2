#include "solver/plan/sampled_spectrum.h"

#include "dense/dense_eigen.h"

namespace sdc {

template <class T>
SampledSpectrum::SampledSpectrum(const Form<T>& form, double tolerance) : tolerance_(tolerance) {
  for (Matrix<T>& block : form.sample_blocks()) {
    if (!block.empty()) eigh(block.view(), spectra_.emplace_back(block.rows()).data(), false);
  }
}

// A block keeps about one root for each interval of the tolerance's width that holds any.
double SampledSpectrum::survival(Index size) const {
  double kept = 0;
  double sampled = 0;
  for (const std::vector<double>& w : spectra_) {
    // Each eigenvalue of the sample stands for this many of the block, spread over the gap below it.
    const double stands_for = std::max(1.0, as_real(size) / as_real(std::ssize(w)));
    for (Index k = 0; k < std::ssize(w); ++k) {
      const double room = k > 0 ? (w[k] - w[k - 1]) / (tolerance_ * stands_for) : 1;
      kept += room < 1 ? room : 1;
    }
    sampled += as_real(std::ssize(w));
  }
  const double spread = sampled > 0 ? kept / sampled : 1;
  // Where few survive, the smaller updates have hardly any weight on most of those either.
  return spread * std::sqrt(spread);
}

bool SampledSpectrum::is_multiple(double from, double to) const {
  // A symmetry makes pairs. So many equal ones in a small block are a share of the whole spectrum.
  constexpr Index kLeastRun = 4;
  const auto has_run = [&](const std::vector<double>& w) {
    const Index size = std::ssize(w);
    if (size < kLeastRun) return false;
    const Index first = std::min(static_cast<Index>(from * as_real(size)), size - kLeastRun);
    const Index end = std::clamp(static_cast<Index>(std::ceil(to * as_real(size))), first + kLeastRun, size);
    return w[end - 1] - w[first] <= as_real(kLeastRun) * tolerance_;
  };
  return !spectra_.empty() && std::ranges::all_of(spectra_, has_run);
}

template SampledSpectrum::SampledSpectrum(const Form<double>&, double);
template SampledSpectrum::SampledSpectrum(const Form<Complex>&, double);

}  // namespace sdc
