#include "dense/small_tridiagonal.h"

#include <array>
#include <numeric>

#include "dense/ql_shift.h"

namespace sdc {
namespace {

using Column = std::array<double, kSmallTridiagonal>;

// T = Q tridiag(e, d, e) Q^T throughout. The entries are scaled to at most 2.
struct Iteration {
  Index n;
  Column d, e;
  alignas(64) std::array<Column, kSmallTridiagonal> q;

  // Beside its neighbours on the diagonal, whose rounding would undo a sweep, or beside the norm.
  bool is_negligible(Index i) const {
    return std::abs(e[i]) <= kEps / 2 * std::max(std::abs(d[i]) + std::abs(d[i + 1]), 0.25);
  }

  // One sweep on rows first .. last, none of whose couplings is negligible, so no square underflows.
  void sweep(Index first, Index last) {
    // Each rotation takes (kept, bulge) to (length, 0).
    double kept = (d[last] - d[first]) + wilkinson_offset(d[first], e[first], d[first + 1]);
    double s = 1;
    double c = 1;
    double moved = 0;  // from the diagonal entry above to the one below, by the last rotation
    for (Index i = last - 1; i >= first; --i) {
      const double bulge = s * e[i];
      const double coupling = c * e[i];
      const double square = kept * kept + bulge * bulge;
      d[i + 1] -= moved;
      if (square < 0x1p-900) {
        // The matrix has split here.
        e[i + 1] = e[last] = 0;
        return;
      }
      const double length = std::sqrt(square);
      e[i + 1] = length;
      s = bulge / length;
      c = kept / length;
      const double mixed = (d[i] - d[i + 1]) * s + 2 * c * coupling;
      moved = s * mixed;
      d[i + 1] += moved;
      kept = c * mixed - coupling;
      for (Index k = 0; k < n; ++k) {
        const double upper = q[i][k];
        q[i][k] = c * upper - s * q[i + 1][k];
        q[i + 1][k] = s * upper + c * q[i + 1][k];
      }
    }
    d[first] -= moved;
    e[first] = kept;
    e[last] = 0;
  }
};

}  // namespace

void eigh_small_tridiagonal(View<double> a, double* values) {
  const Index n = a.rows;
  Iteration t;  // NOLINT(cppcoreguidelines-pro-type-member-init): only n rows and columns are set and used
  t.n = n;
  double largest = 0;
  for (Index i = 0; i < n; ++i) {
    t.d[i] = a(i, i);
    t.e[i] = i + 1 < n ? a(i + 1, i) : 0;
    largest = std::max({largest, std::abs(t.d[i]), std::abs(t.e[i])});
    std::fill_n(t.q[i].begin(), n, 0.0);
    t.q[i][i] = 1;
  }
  const int exponent = exponent_of(largest);
  std::transform(t.d.begin(), t.d.begin() + n, t.d.begin(), PowerOfTwo(-exponent));
  std::transform(t.e.begin(), t.e.begin() + n, t.e.begin(), PowerOfTwo(-exponent));
  for (Index first = 0, sweeps = 0; first < n;) {
    Index last = first;
    while (last + 1 < n && !t.is_negligible(last)) ++last;
    if (last == first) {
      ++first;
    } else {
      check_sweeps(++sweeps, n);
      t.sweep(first, last);
    }
  }
  std::array<Index, kSmallTridiagonal> order{};
  std::iota(order.begin(), order.begin() + n, 0);
  std::sort(order.begin(), order.begin() + n, [&](Index i, Index j) { return t.d[i] < t.d[j]; });
  const PowerOfTwo unscale(exponent);
  for (Index k = 0; k < n; ++k) {
    values[k] = unscale(t.d[order[k]]);
    std::copy_n(t.q[order[k]].begin(), n, a.col(k));
  }
}

}  // namespace sdc
