// The FMM against direct sums in long double.
#include "fmm/cauchy_product.h"
#include "fmm/ratio_product.h"
#include "fmm/split_field.h"
#include "support/poles.h"
#include "support/simd_targets.h"
#include "support/wide.h"

namespace sdc::test {
namespace {

// Random roots, some almost on a pole, and random scales.
struct Instance {
  explicit Instance(std::vector<double> sorted)
      : poles(std::move(sorted)), n(std::ssize(poles)), tree(poles.data(), n) {
    Random random(7);
    for (Index k = 0; k < n; ++k) {
      const double share = (k % 5 == 0 ? 1e-14 : 0.5) * random.uniform();
      offsets.push_back(k + 1 < n ? random.sign() * share * (poles[k + 1] - poles[k]) : 0.7);
      scales.push_back(0.1 + random.uniform());
      pole_rows.push_back(static_cast<Slot>(k));
      root_rows.push_back(static_cast<Slot>(n - 1 - k));
    }
  }
  fmm::Interlacing points() const { return {poles.data(), offsets.data(), n}; }
  fmm::CauchyMatrix matrix() const {
    return {points(), n, scales.data(), scales.data(), pole_rows.data(), root_rows.data()};
  }
  Long gap(Index pole, Index root) const { return (Long{poles[pole]} - points().anchor(root)) - offsets[root]; }

  std::vector<double> poles, offsets, scales;
  std::vector<Slot> pole_rows, root_rows;
  Index n;
  fmm::BoxTree tree;
};

template <class Check>
void for_each_instance(const Check& check) {
  for (const Index n : {1, 2, 9, 39, 97, 700}) {
    for (auto& [name, poles] : pole_sets(n)) {
      SCOPED_TRACE(name + " " + std::to_string(n));
      check(Instance(std::move(poles)));
    }
  }
}

void check_product(const Instance& c, bool transposed, Index width, bool with_zeros, bool with_tree = true) {
  const Matrix<double> x = Random(3).normal_matrix<double>(width, c.n);
  std::vector<std::uint8_t> live(c.n);
  for (Index i = 0; i < c.n; ++i) live[i] = !with_zeros || i == 0 || (i / 100 % 2 == 0 && i % 3 != 0) ? 1 : 0;
  const auto& from_rows = transposed ? c.pole_rows : c.root_rows;
  const auto& to_rows = transposed ? c.root_rows : c.pole_rows;
  // The first and the last vector.
  std::vector<std::array<Long, 2>> sums(c.n);
  std::vector<std::array<Long, 2>> sizes(c.n);
  for (Index t = 0; t < c.n; ++t) {
    for (Index s = 0; s < c.n; ++s) {
      const Long entry =
          Long{c.scales[t]} * c.scales[s] * live[from_rows[s]] / (transposed ? c.gap(s, t) : c.gap(t, s));
      for (Index v = 0; v < 2; ++v) {
        sums[t][v] += entry * x(v * (width - 1), from_rows[s]);
        sizes[t][v] += wide::abs(entry * x(v * (width - 1), from_rows[s]));
      }
    }
  }
  on_every_target([&] {
    Matrix<double> y = x;
    std::vector<std::uint8_t> marks = live;
    Scratch scratch;
    const fmm::Rows rows{y.data(), width, width, with_zeros ? marks.data() : nullptr};
    if (with_tree) {
      fmm::cauchy_product(c.matrix(), c.tree, transposed, rows, scratch, 2);
    } else {
      fmm::cauchy_product(c.matrix(), transposed, rows, scratch, 2);
    }
    for (Index t = 0; t < c.n; ++t) {
      for (Index v = 0; v < 2; ++v) {
        ASSERT_LE(wide::abs(y(v * (width - 1), to_rows[t]) - sums[t][v]), 12 * kEps * sizes[t][v]) << t << " " << width;
      }
    }
  });
}

TEST(Fmm, CauchyProducts) {
  for_each_instance([](const Instance& c) {
    for (const Index width : {1, 2, 3, 4, 5, 35}) check_product(c, width % 2 == 0, width, false);
    check_product(c, true, 1, false);
    check_product(c, true, 17, true);
    check_product(c, false, 2, true);
  });
}

TEST(Fmm, CauchyProductsOnBothSidesOfTheDirectLimits) {
  for (const auto& [limit, width] : {std::pair{fmm::kMostDirectPoles, 1}, {fmm::kDirectPolesOfPanels, 9}}) {
    for (const Index n : {limit, limit + 1}) {
      for (auto& [name, poles] : pole_sets(n)) {
        SCOPED_TRACE(name + " " + std::to_string(n));
        const Instance c(std::move(poles));
        for (const bool transposed : {false, true}) check_product(c, transposed, width, false, false);
        check_product(c, false, width, true, false);
      }
    }
  }
}

TEST(Fmm, ColumnNormsAndRatioProducts) {
  for_each_instance([](const Instance& c) {
    std::vector<Long> squares(c.n, 0);
    std::vector<Long> products(c.n, 1);
    for (Index i = 0; i < c.n; ++i) {
      for (Index k = 0; k < c.n; ++k) {
        squares[k] += c.scales[i] / c.gap(i, k) * c.scales[i] / c.gap(i, k);
        if (k != i && k + 1 < c.n) products[i] *= c.gap(i, k) / (Long{c.poles[i]} - c.poles[k]);
      }
    }
    on_every_target([&] {
      Scratch scratch;
      std::vector<double> found(c.n);
      fmm::normalise_columns(c.matrix(), c.tree, found.data(), {}, scratch, 2);
      for (Index k = 0; k < c.n; ++k) ASSERT_LE(wide::abs(found[k] * wide::sqrt(squares[k]) - 1), 6 * kEps) << k;
      fmm::ratio_products(c.points(), c.tree, found.data(), scratch, 2);
      for (Index i = 0; i < c.n; ++i) ASSERT_LE(wide::abs(found[i] / products[i] - 1), 60 * kEps) << i;
    });
  });
}

// One side of the field at root k, or its derivative, as a caller puts it together.
Long side_at(const Instance& c, const fmm::LeafField& field, int side, int order, Index k) {
  const double anchor = c.points().anchor(k);
  Long sum = 0;
  const auto add = [&](Long weight, Long gap) { sum += order == 0 ? weight / gap : weight / (gap * gap); };
  for (Index j = side == 0 ? field.near_begin : k + 1; j < (side == 0 ? k + 1 : field.near_end); ++j) {
    add(c.scales[j], c.gap(j, k));
  }
  for (const fmm::Terms& terms : field.others[side]) {
    for (Index j = 0; j < terms.count; ++j) {
      add(terms.weights[j], (Long{terms.anchor} - anchor) + terms.positions[j] - c.offsets[k]);
    }
  }
  const Long x = 2 * ((Long{anchor} - field.leaf->lo) + c.offsets[k]) / field.leaf->width() - 1;
  std::array<Long, 2> t{1, x};
  for (Index m = 0; field.leaf->receives && m < field.terms; ++m, t = {t[1], 2 * x * t[1] - t[0]}) {
    sum += field.series[side][order][m] * t[0];
  }
  return sum;
}

TEST(Fmm, LeftAndRightFieldsStayApart) {
  for_each_instance([](const Instance& c) {
    std::vector<std::array<Long, 4>> exact(c.n);
    for (Index k = 0; k + 1 < c.n; ++k) {
      for (Index j = 0; j < c.n; ++j) {
        exact[k][j <= k ? 0 : 1] += c.scales[j] / c.gap(j, k);
        exact[k][j <= k ? 2 : 3] += c.scales[j] / (c.gap(j, k) * c.gap(j, k));
      }
    }
    on_every_target([&] {
      Scratch scratch;
      Index visited = 0;
      fmm::for_each_leaf_field(c.poles.data(), c.scales.data(), c.tree, 1, scratch, 1, [&](const auto& field, int) {
        for (Index k = field.leaf->begin; k < std::min<Index>(field.leaf->end, c.n - 1); ++k, ++visited) {
          for (const int side : {0, 1}) {
            ASSERT_LE(wide::abs(side_at(c, field, side, 0, k) / exact[k][side] - 1), 12 * kEps) << k;
            // The derivative only steers the iteration.
            ASSERT_LE(wide::abs(side_at(c, field, side, 1, k) / exact[k][2 + side] - 1), 1e-9) << k;
          }
        }
      });
      EXPECT_EQ(visited, c.n - 1);
    });
  });
}

TEST(Fmm, WorkIsLinearForAnyDistribution) {
  constexpr Index kPoles = 200000;
  for (const auto& [name, poles] : pole_sets(kPoles)) {
    const fmm::BoxTree tree(poles.data(), kPoles);
    Index links = 0;
    for (Index b = 0; b < tree.size(); ++b) links += tree[b].link_count;
    // A link joins at most 40 points or nodes to at most 40.
    EXPECT_LT(links, 8 * tree.size()) << name;
  }
}

}  // namespace
}  // namespace sdc::test
