// Compression of a matrix from all its entries, in O(r n^2) time and O(r n log n) memory.
#pragma once

#include <optional>

#include "hss/hss.h"
#include "matrix/compress/block_source.h"
#include "matrix/compress/rank_policy.h"

namespace sdc {

// Larger leaves make compression slower.
inline constexpr Index kSweepLeafSize = 48;

// Generators of A / 2^exponent with orthonormal bases, within compression_budget for the context's tol whatever the
// matrix; or nothing if the policy gives up. Reads the lower band once, and may raise survey.norm.
// Reports `work` units of progress in all.
template <class T>
std::optional<Generators<T>> compress_blocks(const BlockSource<T>& a, Survey& survey, Index leaf_size,
                                             const RankPolicy& policy, double work, Context& context);

// The same for the two sides of a matrix with no symmetry. It reads every entry once.
template <class T>
std::vector<Generators<T>> compress_both_sides(const BlockSource<T>& a, Survey& survey, Index leaf_size,
                                               const RankPolicy& policy, double work, Context& context);

}  // namespace sdc
