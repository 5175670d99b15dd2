// The radial kernels, evaluated on blocks of points.
#pragma once

#include <array>
#include <string_view>

#include "dense/matrix.h"

namespace sdc {

class RadialTable;

enum class KernelKind { kGaussian, kExponential, kMatern32, kMatern52, kCauchy, kSqrt };

// Fails with the list of names if there is no such kernel.
KernelKind kernel_named(std::string_view name);

// exp(-x) counts as 0 from here on, well before products of such numbers turn subnormal and slow.
inline constexpr double kLargestDecay = 200;

inline constexpr int kMaxDimension = 3;
// Coordinates beyond the dimension are 0.
using Point = std::array<double, kMaxDimension>;

// Weighted points, stored by coordinate.
struct PointList {
  std::array<std::vector<double>, kMaxDimension> coordinates;
  std::vector<double> weights;

  Index size() const { return std::ssize(weights); }
  void add(const Point& point, double weight) {
    for (int axis = 0; axis < kMaxDimension; ++axis) coordinates[axis].push_back(point[axis]);
    weights.push_back(weight);
  }
  void truncate(Index count) {
    for (std::vector<double>& axis : coordinates) axis.resize(count);
    weights.resize(count);
  }
};

// K(p, q) = kernel(|p - q| / length), for points whose differences are finite.
struct Kernel {
  KernelKind kind;
  int dimension;
  double length;
  // If not null, this is the kernel, whatever `kind` says.
  const RadialTable* table = nullptr;

  // Every named kernel but the square root falls from K(p, p) = 1 towards 0.
  bool decays() const { return kind != KernelKind::kSqrt; }
  // Also at the distance 0.
  bool is_analytic() const {
    return table == nullptr && (kind == KernelKind::kGaussian || kind == KernelKind::kCauchy);
  }
  // The x in a named kernel's factor exp(-x) at this distance; 0 if it has no such factor.
  double decay_exponent(double distance) const;
  // Entry (i, j) is the weight of row i times K(rows[i], cols[j]).
  Matrix<double> block(PointList rows, const std::vector<Point>& cols) const;
  // The kernel at each of these distances.
  std::vector<double> at_distances(const std::vector<double>& distances) const;
};

}  // namespace sdc
