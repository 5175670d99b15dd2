// The tables of nodes.h, worked out in doubled precision from the rounded nodes, so that they agree with each other.
#include "fmm/nodes.h"

#include <numbers>
#include <utility>

#include "dense/doubled.h"

namespace sdc::fmm {
namespace {

using WideSeries = std::array<Doubled, kMaxTerms + 2>;

constexpr double kNearest = 1 + 2 * kSeparation;

// Jacobi's cd(u K, k), by Landen's transformation. Zolotarev's nodes are its values at u = (2 q + 1) / p and k = 1 / a.
double jacobi_cd(double u, double k) {
  if (k < kEps) return std::cos(u * std::numbers::pi / 2);
  const double next = abs2(k / (1 + std::sqrt(1 - k * k)));
  const double w = jacobi_cd(u, next);
  return (1 + next) * w / (1 + next * w * w);
}

// r(x) without the factor x - x_q, or whole for q = -1.
Doubled reduced_r(const NodeSet& set, Index q, Doubled x) {
  Doubled value = doubled(1.0);
  for (Index j = 0; j < set.count; ++j) value = j == q ? value : value * (x - doubled(set.nodes[j]));
  Doubled denominator;
  for (Index k = set.count / 2; k >= 0; --k) denominator = denominator * x * x + doubled(set.denominator[k]);
  return value * reciprocal(denominator);
}

// Chebyshev's polynomials T_0 .. T_degree at x.
WideSeries chebyshev_at(Doubled x, Index degree) {
  WideSeries t{doubled(1.0), x};
  for (Index k = 2; k <= degree; ++k) t[k] = scaled(x * t[k - 1], 2) - t[k - 2];
  return t;
}

// Zero i of T_n, by a step of Newton's method from the rounded one. There T_n' = n T_{n-1} / (1 - x^2).
Doubled chebyshev_point(Index i, Index n) {
  const double x = std::cos(std::numbers::pi * (as_real(i) + 0.5) / as_real(n));
  const WideSeries t = chebyshev_at(doubled(x), n);
  return exact_sum(x, -rounded(t[n]) * (1 - x * x) / (as_real(n) * rounded(t[n - 1])));
}

// Multiplies out the factors 1 - x^2 (x_q / a)^2 of one half of the nodes.
NodeArray denominator_of(const NodeSet& set) {
  NodeArray coefficients{1};
  for (Index q = 0; q < set.count / 2; ++q) {
    for (Index k = q + 1; k > 0; --k) coefficients[k] -= std::pow(set.nodes[q] / kNearest, 2) * coefficients[k - 1];
  }
  return coefficients;
}

// Interpolates each L_q at the Chebyshev points, by their discrete orthogonality.
std::array<WideSeries, kMaxNodes> series_of(const NodeSet& set, const std::array<Doubled, kMaxNodes>& weights) {
  std::array<WideSeries, kMaxNodes> series{};
  for (Index i = 0; i < set.terms; ++i) {
    const Doubled x = chebyshev_point(i, set.terms);
    const WideSeries t = chebyshev_at(x, set.terms);
    const Doubled whole = reduced_r(set, -1, x) * reciprocal(doubled(as_real(set.terms)));
    for (Index q = 0; q < set.count; ++q) {
      const Doubled value = whole * weights[q] * reciprocal(x - doubled(set.nodes[q]));
      for (Index k = 0; k < set.terms; ++k) series[q][k] = series[q][k] + scaled(value * t[k], k == 0 ? 1 : 2);
    }
  }
  return series;
}

WideSeries derivative(const WideSeries& series) {
  WideSeries out{};
  for (Index k = kMaxTerms - 1; k > 0; --k) out[k - 1] = out[k + 1] + doubled(as_real(2 * k)) * series[k];
  out[0] = scaled(out[0], 0.5);
  return out;
}

NodeSet tabulate(Index count, Index leaf_poles) {
  NodeSet set{};
  set.count = count;
  set.terms = count * kMaxTerms / kMaxNodes;
  set.leaf_poles = leaf_poles;
  for (Index q = 0; q < kMaxNodes; ++q) {
    const double node = -jacobi_cd(as_real(2 * std::min(q, count - 1) + 1) / as_real(count), 1 / kNearest);
    // Multiples of 2^-26, which makes the fractions and the squares exact.
    constexpr double kUnit = 0x1p-26;
    set.nodes[q] = std::round(node / kUnit) * kUnit;
    // The kernels rely on exact symmetry, which rounding could spoil.
    if (2 * q >= count) set.nodes[q] = -set.nodes[std::max<Index>(count - 1 - q, 0)];
    set.squares[q] = set.nodes[q] * set.nodes[q];
    set.fractions[q] = (1 + set.nodes[q]) / 2;
  }
  set.denominator = denominator_of(set);
  set.error = std::abs(rounded(reduced_r(set, -1, doubled(1.0)) * reciprocal(reduced_r(set, -1, doubled(kNearest)))));
  std::array<Doubled, kMaxNodes> weights{};
  for (Index q = 0; q < count; ++q) weights[q] = reciprocal(reduced_r(set, q, doubled(set.nodes[q])));
  std::array<WideSeries, kMaxNodes> all_series = series_of(set, weights);
  for (Index q = 0; q < count; ++q) {
    set.weights[q] = rounded(weights[q]);
    set.negated_weights[q] = -set.weights[q];
    WideSeries& series = all_series[q];
    for (Index k = 1; k <= kMaxTerms; ++k) {
      const Doubled difference = scaled(series[k - 1], k == 1 ? 2 : 1) - series[k + 1];
      set.means[k - 1][q] = rounded(difference * reciprocal(doubled(as_real(2 * k))));
    }
    for (auto& order : set.coefficients) {
      for (Index k = 0; k < kMaxTerms; ++k) order[q][k] = rounded(series[k]);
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
