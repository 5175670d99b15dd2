// See sturm.h. Each SIMD lane has a shift of its own. A zero pivot needs no guard: the next is infinite, with the sign
// that a tiny one would give it, and the one after that is right again.
#include "shifted/sturm.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "shifted/sturm.cc"
#include <hwy/foreach_target.h>

#include "fmm/simd-inl.h"

HWY_BEFORE_NAMESPACE();
namespace sdc::HWY_NAMESPACE {
namespace {

using namespace fmm::HWY_NAMESPACE;

// A division's latency over the interval at which divisions can start.
constexpr Index kVectors = 4;

Index batch_size() { return kVectors * kLanes; }

void count_batch(View<const double> band, const double* shifts, double raise, Index* counts) {
  const hn::RebindToUnsigned<Tag> bits;
  Vec shift[kVectors];
  Vec pivot[kVectors];
  hn::Vec<decltype(bits)> negatives[kVectors];
  for (Index v = 0; v < kVectors; ++v) {
    shift[v] = load(shifts + v * kLanes);
    pivot[v] = all(1);
    negatives[v] = hn::Zero(bits);
  }
  double coupling = 0;
  for (Index i = 0; i < band.cols; ++i) {
    const Vec d = all(band(0, i) + raise * std::abs(band(0, i)));
    const Vec e = all(coupling);
#pragma GCC unroll kVectors
    for (Index v = 0; v < kVectors; ++v) {
      // Where the matrix splits, 0 / 0 could arise.
      pivot[v] = coupling == 0 ? d - shift[v] : hn::NegMulAdd(e, e / pivot[v], d - shift[v]);
      negatives[v] = negatives[v] + hn::ShiftRight<63>(hn::BitCast(bits, pivot[v]));
    }
    coupling = band.rows > 1 ? band(1, i) : 0;
  }
  for (Index v = 0; v < kVectors; ++v) {
    hn::StoreU(negatives[v], bits, reinterpret_cast<std::uint64_t*>(counts) + v * kLanes);
  }
}

}  // namespace
}  // namespace sdc::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace sdc {

HWY_EXPORT(batch_size);
HWY_EXPORT(count_batch);

Index sturm_batch() { return HWY_DYNAMIC_DISPATCH(batch_size)(); }

void sturm_counts(View<const double> band, std::span<const double> shifts, Index* counts, double raise) {
  const Index batch = sturm_batch();
  std::vector<double> padded(batch);
  std::vector<Index> found(batch);
  for (Index first = 0; first < std::ssize(shifts); first += batch) {
    const Index count = std::min(batch, std::ssize(shifts) - first);
    for (Index k = 0; k < batch; ++k) {
      // With the shift -0, a zero on the diagonal gives the pivot +0 whatever its own sign.
      const double shift = shifts[first + std::min(k, count - 1)];
      padded[k] = shift == 0 ? -0.0 : shift;
    }
    HWY_DYNAMIC_DISPATCH(count_batch)(band, padded.data(), raise, found.data());
    std::copy_n(found.begin(), count, counts + first);
  }
}

}  // namespace sdc
#endif
