// The factorisation of band_qr.h, as one dense Householder QR ("step") for each leaf's columns, from left to right.
//
//   carry        the rows of R that a step leaves unfinished, and hands to the next
//   fresh rows   the rows of the band whose first nonzero lies in this step's columns
//   early rows   the first rows of a leaf, which were fresh in the step before
//
// A step factors [carry; fresh rows; the leaf's rows of I]. A row of Q reaches later columns only through the carry,
// which has few rows, so the blocks of Q above the diagonal have low rank. A member x_to_y is the block of Q with rows
// x and columns y.
#include "solver/spectral/band_qr.h"

#include "dense/factorizations.h"

namespace sdc::spectral {
namespace {

using namespace hodlr;

template <class T>
class Sweep {
 public:
  // The steps of one subtree, as a map from its rows and incoming carry to its columns and outgoing carry.
  struct Part {
    std::array<Hodlr<T>, 2> q;
    std::array<Matrix<T>, 2> rows_to_carry;
    Matrix<T> carry_to_columns;
    Matrix<T> carry_to_carry;
  };

  Sweep(const Band<T>& a, double shift, double factor, Context& context)
      : a_(a), shift_(shift), factor_(factor), context_(context) {}

  Part run(const Hodlr<T>& shape) {
    if (shape.is_leaf()) return step(shape.rows);
    Part left = run(shape.children[0]);
    const Matrix<T> early = early_to_columns_;
    Part right = run(shape.children[1]);
    const Index top = shape.children[0].rows;
    const Index bottom = shape.rows - top;

    Part both;
    for (const int k : {0, 1}) {
      both.q[k] = Hodlr<T>::block_diagonal(std::move(left.q[k]), std::move(right.q[k]));
      both.rows_to_carry[k] = Matrix<T>(shape.rows, right.carry_to_carry.cols());
      const View<T> rows = both.rows_to_carry[k].view();
      gemm<T>(1, left.rows_to_carry[k], Op::kNone, right.carry_to_carry, Op::kNone, 0, rows.row_range(0, top));
      copy<T>(right.rows_to_carry[k], rows.row_range(top, bottom));
      flush_tiny(rows);
      both.q[k].upper = {std::move(left.rows_to_carry[k]), adjoint<T>(right.carry_to_columns)};
    }
    LowRank<T>& lower = both.q[0].lower;
    lower = {Matrix<T>(bottom, early.rows()), Matrix<T>(top, early.rows())};
    for (Index i = 0; i < early.rows(); ++i) lower.u(i, i) = 1;
    add_scaled<T>(1, early, Op::kAdjoint, lower.v.view().row_range(top - early.cols(), early.cols()));

    both.carry_to_columns = Matrix<T>(left.carry_to_carry.rows(), shape.rows);
    const View<T> columns = both.carry_to_columns.view();
    copy<T>(left.carry_to_columns, columns.col_range(0, top));
    gemm<T>(1, left.carry_to_carry, Op::kNone, right.carry_to_columns, Op::kNone, 0, columns.col_range(top, bottom));
    flush_tiny(columns);
    both.carry_to_carry = product<T>(left.carry_to_carry, right.carry_to_carry);
    flush_tiny(both.carry_to_carry.view());
    return both;
  }

 private:
  Part step(Index size) {
    context_.advance();
    const Index kd = a_.half_bandwidth();
    const Index end = begin_ + size;
    const Index carried = carry_.rows();
    const Index early = early_to_carry_.rows();
    const Index fresh = std::min(a_.order(), end + kd) - (begin_ + early);
    const Index width = std::min(a_.order(), end + 2 * kd) - begin_;

    Matrix<T> stack(carried + fresh + size, width);
    copy<T>(carry_, stack.view().block(0, 0, carried, carry_.cols()));
    for (Index j = 0; j < width; ++j) {
      for (Index i = 0; i < fresh; ++i) {
        stack(carried + i, j) = factor_ * (a_.entry(begin_ + early + i, begin_ + j) - (early + i == j ? shift_ : 0.0));
      }
      if (j < size) stack(carried + fresh + j, j) = 1;
    }
    Qr<T> local = qr(std::move(stack));
    flush_tiny(local.q.view());
    const View<const T> q = local.q;
    const Index passed_on = q.cols - size;

    // The leaf's rows of Q_1, and after them the early rows of the next leaf.
    Matrix<T> band_rows(early + fresh, q.cols);
    gemm<T>(1, early_to_carry_, Op::kNone, q.row_range(0, carried), Op::kNone, 0, band_rows.view().row_range(0, early));
    copy<T>(q.row_range(carried, fresh), band_rows.view().row_range(early, fresh));
    const auto to_columns = [&](View<const T> rows) { return Matrix<T>(rows.col_range(0, size)); };
    const auto to_carry = [&](View<const T> rows) { return Matrix<T>(rows.col_range(size, passed_on)); };
    const View<const T> of_q1 = band_rows.view().row_range(0, size);
    const View<const T> of_q2 = q.row_range(carried + fresh, size);
    const View<const T> of_next = band_rows.view().row_range(size, early + fresh - size);

    begin_ = end;
    carry_ = Matrix<T>(local.r.view().block(size, size, passed_on, width - size));
    early_to_columns_ = to_columns(of_next);
    early_to_carry_ = to_carry(of_next);
    return {{Hodlr<T>::leaf(to_columns(of_q1)), Hodlr<T>::leaf(to_columns(of_q2))},
            {to_carry(of_q1), to_carry(of_q2)},
            to_columns(q.row_range(0, carried)),
            to_carry(q.row_range(0, carried))};
  }

  const Band<T>& a_;
  double shift_, factor_;
  Context& context_;
  Index begin_ = 0;
  Matrix<T> carry_;
  // The next leaf's early rows of Q_1.
  Matrix<T> early_to_columns_, early_to_carry_;
};

}  // namespace

template <class T>
std::array<Hodlr<T>, 2> stacked_band_qr(const Band<T>& a, double shift, double factor, const Hodlr<T>& shape,
                                        Context& context) {
  return Sweep<T>(a, shift, factor, context).run(shape).q;
}

template std::array<Hodlr<double>, 2> stacked_band_qr(const Band<double>&, double, double, const Hodlr<double>&,
                                                      Context&);
template std::array<Hodlr<Complex>, 2> stacked_band_qr(const Band<Complex>&, double, double, const Hodlr<Complex>&,
                                                       Context&);

}  // namespace sdc::spectral
