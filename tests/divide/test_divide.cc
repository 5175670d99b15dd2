// Dividing, against dense arithmetic: the pieces add up to the matrix, and each update is minimal and balanced.
#include "divide/divide.h"

#include "dense/blas.h"
#include "dense/concatenate.h"
#include "dense/factorizations.h"
#include "matrix/band_form.h"
#include "runtime/context.h"
#include "support/reference.h"

namespace sdc::test {
namespace {

constexpr double kClose = 200 * kEps;

template <class T>
Matrix<T> orthonormal(Index rows, Index cols, Random& random) {
  return qr(random.normal_matrix<T>(rows, cols)).q;
}

template <class T>
double norm2(ConstView<T> a) {
  const std::vector<double> values = svd(Matrix<T>(a), 0).values;
  return values.empty() ? 0 : values[0];
}

// Each node's U, written out.
template <class T>
std::vector<Matrix<T>> dense_bases(const Hss<T>& a) {
  std::vector<Matrix<T>> u(a.tree().node_count());
  for (Index node = std::ssize(u) - 1; node >= 0; --node) {
    const TreeNode& at = a.tree()[node];
    u[node] = at.is_leaf() ? a.basis(node)
                           : stacked<T>(product<T>(u[at.left], a.transfer(at.left)),
                                        product<T>(u[at.right], a.transfer(at.right)));
  }
  return u;
}

template <class T>
Matrix<T> entries_of(const Hss<T>& a) {
  const Tree& tree = a.tree();
  const std::vector<Matrix<T>> u = dense_bases(a);
  Matrix<T> dense(tree.order(), tree.order());
  for (Index node = 0; node < tree.node_count(); ++node) {
    const TreeNode& at = tree[node];
    if (at.is_leaf()) {
      copy<T>(a.diagonal(node), dense.view().block(at.begin, at.begin, at.size, at.size));
      continue;
    }
    const TreeNode& left = tree[at.left];
    const TreeNode& right = tree[at.right];
    const Matrix<T> upper = product<T>(product<T>(u[at.left], a.coupling(node)), Op::kNone, u[at.right], Op::kAdjoint);
    copy<T>(upper, dense.view().block(left.begin, right.begin, left.size, right.size));
    copy<T>(adjoint<T>(upper), dense.view().block(right.begin, left.begin, right.size, left.size));
  }
  return dense;
}

// Orthonormal bases, whose ranks lie between the two given wherever the sizes allow.
template <class T>
Generators<T> random_generators(const Tree& tree, Index least_rank, Index most_rank, Random& random) {
  Generators<T> a(tree);
  for (Index node = tree.node_count() - 1; node >= 0; --node) {
    const TreeNode& at = tree[node];
    const Index room = at.is_leaf() ? at.size : a[at.left].rank + a[at.right].rank;
    const Index wanted = least_rank + static_cast<Index>(random.bits() % (most_rank - least_rank + 1));
    a[node].rank = node == 0 ? 0 : std::min(room, wanted);
    Matrix<T> basis = orthonormal<T>(room, a[node].rank, random);
    if (at.is_leaf()) {
      a[node].d = random_band<T>(at.size, at.size, random.bits());
      a[node].u = std::move(basis);
      continue;
    }
    a[at.left].r = Matrix<T>(basis.view().row_range(0, a[at.left].rank));
    a[at.right].r = Matrix<T>(basis.view().row_range(a[at.left].rank, a[at.right].rank));
    a[node].b = random.normal_matrix<T>(a[at.left].rank, a[at.right].rank);
  }
  return a;
}

// Split at random places, so that leaves lie at many depths.
Tree ragged_tree(Index n, Random& random) {
  Tree tree(n);
  for (Index node = 0; node < tree.node_count(); ++node) {
    const Index size = tree[node].size;
    if (size > 7) tree.split(node, 1 + static_cast<Index>(random.bits() % (size - 1)));
  }
  return tree;
}

// By node: H, and for an inner node its division and its Z.
template <class T>
struct Divided {
  std::vector<Matrix<T>> corrections, updates;
  std::vector<Division<T>> divisions;
};

template <class T>
Divided<T> divide_all(const Hss<T>& a, int exponent = 0, double tolerance = 0) {
  const Index nodes = a.tree().node_count();
  const std::vector<Matrix<T>> u = dense_bases(a);
  Divided<T> out{std::vector<Matrix<T>>(nodes), std::vector<Matrix<T>>(nodes), std::vector<Division<T>>(nodes)};
  for (Index node = 0; node < nodes; ++node) {
    const TreeNode& at = a.tree()[node];
    if (at.is_leaf()) continue;
    const Division<T>& division = out.divisions[node] = divide(a, exponent, node, out.corrections[node], tolerance);
    out.corrections[at.left] = division.left_correction;
    out.corrections[at.right] = division.right_correction;
    out.updates[node] =
        stacked<T>(product<T>(u[at.left], division.left_update), product<T>(u[at.right], division.right_update));
  }
  return out;
}

// The corrected blocks of the highest nodes with at most `dense_size` rows, plus every Z Z^H above them.
template <class T>
Matrix<T> reassembled(const Hss<T>& a, const Divided<T>& divided, int exponent = 0, Index dense_size = 0) {
  const Tree& tree = a.tree();
  const std::vector<Matrix<T>> u = dense_bases(a);
  Matrix<T> sum(tree.order(), tree.order());
  for (Index node = tree.node_count() - 1; node >= 0; --node) {
    const TreeNode& at = tree[node];
    const View<T> block = sum.view().block(at.begin, at.begin, at.size, at.size);
    if (at.is_leaf() || at.size <= dense_size) {
      EXPECT_LE(distance<T>(corrected_block(a, exponent, node, divided.corrections[node], block), u[node]), kClose);
    } else {
      gemm<T>(1, divided.updates[node], Op::kNone, divided.updates[node], Op::kAdjoint, 1, block);
    }
  }
  return sum;
}

template <class T>
class DivideTest : public ::testing::Test {};
using Scalars = ::testing::Types<double, Complex>;
TYPED_TEST_SUITE(DivideTest, Scalars, );

TYPED_TEST(DivideTest, ThePiecesAddUpToTheMatrix) {
  using T = TypeParam;
  for (std::uint64_t seed = 1; seed <= 20; ++seed) {
    Random random(seed);
    const Generators<T> a = random_generators<T>(ragged_tree(60, random), seed % 2 == 0 ? 0 : 2, 4, random);
    for (const int exponent : {0, -900, 901}) {
      Matrix<T> expected = entries_of(a);
      const double norm = std::ldexp(norm2<T>(expected), exponent);
      scale_by_power_of_two(expected.view(), exponent);
      const Divided<T> divided = divide_all(a, exponent);
      for (const Index dense_size : {0, 25}) {
        EXPECT_LE(distance<T>(reassembled(a, divided, exponent, dense_size), expected), kClose * norm)
            << "seed " << seed << ", exponent " << exponent << ", dense size " << dense_size;
      }
    }
  }
}

// Both halves of Z have orthogonal columns, whose squared lengths are the singular values of the block to be removed.
TYPED_TEST(DivideTest, UpdatesAreBalancedAndDescend) {
  using T = TypeParam;
  Random random(1);
  const Generators<T> a = random_generators<T>(Tree::balanced(70, 9), 2, 5, random);
  const Divided<T> divided = divide_all(a);
  Matrix<T> rest = entries_of(a);
  const double slack = kClose * norm2<T>(rest);
  for (Index node = 0; node < a.tree().node_count(); ++node) {
    const TreeNode& at = a.tree()[node];
    if (at.is_leaf()) continue;
    const View<T> block = rest.view().block(at.begin, at.begin, at.size, at.size);
    const Index split = a.tree()[at.left].size;
    const std::vector<double> values = svd(Matrix<T>(block.block(0, split, split, at.size - split)), slack).values;
    const Index rank = std::min(a.rank(at.left), a.rank(at.right));
    ASSERT_EQ(std::ssize(values), rank);
    Matrix<T> expected(rank, rank);
    for (Index k = 0; k < rank; ++k) expected(k, k) = values[k];
    const Division<T>& division = divided.divisions[node];
    for (const Matrix<T>* half : {&division.left_update, &division.right_update}) {
      EXPECT_LE(distance<T>(product<T>(*half, Op::kAdjoint, *half, Op::kNone), expected), slack) << node;
    }
    EXPECT_NEAR(division.coupling_norm, values[0], slack);
    gemm<T>(-1, divided.updates[node], Op::kNone, divided.updates[node], Op::kAdjoint, 1, block);
  }
}

TYPED_TEST(DivideTest, DropsSingularValuesUpToTheToleranceAfterScaling) {
  using T = TypeParam;
  Random random(2);
  Generators<T> a = random_generators<T>(Tree::balanced(16, 8), 4, 4, random);
  const std::array values{1.0, 1e-3, 1e-6, 1e-9};
  Matrix<T> left = orthonormal<T>(4, 4, random);
  for (Index k = 0; k < 16; ++k) left.data()[k] *= values.at(k / 4);
  a[0].b = product<T>(left, orthonormal<T>(4, 4, random));
  constexpr int kExponent = 20;
  Matrix<T> expected = entries_of(a);
  scale_by_power_of_two(expected.view(), kExponent);
  for (Index kept = 0; kept < 4; ++kept) {
    const double dropped = std::ldexp(values.at(kept), kExponent);
    const Divided<T> divided = divide_all(a, kExponent, 2 * dropped);
    EXPECT_EQ(divided.updates[0].cols(), kept);
    Matrix<T> error = reassembled(a, divided, kExponent);
    for (Index k = 0; k < error.rows() * error.cols(); ++k) error.data()[k] -= expected.data()[k];
    EXPECT_NEAR(norm2<T>(error), dropped, 1e-4 * dropped);
  }
}

TYPED_TEST(DivideTest, AZeroCouplingNeedsNoUpdate) {
  using T = TypeParam;
  Random random(3);
  Generators<T> a = random_generators<T>(Tree::balanced(16, 8), 3, 3, random);
  a[0].b = Matrix<T>(3, 3);
  const Divided<T> divided = divide_all(a);
  EXPECT_EQ(divided.updates[0].cols(), 0);
  EXPECT_EQ(divided.divisions[0].coupling_norm, 0);
  EXPECT_EQ(distance<T>(reassembled(a, divided), entries_of(a)), 0);
}

// Exact zeros in Z deflate at no cost, and keep the leaves banded.
TYPED_TEST(DivideTest, ABandIsChangedOnlyNextToEachCut) {
  using T = TypeParam;
  constexpr Index kOrder = 101;
  Context context({});
  for (const Index kd : {1, 2, 5}) {
    const Matrix<T> dense = random_band<T>(kOrder, kd, 4);
    Matrix<T> storage(kd + 1, kOrder);
    for (Index j = 0; j < kOrder; ++j) std::copy_n(&dense(j, j), std::min(kd + 1, kOrder - j), &storage(0, j));
    const BandForm<T> band(storage, 13);
    const auto a = band.as_hss(13, context);
    ASSERT_EQ(a->tree().node_count(), 15);
    const Divided<T> divided = divide_all(*a);
    EXPECT_LE(distance<T>(reassembled(*a, divided), dense), kClose * norm2<T>(dense));
    for (Index node = 0; node < a->tree().node_count(); ++node) {
      const TreeNode& at = a->tree()[node];
      if (at.is_leaf()) continue;
      const View<const T> z = divided.updates[node];
      const Index cut = a->tree()[at.left].size;
      EXPECT_EQ(z.cols, kd);
      EXPECT_EQ(largest_entry<T>(z.row_range(0, cut - kd)), 0);
      EXPECT_EQ(largest_entry<T>(z.row_range(cut + kd, at.size - cut - kd)), 0);
    }
  }
}

// A level adds at most |A| + |H| to |H|. Without balancing it would square the norm, which shows far from 1.
TYPED_TEST(DivideTest, CorrectionsAtMostDoubleWithEachLevel) {
  using T = TypeParam;
  Random random(5);
  const Generators<T> a = random_generators<T>(Tree::balanced(128, 2), 2, 2, random);
  const double norm = norm2<T>(entries_of(a));
  const std::vector<std::vector<Index>> levels = a.tree().levels();
  ASSERT_EQ(levels.size(), 7U);
  for (const int exponent : {-40, 40}) {
    const Divided<T> divided = divide_all(a, exponent);
    for (int depth = 1; depth < std::ssize(levels); ++depth) {
      for (const Index node : levels[depth]) {
        EXPECT_LE(norm2<T>(divided.corrections[node]), (std::ldexp(1, depth) - 1) * std::ldexp(norm, exponent));
      }
    }
  }
}

}  // namespace
}  // namespace sdc::test
