// A kernel matrix on clustered points, sampled through proxy points.
//
// A node sees its neighbours through their own skeletons. The clusters further off are gathered into zones, one for
// each direction and each doubling of the distance, and a zone is stood in for by a few points that fill its box.
// Fresh points then test the interpolation, and a zone that fails gets twice as many, up to its true points.
#pragma once

#include "matrix/compress/cluster_tree.h"
#include "matrix/compress/skeletonize.h"

namespace sdc {

class KernelMatrix final : public SampledMatrix<double> {
 public:
  // The clusters must outlive it. `diagonal`, in their order, is added to the diagonal unless it is empty.
  KernelMatrix(const Kernel& kernel, const ClusterTree& clusters, std::vector<double> diagonal, double tol);

  const Kernel& kernel() const { return kernel_; }
  // At most |A|_2.
  double norm() const { return norm_; }
  bool has_loose_norm() const override { return kernel_.table != nullptr; }

  Matrix<double> entries(const std::vector<Index>& rows, const std::vector<Index>& cols) const override;
  Interpolation interpolate(Index node, const Skeleton& candidates, double tolerance,
                            const std::vector<std::optional<Skeleton>>& deeper, Context& context) const override;

 private:
  using Skeletons = std::vector<std::optional<Skeleton>>;
  struct Zone;

  std::vector<Point> points_of(const std::vector<Index>& rows) const;
  // Nothing unless proxies may stand in for that box. A zone holds only boxes of one class.
  std::optional<int> class_of_far_box(const Box& own, const Box& box) const;
  // Lists the near points and returns the zones.
  std::vector<Zone> surroundings(Index node, const Skeletons& deeper, PointList& near) const;
  // Adds the weighted points that stand exactly for a cluster, unless it must be split to have any.
  bool add_cluster(Index cluster, const Skeletons& deeper, PointList& list) const;
  // Adds the zone's true points if they are no more than its proxies, and those otherwise.
  void add_zone(Zone& zone, const Skeletons& deeper, PointList& list) const;
  // Gives more proxies to each zone in which the interpolation fails. Returns whether there was any.
  bool refine(std::vector<Zone>& zones, const Skeleton& candidates, const Interpolation& choice,
              double tolerance) const;

  Kernel kernel_;
  const ClusterTree& clusters_;
  std::vector<double> diagonal_;
  double norm_;
  // Entries of points further apart than this are negligible, all together.
  double reach_;
};

}  // namespace sdc
