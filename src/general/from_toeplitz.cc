// A Toeplitz matrix becomes a band, a compressed Cauchy-like matrix or a dense one. A Hankel matrix is a Toeplitz
// matrix with its columns in reverse order.
#include "dense/checks.h"
#include "general/compressed_form.h"
#include "general/create.h"
#include "general/from_blocks.h"
#include "general/from_entries.h"
#include "general/toeplitz_entries.h"

namespace sdc {
namespace {

constexpr Index kCauchyLeafSize = 128;
// The Cauchy-like form of a short filter has about this rank.
constexpr Index kMostDiagonals = 64;
// The generators and the transforms, with their work arrays.
constexpr double kToeplitzBytesPerIndex = 600;

// Nothing if a dense solve would be the faster.
template <class T>
std::optional<GeneralMatrix> through_fast_transforms(Index m, Index n, std::vector<T> t, bool is_reversed,
                                                     Context& context) {
  const View<T> all{t.data(), m + n - 1, 1, 1};
  const int exponent = exponent_of(largest_entry<T>(all));
  scale_by_power_of_two(all, -exponent);
  const Index leaf_size = context.options().leaf_size > 0 ? context.options().leaf_size : kCauchyLeafSize;
  const ToeplitzEntries<T> c(m, n, t, is_reversed, leaf_size);
  const double norm = std::max(
      {c.largest_nearest(), frobenius_norm<T>(all.row_range(0, m)), frobenius_norm<T>(all.row_range(n - 1, m))});
  const RankPolicy policy = policy_for_svd(m, n, kParts<T>, context);
  const auto corner = [&](Index order) {
    auto block = Matrix<T>::uninitialized(order, order);
    for (Index k = 0; k < order; ++k) {
      for (Index j = 0; j < order; ++j) block(j, k) = c.entry(m / 2 + j, n / 2 - 1 - k);
    }
    return block;
  };
  if (policy.gives_up_on<T>(corner, compression_budget(m, context.tol(), norm))) return std::nullopt;
  const typename ToeplitzEntries<T>::Side rows(c, 0);
  const typename ToeplitzEntries<T>::Side cols(c, 1);
  std::vector<Generators<T>> sides =
      skeletonize_sides<T>(std::array<const SampledMatrix<T>*, 2>{&rows, &cols}, c.trees(), norm, policy, context);
  if (sides.empty()) return std::nullopt;
  return make_general<T>(std::make_shared<const CompressedForm<T>>(std::move(sides)), exponent, norm, c.transforms(),
                         context);
}

// m >= n > 0.
template <class T>
GeneralMatrix from_tall_toeplitz(Index m, Index n, const std::vector<T>& t, bool is_reversed, Context& context) {
  const auto is_entry = [](T value) { return value != T{}; };
  const Index first = std::ranges::find_if(t, is_entry) - t.begin();
  const Index last = t.rend() - std::find_if(t.rbegin(), t.rend(), is_entry) - 1;
  if (last - first < kMostDiagonals) {
    Order columns = natural_order(is_reversed ? n : 0);
    std::ranges::reverse(columns);
    const Index lowest = last < first ? 0 : n - 1 - last;
    return from_diagonals<T>(
        m, n, lowest, lowest + std::max<Index>(last - first, 0), [&](Index i, Index j) { return t[i - j + n - 1]; },
        reordering(std::move(columns)), context);
  }
  if (!stays_dense(n, context.options())) {
    if (auto a = through_fast_transforms(m, n, t, is_reversed, context)) return std::move(*a);
  }
  const auto read = [&](Index row, Index col, View<T> block) {
    for (Index j = 0; j < block.cols; ++j)
      std::copy_n(&t[row + (is_reversed ? col + j : n - 1 - col - j)], block.rows, block.col(j));
  };
  return from_all_entries<T>({n, read, true, m}, context);
}

}  // namespace

template <class T>
GeneralMatrix general_from_toeplitz(Index m, Index n, const T* t, bool is_hankel, Context& context) {
  if (m == 0 || n == 0) return general_from_array<T>({nullptr, m, n, std::max<Index>(m, 1)}, context);
  // FFTW, in a build that has it, aborts when it runs out of memory, so this check must come first.
  context.require_memory(kToeplitzBytesPerIndex * as_real(m + n),
                         is_hankel ? "the Hankel matrix" : "the Toeplitz matrix");
  require_finite(t, m + n - 1, is_hankel ? "h" : "t");
  std::vector<T> diagonals(t, t + m + n - 1);
  if (m < n) {
    conjugate_entries<T>({diagonals.data(), m + n - 1, 1, 1});
    if (!is_hankel) std::ranges::reverse(diagonals);
  }
  GeneralMatrix a = from_tall_toeplitz(std::max(m, n), std::min(m, n), diagonals, is_hankel, context);
  a.is_adjoint = m < n;
  return a;
}

template GeneralMatrix general_from_toeplitz(Index, Index, const double*, bool, Context&);
template GeneralMatrix general_from_toeplitz(Index, Index, const Complex*, bool, Context&);

}  // namespace sdc
