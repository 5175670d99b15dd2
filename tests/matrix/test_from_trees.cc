// Recompression, and the constructors from low-rank terms, arrowheads, generators and HODLR blocks.
#include "dense/concatenate.h"
#include "dense/factorizations.h"
#include "dense/hermitian_part.h"
#include "dense/tall_qr.h"
#include "hss/recompress.h"
#include "matrix/faithful.h"
#include "matrix/lowrank_form.h"

namespace sdc::test {
namespace {

template <class T>
class Constructors : public ::testing::Test {};
TYPED_TEST_SUITE(Constructors, Scalars);

template <class T>
Matrix<T> scaled(Matrix<T> a, double factor) {
  for (Index i = 0; i < a.rows() * a.cols(); ++i) a.data()[i] *= factor;
  return a;
}

Tree uneven_tree(Index n, Random& random) {
  Tree tree(n);
  for (Index i = 0; i < tree.node_count(); ++i) {
    if (tree[i].size > 9) tree.split(i, 1 + static_cast<Index>(random.bits() % (tree[i].size - 1)));
  }
  return tree;
}

Tree chain_tree(Index n) {
  Tree tree(n);
  for (Index i = 0; tree[i].size > 1; i = tree[i].right) tree.split(i, 1);
  return tree;
}

// Ranks from 0 to `most`, some of them more than the node has rows.
template <class T>
Generators<T> random_generators(const Tree& tree, Index most, Random& random) {
  Generators<T> g(tree);
  for (Index i = 1; i < tree.node_count(); ++i) g[i].rank = static_cast<Index>(random.bits() % (most + 1));
  for (Index i = 0; i < tree.node_count(); ++i) {
    const TreeNode& at = tree[i];
    if (i > 0) g[i].r = scaled(random.normal_matrix<T>(g[i].rank, g[at.parent].rank), 0.5);
    if (at.is_leaf()) {
      g[i].u = random.normal_matrix<T>(at.size, g[i].rank);
      g[i].d = random_band<T>(at.size, at.size, random.bits());
    } else {
      g[i].b = random.normal_matrix<T>(g[at.left].rank, g[at.right].rank);
    }
  }
  return g;
}

template <class T>
Matrix<T> dense_of(const Generators<T>& g) {
  Matrix<T> a(g.tree().order(), g.tree().order());
  expand(g, 0, a.view());
  return a;
}

// The arguments of the two tree constructors, with the nodes numbered backwards.
struct TreeArguments {
  template <class T>
  explicit TreeArguments(const Generators<T>& g) : count(g.tree().node_count()) {
    const auto number = [&](Index i) { return i < 0 ? i : count - 1 - i; };
    for (Index i = count - 1; i >= 0; --i) {
      left.push_back(number(g.tree()[i].left));
      right.push_back(number(g.tree()[i].right));
      size.push_back(g.tree()[i].size);
      rank.push_back(g[i].rank);
      d.push_back(g[i].d.data());
      u.push_back(g[i].u.data());
      r.push_back(g[i].r.data());
      b.push_back(g[i].b.data());
    }
  }
  sdc_status generators(sdc_scalar type, const sdc_options* opts, sdc_hss** out) const {
    return sdc_hss_create_generators(type, count, left.data(), right.data(), size.data(), rank.data(), d.data(),
                                     u.data(), r.data(), b.data(), opts, out);
  }
  // b stands for v.
  sdc_status hodlr(sdc_scalar type, const sdc_options* opts, sdc_hss** out) const {
    return sdc_hss_create_hodlr(type, count, left.data(), right.data(), size.data(), rank.data(), d.data(), u.data(),
                                b.data(), opts, out);
  }

  Index count;
  std::vector<Index> left, right, size, rank;
  std::vector<const void*> d, u, r, b;
};

template <class T>
HssHandle create_generators(const Generators<T>& g) {
  return create([&](sdc_hss** out) { return TreeArguments(g).generators(kScalar<T>, nullptr, out); });
}

// Each off-diagonal block by its SVD, with the two factors scaled apart by `imbalance`.
template <class T>
HssHandle create_hodlr(const Matrix<T>& a, const Tree& tree, double tol, double imbalance = 1) {
  Generators<T> blocks(tree);
  for (Index i = 0; i < tree.node_count(); ++i) {
    const TreeNode& at = tree[i];
    if (at.is_leaf()) {
      blocks[i].d = Matrix<T>(a.view().block(at.begin, at.begin, at.size, at.size));
      continue;
    }
    const auto block = a.view().block(at.begin, tree[at.right].begin, tree[at.left].size, tree[at.right].size);
    const Svd<T> parts = svd(Matrix<T>(block), 4 * kEps * frobenius_norm<T>(block));
    blocks[i].rank = parts.v.cols();
    blocks[i].u = scaled(product<T>(block, parts.v), imbalance);
    blocks[i].b = scaled(parts.v, 1 / imbalance);
  }
  return create(
      [&](sdc_hss** out) { return TreeArguments(blocks).hodlr(kScalar<T>, Settings().real("tol", tol), out); });
}

TYPED_TEST(Constructors, RecompressionFindsTheRankOfEachBlockRow) {
  using T = TypeParam;
  Random random(1);
  Generators<T> g = random_generators<T>(uneven_tree(150, random), 7, random);
  const Matrix<T> a = dense_of(g);
  Context context({});
  recompress(g, 1e-10, context);
  EXPECT_LE(two_norm_of_difference(dense_of(g), a), bound(150) * two_norm(a));
  for (Index i = 0; i < g.tree().node_count(); ++i) {
    const TreeNode& at = g.tree()[i];
    const auto rows = a.view().row_range(at.begin, at.size);
    const Matrix<T> block_row = side_by_side<T>(rows.col_range(0, at.begin), rows.col_range(at.end(), 150 - at.end()));
    EXPECT_EQ(g[i].rank, std::ssize(svd(block_row, 1e-10).values)) << "node " << i;
  }
  const Index before = g.bytes();
  recompress(g, 1.0, context);
  EXPECT_LT(g.bytes(), before);
  EXPECT_LE(two_norm_of_difference(dense_of(g), a), 4.0);
  expect_consistent(HssForm<T>(std::move(g)), 0);
}

// Each of the 256 leaves holds a part of the rank-one term that is cut without weights, though the whole is 3 tol.
TEST(Recompression, ErrorsDoNotAddUpAlongALevel) {
  const Index n = 512;
  const double tol = 1e-6;
  Generators<double> g(Tree::balanced(n, 2));
  for (Index i = 0; i < g.tree().node_count(); ++i) {
    g[i].d = Matrix<double>::identity(2);
    g[i].u = Matrix<double>(2, 1);
    fill(g[i].u.view(), 1);
    g[i].r = Matrix<double>::identity(1);
    g[i].b = scaled(g[i].r, 3 * tol / n);
  }
  Options options;
  options.tol = tol;
  Context context(options);
  orthonormalize(g, context);
  const Matrix<double> a = dense_of(g);
  recompress_to_tol(g, context);
  EXPECT_LE(two_norm_of_difference(dense_of(g), a), tol);
}

TYPED_TEST(Constructors, GeneratorsOnAnyTree) {
  using T = TypeParam;
  Random random(2);
  for (const Tree& tree : {Tree(0), Tree(1), Tree(5), uneven_tree(130, random), chain_tree(60)}) {
    for (const Index most : {0, 1, 5}) {
      const Generators<T> g = random_generators<T>(tree, most, random);
      expect_faithful(create_generators(g), dense_of(g));
    }
  }
}

TYPED_TEST(Constructors, GeneratorsOfAnyScale) {
  using T = TypeParam;
  Random random(3);
  const Tree tree = Tree::balanced(64, 4);
  for (const double scale : {1e290, 1e-290}) {
    Generators<T> g = random_generators<T>(tree, 4, random);
    const Matrix<T> a = scaled(dense_of(g), scale);
    for (Index i = 0; i < tree.node_count(); ++i) {
      const bool above_leaves = !tree[i].is_leaf() && tree[tree[i].left].is_leaf();
      g[i].d = scaled(g[i].d, scale);
      g[i].u = scaled(g[i].u, scale);
      if (tree[i].is_leaf()) g[i].r = scaled(g[i].r, 1 / scale);
      g[i].b = scaled(g[i].b, above_leaves ? 1 / scale : scale);
    }
    expect_faithful(create_generators(g), a);
  }
}

TEST(Generators, InconsistenciesAreNamedByNode) {
  Random random(4);
  Generators<double> g = random_generators<double>(Tree::balanced(8, 2), 0, random);
  // Nodes 0 to 3 are leaves, 4 and 5 their parents, and 6 the root.
  const auto refuses = [&](sdc_status status, const char* naming, const auto& spoil) {
    TreeArguments arguments(g);
    spoil(arguments);
    sdc_hss* out = nullptr;
    EXPECT_TRUE(refused(arguments.generators(SDC_F64, nullptr, &out), status, naming));
  };
  refuses(SDC_ERR_ARGUMENT, "node 4", [](auto& t) { t.left[4] = 7; });
  refuses(SDC_ERR_ARGUMENT, "node 4", [](auto& t) { t.right[4] = -1; });
  refuses(SDC_ERR_ARGUMENT, "node 0 is a child twice", [](auto& t) { t.left[5] = 0; });
  refuses(SDC_ERR_ARGUMENT, "node 6", [](auto& t) { t.left[6] = 6; });
  refuses(SDC_ERR_ARGUMENT, "size[6] is 9", [](auto& t) { t.size[6] = 9; });
  refuses(SDC_ERR_ARGUMENT, "size[2] is 0", [](auto& t) { t.size[2] = 0; });
  refuses(SDC_ERR_ARGUMENT, "one root", [](auto& t) { t.count = 6; });
  refuses(SDC_ERR_ARGUMENT, "rank[3] is -1", [](auto& t) { t.rank[3] = -1; });
  refuses(SDC_ERR_ARGUMENT, "u[3] is NULL", [](auto& t) { t.rank[3] = 1; });
  refuses(SDC_ERR_ARGUMENT, "b[6] is NULL", [](auto& t) { t.rank[4] = t.rank[5] = 1; });
  refuses(SDC_ERR_MEMORY, "generators", [](auto& t) { t.rank[4] = t.rank[5] = kMaxOrder; });
  sdc_hss* out = nullptr;
  EXPECT_TRUE(refused(TreeArguments(g).generators(SDC_F64, Settings().integer("max_memory", 1000), &out),
                      SDC_ERR_MEMORY, "the tree"));
  const double lopsided[] = {1, 2, 3, 4};
  const double poisoned[] = {1, NAN, 3, 4};
  refuses(SDC_ERR_NOT_SYMMETRIC, "d[2](1, 0)", [&](auto& t) { t.d[2] = lopsided; });
  refuses(SDC_ERR_NOT_FINITE, "d[1](1, 0)", [&](auto& t) { t.d[1] = poisoned; });
}

TYPED_TEST(Constructors, HodlrBlocks) {
  using T = TypeParam;
  Random random(5);
  const Index n = 160;
  Matrix<T> kernel(n, n);
  for (Index j = 0; j < n; ++j) {
    for (Index i = 0; i < n; ++i) {
      const auto distance = static_cast<double>(i - j);
      kernel(i, j) = 1 / (1 + distance * distance / 25);
      if constexpr (kIsComplex<T>) kernel(i, j) *= std::polar(1.0, distance);
    }
  }
  const HssHandle exact = create_hodlr(kernel, Tree::balanced(n, 10), 0, 1e250);
  const HssHandle rough = create_hodlr(kernel, Tree::balanced(n, 10), 1e-5);
  expect_faithful(exact, kernel);
  expect_faithful(rough, kernel, 1e-5);
  EXPECT_LT(get(rough, "rank"), 0.7 * get(exact, "rank"));
  for (const Tree& tree : {Tree(3), uneven_tree(70, random), chain_tree(40)}) {
    for (const Index kd : {0, 2}) {
      const Matrix<T> band = random_band<T>(tree.order(), kd, 6);
      const HssHandle a = create_hodlr(band, tree, 0);
      expect_faithful(a, band);
      EXPECT_LE(get(a, "rank"), 2 * kd);
    }
  }
}

template <class T>
HssHandle create_lowrank(const Matrix<double>& d, const Matrix<T>& z, const std::vector<double>& s, Matrix<T>& dense) {
  Matrix<T> weights(z.cols(), z.cols());
  for (Index j = 0; j < z.cols(); ++j) weights(j, j) = s[j];
  dense = product<T>(product<T>(z, weights), Op::kNone, z, Op::kAdjoint);
  for (Index i = 0; i < d.rows(); ++i) dense(i, i) += d(i, 0);
  keep_hermitian_part(dense.view());
  return create(sdc_hss_create_lowrank, kScalar<T>, d.rows(), d.data(), z.cols(), z.data(), z.ld(), s.data(), nullptr);
}

TYPED_TEST(Constructors, LowRankTerms) {
  using T = TypeParam;
  Random random(7);
  Matrix<T> dense;
  for (const Index n : {0, 1, 3, 90}) {
    for (const Index k : {0, 1, 5}) {
      const auto a = create_lowrank(random.normal_matrix<double>(n, 1), random.normal_matrix<T>(n, k),
                                    {1, -2, 0, 1e-9, 0.5}, dense);
      expect_faithful(a, dense);
      EXPECT_EQ(get(a, "rank"), std::min(n, k == 5 ? 4 : k));
    }
  }
  const Matrix<double> d = random.normal_matrix<double>(50, 1);
  const Matrix<T> z = random.normal_matrix<T>(50, 2);
  expect_faithful(create_lowrank(scaled(d, 1e300), scaled(z, 1e290), {1e-281, -1e-282}, dense), dense);
  expect_faithful(create_lowrank(scaled(d, 1e-300), scaled(z, 1e-290), {1e281, -1e282}, dense), dense);
  expect_faithful(create_lowrank(scaled(d, 0), z, {1e-300, 0}, dense), dense);
  EXPECT_EQ(get(create_lowrank(d, side_by_side<T>(z, z), {1, 1, 1, -1}, dense), "rank"), 1);
  EXPECT_EQ(get(create_lowrank(d, z, {1, 1e-25}, dense), "rank"), 1);
}

TEST(LowRank, UpdatesBeyondTheRangeOfADoubleKeepTheirExponent) {
  const double z[] = {0x3p1000, 0x4p1000};
  const double s = -0x1p1000;
  Context context({});
  const auto update = orthogonalize_update<double>({z, 2, 1, 2}, &s, {}, context);
  ASSERT_EQ(update.weights.size(), 1U);
  EXPECT_EQ(update.exponent, 3004);
  EXPECT_DOUBLE_EQ(update.weights[0], -25.0 / 16);
  EXPECT_DOUBLE_EQ(std::abs(update.vectors(1, 0)), 0.8);
}

TYPED_TEST(Constructors, TallMatricesAreFactoredInPieces) {
  using T = TypeParam;
  const Matrix<T> half = Random(9).normal_matrix<T>(20011, 3);
  const Matrix<T> a = side_by_side<T>(half, half);
  Context context({});
  const Qr<T> found = tall_qr(a, context);
  EXPECT_LE(distance<T>(product<T>(found.q, found.r), a), 20 * kEps * frobenius_norm<T>(a));
#ifdef __aarch64__
  // OpenBLAS's Householder QR loses up to 50 eps on columns this long here, which the promise allows many times over.
  const double allowed = std::sqrt(a.rows()) * kEps;
#else
  const double allowed = 20 * kEps;
#endif
  EXPECT_LE(distance<T>(product<T>(found.q, Op::kAdjoint, found.q, Op::kNone), Matrix<T>::identity(6)), allowed);
}

TYPED_TEST(Constructors, Arrowheads) {
  using T = TypeParam;
  Random random(8);
  for (const Index n : {0, 1, 2, 75}) {
    for (const double scale : {1.0, 1e300, 1e-300}) {
      const Matrix<double> d = scaled(random.normal_matrix<double>(n, 1), scale);
      Matrix<T> z = scaled(random.normal_matrix<T>(n, 1), scale);
      Matrix<T> dense(n, n);
      for (Index i = 0; i < n; ++i) {
        if (i > 5 && i < 45) z(i, 0) *= i < 25 ? 0 : 1e-200;
        dense(n - 1, i) = z(i, 0);
        dense(i, n - 1) = conjugate(z(i, 0));
        dense(i, i) = d(i, 0);
      }
      expect_faithful(create(sdc_hss_create_arrowhead, kScalar<T>, n, d.data(), z.data(), nullptr), dense);
    }
  }
}

TEST(LowRank, BadInputIsNamed) {
  const double good[] = {1, 2, 3};
  const double bad[] = {1, INFINITY, 3};
  sdc_hss* a = nullptr;
  const auto lowrank = [&](const double* d, const double* z, Index ldz, const double* s) {
    return sdc_hss_create_lowrank(SDC_F64, 3, d, 1, z, ldz, s, nullptr, &a);
  };
  EXPECT_TRUE(refused(lowrank(bad, good, 3, good), SDC_ERR_NOT_FINITE, "d[1]"));
  EXPECT_TRUE(refused(lowrank(good, bad, 3, good), SDC_ERR_NOT_FINITE, "z(1, 0)"));
  EXPECT_TRUE(refused(lowrank(good, good, 3, bad + 1), SDC_ERR_NOT_FINITE, "s[0]"));
  EXPECT_TRUE(refused(lowrank(good, good, 2, good), SDC_ERR_ARGUMENT, "ldz"));
  EXPECT_TRUE(refused(lowrank(good, good, 3, nullptr), SDC_ERR_ARGUMENT, "s is NULL"));
  EXPECT_TRUE(refused(sdc_hss_create_arrowhead(SDC_F64, 3, good, bad, nullptr, &a), SDC_ERR_NOT_FINITE, "z[1]"));
}

}  // namespace
}  // namespace sdc::test
