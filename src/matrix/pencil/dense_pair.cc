#include "matrix/pencil/dense_pair.h"

#include <utility>

#include "dense/hermitian_part.h"
#include "dense/scan.h"
#include "matrix/compress/dense_form.h"
#include "matrix/grading.h"
#include "matrix/pencil/cholesky.h"
#include "runtime/error.h"
#include "runtime/threads.h"

namespace sdc {
namespace {

// The upper triangle of s becomes that of L^-1 s L^-H. A column of it needs no row of L below the diagonal.
template <class T>
void divide_on_both_sides(const LowerColumns<T>& l, View<T> s, int threads) {
  constexpr Index kSlab = 512;
  divide_by_factor(l, Op::kNone, s, threads);
  const Index slabs = ceil_div(s.cols, kSlab);
  const auto for_each_slab = [&](const auto& visit) {
    parallel_for(threads, slabs, [&](Index k, int) {
      const Index first = (slabs - 1 - k) * kSlab;
      visit(first, std::min(kSlab, s.cols - first));
    });
  };
  for_each_slab([&](Index first, Index cols) {
    copy_adjoint<T>(s.block(first, 0, cols, first), s.block(0, first, first, cols));
    adjoint_in_place(s.block(first, first, cols, cols));
  });
  for_each_slab(
      [&](Index first, Index cols) { divide_by_factor(l, Op::kNone, s.block(0, first, first + cols, cols)); });
}

}  // namespace

template <class T>
std::optional<StructuredMatrix> reduce_dense_pair(const StructuredMatrix& a, const StructuredMatrix& b,
                                                  Context& context) {
  const Index n = a.order();
  // One matrix in full, the factor with its row numbers, and the triangle of S.
  constexpr double kCopies = 2.4;
  context.require_memory(kCopies * abs2(as_real(n)) * sizeof(T),
                         text("a pencil of order ", n, " with no structure that A and B share"));
  Matrix<T> full = expanded<T>(b, context);
  LowerTriangle<T> diagonal{std::vector<double>(n), {}, b.exponent};
  for (Index i = 0; i < n; ++i) diagonal.set(i, i, full(i, i));
  if (std::ranges::count(diagonal.diagonal, 0.0) > 0) return std::nullopt;
  Mass<T> mass(std::move(diagonal));
  if (mass.is_graded()) return std::nullopt;
  mass.factor_in_full(std::move(full), context);

  context.begin_stage("reducing the pencil", 1);
  full = expanded<T>(a, context);
  scale_on_both_sides(full.view(), mass.scales());
  if (mass.l() != nullptr) divide_on_both_sides(*mass.l(), full.view(), context.threads());
  double largest = 0;
  for (Index j = 0; j < n; ++j)
    largest = std::max(largest, scan_largest(std::as_const(full).view().block(0, j, j + 1, 1)));
  const int exponent = exponent_of(largest);
  auto form = std::make_shared<const DenseForm<T>>(
      block_rows_from<T>(n, context.threads(), [&](Index row, Index col, View<T> tile) {
        copy_adjoint<T>(full.view().block(col, row, tile.cols, tile.rows), tile);
        scale_by_power_of_two(tile, -exponent);
      }));
  StructuredMatrix s = make_matrix<T>(std::move(form), exponent, {}, context);
  if (is_graded(s)) return std::nullopt;
  return mass.join(std::move(s), a.exponent);
}

template std::optional<StructuredMatrix> reduce_dense_pair<double>(const StructuredMatrix&, const StructuredMatrix&,
                                                                   Context&);
template std::optional<StructuredMatrix> reduce_dense_pair<Complex>(const StructuredMatrix&, const StructuredMatrix&,
                                                                    Context&);

}  // namespace sdc
