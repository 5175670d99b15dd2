#include "general/general_form.h"

namespace sdc {

template <class T>
BlockRows<T> GeneralForm<T>::to_block_rows(int threads) const {
  auto whole = Matrix<T>::uninitialized(rows(), cols());
  to_dense(whole.view());
  return all_block_rows<T>(rows(), cols(), threads,
                           [&](Index row, View<T> to) { copy<T>(whole.view().row_range(row, to.rows), to); });
}

template <class T>
void AllEntries<T>::multiply(Index side, View<const T> x, View<T> y) const {
  if (side == 1) fill(y, 0);
  for (Index b = 0; b < entries_.count(); ++b) {
    const View<const T> block = entries_[b];
    if (side == 0) {
      gemm<T>(1, block, Op::kNone, x, Op::kNone, 0, y.row_range(entries_.begin(b), block.rows));
    } else {
      gemm<T>(1, block, Op::kAdjoint, x.row_range(entries_.begin(b), block.rows), Op::kNone, 1, y);
    }
    checkpoint();
  }
}

template <class T>
BlockRows<T> AllEntries<T>::to_block_rows(int threads) const {
  return all_block_rows<T>(rows(), cols(), threads, [&](Index row, View<T> to) { read(row, 0, to); });
}

template <class T>
void AllEntries<T>::read(Index row, Index col, View<T> block) const {
  for (Index b = row / kBlockRowHeight; b < entries_.count() && entries_.begin(b) < row + block.rows; ++b) {
    const auto stored = entries_.piece(b, row, col, col + block.cols);
    const Index rows = std::min(stored.rows, row + block.rows - stored.first_row);
    copy<T>(stored.row_range(0, rows), block.row_range(stored.first_row - row, rows));
  }
}

template class GeneralForm<double>;
template class AllEntries<double>;
template class GeneralForm<Complex>;
template class AllEntries<Complex>;

}  // namespace sdc
