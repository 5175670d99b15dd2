// See from_radial.h. The kernel is tabulated, and the table is compressed as a named kernel would be. Nothing is known
// of this kernel, so both steps are checked: the table against the callback at true distances, and the compressed
// matrix against whole rows of the table. If either fails, every entry is read, or the call is refused.
#include "matrix/create/from_radial.h"

#include "dense/blas.h"
#include "dense/checks.h"
#include "dense/random.h"
#include "matrix/compress/radial_table.h"
#include "matrix/create/from_entries.h"
#include "matrix/create/from_kernel.h"
#include "runtime/host_thread.h"
#include "runtime/threads.h"

namespace sdc {
namespace {

// A table takes about as many values as this order has entries.
constexpr Index kLargestUntabulated = 128;
// Reading all entries then takes about a minute.
constexpr Index kLargestReadAsFallback = 20000;
constexpr Index kTestedPairsInRow = 4;
constexpr Index kTestedRows = 128;

class RadialProblem {
 public:
  RadialProblem(sdc_radial_fn kernel, void* user, View<const double> points, const double* diagonal, Context& context)
      : kernel_(kernel),
        user_(user),
        dimension_(points.rows),
        n_(points.cols),
        context_(context),
        clusters_(kernel_clusters(checked_points(points, context), dimension_, context)),
        diameter_(clusters_.boxes[0].greatest_distance(clusters_.boxes[0])),
        length_(std::ldexp(1.0, std::clamp(exponent_of(diameter_), -1000, 1000))) {
    if (!is_finite(diameter_)) fail(SDC_ERR_NOT_FINITE, "the distances between the points are too large for a double");
    if (diagonal == nullptr) return;
    require_finite(diagonal, n_, "diagonal");
    for (const Slot row : clusters_.permutation) diagonal_.push_back(diagonal[row]);
  }

  StructuredMatrix build() {
    if (n_ <= kLargestUntabulated) return read_in_full();
    if (std::optional<StructuredMatrix> matrix = compress()) return std::move(*matrix);
    if (n_ > kLargestReadAsFallback) {
      fail(SDC_ERR_NO_CONVERGENCE, trouble_, ". If its values are noisy, set tol above that noise; otherwise use ",
           "sdc_hss_create_entries, which reads every entry");
    }
    StructuredMatrix matrix = read_in_full();
    matrix.fallbacks = 1;
    return matrix;
  }

 private:
  // Distances are in units of length_ until here.
  void evaluate(std::span<const double> scaled, double* values) const {
    std::vector<double> distances(scaled.size());
    std::ranges::transform(scaled, distances.begin(), [&](double r) { return r * length_; });
    // What the callback leaves unwritten is then found.
    std::fill_n(values, distances.size(), std::numeric_limits<double>::quiet_NaN());
    int32_t code = 0;
    call_back([&] { code = kernel_(user_, std::ssize(distances), distances.data(), values); });
    if (code != 0) fail(SDC_ERR_CALLBACK, "the kernel callback returned ", code);
    for (Index k = 0; k < std::ssize(distances); ++k) {
      if (!is_finite(values[k]))
        fail(SDC_ERR_NOT_FINITE, "the kernel callback gave NaN, infinity or nothing at the distance ",
             scaled[k] * length_);
    }
  }

  double distance(Index i, Index j) const {
    double square = 0;
    for (Index axis = 0; axis < dimension_; ++axis)
      square += abs2((clusters_.points[i][axis] - clusters_.points[j][axis]) / length_);
    return std::sqrt(square);
  }

  // No two points are closer, unless they coincide.
  double least_distance() const {
    double least = diameter_;
    std::vector<double> along(n_);
    for (Index axis = 0; axis < dimension_; ++axis) {
      std::ranges::transform(clusters_.points, along.begin(), [&](const Point& point) { return point[axis]; });
      std::ranges::sort(along);
      for (Index i = 1; i < n_; ++i) least = along[i] > along[i - 1] ? std::min(least, along[i] - along[i - 1]) : least;
      context_.advance();
    }
    return std::max(least / length_, 0x1p-500);
  }

  StructuredMatrix read_in_full() const {
    const auto read = [&](Index row, Index col, View<double> block) {
      if (block.empty()) return;
      std::vector<double> distances;
      for (Index j = 0; j < block.cols; ++j) {
        for (Index i = 0; i < block.rows; ++i) distances.push_back(distance(row + i, col + j));
      }
      auto values = Matrix<double>::uninitialized(block.rows, block.cols);
      evaluate(distances, values.data());
      for (Index i = std::max(row, col); i < std::min(row + block.rows, col + block.cols) && !diagonal_.empty(); ++i) {
        if (!is_finite(values(i - row, i - col) += diagonal_[i]))
          fail(SDC_ERR_NOT_FINITE, "diagonal[", clusters_.permutation[i],
               "] plus the kernel at 0 is too large for a double");
      }
      copy(values.view(), block);
    };
    StructuredMatrix matrix = from_blocks<double>({n_, read}, false, "A", context_);
    matrix.transform = std::make_shared<const Transform>(reordering(clusters_.permutation));
    // They are in the order of the clusters.
    matrix.given = nullptr;
    return matrix;
  }

  // Nothing, with trouble_ set, if a check fails.
  std::optional<StructuredMatrix> compress() {
    context_.begin_stage("tabulating the kernel", 1, 0);
    const double least = least_distance();
    RadialTable table([&](std::span<const double> r, double* values) { evaluate(r, values); }, least,
                      std::max(least, diameter_ / length_), n_, context_);
    if (const std::optional<double> r = table.unresolved_distance()) {
      trouble_ = text("the kernel varies too quickly, or is too noisy, near the distance ", *r * length_);
      return std::nullopt;
    }
    if (!matches_callback(table)) return std::nullopt;
    std::vector<double> diagonal = diagonal_;
    if (const double largest = largest_entry<double>({diagonal.data(), std::ssize(diagonal), 1, n_}); largest > 0)
      table.rescale(std::max(table.exponent(), exponent_of(largest)));
    std::ranges::transform(diagonal, diagonal.begin(), PowerOfTwo(-table.exponent()));

    const KernelMatrix a({{}, static_cast<int>(dimension_), length_, &table}, clusters_, std::move(diagonal),
                         context_.tol());
    const FormPtr<double> form = kernel_form(a, clusters_, context_);
    const double norm = std::max(a.norm(), estimate_norm(*form));
    if (!form->is_dense() && !matches_rows(*form, a, 2 * compression_budget(n_, context_.tol(), norm)))
      return std::nullopt;
    return make_matrix<double>(form, table.exponent(), reordering(clusters_.permutation), context_, norm);
  }

  // On pairs of points that are near each other as often as far apart.
  bool matches_callback(const RadialTable& table) {
    constexpr Index kPairsAtOnce = 1 << 16;
    // The last terms of a series only estimate its error.
    constexpr double kLeeway = 64;
    const double rounding = (kEps + context_.tol()) / as_real(n_);
    const PowerOfTwo scale(-table.exponent());
    Random random(context_.options().seed);
    std::vector<double> distances(std::min(kPairsAtOnce, 16 * kTestedPairsInRow * n_));
    std::vector<double> values(distances.size());
    for (Index done = 0; done < kTestedPairsInRow * n_; done += kPairsAtOnce) {
      for (double& r : distances) {
        const auto offset = static_cast<Index>(std::pow(as_real(n_ - 1), random.uniform()));
        const auto first = static_cast<Index>(random.uniform() * as_real(n_ - offset));
        r = distance(first, first + offset);
      }
      evaluate(distances, values.data());
      for (Index k = 0; k < std::ssize(distances); ++k) {
        const double r = distances[k];
        if (std::abs(scale(values[k]) - table(r)) <= kLeeway * table.error_at(r) + rounding) continue;
        trouble_ = text("the kernel has a feature near the distance ", r * length_, " that is too narrow to tabulate");
        return false;
      }
      context_.advance();
    }
    return true;
  }

  // An entry of the error's product with random signs is about as large as that row of the error.
  bool matches_rows(const Form<double>& form, const KernelMatrix& a, double tolerance) {
    constexpr Index kColumnsAtOnce = 512;
    Random random(context_.options().seed);
    Matrix<double> x(n_, 1);
    for (Index i = 0; i < n_; ++i) x(i, 0) = random.sign();
    Matrix<double> y(n_, 1);
    form.multiply(x, y.view());
    std::vector<Index> rows(kTestedRows);
    for (Index k = 0; k < kTestedRows; ++k)
      rows[k] = static_cast<Index>((as_real(k) + random.uniform()) * as_real(n_) / kTestedRows);
    const std::vector<Index> all = Skeleton::whole(clusters_.tree[0]).rows;
    Matrix<double> parts(kTestedRows, ceil_div(n_, kColumnsAtOnce));
    parallel_ranges(context_.threads(), n_, kColumnsAtOnce, [&](Index begin, Index end, int) {
      gemv<double>(a.entries({all.begin() + begin, all.begin() + end}, rows), Op::kTranspose, &x(begin, 0),
                   &parts(0, begin / kColumnsAtOnce));
      context_.advance();
    });
    for (Index k = 0; k < kTestedRows; ++k) {
      double error = y(rows[k], 0);
      for (Index part = 0; part < parts.cols(); ++part) error -= parts(k, part);
      if (std::abs(error) <= tolerance) continue;
      trouble_ = text("sampling did not resolve the kernel: row ", clusters_.permutation[rows[k]], " is off by ",
                      std::abs(error) / tolerance, " times what is allowed");
      return false;
    }
    return true;
  }

  sdc_radial_fn kernel_;
  void* user_;
  Index dimension_, n_;
  Context& context_;
  ClusterTree clusters_;
  double diameter_, length_;
  // In the order of the clusters; or empty.
  std::vector<double> diagonal_;
  std::string trouble_;
};

}  // namespace

StructuredMatrix from_radial(sdc_radial_fn kernel, void* user, View<const double> points, const double* diagonal,
                             Context& context) {
  return RadialProblem(kernel, user, points, diagonal, context).build();
}

}  // namespace sdc
