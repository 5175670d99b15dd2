// A matrix that is read a block at a time, and what one pass over a Hermitian one can learn.
#pragma once

#include <functional>
#include <string_view>

#include "dense/block_rows.h"
#include "matrix/sparse/triplets.h"
#include "runtime/context.h"

namespace sdc {

template <class T>
struct BlockSource {
  Index n;
  // Fills a block, whose first entry is A(row, col), with finite numbers.
  std::function<void(Index row, Index col, View<T> block)> read;
  // Whether any thread may call that, or only the calling one.
  bool is_shared = false;
  // The rows, where they are not as many as the n columns.
  Index m = n;
};

// The place of an entry that is NaN or infinite, if there is one.
template <class T>
std::optional<std::pair<Index, Index>> find_not_finite(View<const T> block);

// The caller's entries, checked.
template <class T>
BlockSource<T> callback_source(Index m, Index n, sdc_entries_fn entries, void* user, Context& context);

// An orthonormal basis x for a few columns of A: one step of subspace iteration, before a survey makes a second.
template <class T>
Matrix<T> probe_vectors(const BlockSource<T>& a);
// A lower bound on |A|_2 / 2^exponent, from the products x^H A and the largest entry, which has that exponent.
template <class T>
double norm_from_probes(Matrix<T> products, double largest);

struct Survey {
  // Of the largest entry.
  int exponent = 0;
  // At most |A|_2 / 2^exponent.
  double norm = 0;
  Index half_bandwidth = 0;
  // If the matrix is sparse: how many entries below the diagonal are not zero, and where the tiles start that hold any
  // entry.
  std::optional<Index> nonzeros = 0;
  std::vector<std::pair<Index, Index>> tiles{};
};

// Reads the lower triangle. With check_upper it reads the other too, and fails with SDC_ERR_NOT_SYMMETRIC, calling the
// matrix `name`, unless they agree to rounding error.
template <class T>
Survey survey(const BlockSource<T>& a, bool check_upper, std::string_view name, Context& context);

// Those of A / 2^exponent, for a sparse matrix.
template <class T>
LowerTriangle<T> read_sparse(const BlockSource<T>& a, const Survey& found, Context& context);

// A(row .., col ..) / 2^exponent, with entries too small to matter set to zero.
template <class T>
void read_scaled(const BlockSource<T>& a, int exponent, Index row, Index col, View<T> block);

// The same for a diagonal block, which is made exactly Hermitian from its lower triangle.
template <class T>
Matrix<T> read_diagonal_block(const BlockSource<T>& a, int exponent, Index first, Index order, Context& context);
// And for all of it.
template <class T>
BlockRows<T> read_lower_triangle(const BlockSource<T>& a, int exponent, Context& context);

}  // namespace sdc
