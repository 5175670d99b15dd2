// See fft.h. A length with no prime factor over 5 goes through Stockham's passes, which need no reordering. Any other
// becomes a convolution of such a length, by Bluestein's identity  2 j k = j^2 + k^2 - (k - j)^2.
#include "matrix/fft.h"

#include <array>

namespace sdc {
namespace {

constexpr std::array<Index, 4> kRadices{4, 2, 3, 5};

Complex times_minus_i(Complex z) { return {z.imag(), -z.real()}; }

// The transform of a length among kRadices, in place.
template <std::size_t kRadix>
void butterfly(std::array<Complex, kRadix>& a) {
  if constexpr (kRadix == 2) {
    a = {a[0] + a[1], a[0] - a[1]};
  } else if constexpr (kRadix == 3) {
    constexpr double kSine = 0.8660254037844386468;
    const Complex even = a[0] - 0.5 * (a[1] + a[2]);
    const Complex odd = kSine * times_minus_i(a[1] - a[2]);
    a = {a[0] + (a[1] + a[2]), even + odd, even - odd};
  } else if constexpr (kRadix == 4) {
    const Complex odd = times_minus_i(a[1] - a[3]);
    a = {(a[0] + a[2]) + (a[1] + a[3]), (a[0] - a[2]) + odd, (a[0] + a[2]) - (a[1] + a[3]), (a[0] - a[2]) - odd};
  } else {
    // Of a fifth and of two fifths of a turn.
    constexpr std::array kCosines{0.3090169943749474241, -0.8090169943749474241};
    constexpr std::array kSines{0.9510565162951535721, 0.5877852522924731292};
    const std::array sums{a[1] + a[4], a[2] + a[3]};
    const std::array differences{times_minus_i(a[1] - a[4]), times_minus_i(a[2] - a[3])};
    const std::array even{a[0] + kCosines[0] * sums[0] + kCosines[1] * sums[1],
                          a[0] + kCosines[1] * sums[0] + kCosines[0] * sums[1]};
    const std::array odd{kSines[0] * differences[0] + kSines[1] * differences[1],
                         kSines[1] * differences[0] - kSines[0] * differences[1]};
    a = {a[0] + sums[0] + sums[1], even[0] + odd[0], even[1] + odd[1], even[1] - odd[1], even[0] - odd[0]};
  }
}

// x holds `count` interleaved sequences. Each becomes kRadix shorter ones in y, which are interleaved with all others.
template <std::size_t kRadix>
void pass(const Buffer<Complex>& roots, Index count, const Complex* __restrict x, Complex* __restrict y) {
  constexpr auto kCount = static_cast<Index>(kRadix);
  const Index stride = std::ssize(roots) / kCount;
  for (Index start = 0; start < stride; start += count) {
    for (Index q = 0; q < count; ++q) {
      std::array<Complex, kRadix> a;
#pragma GCC unroll 5
      for (Index r = 0; r < kCount; ++r) a[r] = x[start + q + r * stride];
      butterfly(a);
      y[kCount * start + q] = a[0];
#pragma GCC unroll 5
      for (Index r = 1; r < kCount; ++r) y[kCount * start + r * count + q] = times(a[r], roots[r * start]);
    }
  }
}

bool is_smooth(Index length) {
  for (const Index radix : kRadices) {
    while (length % radix == 0) length /= radix;
  }
  return length == 1;
}

class Stockham final : public Fft {
 public:
  explicit Stockham(Index length) : roots_(length) {
    for (Index k = 0; k < length; ++k)
      roots_[k] = 2 * k <= length ? unit_root(k, length) : std::conj(roots_[length - k]);
  }

  Index work_length() const override { return std::ssize(roots_); }
  void run(Complex* x, Complex* work) const override {
    constexpr std::array kPasses{pass<4>, pass<2>, pass<3>, pass<5>};
    Complex* from = x;
    Index count = 1;
    for (std::size_t k = 0; k < kRadices.size(); ++k) {
      for (; std::ssize(roots_) / count % kRadices[k] == 0; count *= kRadices[k]) {
        kPasses[k](roots_, count, from, work);
        std::swap(from, work);
      }
    }
    if (from != x) std::copy_n(from, roots_.size(), x);
  }

 private:
  Buffer<Complex> roots_;
};

Index smooth_from(Index least) {
  Index best = std::numeric_limits<Index>::max();
  for (Index fives = 1; fives < 2 * least; fives *= 5) {
    for (Index threes = fives; threes < 2 * least; threes *= 3) {
      Index length = threes;
      while (length < least) length *= 2;
      best = std::min(best, length);
    }
  }
  return best;
}

// With the chirp c_k = exp(-pi i k^2 / n):  y = c (conj(c) * (c x)),  where * is convolution.
class Bluestein final : public Fft {
 public:
  explicit Bluestein(Index length)
      : chirp_(length), filter_(smooth_from(2 * length - 1), Complex{}), inner_(std::ssize(filter_)) {
    const Index padded = std::ssize(filter_);
    for (Index k = 0, square = 0; k < length; square = (square + 2 * k + 1) % (2 * length), ++k) {
      chirp_[k] = unit_root(square, 2 * length);
      filter_[k] = filter_[(padded - k) % padded] = std::conj(chirp_[k]) / static_cast<double>(padded);
    }
    Buffer<Complex> work(padded);
    inner_.run(filter_.data(), work.data());
  }

  Index work_length() const override { return 2 * std::ssize(filter_); }
  void run(Complex* x, Complex* work) const override {
    const Index length = std::ssize(chirp_);
    const Index padded = std::ssize(filter_);
    for (Index k = 0; k < length; ++k) work[k] = times(x[k], chirp_[k]);
    std::fill(work + length, work + padded, 0);
    inner_.run(work, work + padded);
    // The inverse transform is the forward one between two conjugations.
    for (Index k = 0; k < padded; ++k) work[k] = std::conj(times(work[k], filter_[k]));
    inner_.run(work, work + padded);
    for (Index k = 0; k < length; ++k) x[k] = times(std::conj(work[k]), chirp_[k]);
  }

 private:
  Buffer<Complex> chirp_;
  // The transform of conj(c), over its length.
  Buffer<Complex> filter_;
  Stockham inner_;
};

}  // namespace

std::unique_ptr<const Fft> make_fft(Index length) {
  if (is_smooth(length)) return std::make_unique<const Stockham>(length);
  return std::make_unique<const Bluestein>(length);
}

}  // namespace sdc
