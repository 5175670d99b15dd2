// Each HODLR operation against dense arithmetic.
#include <cstring>

#include "dense/concatenate.h"
#include "dense/triangular.h"
#include "eigmat/hodlr_factor.h"
#include "hodlr/from_hss.h"
#include "hodlr/reshape.h"
#include "hodlr/triangular.h"
#include "persist/saved_factor.h"
#include "support/reference.h"

namespace sdc::hodlr {
namespace {

using test::distance;

constexpr double kTolerance = 1e-12;
constexpr double kError = 1e-10;

struct Bytes final : Writer, Reader {
  std::string content;
  std::size_t position = 0;

  void bytes(const void* data, std::size_t size) override { content.append(static_cast<const char*>(data), size); }
  void bytes(void* data, std::size_t size) override {
    expect(position + size <= content.size(), "length");
    std::memcpy(data, content.data() + position, size);
    position += size;
  }
  Index remaining() const override { return static_cast<Index>(content.size() - position); }
};

FactorPtr read_alone(Bytes& saved, Index size) {
  std::span<const FactorPtr> no_partners;
  return read_factor(saved, size, no_partners);
}

template <class Action>
sdc_status status_of(const Action& action) {
  try {
    action();
  } catch (const Error& error) {
    return error.status();
  }
  return SDC_OK;
}

template <class T>
class HodlrTest : public ::testing::Test {
 protected:
  static Options two_threads() {
    Options options;
    options.threads = 2;
    return options;
  }

  Matrix<T> noise(Index rows, Index cols) {
    Matrix<T> a = random.normal_matrix<T>(rows, cols);
    scale(a.view(), 1 / std::sqrt(rows + cols + 1.0));
    return a;
  }

  // Cut at a third, so that leaves differ in size.
  Hodlr<T> sample(Index rows, Index cols, bool hermitian = false, int depth = 3) {
    if (depth == 0) return Hodlr<T>::leaf(noise(rows, cols), hermitian);
    Hodlr<T> first = sample(rows / 3, cols / 3, hermitian, depth - 1);
    auto a = Hodlr<T>::block_diagonal(first, sample(rows - first.rows, cols - first.cols, hermitian, depth - 1));
    const Index rank = std::min<Index>({3, first.rows, first.cols});
    a.upper = {noise(first.rows, rank), noise(cols - first.cols, rank)};
    if (!hermitian) a.lower = {noise(rows - first.rows, rank), noise(first.cols, rank)};
    return a;
  }

  // Without Ref, which is under test.
  static Matrix<T> dense(const Hodlr<T>& a) {
    if (a.is_leaf()) return a.dense;
    const Matrix<T> upper = product<T>(a.upper.u, Op::kNone, a.upper.v, Op::kAdjoint);
    const Matrix<T> lower = a.hermitian ? adjoint<T>(upper) : product<T>(a.lower.u, Op::kNone, a.lower.v, Op::kAdjoint);
    return stacked<T>(side_by_side<T>(dense(a.children[0]), upper), side_by_side<T>(lower, dense(a.children[1])));
  }

  static Matrix<T> gram(const Matrix<T>& a) { return product<T>(a, Op::kAdjoint, a, Op::kNone); }

  Context context{two_threads()};
  Arithmetic arithmetic{&context, kTolerance};
  Random random{7};
};

using Scalars = ::testing::Types<double, Complex>;
TYPED_TEST_SUITE(HodlrTest, Scalars, );

TYPED_TEST(HodlrTest, MultipliesVectors) {
  using T = TypeParam;
  for (const auto& a : {this->sample(400, 290), this->sample(40, 5), this->sample(90, 90, true)}) {
    for (const Op op : {Op::kNone, Op::kAdjoint}) {
      const Ref<T> ref(a, op);
      const Matrix<T> expected = op == Op::kNone ? this->dense(a) : adjoint<T>(this->dense(a));
      const Matrix<T> x = this->noise(ref.cols(), 15);
      EXPECT_LT(distance<T>(ref.times(x, 2), product<T>(expected, x)), 1e-14);
      EXPECT_LT(distance<T>(ref.to_dense(), expected), 1e-14);
    }
  }
}

TYPED_TEST(HodlrTest, RecompressesToTheNumericalRank) {
  using T = TypeParam;
  // Singular values near 10^(-j/4), each twice over in the factors: about 48 are above the tolerance.
  Matrix<T> u = this->noise(1100, 70);
  for (Index j = 0; j < u.cols(); ++j) scale(u.view().col_range(j, 1), std::pow(10.0, -0.25 * j));
  const Matrix<T> v = this->noise(150, 70);
  const LowRank<T> small = recompress<T>({side_by_side<T>(u, u), side_by_side<T>(v, v)}, this->arithmetic);
  Matrix<T> error = product<T>(small.u, Op::kNone, small.v, Op::kAdjoint);
  gemm<T>(-2, u, Op::kNone, v, Op::kAdjoint, 1, error.view());
  EXPECT_LT(frobenius_norm<T>(error), 5 * kTolerance);
  EXPECT_LE(small.rank(), 56);
  EXPECT_LT(distance<T>(this->gram(small.u), Matrix<T>::identity(small.rank())), 1e-14);
  const Term<T> term{u, v};
  EXPECT_EQ(recompress(join<T>({term, term.times(-1)}, this->arithmetic), this->arithmetic).rank(), 0);
}

TYPED_TEST(HodlrTest, AddsAndMultiplies) {
  using T = TypeParam;
  for (const Index inner : {4, 130}) {  // 4 leaves some blocks empty
    const Hodlr<T> a = this->sample(inner, 150);
    const Hodlr<T> b = this->sample(inner, 110);
    const Hodlr<T> c = this->sample(150, 110);
    Matrix<T> expected = this->dense(c);
    gemm<T>(2, this->dense(a), Op::kAdjoint, this->dense(b), Op::kNone, -3, expected.view());
    const auto sum = Expression<T>(2, Ref<T>(a, Op::kAdjoint), b).plus(-3, c);
    EXPECT_LT(distance<T>(this->dense(evaluate(sum, Symmetry::kGeneral, this->arithmetic)), expected), kError);
    EXPECT_LT(distance<T>(sum.times(Matrix<T>::identity(110), 2), expected), kError);
    const Hodlr<T> doubled = evaluate(Expression<T>(1, c).plus(1, c), Symmetry::kGeneral, this->arithmetic);
    EXPECT_EQ(doubled.rank(), c.rank());
    const Hodlr<T> square =
        evaluate(Expression<T>(1, Ref<T>(c, Op::kAdjoint), c), Symmetry::kHermitian, this->arithmetic);
    EXPECT_LT(distance<T>(this->dense(square), this->gram(this->dense(c))), kError);
  }
}

TYPED_TEST(HodlrTest, FactorsAndSolves) {
  using T = TypeParam;
  const Index n = 170;
  const Hodlr<T> x = this->sample(n, n, true);
  Matrix<T> z = Matrix<T>::identity(n);
  gemm<T>(9, this->dense(x), Op::kNone, this->dense(x), Op::kNone, 1, z.view());
  const Hodlr<T> r = cholesky(Expression<T>(9, x, x).plus_identity(1), this->arithmetic);
  const Matrix<T> dense_r = this->dense(r);
  EXPECT_LT(distance<T>(dense_r, dense_cholesky(z).r), kError);
  for (const Op op : {Op::kNone, Op::kAdjoint}) {
    const Matrix<T> b = this->noise(n, 5);
    Matrix<T> y = b;
    solve(r, op, y.view(), 2);
    EXPECT_LT(distance<T>(product<T>(dense_r, op, y, Op::kNone), b), 1e-13);
  }
  const Hodlr<T> b = this->sample(95, n);
  const Hodlr<T> y = solve_right(Expression<T>(1, b), r, this->arithmetic);
  EXPECT_LT(distance<T>(product<T>(this->dense(y), dense_r), this->dense(b)), kError);
  const Hodlr<T> quotient = hermitian_quotient(Expression<T>(1, x), r, this->arithmetic);
  EXPECT_LT(distance<T>(product<T>(this->dense(quotient), z), this->dense(x)), kError);
  EXPECT_EQ(status_of([&] { cholesky(Expression<T>(1, x), this->arithmetic); }), SDC_ERR_NO_CONVERGENCE);
}

TYPED_TEST(HodlrTest, SelectsColumnsOfASemidefiniteMatrix) {
  using T = TypeParam;
  const Hodlr<T> b = this->sample(60, 150);
  const Selection<T> chosen = incomplete_cholesky(Expression<T>(1, Ref<T>(b, Op::kAdjoint), b), 0.1, this->arithmetic);
  EXPECT_GE(chosen.columns.size(), 50U);
  EXPECT_LE(chosen.columns.size(), 60U);
  for (const double entry : chosen.r.diagonal()) EXPECT_GT(entry, 0.1);
  EXPECT_LT(
      distance<T>(this->gram(this->dense(chosen.r)), this->gram(select_columns<T>(this->dense(b), chosen.columns))),
      kError);
}

TYPED_TEST(HodlrTest, Reshapes) {
  using T = TypeParam;
  const Hodlr<T> a = this->sample(120, 120, true);
  const Matrix<T> whole = this->dense(a);
  const std::vector<Index> rows{1, 0, 30, 50, 51, 119, 100};
  const std::vector<Index> cols{45, 70, 90};
  Hodlr<T> part = submatrix<T>(a, rows, cols);
  const Matrix<T> expected = select_rows<T>(select_columns<T>(whole, cols), rows);
  EXPECT_LT(distance<T>(this->dense(part), expected), 1e-14);
  const Matrix<T> extra = this->noise(7, 2);
  append_columns(part, extra, this->arithmetic);
  EXPECT_LT(distance<T>(this->dense(part), side_by_side<T>(expected, extra)), kError);

  const Hodlr<T> coarse = coarsen(a, 40);
  EXPECT_TRUE(coarse.children[0].is_leaf());
  EXPECT_LT(distance<T>(this->dense(coarse), whole), 1e-14);
  EXPECT_EQ(coarsen(Hodlr<T>::block_diagonal(Hodlr<T>::leaf({}, true), a), 1).children[0].rows, 40);

  Hodlr<T> rotated = a;
  const Hodlr<T> d = diagonalize_leaves(rotated, this->arithmetic);
  EXPECT_EQ(this->dense(rotated)(0, 1), T{});
  EXPECT_LT(distance<T>(product<T>(this->dense(d), this->dense(rotated)), product<T>(whole, this->dense(d))), 1e-13);
  Hodlr<T> b = this->sample(120, 70);
  const Matrix<T> turned = product<T>(this->dense(d), this->dense(b));
  rotate_rows(d, b, 2);
  EXPECT_LT(distance<T>(this->dense(b), turned), 1e-13);
}

TYPED_TEST(HodlrTest, RebalancesAnyHssTree) {
  using T = TypeParam;
  const Index n = 203;
  Tree chain(n);
  for (Index node = 0; chain[node].size > 9; node = chain[node].right) chain.split(node, 1 + node % 7);
  for (const Tree& tree : {chain, Tree::balanced(n, 60), Tree(n)}) {
    Generators<T> g(tree);
    for (Index i = 0; i < tree.node_count(); ++i) {
      g[i].rank = i == 0 ? 0 : 2;
      if (i > 0) g[i].r = this->noise(2, g[tree[i].parent].rank);
      if (tree[i].is_leaf()) {
        g[i].d = Hodlr<T>::leaf(this->noise(tree[i].size, tree[i].size), true).dense;
        g[i].u = this->noise(tree[i].size, g[i].rank);
      } else {
        g[i].b = this->noise(2, 2);
      }
    }
    Matrix<T> expected(n, n);
    expand(g, 0, expected.view());
    const Hodlr<T> a = from_hss(g, 16, this->arithmetic);
    EXPECT_EQ(a.children[0].rows, n / 2);
    EXPECT_LT(distance<T>(this->dense(a), expected), kError);
  }
}

TYPED_TEST(HodlrTest, FactorIsSavedAndApplied) {
  using T = TypeParam;
  const Index n = 30;
  const Hodlr<T> above = this->sample(n, 18, false, 2);
  Bytes saved;
  write_factor(HodlrFactor<T>(n, 12, {std::nullopt, above}), saved);
  const FactorPtr factor = read_alone(saved, n);
  EXPECT_EQ(saved.remaining(), 0);
  const Matrix<T> expected = side_by_side<T>(Matrix<T>(n, 12), this->dense(above));
  Scratch scratch;
  for (const Direction direction : {Direction::kForward, Direction::kAdjoint}) {
    Matrix<T> transposed = Matrix<T>::identity(n);
    const Index width = n * kParts<T>;
    factor->apply(direction, {reinterpret_cast<double*>(transposed.data()), width, width, kIsComplex<T>}, scratch, 2);
    const Matrix<T> result = product<T>(transposed, Op::kTranspose, Matrix<T>::identity(n), Op::kNone);
    EXPECT_LT(distance<T>(result, direction == Direction::kForward ? expected : adjoint<T>(expected)), 1e-14);
  }
  saved.position = 0;
  EXPECT_EQ(status_of([&] { read_alone(saved, n + 1); }), SDC_ERR_FORMAT);
}

TEST(HodlrFactor, RefusesDamagedBytes) {
  const auto status_for = [](const std::vector<Index>& numbers) {
    Bytes saved;
    static_cast<Writer&>(saved).integer(3);  // the kind of a HODLR factor
    for (const Index number : numbers) static_cast<Writer&>(saved).integer(number);
    return status_of([&] { read_alone(saved, 0); });
  };
  // Two empty leaves, joined by blocks of this rank.
  const auto with_rank = [](Index rank) {
    return std::vector<Index>{1, 0, 1, 1, 0, 0, 0, 0, 0, 0, 0, rank, 0, rank, 0, 0, 0, 0, 0};
  };
  EXPECT_EQ(status_for(with_rank(0)), SDC_OK);
  EXPECT_EQ(status_for(with_rank(kMaxOrder)), SDC_ERR_FORMAT);
  std::vector<Index> endless(200000, 1);
  endless[1] = 0;
  EXPECT_EQ(status_for(endless), SDC_ERR_FORMAT);
}

}  // namespace
}  // namespace sdc::hodlr
