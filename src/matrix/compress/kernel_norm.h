#pragma once

#include "matrix/compress/cluster_tree.h"

namespace sdc {

// A lower bound on the 2-norm of a kernel matrix, in O(n) time.
double kernel_norm_bound(const Kernel& kernel, const ClusterTree& clusters, const std::vector<double>& diagonal);

}  // namespace sdc
