#include "hodlr/triangular.h"

#include "dense/hermitian_part.h"
#include "dense/triangular.h"

namespace sdc::hodlr {
namespace {

constexpr Index kThreadedRows = 512;
constexpr Index kColumnsPerTask = 32;

template <class T>
void substitute(const Hodlr<T>& r, Op op, View<T> x) {
  if (r.is_leaf()) return divide_left<T>(r.dense, op, x);
  const Ref<T> a(r, op);
  const int first = op == Op::kNone ? 1 : 0;
  const int second = 1 - first;
  const auto part = [&](int side) { return x.row_range(a.first_row(side), a.child(side).rows()); };
  substitute(r.children[first], op, part(first));
  const Term<T> block = a.off_diagonal(second);
  add_tall_product<T>(-1, block.u, product<T>(block.v, Op::kAdjoint, part(first), Op::kNone), part(second), 1);
  substitute(r.children[second], op, part(second));
}

// Without a threshold, every column is taken in its order.
template <class T>
Selection<T> factorize(const Expression<T>& a, std::optional<double> threshold, const Arithmetic& arithmetic) {
  arithmetic.context->advance();
  if (a.is_leaf()) {
    Matrix<T> entries = a.dense();
    keep_hermitian_part(entries.view());
    auto leaf = threshold ? pivoted_cholesky(std::move(entries), *threshold) : dense_cholesky(std::move(entries));
    return {Hodlr<T>::leaf(std::move(leaf.r)), std::move(leaf.pivots)};
  }
  const int threads = arithmetic.threads();
  const LowRank<T> coupling = recompress(a.off_diagonal(0, arithmetic), arithmetic);
  Selection<T> first = factorize(a.child(0, arithmetic), threshold, arithmetic);
  LowRank<T> r12{select_rows<T>(coupling.u, first.columns), {}};
  solve(first.r, Op::kAdjoint, r12.u.view(), threads);
  const Term<T> all_columns{r12.u, coupling.v};
  const LowRank<T> eliminated = multiply(all_columns.adjoint().times(-1), all_columns, threads);
  Selection<T> second = factorize(a.child(1, arithmetic).plus(eliminated.term(), arithmetic), threshold, arithmetic);
  r12.v = select_rows<T>(coupling.v, second.columns);

  Selection<T> whole{Hodlr<T>::block_diagonal(std::move(first.r), std::move(second.r)), std::move(first.columns)};
  whole.r.upper = std::move(r12);
  for (const Index column : second.columns) whole.columns.push_back(coupling.u.rows() + column);
  return whole;
}

// b r^-1, or b (r^H r)^-1 for kHermitian. With g = r_11^-1 r_12, both start from the block column
// [b_12 - b_11 g; b_22 - b_21 g]. Blocks are truncated before they are divided, which keeps the error a backward one.
template <class T>
class Division {
 public:
  Division(Symmetry symmetry, const Arithmetic& arithmetic)
      : hermitian_(symmetry == Symmetry::kHermitian), arithmetic_(arithmetic), threads_(arithmetic.threads()) {}

  Hodlr<T> run(Expression<T> b, const Hodlr<T>& r) const {
    Hodlr<T> result;
    top_down(Task{std::move(b), &r, &result}, arithmetic_, [&](const Task& task, std::vector<Task>& pending) {
      if (task.b.is_leaf()) return divide_leaf(task);
      divide_node(task, pending);
    });
    return result;
  }

 private:
  struct Task {
    Expression<T> b;
    const Hodlr<T>* r;
    Hodlr<T>* out;
    Index size() const { return b.rows(); }
  };

  void divide_leaf(const Task& task) const {
    Matrix<T> y = task.b.dense();
    divide_right<T>(y.view(), task.r->dense, Op::kNone);
    if (hermitian_) divide_right<T>(y.view(), task.r->dense, Op::kAdjoint);
    *task.out = Hodlr<T>::leaf(std::move(y), hermitian_);
  }

  void divide_node(const Task& task, std::vector<Task>& pending) const {
    const Hodlr<T>& r11 = task.r->children[0];
    const Hodlr<T>& r22 = task.r->children[1];
    const LowRank<T>& r12 = task.r->upper;
    Hodlr<T>& y = *task.out;
    y = {task.b.rows(), task.b.cols(), hermitian_, {}, std::vector<Hodlr<T>>(2), {}, {}};

    Matrix<T> g = r12.u;
    solve(r11, Op::kNone, g.view(), threads_);
    Expression<T> b11 = task.b.child(0, arithmetic_);
    const LowRank<T> b12 = task.b.off_diagonal(0, arithmetic_);
    y.upper = recompress(join<T>({b12.term(), {b11.times(g, threads_), r12.v, -1}}, arithmetic_), arithmetic_);
    solve(r22, Op::kAdjoint, y.upper.v.view(), threads_);

    LowRank<T> b21 = task.b.off_diagonal(1, arithmetic_);
    if (!hermitian_) b21 = recompress(b21, arithmetic_);
    const LowRank<T> from_b21 = multiply<T>(b21.term(), {g, r12.v, -1}, threads_);
    pending.push_back({task.b.child(1, arithmetic_).plus(from_b21.term(), arithmetic_), &r22, &y.children[1]});

    if (hermitian_) {
      // y_11 z_11 = b_11 - y_12 z_21, with z = r^H r.
      solve(r22, Op::kNone, y.upper.v.view(), threads_);
      const Matrix<T> z12_u = Ref<T>(r11, Op::kAdjoint).times(r12.u, threads_);
      b11 = std::move(b11).plus(multiply<T>(y.upper.term(), {r12.v, z12_u, -1}, threads_).term(), arithmetic_);
    } else {
      y.lower = std::move(b21);
      solve(r11, Op::kAdjoint, y.lower.v.view(), threads_);
    }
    pending.push_back({std::move(b11), &r11, &y.children[0]});
  }

  bool hermitian_;
  Arithmetic arithmetic_;
  int threads_;
};

}  // namespace

template <class T>
Hodlr<T> cholesky(const Expression<T>& a, const Arithmetic& arithmetic) {
  return factorize(a, std::nullopt, arithmetic).r;
}

template <class T>
Selection<T> incomplete_cholesky(const Expression<T>& a, double threshold, const Arithmetic& arithmetic) {
  return factorize(a, threshold, arithmetic);
}

template <class T>
void solve(const Hodlr<T>& r, Op op, View<T> x, int threads) {
  if (x.empty()) return;
  const Index tasks = r.rows < kThreadedRows ? 1 : ceil_div(x.cols, kColumnsPerTask);
  parallel_ranges(threads, x.cols, round_up(ceil_div(x.cols, tasks), 4),
                  [&](Index begin, Index end, int) { substitute(r, op, x.col_range(begin, end - begin)); });
  flush_tiny(x);
}

template <class T>
Hodlr<T> solve_right(Expression<T> b, const Hodlr<T>& r, const Arithmetic& arithmetic) {
  return Division<T>(Symmetry::kGeneral, arithmetic).run(std::move(b), r);
}

template <class T>
Hodlr<T> hermitian_quotient(Expression<T> b, const Hodlr<T>& r, const Arithmetic& arithmetic) {
  return Division<T>(Symmetry::kHermitian, arithmetic).run(std::move(b), r);
}

// NOLINTBEGIN(bugprone-macro-parentheses): T is a type
#define SDC_INSTANTIATE(T)                                                                    \
  template Hodlr<T> cholesky(const Expression<T>&, const Arithmetic&);                        \
  template Selection<T> incomplete_cholesky(const Expression<T>&, double, const Arithmetic&); \
  template void solve(const Hodlr<T>&, Op, View<T>, int);                                     \
  template Hodlr<T> solve_right(Expression<T>, const Hodlr<T>&, const Arithmetic&);           \
  template Hodlr<T> hermitian_quotient(Expression<T>, const Hodlr<T>&, const Arithmetic&);
// NOLINTEND(bugprone-macro-parentheses)
SDC_INSTANTIATE(double)
SDC_INSTANTIATE(Complex)
#undef SDC_INSTANTIATE

}  // namespace sdc::hodlr
