#include "matrix/pencil/lower_columns.h"

namespace sdc {

Index LowerPattern::half_bandwidth() const {
  Index widest = 0;
  for (Index j = 0; j < order(); ++j) widest = std::max(widest, rows_of(j).back() - j);
  return widest;
}

template <class T>
void LowerColumns<T>::multiply_hermitian(View<const T> x, View<T> y) const {
  fill(y, 0);
  for (Index c = 0; c < x.cols; ++c) {
    for (Index j = 0; j < order(); ++j) {
      T sum = std::real(values[starts[j]]) * x(j, c);
      for (Index k = starts[j] + 1; k < starts[j + 1]; ++k) {
        sum += conjugate(values[k]) * x(rows[k], c);
        y(rows[k], c) += values[k] * x(j, c);
      }
      y(j, c) += sum;
    }
  }
}

FrontRows FrontRows::next(Index next_end, std::initializer_list<const LowerPattern*> patterns) const {
  FrontRows front{end, next_end, {std::ranges::lower_bound(open, next_end), open.end()}};
  std::vector<Slot> both;
  for (const LowerPattern* pattern : patterns) {
    for (Index j = end; j < next_end; ++j) {
      const std::span<const Slot> rows = pattern->rows_of(j);
      if (rows.back() < next_end) continue;
      // Where the open rows are an unbroken run, a column that ends within it adds none.
      if (std::ssize(front.open) > rows.back() - next_end && front.open[rows.back() - next_end] == rows.back())
        continue;
      both.clear();
      std::set_union(front.open.begin(), front.open.end(), std::ranges::lower_bound(rows, next_end), rows.end(),
                     std::back_inserter(both));
      std::swap(front.open, both);
    }
  }
  return front;
}

template struct LowerColumns<double>;
template struct LowerColumns<Complex>;

}  // namespace sdc
