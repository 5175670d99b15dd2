// a is cut into pieces as high as the result. Each piece is added eight times, with fresh signs and a fresh cyclic
// shift, so every loop runs over contiguous memory.
#include "dense/sketch.h"

#include <array>

#include "dense/random.h"
#include "runtime/context.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "dense/sketch.cc"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace sdc::HWY_NAMESPACE {
namespace hn = hwy::HWY_NAMESPACE;

// sums(i, j) += signs[i] piece(i, j).
void add_signed(const double* signs, View<const double> piece, View<double> sums) {
  const hn::CappedTag<double, 8> d;
  const auto lanes = static_cast<Index>(hn::Lanes(d));
  for (Index j = 0; j < piece.cols; ++j) {
    const double* from = piece.col(j);
    double* to = sums.col(j);
    Index i = 0;
    for (; i + lanes <= piece.rows; i += lanes) {
      hn::StoreU(hn::MulAdd(hn::LoadU(d, signs + i), hn::LoadU(d, from + i), hn::LoadU(d, to + i)), d, to + i);
    }
    for (; i < piece.rows; ++i) to[i] += signs[i] * from[i];
  }
}

}  // namespace sdc::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace sdc {

HWY_EXPORT(add_signed);

Matrix<double> sketch_rows(View<const double> a, Index rows) {
  constexpr Index kCopies = 8;
  // These columns of a piece and of the result stay in cache through the eight passes.
  constexpr Index kColumnsTogether = 8;
  Matrix<double> sums(rows, a.cols);
  auto signs = Matrix<double>::uninitialized(rows, kCopies);
  std::array<Index, kCopies> shifts{};
  Random random(1);
  for (Index first = 0; first < a.rows; first += rows) {
    const Index height = std::min(rows, a.rows - first);
    std::generate_n(signs.data(), rows * kCopies, [&] { return random.sign() / std::sqrt(double{kCopies}); });
    // One shift from each eighth, so that the copies of a row never meet.
    for (Index c = 0; c < kCopies; ++c)
      shifts[c] = c * (rows / kCopies) + static_cast<Index>(random.bits() % (rows / kCopies));
    for (Index j = 0; j < a.cols; j += kColumnsTogether) {
      const Index cols = std::min(kColumnsTogether, a.cols - j);
      for (Index c = 0; c < kCopies; ++c) {
        const Index unwrapped = std::min(height, rows - shifts[c]);
        const auto add = [&](Index from, Index count, Index to) {
          if (count == 0) return;
          HWY_DYNAMIC_DISPATCH(add_signed)
          (&signs(from, c), a.block(first + from, j, count, cols), sums.view().block(to, j, count, cols));
        };
        add(0, unwrapped, shifts[c]);
        add(unwrapped, height - unwrapped, 0);
      }
    }
    checkpoint();
  }
  return sums;
}

}  // namespace sdc
#endif
