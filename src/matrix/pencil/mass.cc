#include "matrix/pencil/mass.h"

#include <numeric>
#include <utility>

#include "dense/blocked_cholesky.h"
#include "dense/hermitian_part.h"
#include "matrix/pencil/cholesky.h"
#include "runtime/error.h"
#include "runtime/threads.h"

namespace sdc {
namespace {

// From this condition number on, rounding B's entries could make it singular, and no digit of a result is promised.
constexpr double kSingularCondition = 1 / (4 * kEps);

// By one task.
constexpr Index kColumnsCopied = 256;

[[noreturn]] void refuse(Index row, const char* cause) {
  fail(SDC_ERR_NOT_DEFINITE, "B is not positive definite: ", cause, " in row ", row,
       ", counting from 0. If A is positive definite, as in buckling, swap the two matrices: the eigenvalues become "
       "their reciprocals");
}

}  // namespace

template <class T>
Mass<T>::Mass(LowerTriangle<T> b)
    : unit_(std::move(b)), scales_(unit_.diagonal.size()), is_diagonal_(unit_.entries.empty()) {
  // An even exponent has an exact square root.
  const double odd_part = unit_.exponent % 2 != 0 ? 2 : 1;
  double largest = 0;
  for (Index i = 0; i < std::ssize(scales_); ++i) {
    if (!(unit_.diagonal[i] > 0)) refuse(i, "the diagonal entry is not positive");
    scales_[i] = 1 / std::sqrt(odd_part * std::exchange(unit_.diagonal[i], 1));
    largest = std::max(largest, scales_[i]);
  }
  for (auto& [row, col, value] : unit_.entries) value = value * odd_part * scales_[row] * scales_[col];
  const int above_largest = exponent_of(largest) + 1;
  std::ranges::transform(scales_, scales_.begin(), PowerOfTwo(-above_largest));
  exponent_ = above_largest - (unit_.exponent - (odd_part == 2 ? 1 : 0)) / 2;
}

template <class T>
void Mass<T>::factor(const Order& order, double entries_of_l, Context& context) {
  const Index n = std::ssize(order);
  context.reserve_memory(entries_of_l * (sizeof(T) + sizeof(Slot)), "the Cholesky factor of B");
  context.begin_stage("factoring B", static_cast<double>(n), 0.5);
  columns_ = by_columns(std::move(unit_), positions_in(order));
  auto factored = cholesky_factor(columns_);
  if (const auto* failure = std::get_if<NotDefinite>(&factored))
    refuse(order[failure->row], "its Cholesky factorization breaks down");
  l_ = std::make_shared<const LowerColumns<T>>(std::move(std::get<LowerColumns<T>>(factored)));
  if (is_diagonal_) return;
  estimate_condition(estimate_norm<T>(n, [&](View<const T> x, View<T> y) { columns_.multiply_hermitian(x, y); }),
                     order);
}

template <class T>
void Mass<T>::factor_in_full(Matrix<T> b, Context& context) {
  const Index n = b.rows();
  std::vector<double> to_unit(n);
  for (Index j = 0; j < n; ++j) {
    to_unit[j] = 1 / std::sqrt(std::real(b(j, j)));
    is_diagonal_ = is_diagonal_ && std::all_of(&b(j, j) + 1, &b(0, j) + n, [](T entry) { return entry == T{}; });
  }
  if (is_diagonal_) return;
  context.begin_stage("factoring B", static_cast<double>(n), 0.3);
  scale_on_both_sides(b.view(), to_unit);
  const double norm = estimate_norm<T>(n, [&](View<const T> x, View<T> y) { gemv<T>(b, Op::kNone, x.data, y.data); });
  if (const Index row = factor_cholesky(b.view(), context.threads()); row < n)
    refuse(row, "its Cholesky factorization breaks down");
  LowerColumns<T> l;
  // Zeros at the end of a column are left out, so a band stays one.
  for (Index j = 0; j < n; ++j) {
    Index end = n;
    while (b(end - 1, j) == T{}) --end;
    l.starts.push_back(l.starts.back() + end - j);
  }
  l.rows.resize(l.starts.back());
  l.values.resize(l.starts.back());
  parallel_ranges(context.threads(), n, kColumnsCopied, [&](Index begin, Index end, int) {
    for (Index j = begin; j < end; ++j) {
      std::iota(l.rows.data() + l.starts[j], l.rows.data() + l.starts[j + 1], static_cast<Slot>(j));
      std::copy_n(&b(j, j), l.starts[j + 1] - l.starts[j], &l.values[l.starts[j]]);
    }
  });
  l_ = std::make_shared<const LowerColumns<T>>(std::move(l));
  estimate_condition(norm, {});
}

template <class T>
void Mass<T>::estimate_condition(double norm, const Order& order) {
  const Index n = l_->order();
  const double inverse_norm = estimate_norm<T>(n, [&](View<const T> x, View<T> y) {
    copy(x, y);
    for (const Op op : {Op::kNone, Op::kAdjoint}) divide_by_factor(*l_, op, y);
  });
  if (norm * inverse_norm > 0 && norm * inverse_norm < kSingularCondition) {
    condition_ = std::max(1.0, norm * inverse_norm);
    return;
  }
  Index weakest = 0;
  const auto pivot = [&](Index j) { return std::real(l_->values[l_->starts[j]]); };
  for (Index j = 0; j < n; ++j) weakest = pivot(j) < pivot(weakest) ? j : weakest;
  refuse(order.empty() ? weakest : order[weakest], "it is singular to working accuracy, with the smallest pivot");
}

template <class T>
StructuredMatrix Mass<T>::join(StructuredMatrix reduced, int exponent_of_a) const {
  Transform transform = *reduced.transform;
  transform.scales.resize(scales_.size());
  std::ranges::transform(scales_, transform.scales.begin(), PowerOfTwo(exponent_));
  if (!is_diagonal_) transform.cholesky = l_;
  reduced.transform = std::make_shared<const Transform>(std::move(transform));
  reduced.exponent += exponent_of_a + 2 * exponent_;
  reduced.condition = condition_;
  reduced.given = nullptr;
  return reduced;
}

template class Mass<double>;
template class Mass<Complex>;

}  // namespace sdc
