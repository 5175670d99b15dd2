// fft.h through FFTW, which is under the GPL.
#include <fftw3.h>

#include <mutex>

#include "matrix/fft.h"
#include "runtime/error.h"

namespace sdc {
namespace {

// Of FFTW's calls, only those that execute a plan are thread-safe.
std::mutex planner_mutex;

// No plan outlives a call, since the host may call fftw_cleanup.
class Plan final : public Fft {
 public:
  explicit Plan(Index length) : length_(length) {
    Buffer<Complex> work(2 * (length + kSpare));
    const fftw_iodim64 shape{length, 1, 1};
    const std::lock_guard lock(planner_mutex);
    // A measured plan would change the rounding errors from run to run.
    plan_ = fftw_plan_guru64_dft(1, &shape, 0, nullptr, for_fftw(array(work.data(), 0)),
                                 for_fftw(array(work.data(), 1)), FFTW_FORWARD, FFTW_ESTIMATE);
    if (plan_ == nullptr) fail(SDC_ERR_INTERNAL, "FFTW has no plan for the length ", length);
  }
  Plan(const Plan&) = delete;
  Plan& operator=(const Plan&) = delete;
  ~Plan() override {
    const std::lock_guard lock(planner_mutex);
    fftw_destroy_plan(plan_);
  }

  Index work_length() const override { return 2 * (length_ + kSpare); }
  void run(Complex* x, Complex* work) const override {
    std::copy_n(x, length_, array(work, 0));
    fftw_execute_dft(plan_, for_fftw(array(work, 0)), for_fftw(array(work, 1)));
    std::copy_n(array(work, 1), length_, x);
  }

 private:
  static constexpr std::size_t kAlignment = 64;
  static constexpr Index kSpare = kAlignment / sizeof(Complex);

  // The input and the output within `work`. Every array must have the alignment of the one that was planned with.
  Complex* array(Complex* work, Index which) const {
    void* start = work + which * (length_ + kSpare);
    std::size_t space = (length_ + kSpare) * sizeof(Complex);
    return static_cast<Complex*>(std::align(kAlignment, sizeof(Complex), start, space));
  }
  static fftw_complex* for_fftw(Complex* array) { return reinterpret_cast<fftw_complex*>(array); }

  Index length_;
  fftw_plan plan_;
};

}  // namespace

std::unique_ptr<const Fft> make_fft(Index length) { return std::make_unique<const Plan>(length); }

}  // namespace sdc
