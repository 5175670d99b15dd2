// The tables of nodes.h, worked out in long double from the rounded nodes, so that they agree with each other.
#include "fmm/nodes.h"

#include <utility>

namespace sdc::fmm {
namespace {

using Wide = long double;
using WideSeries = std::array<Wide, kMaxTerms + 2>;

// libc++'s std::numbers has only the digits of a double.
constexpr Wide kPi = 3.14159265358979323846264338327950288L;
constexpr double kNearest = 1 + 2 * kSeparation;

// Jacobi's cd(u K, k), by Landen's transformation. Zolotarev's nodes are its values at u = (2 q + 1) / p and k = 1 / a.
Wide jacobi_cd(Wide u, Wide k) {
  if (k < kEps) return std::cos(u * kPi / 2);
  const Wide next = std::pow(k / (1 + std::sqrt(1 - k * k)), 2);
  const Wide w = jacobi_cd(u, next);
  return (1 + next) * w / (1 + next * w * w);
}

// r(x) without the factor x - x_q, or whole for q = -1.
Wide reduced_r(const NodeSet& set, Index q, Wide x) {
  Wide value = 1;
  for (Index j = 0; j < set.count; ++j) value *= j == q ? 1 : x - set.nodes[j];
  Wide denominator = 0;
  for (Index k = set.count / 2; k >= 0; --k) denominator = denominator * x * x + set.denominator[k];
  return value / denominator;
}

// Multiplies out the factors 1 - x^2 (x_q / a)^2 of one half of the nodes.
NodeArray denominator_of(const NodeSet& set) {
  NodeArray coefficients{1};
  for (Index q = 0; q < set.count / 2; ++q) {
    for (Index k = q + 1; k > 0; --k) coefficients[k] -= std::pow(set.nodes[q] / kNearest, 2) * coefficients[k - 1];
  }
  return coefficients;
}

// Interpolates L_q at the Chebyshev points, by their discrete orthogonality.
WideSeries series_of(const NodeSet& set, Index q) {
  WideSeries series{};
  for (Index i = 0; i < set.terms; ++i) {
    const Wide x = std::cos(kPi * (i + 0.5L) / set.terms);
    const Wide value = reduced_r(set, q, x) / reduced_r(set, q, set.nodes[q]) / set.terms;
    Wide before = x;
    Wide t = 1;
    for (Index k = 0; k < set.terms; ++k) {
      series[k] += (k == 0 ? 1 : 2) * value * t;
      before = std::exchange(t, 2 * x * t - before);
    }
  }
  return series;
}

WideSeries derivative(const WideSeries& series) {
  WideSeries out{};
  for (Index k = kMaxTerms - 1; k > 0; --k) out[k - 1] = out[k + 1] + 2 * k * series[k];
  out[0] /= 2;
  return out;
}

NodeSet tabulate(Index count, Index leaf_poles) {
  NodeSet set{};
  set.count = count;
  set.terms = count * kMaxTerms / kMaxNodes;
  set.leaf_poles = leaf_poles;
  for (Index q = 0; q < kMaxNodes; ++q) {
    const Wide node = -jacobi_cd(static_cast<Wide>(2 * std::min(q, count - 1) + 1) / count, 1 / Wide{kNearest});
    // Multiples of 2^-26, which makes the fractions and the squares exact.
    constexpr double kUnit = 0x1p-26;
    set.nodes[q] = static_cast<double>(std::round(node / kUnit)) * kUnit;
    // The kernels rely on exact symmetry, which rounding could spoil.
    if (2 * q >= count) set.nodes[q] = -set.nodes[std::max<Index>(count - 1 - q, 0)];
    set.squares[q] = set.nodes[q] * set.nodes[q];
    set.fractions[q] = (1 + set.nodes[q]) / 2;
  }
  set.denominator = denominator_of(set);
  set.error = static_cast<double>(std::abs(reduced_r(set, -1, 1) / reduced_r(set, -1, kNearest)));
  for (Index q = 0; q < count; ++q) {
    set.weights[q] = static_cast<double>(1 / reduced_r(set, q, set.nodes[q]));
    set.negated_weights[q] = -set.weights[q];
    WideSeries series = series_of(set, q);
    for (Index k = 1; k <= kMaxTerms; ++k) {
      set.means[k - 1][q] = static_cast<double>(((k == 1 ? 2 : 1) * series[k - 1] - series[k + 1]) / (2 * k));
    }
    for (auto& order : set.coefficients) {
      for (Index k = 0; k < kMaxTerms; ++k) order[q][k] = static_cast<double>(series[k]);
      series = derivative(series);
    }
  }
  return set;
}

}  // namespace

const NodeSet& nodes_for(double tolerance) {
  static const NodeSet finest = tabulate(kMaxNodes, 32);
  if (tolerance <= finest.error) return finest;
  static const std::array coarser{tabulate(8, 16), tabulate(12, 24)};
  for (const NodeSet& set : coarser) {
    if (set.error <= tolerance) return set;
  }
  return finest;
}

}  // namespace sdc::fmm
