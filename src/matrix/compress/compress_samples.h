// HSS generators from one block of random products, Y = A X.
#pragma once

#include "hss/hss.h"
#include "matrix/compress/black_box.h"

namespace sdc {

template <class T>
struct Samples {
  Matrix<T> x, y;
};

struct SamplingPlan {
  Index leaf_size;
  bool use_entries;
  // A node of m rows drops singular values up to threshold * sqrt(m / n): errors then do not add up along a level,
  // and each level's threshold stays above the errors of those below it.
  double threshold;
};

template <class T>
struct SamplingResult {
  // None if there were too few samples.
  std::optional<Generators<T>> generators;
  // The highest rank of a basis; with too few samples, a lower bound.
  Index rank = 0;
};

// With entries it needs a quarter more samples than the highest rank; without, about three times that rank.
template <class T>
SamplingResult<T> compress_samples(const BlackBox<T>& a, const Samples<T>& samples, const SamplingPlan& plan,
                                   Context& context);

}  // namespace sdc
