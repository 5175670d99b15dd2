#include "matrix/create/from_matvec.h"

#include "dense/concatenate.h"
#include "hss/recompress.h"
#include "matrix/compress/compress_samples.h"
#include "matrix/compress/rank_policy.h"
#include "matrix/create/from_entries.h"
#include "runtime/error.h"
#include "runtime/host_thread.h"
#include "runtime/threads.h"

namespace sdc {
namespace {

// Up to this order, reading the whole matrix takes hardly more products than sampling and verifying it.
constexpr Index kSmallOrder = 128;
constexpr Index kFirstSamples = 32;
constexpr Index kLeafSizeWithEntries = 48;
constexpr int kNormSteps = 3;
constexpr int kVerifyingSteps = 6;
constexpr Index kUnitVectorsAtOnce = 256;

template <class T>
class AdaptiveCompression {
 public:
  AdaptiveCompression(Index n, const Callbacks& callbacks, Context& context)
      : n_(n),
        callbacks_(callbacks),
        context_(context),
        random_(static_cast<std::uint64_t>(context.options().seed)),
        a_(n, callbacks, random_, context),
        samples_{Matrix<T>(n, 0), Matrix<T>(n, 0)} {}

  StructuredMatrix run() {
    StructuredMatrix matrix = build();
    matrix.fallbacks = fallbacks_;
    return matrix;
  }

 private:
  StructuredMatrix build() {
    if (n_ <= kSmallOrder) return read_whole();
    norm_ = power_estimate<T>(n_, kNormSteps, random_, [&](const Matrix<T>& x) { return a_.times(x); });
    draw(kFirstSamples);
    noise_ = a_.check_symmetry(samples_.x, samples_.y, budget());
    for (const bool use_entries : {true, false}) {
      if (use_entries && callbacks_.entries == nullptr) continue;
      if (use_entries) a_.check_agreement(2 * budget());
      for (int attempt = 0; attempt < attempts(use_entries); ++attempt) {
        std::optional<Generators<T>> generators = compress(use_entries, attempt);
        if (!generators) {
          ++fallbacks_;
          return read_whole();
        }
        recompress_to_tol(*generators, context_);
        if (!verify(*generators)) continue;
        return make_matrix<T>(std::make_shared<const HssForm<T>>(std::move(*generators)), a_.exponent(), {}, context_,
                              norm_);
      }
      ++fallbacks_;
    }
    fail(SDC_ERR_NO_CONVERGENCE, "the compressed matrix still differs from the products by ", error_ / norm_,
         " of the norm; if they are inexact, raise tol to their error");
  }

  double budget() const { return compression_budget(n_, context_.tol(), norm_); }

  // Brings the number of samples up to `count`.
  void draw(Index count) {
    // The samples, their reductions and the generators.
    context_.require_memory(5 * static_cast<double>(n_) * static_cast<double>(count) * sizeof(T),
                            text("sampling a matrix whose off-diagonal rank reaches ", rank_));
    // Nobody knows how many rounds there will be; each takes a third of the progress that is left.
    progress_ += (1 - progress_) / 3;
    context_.begin_stage("sampling", 1, progress_);
    Matrix<T> x(n_, count - samples_.x.cols());
    std::vector<Random> streams;
    for (Index j = 0; j < x.cols(); ++j) streams.emplace_back(random_.bits());
    parallel_for(context_.threads(), x.cols(), [&](Index j, int) {
      copy(streams[j].normal_matrix<T>(n_, 1).view(), x.view().col_range(j, 1));
      context_.advance(1 / static_cast<double>(x.cols()));
    });
    samples_.y = side_by_side<T>(samples_.y, a_.times(x));
    samples_.x = side_by_side<T>(samples_.x, x);
  }

  // Interpolating between entries magnifies errors, and a lower cut cannot help where those are rounding errors.
  int attempts(bool use_entries) const {
    if (!use_entries) return 3;
    return budget() > 10 * compression_budget(n_, 0, norm_) ? 2 : 1;
  }

  // Each attempt cuts lower, but never into the errors of the samples, which have full rank.
  SamplingPlan plan(bool use_entries, int attempt) const {
    const double root_n = std::sqrt(static_cast<double>(n_));
    const int step = attempt + (use_entries ? 1 : 0);
    const double threshold = norm_ * (std::ldexp(context_.tol(), -2 - 3 * step) + std::ldexp(kEps * root_n, -step));
    const Index asked = context_.options().leaf_size;
    Index leaf_size = use_entries ? kLeafSizeWithEntries : samples_.x.cols() / 3;
    if (asked > 0) leaf_size = use_entries ? asked : std::min(asked, leaf_size);
    return {leaf_size, use_entries, std::max(threshold, noise_ * root_n)};
  }

  // Draws samples until they suffice. Nothing if the matrix is better read whole.
  std::optional<Generators<T>> compress(bool use_entries, int attempt) {
    const RankPolicy policy(n_, sizeof(T), true, context_);
    for (bool more = attempt > 0;; more = true) {
      const Index count = samples_.x.cols() + (more ? samples_.x.cols() / 2 : 0);
      if (2 * count > n_) return std::nullopt;
      if (more) draw(count);
      SamplingResult<T> result = compress_samples(a_, samples_, plan(use_entries, attempt), context_);
      rank_ = std::max(rank_, result.rank);
      if (result.generators) return std::move(result.generators);
      // Sampling cuts lower than the final compression does, so its ranks may be somewhat higher.
      context_.check_rank(rank_ / 2);
      if (policy.gives_up_at(rank_)) return std::nullopt;
    }
  }

  // The estimate is a lower bound, so it may take only half the budget.
  bool verify(const Generators<T>& generators) {
    error_ = power_estimate<T>(n_, kVerifyingSteps, random_, [&](const Matrix<T>& x) {
      Matrix<T> difference = a_.times(x);
      auto ours = Matrix<T>::uninitialized(n_, x.cols());
      generators.multiply(x, ours.view());
      for (Index i = 0; i < n_ * x.cols(); ++i) difference.data()[i] -= ours.data()[i];
      return difference;
    });
    return error_ <= budget() / 2;
  }

  StructuredMatrix read_whole() {
    samples_ = {};
    if (callbacks_.entries != nullptr) return from_entries<T>(n_, callbacks_.entries, callbacks_.user, context_);
    context_.reserve_memory(static_cast<double>(n_) * static_cast<double>(n_) * sizeof(T),
                            text("reading a matrix whose off-diagonal rank reaches ", rank_));
    auto whole = Matrix<T>::uninitialized(n_, n_);
    for (Index first = 0; first < n_; first += kUnitVectorsAtOnce) {
      Matrix<T> units(n_, std::min(kUnitVectorsAtOnce, n_ - first));
      for (Index j = 0; j < units.cols(); ++j) units(first + j, j) = 1;
      copy(a_.times(units).view(), whole.view().col_range(first, units.cols()));
    }
    require_hermitian(whole);
    StructuredMatrix matrix = from_dense<T>(whole, 'L', context_);
    matrix.exponent += a_.exponent();
    return matrix;
  }

  // Products have errors in proportion to the norm, or to tol, rather than to the largest entry.
  void require_hermitian(Matrix<T>& whole) {
    for (Index j = 0; j < n_; ++j) norm_ = std::max(norm_, frobenius_norm<T>(whole.view().col_range(j, 1)));
    const double allowed = 2 * budget();
    for (Index j = 0; j < n_; ++j) {
      for (Index i = j; i < n_; ++i) {
        const double difference = largest_part(whole(i, j) - conjugate(whole(j, i)));
        if (difference > allowed) a_.refuse_asymmetry(i, j, difference);
        whole(i, j) = (whole(i, j) + conjugate(whole(j, i))) * 0.5;
      }
      context_.advance();
    }
  }

  Index n_;
  Callbacks callbacks_;
  Context& context_;
  Random random_;
  BlackBox<T> a_;
  Samples<T> samples_;
  double norm_ = 0;
  // The error in an entry of a sample.
  double noise_ = 0;
  double error_ = 0;
  Index rank_ = 0;
  Index fallbacks_ = 0;
  double progress_ = 0;
};

}  // namespace

template <class T>
StructuredMatrix from_matvec(Index n, const Callbacks& callbacks, Context& context) {
  if (n == 0) return from_dense<T>({}, 'L', context);
  context.require_memory(5 * static_cast<double>(n * std::min(n, kFirstSamples)) * sizeof(T), "sampling the matrix");
  return AdaptiveCompression<T>(n, callbacks, context).run();
}

template <class T>
StructuredMatrix from_products(const StructuredMatrix& a, Context& context) {
  struct Source {
    const StructuredMatrix& a;
    // It may not cross the callback's C interface.
    std::exception_ptr failure;
  } source{a, nullptr};
  const auto multiply = [](void* user, Index cols, const void* x, Index ldx, void* y, Index ldy) -> std::int32_t {
    const StructuredMatrix& matrix = static_cast<Source*>(user)->a;
    const View<const T> in{static_cast<const T*>(x), matrix.order(), cols, ldx};
    try {
      run_with_enough_stack([&] {
        matrix.multiply<T>(in, {static_cast<T*>(y), in.rows, cols, ldy}, -matrix.exponent);
      });
      return 0;
    } catch (const std::exception&) {
      static_cast<Source*>(user)->failure = std::current_exception();
      return 1;
    }
  };
  try {
    StructuredMatrix compressed = from_matvec<T>(a.order(), {multiply, nullptr, &source}, context);
    compressed.exponent += a.exponent;
    return compressed;
  } catch (const Error&) {
    if (source.failure) std::rethrow_exception(source.failure);
    throw;
  }
}

template StructuredMatrix from_products<double>(const StructuredMatrix&, Context&);
template StructuredMatrix from_products<Complex>(const StructuredMatrix&, Context&);
template StructuredMatrix from_matvec<double>(Index, const Callbacks&, Context&);
template StructuredMatrix from_matvec<Complex>(Index, const Callbacks&, Context&);

}  // namespace sdc
