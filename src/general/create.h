// The constructors of a GeneralMatrix, from the caller's m-by-n matrix.
#pragma once

#include "general/general_matrix.h"

namespace sdc {

// `ab` is LAPACK's band storage, with kl + ku + 1 rows.
template <class T>
GeneralMatrix general_from_band(Index m, Index kl, Index ku, View<const T> ab, Context& context);

// Duplicates are added up.
template <class T>
GeneralMatrix general_from_triplets(Index m, Index n, std::span<const Index> rows, std::span<const Index> cols,
                                    const T* values, Context& context);

template <class T>
GeneralMatrix general_from_array(View<const T> a, Context& context);
template <class T>
GeneralMatrix general_from_callback(Index m, Index n, sdc_entries_fn entries, void* user, Context& context);

// A(i, j) = t[i - j + n - 1], or for a Hankel matrix t[i + j].
template <class T>
GeneralMatrix general_from_toeplitz(Index m, Index n, const T* t, bool is_hankel, Context& context);

}  // namespace sdc
