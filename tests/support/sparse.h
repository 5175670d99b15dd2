// Sparse matrices by their entries, and the problems of structural mechanics that the tests of small eigenvalues share.
#pragma once

#include <array>
#include <map>

#include "support/reference.h"

namespace sdc::test {

template <class T>
struct Entries {
  Index n = 0;
  // By (row, column), in the lower triangle.
  std::map<std::pair<Index, Index>, T> lower{};

  void add(Index i, Index j, T value) {
    if (j >= 0 && i >= j && i < n && value != T{}) lower[{i, j}] += value;
  }

  HssHandle sparse() const {
    std::vector<Index> rows, cols;
    std::vector<T> values;
    for (const auto& [place, value] : lower) {
      rows.push_back(place.first);
      cols.push_back(place.second);
      values.push_back(value);
    }
    return create(sdc_hss_create_sparse, kScalar<T>, 'L', n, std::ssize(values), rows.data(), cols.data(),
                  values.data(), nullptr);
  }
  Matrix<T> full() const {
    Matrix<T> a(n, n);
    for (const auto& [place, value] : lower)
      a(place.second, place.first) = conjugate(a(place.first, place.second) = value);
    return a;
  }
  HssHandle array() const { return create(sdc_hss_create, kScalar<T>, 'L', n, full().data(), n, nullptr); }
};

inline HssHandle pencil_of(const HssHandle& a, const HssHandle& b) {
  return create(sdc_hss_create_pencil, a.get(), b.get(), nullptr);
}

using BeamElement = std::array<std::array<double, 4>, 4>;
// Hermite's cubic element of length 1. The mass is 420 times too large, so that every entry is an integer.
inline constexpr BeamElement kBeamStiffness{{{12, 6, -12, 6}, {6, 4, -6, 2}, {-12, -6, 12, -6}, {6, 2, -6, 4}}};
inline constexpr BeamElement kBeamMass{{{156, 22, 54, -13}, {22, 4, 13, -3}, {54, 13, 156, -22}, {-13, -3, -22, 4}}};

// Each node has a deflection and a slope. The first `clamped` freedoms are left out.
inline Entries<double> beam(const BeamElement& element, Index elements, Index clamped = 2) {
  Entries<double> a{2 * elements + 2 - clamped};
  for (Index first = -clamped; first + 2 < a.n; first += 2) {
    for (Index k = 0; k < 16; ++k) a.add(first + k / 4, first + k % 4, element[k / 4][k % 4]);
  }
  return a;
}

// The second difference, times `weight`, with `ends` times that in its first and last diagonal entries.
inline Entries<double> chain_of(Index n, double ends = 2, double weight = 1) {
  Entries<double> a{n};
  for (Index i = 0; i < n; ++i) {
    a.add(i, i, weight * (i == 0 || i == n - 1 ? ends : 2));
    a.add(i + 1, i, -weight);
  }
  return a;
}

inline double last_statistic(const char* key) {
  double value = 0;
  ok(sdc_last_statistic(key, &value));
  return value;
}

inline Index count_below(const HssHandle& a, double shift) {
  Index count = -1;
  ok(sdc_count_below(a.get(), shift, nullptr, &count));
  return count;
}

inline std::vector<double> values_in_range(const HssHandle& a, Index first, Index count,
                                           const sdc_options* opts = nullptr) {
  std::vector<double> w(count);
  ok(sdc_eigvals_range(a.get(), first, count, opts, w.data()));
  return w;
}

inline std::vector<double> all_values(const HssHandle& a, const sdc_options* opts = nullptr) {
  std::vector<double> w(static_cast<Index>(get(a, "n")));
  ok(sdc_eigvals(a.get(), opts, w.data()));
  return w;
}

}  // namespace sdc::test
