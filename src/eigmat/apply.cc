// See apply.h. Every product is a choice among the steps of y = 2^exponent Q diag(f) Q^H x. The columns of x are copied
// into panels (panel.h), taken through those steps, and copied out.
#include "eigmat/apply.h"

#include "dense/checks.h"
#include "dense/promise.h"
#include "eigmat/factored_q.h"
#include "runtime/threads.h"

namespace sdc {
namespace {

// Copying is a few operations a row, so a thread needs many rows to repay waking it.
constexpr Index kRowsPerTask = 1 << 14;

// The steps to take, in this order.
template <class T>
struct Pipeline {
  bool analyse = false;     // multiply by Q^H
  const T* f = nullptr;     // multiply by diag(f), unless null
  bool synthesise = false;  // multiply by Q
  int exponent = 0;         // multiply by 2^exponent
  bool conjugate = false;   // conjugate x first and y last, which turns Q^H into Q^T
};

// Passes a few columns through the pipeline.
template <class T>
class Pass {
 public:
  Pass(const Decomposition& eig, const FactoredQ& q, const Pipeline<T>& steps, Index cols, std::span<Scratch> scratch)
      : eig_(eig), q_(q), steps_(steps), scratch_(scratch), frame_(scratch[0]), cols_(cols) {
    entries_ = frame_.take<T>(eig.order * cols);
  }

  void run(View<const T> x, View<T> y) {
    const Panel panel{reinterpret_cast<double*>(entries_), cols_ * kParts<T>, cols_ * kParts<T>, kIsComplex<T>};
    load(x);
    if (steps_.analyse) q_.apply(Direction::kAdjoint, panel, scratch_);
    if (steps_.f != nullptr) multiply_by_function();
    if (steps_.synthesise) q_.apply(Direction::kForward, panel, scratch_);
    unload(y);
  }

 private:
  int threads() const { return static_cast<int>(scratch_.size()); }
  // Row i of the panel, or with by_eigenvalue the row in the slot of eigenvalue i.
  T* row(Index i, bool by_eigenvalue) const { return entries_ + (by_eigenvalue ? eig_.slots[i] : i) * cols_; }
  T oriented(T value) const { return steps_.conjugate ? conjugate(value) : value; }

  // Each column is scaled to about 1: partial sums in a Cauchy-like factor can be far larger than the result.
  void load(View<const T> x) {
    exponents_.resize(cols_);
    parallel_for(x.rows > kRowsPerTask ? threads() : 1, cols_,
                 [&](Index j, int) { exponents_[j] = exponent_of(largest_entry<T>(x.col_range(j, 1))); });
    std::vector<PowerOfTwo> scales;
    scales.reserve(cols_);
    for (const int exponent : exponents_) scales.emplace_back(-exponent);
    if (steps_.analyse && !eig_.transform->is_identity()) {
      Matrix<T> stored(x);
      for (Index j = 0; j < cols_; ++j) {
        for (Index i = 0; i < x.rows; ++i) stored(i, j) = oriented(scales[j](x(i, j)));
      }
      eig_.transform->to_stored(stored.view(), threads());
      for (Index j = 0; j < cols_ && !eig_.transform->is_unitary(); ++j) {
        const int growth = exponent_of(largest_entry<T>(stored.view().col_range(j, 1)));
        scale_by_power_of_two(stored.view().col_range(j, 1), -growth);
        exponents_[j] += growth;
      }
      for_each_entry(x.rows, false, [&](T& entry, Index i, Index j) { entry = stored(i, j); });
      return;
    }
    if (x.rows < eig_.order) std::fill_n(entries_, eig_.order * cols_, T{});
    for_each_entry(x.rows, !steps_.analyse, [&](T& entry, Index i, Index j) { entry = oriented(scales[j](x(i, j))); });
  }

  void unload(View<T> y) const {
    std::vector<PowerOfTwo> scales;
    scales.reserve(cols_);
    for (const int exponent : exponents_) scales.emplace_back(clamp_exponent(exponent + steps_.exponent));
    if (steps_.synthesise && !eig_.transform->is_identity()) {
      for_each_entry(y.rows, false, [&](T& entry, Index i, Index j) { y(i, j) = entry; });
      eig_.transform->to_caller(y, threads());
      for (Index j = 0; j < cols_; ++j) std::transform(y.col(j), y.col(j) + y.rows, y.col(j), scales[j]);
      return;
    }
    for_each_entry(y.rows, !steps_.synthesise,
                   [&](T& entry, Index i, Index j) { y(i, j) = oriented(scales[j](entry)); });
  }

  void multiply_by_function() const {
    if (eig_.count() < eig_.order) {
      std::vector<bool> is_kept(eig_.order);
      for (const Slot slot : eig_.slots) is_kept[slot] = true;
      for (Index i = 0; i < eig_.order; ++i) {
        if (!is_kept[i]) std::fill_n(row(i, false), cols_, T{});
      }
    }
    for_each_entry(eig_.count(), true, [&](T& entry, Index k, Index) { entry *= steps_.f[k]; });
  }

  // In tiles, so that both the panel's rows and the caller's columns are read a cache line at a time.
  template <class Visit>
  void for_each_entry(Index rows, bool by_eigenvalue, const Visit& visit) const {
    constexpr Index kTile = 64;
    parallel_ranges(threads(), rows, kRowsPerTask, [&](Index begin, Index end, int) {
      for (Index tile = begin; tile < end; tile += kTile) {
        for (Index j = 0; j < cols_; ++j) {
          for (Index i = tile; i < std::min(end, tile + kTile); ++i) visit(row(i, by_eigenvalue)[j], i, j);
        }
      }
    });
  }

  const Decomposition& eig_;
  const FactoredQ& q_;
  const Pipeline<T>& steps_;
  std::span<Scratch> scratch_;
  Scratch::Frame frame_;
  Index cols_;
  T* entries_;
  std::vector<int> exponents_;
};

template <class T>
void run_pipeline(const Decomposition& eig, const Pipeline<T>& steps, View<const T> x, View<T> y) {
  if (y.empty()) return;
  if (x.empty()) return fill(y, 0);
  // If x and y overlap without being the same array, one panel's result could overwrite another's input.
  Matrix<T> input;
  if (overlap_partly<T>(x, y)) x = input = Matrix<T>(x);
  const int threads = resolve_threads(eig.threads);
  const FactoredQ q(eig);
  std::vector<Scratch> scratch(threads);
  const Index cols = panel_width(eig.order, kProductPanelDoubles) / kParts<T>;
  const auto run_panel = [&](Index panel, std::span<Scratch> own) {
    const Index count = std::min(cols, x.cols - panel * cols);
    Pass<T>(eig, q, steps, count, own).run(x.col_range(panel * cols, count), y.col_range(panel * cols, count));
  };
  const Index panels = ceil_div(x.cols, cols);
  // Each thread takes whole panels while there is one for all. The panels left over use all threads in turn.
  const Index side_by_side = panels / threads * threads;
  parallel_for(threads, side_by_side, [&](Index panel, int worker) { run_panel(panel, {&scratch[worker], 1}); });
  for (Index panel = side_by_side; panel < panels; ++panel) run_panel(panel, scratch);
}

}  // namespace

template <class T>
void apply_q(const Decomposition& eig, Op op, ConstView<T> x, View<T> y) {
  run_pipeline<T>(eig, {.analyse = op != Op::kNone, .synthesise = op == Op::kNone, .conjugate = op == Op::kTranspose},
                  x, y);
}

template <class T>
void apply_function(const Decomposition& eig, const T* f, int exponent, ConstView<T> x, View<T> y) {
  Matrix<T> scaled(View<const T>{f, eig.count(), 1, std::max<Index>(1, eig.count())});
  const int own_exponent = exponent_of(largest_entry<T>(scaled));
  scale_by_power_of_two(scaled.view(), -own_exponent);
  if (scaled.empty()) return fill(y, 0);
  run_pipeline<T>(eig, {.analyse = true, .f = scaled.data(), .synthesise = true, .exponent = exponent + own_exponent},
                  x, y);
}

template <class T>
void solve_shifted(const Decomposition& eig, T shift, ConstView<T> b, View<T> x) {
  require_whole_spectrum(eig, "a solve");
  if (eig.order == 0) return;
  const double norm = std::max(std::abs(eig.values.front()), std::abs(eig.values.back()));
  const int exponent = exponent_of(std::max(norm, largest_part(shift)));
  const PowerOfTwo scale(-exponent);
  const Statistics& statistics = eig.statistics;
  const bool has_own_digits = statistics.resolved > 0 && statistics.refined > 0 && statistics.graded == 0;
  const auto uncertainty_of = [&](double value) {
    const bool is_resolved = has_own_digits && std::abs(value) <= statistics.error_bound;
    return is_resolved ? std::min(kSingularGap * scale(norm), kRefinedError * std::abs(scale(value)))
                       : kSingularGap * scale(norm);
  };
  std::vector<T> f(eig.order);
  for (Index k = 0; k < eig.order; ++k) {
    const T gap = scale(eig.values[k]) - scale(shift);
    if (std::abs(gap) <= uncertainty_of(eig.values[k])) {
      fail(SDC_ERR_SINGULAR, "shift = ", shift, " is eigenvalue ", k,
           " to working accuracy, so A - shift I is singular");
    }
    f[k] = 1.0 / gap;
  }
  apply_function<T>(eig, f.data(), -exponent, b, x);
}

void require_whole_spectrum(const Decomposition& eig, const char* purpose) {
  if (eig.count() == eig.order) return;
  fail(SDC_ERR_UNSUPPORTED, purpose, " needs all ", eig.order, " eigenpairs, but this decomposition holds ",
       eig.count(), "; use sdc_eig rather than sdc_eig_interval or sdc_eig_range",
       eig.transform->is_unitary() ? "" : ", and a B without zero rows");
}

template void apply_q<double>(const Decomposition&, Op, View<const double>, View<double>);
template void apply_q<Complex>(const Decomposition&, Op, View<const Complex>, View<Complex>);
template void apply_function<double>(const Decomposition&, const double*, int, View<const double>, View<double>);
template void apply_function<Complex>(const Decomposition&, const Complex*, int, View<const Complex>, View<Complex>);
template void solve_shifted<double>(const Decomposition&, double, View<const double>, View<double>);
template void solve_shifted<Complex>(const Decomposition&, Complex, View<const Complex>, View<Complex>);

}  // namespace sdc
