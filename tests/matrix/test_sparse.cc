// The constructor for sparse matrices, and the orders it chooses.
#include "matrix/arrowhead_form.h"
#include "matrix/band_form.h"
#include "matrix/faithful.h"
#include "matrix/sparse/graph.h"

namespace sdc::test {
namespace {

template <class T>
class Sparse : public ::testing::Test {};
TYPED_TEST_SUITE(Sparse, Scalars);

// Triplets of both triangles, with random values.
template <class T>
struct Pattern {
  explicit Pattern(Index order) : n(order) {
    for (Index i = 0; i < n; ++i) put(i, i, random.normal());
  }
  void put(Index i, Index j, T value) {
    rows.push_back(i);
    cols.push_back(j);
    values.push_back(value);
  }
  Pattern& link(Index i, Index j) {
    const T value = random.normal_matrix<T>(1, 1)(0, 0);
    put(i, j, value);
    put(j, i, conjugate(value));
    return *this;
  }
  // The k-th subdiagonal, for k from first to last.
  Pattern& diagonals(Index first, Index last) {
    for (Index k = first; k <= last; ++k) {
      for (Index j = 0; j + k < n; ++j) link(j + k, j);
    }
    return *this;
  }
  Pattern& hub(Index row) {
    for (Index j = 0; j < n; ++j) link(row, j);
    return *this;
  }
  Pattern& shuffle() {
    Order order = natural_order(n);
    for (Index i = 1; i < n; ++i) std::swap(order[i], order[random.bits() % (i + 1)]);
    for (Index& i : rows) i = order[i];
    for (Index& j : cols) j = order[j];
    return *this;
  }
  sdc_status call(char uplo, const sdc_options* opts, sdc_hss** out) const {
    return sdc_hss_create_sparse(kScalar<T>, uplo, n, std::ssize(rows), rows.data(), cols.data(), values.data(), opts,
                                 out);
  }
  HssHandle make(char uplo = 'F') const {
    return create([&](sdc_hss** out) { return call(uplo, nullptr, out); });
  }
  Matrix<T> dense() const {
    Matrix<T> a(n, n);
    for (std::size_t k = 0; k < rows.size(); ++k) a(rows[k], cols[k]) += values[k];
    return a;
  }

  Index n;
  Random random{1};
  std::vector<Index> rows, cols;
  std::vector<T> values;
};

template <class T>
Pattern<T> grid(Index side) {
  Pattern<T> p(side * side);
  p.diagonals(side, side);
  for (Index i = 0; i < p.n; ++i) {
    if (i % side > 0) p.link(i, i - 1);
  }
  return p;
}

template <class T>
Pattern<T> random_graph(Index n, Index edges) {
  Pattern<T> p(n);
  for (Index k = 0; k < edges; ++k) p.link(p.random.bits() % n, p.random.bits() % n);
  return p;
}

TYPED_TEST(Sparse, EveryLayoutIsTheSameMatrix) {
  using T = TypeParam;
  using P = Pattern<T>;
  const Index n = 130;
  for (const P& p : {P(0), P(1), P(n), P(2).link(0, 1), P(n).diagonals(1, 1).shuffle(), P(n).diagonals(1, 3).shuffle(),
                     P(n).diagonals(1, 1).link(0, n - 1).shuffle(), P(n).diagonals(1, 2).link(3, 100).link(50, 120),
                     P(n).hub(17), P(n).diagonals(1, 1).hub(0).hub(77), P(12).diagonals(1, 11), grid<T>(11).shuffle(),
                     random_graph<T>(n, 60), random_graph<T>(n, 400)}) {
    SCOPED_TRACE(::testing::Message() << "n = " << p.n << ", nnz = " << p.rows.size());
    expect_faithful(p.make(), p.dense());
  }
}

TYPED_TEST(Sparse, OnlyTheNamedTriangleIsRead) {
  using T = TypeParam;
  for (const char uplo : {'l', 'U'}) {
    for (const double scale : {1e300, 1e-300}) {
      Pattern<T> p = random_graph<T>(40, 200);
      for (T& value : p.values) value *= scale;
      const Matrix<T> a = p.dense();
      for (std::size_t k = 0; k < p.rows.size(); ++k) {
        if (uplo == 'U' ? p.rows[k] > p.cols[k] : p.rows[k] < p.cols[k]) p.values[k] = NAN;
      }
      if constexpr (kIsComplex<T>) p.put(3, 3, {0, NAN});
      expect_faithful(p.make(uplo), a);
    }
  }
}

TEST(SparseOrder, FindsTheStructure) {
  using P = Pattern<double>;
  const Index n = 6000;
  const auto rank = [](const P& p) { return get(p.make(), "rank"); };
  const auto bandwidth = [](const P& p) {
    const HssHandle a = p.make();
    const auto* band = a->value.band<double>();
    return band != nullptr ? band->half_bandwidth() : -1;
  };
  EXPECT_EQ(bandwidth(P(n).diagonals(1, 5)), 5);
  EXPECT_EQ(bandwidth(P(n).diagonals(1, 5).shuffle()), 5);
  EXPECT_EQ(bandwidth(P(n).diagonals(7, 7)), 1);
  // A ring is no band of width 2: below its top node, one entry couples two siblings.
  EXPECT_EQ(bandwidth(P(n).diagonals(1, 1).link(0, n - 1).shuffle()), -1);
  EXPECT_EQ(rank(P(n).diagonals(1, 1).link(0, n - 1).shuffle()), 2);
  EXPECT_LE(rank(P(n).diagonals(1, 5).link(5, n - 7).link(1400, 4500).link(2500, 3300)), 8);
  EXPECT_LE(rank(P(n).diagonals(1, 5).link(5, n - 7).shuffle()), 16);
  EXPECT_LE(rank(P(n).diagonals(1, 2).hub(9).hub(4000).shuffle()), 4);
  EXPECT_LE(rank(grid<double>(60).shuffle()), 64);
  P binary_tree(n);
  for (Index i = 1; i < n; ++i) binary_tree.link(i, (i - 1) / 2);
  EXPECT_LE(rank(binary_tree), 13);
  EXPECT_NE(std::get<FormPtr<double>>(P(n).hub(5).make()->value.form)->arrowhead(), nullptr);
}

TEST(SparseOrder, HighRankTakesLittleMemoryAndShows) {
  const Pattern<double> large = random_graph<double>(20000, 80000);
  const HssHandle a = large.make();
  EXPECT_GT(get(a, "rank"), 2000);
  EXPECT_LT(get(a, "bytes"), 20.0 * std::ssize(large.rows));
  sdc_hss* out = nullptr;
  EXPECT_TRUE(refused(large.call('F', Settings().integer("max_rank", 100), &out), SDC_ERR_RANK, "max_rank"));
  EXPECT_EQ(get(random_graph<double>(600, 9000).make(), "unstructured"), 1);
  EXPECT_EQ(get(Pattern<double>(600).diagonals(1, 5).make(), "unstructured"), 0);
}

TEST(SparseInput, DuplicatesAddUpWithoutOverflow) {
  Pattern<double> p(0);
  p.n = 2;
  for (const double value : {1.5e308, 1.5e308, -1.5e308, -1.5e308, 0.25, 0.5}) p.put(1, 0, value);
  EXPECT_EQ(dense_matrix<double>(p.make('L'))(0, 1), 0.75);
}

TEST(SparseInput, BadInputIsNamed) {
  const auto refuses = [](sdc_status status, const char* naming, Index i, Index j, Complex value, char uplo = 'F') {
    Pattern<Complex> p(4);
    p.put(i, j, value);
    sdc_hss* out = nullptr;
    EXPECT_TRUE(refused(p.call(uplo, nullptr, &out), status, naming));
  };
  refuses(SDC_ERR_ARGUMENT, "rows[4] is 4", 4, 0, 1);
  refuses(SDC_ERR_ARGUMENT, "cols[4] is -1", 0, -1, 1);
  refuses(SDC_ERR_ARGUMENT, "uplo", 0, 0, 1, 'X');
  refuses(SDC_ERR_NOT_FINITE, "values[4]", 2, 1, {0, INFINITY});
  refuses(SDC_ERR_NOT_SYMMETRIC, "(3, 1)", 1, 3, 1e-10);
  refuses(SDC_ERR_NOT_SYMMETRIC, "(2, 2)", 2, 2, {0, 1});
  sdc_hss* out = nullptr;
  EXPECT_TRUE(refused(Pattern<double>(1000).call('F', Settings().integer("max_memory", 9999), &out), SDC_ERR_MEMORY,
                      "max_memory"));
}

}  // namespace
}  // namespace sdc::test
