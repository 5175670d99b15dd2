#include "peak.h"

#include "dense/blas.h"
#include "dense/random.h"
#include "runtime/context.h"
#include "runtime/threads.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "peak.cc"
#include <hwy/foreach_target.h>

#include "fmm/sums-inl.h"

HWY_BEFORE_NAMESPACE();
namespace sdc::bench::HWY_NAMESPACE {

using namespace fmm::HWY_NAMESPACE;

template <bool kDivide>
double operations_per_second() {
  constexpr Index kChains = 12;
  constexpr Index kRounds = 1000000;
  volatile double opaque = 0.999;
  const Vec c = all(opaque);
  Vec x[kChains];
  for (Index i = 0; i < kChains; ++i) x[i] = counting_from(i + 1);
  const Stopwatch watch;
  for (Index round = 0; round < kRounds; ++round) {
#pragma GCC unroll 12
    for (Vec& chain : x) chain = kDivide ? c / chain : hn::MulAdd(chain, c, c);
  }
  for (const Vec& chain : x) opaque = opaque + sum_of(chain);
  return kChains * kRounds * kLanes / watch.seconds();
}

template <bool kByDgemm>
double block_flops() {
  constexpr Index kPoints = 24;
  constexpr Index kSources = 3 * kPoints;
  constexpr Index kWidth = 48;
  constexpr Index kRounds = 2000;
  const Matrix<double> points = Random(1).normal_matrix<double>(kPoints + kSources, 1);
  const Matrix<double> weights = Random(2).normal_matrix<double>(kWidth, kSources);
  const double* sources = points.data() + kPoints;
  Matrix<double> out(kWidth, kPoints);
  Matrix<double> kernel(kPoints, kSources);
  const Stopwatch watch;
  for (Index round = 0; round < kRounds; ++round) {
    if constexpr (kByDgemm) {
      for (Index t = 0; t < kPoints; t += kLanes) {
        for (Index s = 0; s < kSources; s += 2) {
          Vec first = all(sources[s]) - load(points.data() + t);
          Vec second = all(sources[s + 1]) - load(points.data() + t);
          invert_both(first, second);
          store(first, &kernel(t, s));
          store(second, &kernel(t, s + 1));
        }
      }
      gemm<double>(1, weights, Op::kNone, kernel, Op::kTranspose, 0, out.view());
    } else {
      WideSums sums(kWidth);
      sums.begin(kPoints, out.data());
      for (Index s = 0; s < kSources; s += kPoints) {
        sums.add(Plain{points.data(), kPoints}, Plain{sources + s, kPoints}, &weights(0, s));
      }
      sums.finish();
    }
  }
  return 2.0 * kPoints * kSources * kWidth * kRounds / watch.seconds();
}

Peak measure() {
  Peak best;
  for (int run = 0; run < 5; ++run) {
    best.divisions_per_second = std::max(best.divisions_per_second, operations_per_second<true>());
    best.flops = std::max(best.flops, 2 * operations_per_second<false>());
    best.tile_flops = std::max(best.tile_flops, block_flops<false>());
    best.dgemm_flops = std::max(best.dgemm_flops, block_flops<true>());
  }
  return best;
}

}  // namespace sdc::bench::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace sdc::bench {

HWY_EXPORT(measure);

Peak measure_peak() { return HWY_DYNAMIC_DISPATCH(measure)(); }

}  // namespace sdc::bench
#endif
