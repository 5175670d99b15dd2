#include "matrix/fast_transform.h"

#include "matrix/fft.h"
#include "runtime/context.h"
#include "runtime/error.h"
#include "runtime/threads.h"

namespace sdc {
namespace {

constexpr Index kTransformedPerTask = Index{1} << 14;

// The Fourier transform of the odd extension (0, x, 0, -reversed x) is -2i times the sine sums. That extension is real,
// so its even and odd entries go through one transform of half its length, as real and imaginary parts.
class SineTransform {
 public:
  explicit SineTransform(Index n) : n_(n), fft_(make_fft(n + 1)), turns_(n + 1) {
    for (Index k = 0; k <= n; ++k) turns_[k] = unit_root(k, 2 * (n + 1));
  }

  Index work_length() const { return n_ + 1 + fft_->work_length(); }

  // On the numbers x[0], x[stride], ...
  void run(double* x, Index stride, Complex* work) const {
    const Index half = n_ + 1;
    auto* odd = reinterpret_cast<double*>(work);
    odd[0] = odd[half] = 0;
    for (Index i = 1; i < half; ++i) odd[2 * half - i] = -(odd[i] = x[(i - 1) * stride]);
    fft_->run(work, work + half);
    const double scale = 0.5 / std::sqrt(static_cast<double>(2 * half));
    for (Index k = 1; k < half; ++k) {
      // Twice the transforms of the even entries, and of the odd ones times i.
      const Complex of_even = work[k] + std::conj(work[half - k]);
      const Complex of_odd = work[k] - std::conj(work[half - k]);
      x[(k - 1) * stride] = scale * (times(turns_[k], of_odd).real() - of_even.imag());
    }
  }

 private:
  Index n_;
  std::unique_ptr<const Fft> fft_;
  Buffer<Complex> turns_;
};

// Calls body(column, work) for each column.
template <class T, class Body>
void for_each_column(View<T> x, Index work_length, int threads, const Body& body) {
  const Index grain = std::max(ceil_div(kTransformedPerTask, x.rows), x.cols / (Index{4} * threads));
  parallel_ranges(threads, x.cols, grain, [&](Index begin, Index end, int) {
    Buffer<Complex> work(work_length);
    for (Index j = begin; j < end; ++j) {
      body(x.col(j), work.data());
      if (is_checkpoint_due(j, x.rows)) checkpoint();
    }
  });
}

}  // namespace

template <class T>
void apply_fast_transform(FastTransform kind, bool adjoint, View<T> x, int threads) {
  if (x.empty() || kind == FastTransform::kNone) return;
  const Index n = x.rows;
  if (kind == FastTransform::kSine) {
    const SineTransform sine(n);
    for_each_column(x, sine.work_length(), threads, [&](T* column, Complex* work) {
      for (Index part = 0; part < kParts<T>; ++part)
        sine.run(reinterpret_cast<double*>(column) + part, kParts<T>, work);
    });
  } else if constexpr (kIsComplex<T>) {
    // F^H is the forward transform, and F x is the conjugate of F^H conj(x).
    const std::unique_ptr<const Fft> fft = make_fft(n);
    const double scale = 1 / std::sqrt(static_cast<double>(n));
    for_each_column(x, fft->work_length(), threads, [&](Complex* column, Complex* work) {
      if (!adjoint) std::transform(column, column + n, column, [](Complex z) { return std::conj(z); });
      fft->run(column, work);
      std::transform(column, column + n, column, [&](Complex z) { return scale * (adjoint ? z : std::conj(z)); });
    });
  } else {
    fail(SDC_ERR_INTERNAL, "the Fourier transform needs complex vectors");
  }
}

template void apply_fast_transform(FastTransform, bool, View<double>, int);
template void apply_fast_transform(FastTransform, bool, View<Complex>, int);

}  // namespace sdc
