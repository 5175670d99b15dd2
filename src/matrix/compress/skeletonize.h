// Nearly linear compression of a matrix whose block rows can be sampled.
// Each node keeps a few of its children's rows, its skeleton, from which all its rows outside the diagonal block can
// be interpolated. Couplings are then entries of the matrix. The interpolation is real, even where they are not.
#pragma once

#include <optional>

#include "dense/interpolation.h"
#include "hss/hss.h"
#include "matrix/compress/rank_policy.h"
#include "runtime/function_ref.h"

namespace sdc {

struct Skeleton {
  std::vector<Index> rows;
  // The length of each row's interpolating function: how much an error in that row matters.
  std::vector<double> weights;

  // Every row of a node, with weight 1.
  static Skeleton whole(const TreeNode& node);
};

// One side of it (hss/hss.h).
template <class T>
class SampledMatrix {
 public:
  virtual ~SampledMatrix() = default;

  // Whether the `norm` given to skeletonize may be far too low, so that it should measure a better one.
  virtual bool has_loose_norm() const { return false; }
  virtual Matrix<T> entries(const std::vector<Index>& rows, const std::vector<Index>& cols) const = 0;
  // Interpolates the rows of A(candidates, outside the node). `deeper` has the skeleton of each node that lies
  // deeper than this one, and nothing for the others.
  virtual Interpolation interpolate(Index node, const Skeleton& candidates, double tolerance,
                                    const std::vector<std::optional<Skeleton>>& deeper, Context& context) const = 0;
};

// Generators with orthonormal bases and least ranks for the context's tol, or nothing if the policy gives up.
// A is symmetric, and `norm` is at most |A|_2.
std::optional<Generators<double>> skeletonize(const SampledMatrix<double>& a, const Tree& tree, double norm,
                                              const RankPolicy& policy, Context& context);

// The same for any sides, each with its tree.
template <class T>
std::vector<Generators<T>> skeletonize_sides(std::span<const SampledMatrix<T>* const> sides,
                                             std::span<const Tree> trees, double norm, const RankPolicy& policy,
                                             Context& context);

// Calls take(distance, weight) for distances from 1 to `count`, which stand for all in a kernel like 1 / distance.
void sample_distances(Index count, double accuracy, FunctionRef<Index, double> take);

// The singular value at which skeletonize cuts the root's coupling.
double final_threshold(const Tree& tree, double tol, double norm);

// The error that skeletonize allows its interpolation in all.
double interpolation_budget(Index n, double tol, double norm);

}  // namespace sdc
