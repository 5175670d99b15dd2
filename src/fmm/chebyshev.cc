// The tables of chebyshev.h, computed once in extended precision.
#include "fmm/chebyshev.h"

#include <numbers>
#include <utility>

namespace sdc::fmm {
namespace {

using Series = std::array<long double, kNodes + 2>;

// 1 / prod_{j != q} (x_q - x_j), from the rounded nodes, so that all tables describe the same polynomials.
long double barycentric_weight(const NodeArray& nodes, Index q) {
  long double product = 1;
  for (Index j = 0; j < kNodes; ++j) product *= j == q ? 1 : static_cast<long double>(nodes[q]) - nodes[j];
  return 1 / product;
}

// The Chebyshev coefficients of L_q, by discrete orthogonality at the exact Chebyshev points.
Series lagrange_series(const NodeArray& nodes, Index q) {
  Series series{};
  for (Index i = 0; i < kNodes; ++i) {
    const long double angle = std::numbers::pi_v<long double> * (i + 0.5L) / kNodes;
    long double value = barycentric_weight(nodes, q) / kNodes;
    const long double x = std::cos(angle);
    for (Index j = 0; j < kNodes; ++j) value *= j == q ? 1 : x - nodes[j];
    long double before = x;
    long double t = 1;
    for (Index k = 0; k < kNodes; ++k) {
      series[k] += (k == 0 ? 1 : 2) * value * t;
      before = std::exchange(t, 2 * x * t - before);
    }
  }
  return series;
}

Series derivative(const Series& series) {
  Series out{};
  for (Index k = kNodes - 1; k > 0; --k) out[k - 1] = out[k + 1] + 2 * k * series[k];
  out[0] /= 2;
  return out;
}

Chebyshev tabulate() {
  Chebyshev table{};
  for (Index q = 0; q < kNodes; ++q) {
    // Multiples of 2^-52, which makes the fractions exact.
    const double node = -std::cos(std::numbers::pi * (static_cast<double>(q) + 0.5) / kNodes);
    table.nodes[q] = std::round(node / kEps) * kEps;
    table.fractions[q] = (1 + table.nodes[q]) / 2;
  }
  for (Index q = 0; q < kNodes; ++q) {
    table.weights[q] = static_cast<double>(barycentric_weight(table.nodes, q));
    Series series = lagrange_series(table.nodes, q);
    for (Index k = 1; k <= kNodes; ++k) {
      table.means[k - 1][q] = static_cast<double>(((k == 1 ? 2 : 1) * series[k - 1] - series[k + 1]) / (2 * k));
    }
    for (auto& order : table.coefficients) {
      for (Index k = 0; k < kNodes; ++k) order[q][k] = static_cast<double>(series[k]);
      series = derivative(series);
    }
  }
  return table;
}

}  // namespace

const Chebyshev& chebyshev() {
  static const Chebyshev table = tabulate();
  return table;
}

}  // namespace sdc::fmm
