// Times the stages of a dense solve through a band beside the gemm of the loaded BLAS, on the same threads, and prints
// one line of JSON: each one's billions of floating-point operations a second.
#include <cstdio>
#include <string>

#include "dense/band_reduction.h"
#include "dense/random.h"
#include "dense/reflectors.h"
#include "runtime/context.h"
#include "runtime/threads.h"

using namespace sdc;

int main(int argc, char** argv) try {
  if (argc != 3) throw std::invalid_argument("usage: stages N WIDTH");
  const Index n = std::stoll(argv[1]);
  const int threads = resolve_threads(0);
  const double cube = std::pow(n, 3) / 1e9;
  Matrix<double> a(n, n);
  Random(1).fill_uniformly(a.data(), n * n);
  Matrix<double> x = a;
  BlockRows<double> triangle = block_rows_of<double>(a, threads);

  Stopwatch watch;
  BandReduction<double> reduced = reduce_to_band(std::move(triangle), std::stoll(argv[2]), threads);
  const Reflectors<double> h(std::move(reduced.vectors), std::move(reduced.tau), threads);
  const double reducing = 4 * cube / 3 / watch.lap();
  h.apply(Op::kNone, x.view(), threads);
  const double reflecting = 2 * cube / watch.lap();
  // Last, since its threads spin for a while afterwards.
  run_with_threaded_blas(threads, [&] { gemm<double>(1, a, Op::kNone, a, Op::kNone, 0, x.view()); });
  std::printf("{\"reduction\": %.4g, \"reflectors\": %.4g, \"gemm\": %.4g}\n", reducing, reflecting,
              2 * cube / watch.lap());
} catch (const std::exception& error) {
  std::fprintf(stderr, "stages: %s\n", error.what());
  return 1;
}
