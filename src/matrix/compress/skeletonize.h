// Nearly linear compression of a real symmetric matrix whose block rows can be sampled.
// Each node keeps a few of its children's rows, its skeleton, from which all its rows outside the diagonal block can
// be interpolated. Couplings are then entries of the matrix.
#pragma once

#include <optional>

#include "dense/interpolation.h"
#include "hss/hss.h"
#include "matrix/compress/rank_policy.h"

namespace sdc {

struct Skeleton {
  std::vector<Index> rows;
  // The length of each row's interpolating function: how much an error in that row matters.
  std::vector<double> weights;

  // Every row of a node, with weight 1.
  static Skeleton whole(const TreeNode& node);
};

class SampledMatrix {
 public:
  virtual ~SampledMatrix() = default;

  // Whether the `norm` given to skeletonize may be far too low, so that it should measure a better one.
  virtual bool has_loose_norm() const { return false; }
  virtual Matrix<double> entries(const std::vector<Index>& rows, const std::vector<Index>& cols) const = 0;
  // Interpolates the columns of A(outside the node, candidates). `deeper` has the skeleton of each node that lies
  // deeper than this one, and nothing for the others.
  virtual Interpolation interpolate(Index node, const Skeleton& candidates, double tolerance,
                                    const std::vector<std::optional<Skeleton>>& deeper, Context& context) const = 0;
};

// Generators with orthonormal bases and least ranks for the context's tol, or nothing if the policy gives up.
// `norm` is at most |A|_2.
std::optional<Generators<double>> skeletonize(const SampledMatrix& a, const Tree& tree, double norm,
                                              const RankPolicy& policy, Context& context);

// The singular value at which skeletonize cuts the root's coupling.
double final_threshold(const Tree& tree, double tol, double norm);

// The error that skeletonize allows its interpolation in all.
double interpolation_budget(Index n, double tol, double norm);

}  // namespace sdc
