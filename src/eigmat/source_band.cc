// Columns 2 r + 1 apart share no row of a band, so A times their sum holds each of them whole.
#include "eigmat/source_band.h"

#include "eigmat/factored_q.h"
#include "matrix/band_form.h"
#include "runtime/threads.h"

namespace sdc {
namespace {

template <class S>
StructuredMatrix band_from_products(const Decomposition& eig) {
  const Index n = eig.order;
  const auto r = static_cast<Index>(eig.statistics.half_bandwidth);
  const Index period = 2 * r + 1;
  StructuredMatrix a;
  a.exponent = exponent_of(largest_magnitude(eig.values));
  const PowerOfTwo to_stored(-a.exponent);
  a.norm = to_stored(largest_magnitude(eig.values));

  // Transposed, as in a Panel.
  Matrix<S> sums(period, n);
  for (Index i = 0; i < n; ++i) sums(i % period, i) = 1;
  const Panel x{reinterpret_cast<double*>(sums.data()), period * kParts<S>, period * kParts<S>, kIsComplex<S>};
  const FactoredQ q(eig);
  std::vector<Scratch> scratch(resolve_threads(eig.threads));
  q.apply(Direction::kAdjoint, x, scratch);
  for (Index k = 0; k < n; ++k) {
    for (Index j = 0; j < period; ++j) sums(j, eig.slots[k]) *= to_stored(eig.values[k]);
  }
  q.apply(Direction::kForward, x, scratch);

  Matrix<S> band(r + 1, n);
  for (Index j = 0; j < n; ++j) {
    for (Index i = j; i < std::min(n, j + r + 1); ++i) {
      band(i - j, j) = (sums(j % period, i) + conjugate(sums(i % period, j))) / 2.0;
    }
  }
  a.form = std::make_shared<const BandForm<S>>(std::move(band), n);
  return a;
}

}  // namespace

Index SourceBand::bytes() const {
  return is_given_ && matrix_ ? matrix_->visit([](const auto& form) { return form.bytes(); }) : 0;
}

bool SourceBand::is_tridiagonal(const Decomposition& eig) const {
  if (!is_given_) return eig.statistics.half_bandwidth == 1 && eig.count() == eig.order;
  const auto* band = matrix_ ? matrix_->tridiagonal() : nullptr;
  return band != nullptr && band->half_bandwidth() == 1;
}

// The lock is not held during the products, since their progress callback may use the same handle.
template <class S>
const StructuredMatrix& SourceBand::matrix(const Decomposition& eig) const {
  std::unique_lock lock(mutex_);
  if (matrix_) return *matrix_;
  lock.unlock();
  StructuredMatrix found = band_from_products<S>(eig);
  lock.lock();
  return matrix_ ? *matrix_ : matrix_.emplace(std::move(found));
}

template const StructuredMatrix& SourceBand::matrix<double>(const Decomposition&) const;
template const StructuredMatrix& SourceBand::matrix<Complex>(const Decomposition&) const;

}  // namespace sdc
