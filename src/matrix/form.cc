#include "matrix/form.h"

namespace sdc {

template <class T>
BlockRows<T> Form<T>::lower_triangle(int threads) const {
  if (!is_sparse()) {
    auto whole = Matrix<T>::uninitialized(order(), order());
    to_dense(whole.view());
    return block_rows_of<T>(whole, threads);
  }
  BlockRows<T> a = block_rows_from<T>(order(), threads, [](Index, Index, View<T> tile) { fill(tile, 0); });
  for_each_entry([&](Index i, Index j, T entry) {
    a(i, j) = entry;
    if (i / kBlockRowHeight == j / kBlockRowHeight) a(j, i) = conjugate(entry);
  });
  return a;
}

template class Form<double>;
template class Form<Complex>;

}  // namespace sdc
