#include "matrix/fast_transform.h"

#include "runtime/error.h"

#if SDC_HAVE_FFTW
#include <fftw3.h>

#include <mutex>

#include "runtime/threads.h"
#endif

namespace sdc {

#if SDC_HAVE_FFTW
namespace {

constexpr Index kEntriesPerTask = Index{1} << 14;

// Every array has the alignment of the one that was planned with.
class AlignedArray {
 public:
  explicit AlignedArray(Index length) : storage_(length + kAlignment / sizeof(Complex)) {}
  Complex* data() {
    void* start = storage_.data();
    std::size_t space = bytes_of(storage_);
    return static_cast<Complex*>(std::align(kAlignment, sizeof(Complex), start, space));
  }
  fftw_complex* for_fftw() { return reinterpret_cast<fftw_complex*>(data()); }

 private:
  static constexpr std::size_t kAlignment = 64;
  Buffer<Complex> storage_;
};

// Of FFTW's calls, only those that execute a plan are thread-safe.
std::mutex planner_mutex;

// The unscaled forward transform, out of place. No plan outlives a call, since the host may call fftw_cleanup.
class Plan {
 public:
  explicit Plan(Index length) : length_(length) {
    AlignedArray in(length);
    AlignedArray out(length);
    const fftw_iodim64 shape{length, 1, 1};
    const std::lock_guard lock(planner_mutex);
    // A measured plan would change the rounding errors from run to run.
    plan_ = fftw_plan_guru64_dft(1, &shape, 0, nullptr, in.for_fftw(), out.for_fftw(), FFTW_FORWARD, FFTW_ESTIMATE);
    if (plan_ == nullptr) fail(SDC_ERR_INTERNAL, "FFTW has no plan for the length ", length);
  }
  Plan(const Plan&) = delete;
  Plan& operator=(const Plan&) = delete;
  ~Plan() {
    const std::lock_guard lock(planner_mutex);
    fftw_destroy_plan(plan_);
  }

  Index length() const { return length_; }
  void run(AlignedArray& in, AlignedArray& out) const { fftw_execute_dft(plan_, in.for_fftw(), out.for_fftw()); }

 private:
  Index length_;
  fftw_plan plan_;
};

// The Fourier transform of the odd extension (0, x, 0, -reversed x) is -2i times the sine sums. FFTW's own sine
// transform pads in the same way, but has no SIMD code and is slow where n + 1 has a large prime factor.
template <class T>
void sine_transform(const Plan& plan, T* x, Index n, AlignedArray& in, AlignedArray& out) {
  Complex* odd = in.data();
  odd[0] = odd[n + 1] = 0;
  for (Index i = 0; i < n; ++i) {
    odd[i + 1] = x[i];
    odd[2 * n + 1 - i] = -x[i];
  }
  plan.run(in, out);
  const Complex* sums = out.data() + 1;
  const double scale = 1 / std::sqrt(static_cast<double>(2 * (n + 1)));
  for (Index i = 0; i < n; ++i) {
    if constexpr (kIsComplex<T>) {
      x[i] = {-scale * sums[i].imag(), scale * sums[i].real()};
    } else {
      x[i] = -scale * sums[i].imag();
    }
  }
}

// F^H is the forward transform, and F x is the conjugate of F^H conj(x).
void fourier_transform(const Plan& plan, bool adjoint, Complex* x, AlignedArray& in, AlignedArray& out) {
  const Index n = plan.length();
  const double scale = 1 / std::sqrt(static_cast<double>(n));
  std::transform(x, x + n, in.data(), [&](Complex z) { return adjoint ? z : std::conj(z); });
  plan.run(in, out);
  std::transform(out.data(), out.data() + n, x, [&](Complex z) { return scale * (adjoint ? z : std::conj(z)); });
}

}  // namespace

void require_fast_transforms() {}

template <class T>
void apply_fast_transform(FastTransform kind, bool adjoint, View<T> x, int threads) {
  if (x.empty() || kind == FastTransform::kNone) return;
  if (kind == FastTransform::kFourier && !kIsComplex<T>) {
    fail(SDC_ERR_INTERNAL, "the Fourier transform needs complex vectors");
  }
  const Index length = kind == FastTransform::kSine ? 2 * (x.rows + 1) : x.rows;
  const Plan plan(length);
  const Index grain = std::max(ceil_div(kEntriesPerTask, x.rows), x.cols / (Index{4} * threads));
  parallel_ranges(threads, x.cols, grain, [&](Index begin, Index end, int) {
    AlignedArray in(length);
    AlignedArray out(length);
    for (Index j = begin; j < end; ++j) {
      if (kind == FastTransform::kSine) {
        sine_transform(plan, x.col(j), x.rows, in, out);
      } else if constexpr (kIsComplex<T>) {
        fourier_transform(plan, adjoint, x.col(j), in, out);
      }
    }
  });
}

#else

void require_fast_transforms() {
  fail(SDC_ERR_UNSUPPORTED, "Toeplitz matrices need FFTW, and this build has none; configure with -Dfftw=enabled");
}

template <class T>
void apply_fast_transform(FastTransform /*kind*/, bool /*adjoint*/, View<T> /*x*/, int /*threads*/) {
  require_fast_transforms();
}

#endif

template void apply_fast_transform(FastTransform, bool, View<double>, int);
template void apply_fast_transform(FastTransform, bool, View<Complex>, int);

}  // namespace sdc
