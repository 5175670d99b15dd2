#include "matrix/compress/dense_form.h"

#include "matrix/compress/compress_blocks.h"
#include "matrix/structured_matrix.h"
#include "runtime/error.h"

namespace sdc {

template <class T>
BlockRows<T> DenseForm<T>::lower_triangle(int threads) const {
  return block_rows_from<T>(order(), threads,
                            [&](Index row, Index col, View<T> tile) { read_hermitian(entries_, row, col, tile); });
}

template <class T>
std::shared_ptr<const Hss<T>> DenseForm<T>::as_hss(Index leaf_size, Context& context) const {
  const BlockSource<T> source{order(),
                              [&](Index row, Index col, View<T> block) { read_hermitian(entries_, row, col, block); }};
  // The caller's choice follows rank(), which is only a bound.
  if (context.options().leaf_size == 0) leaf_size = std::min(leaf_size, kSweepLeafSize);
  Survey known{0, estimate_norm(*this), order()};
  auto generators =
      compress_blocks(source, known, leaf_size, RankPolicy(order(), sizeof(T), false, context), 0, context);
  if (!generators) fail(SDC_ERR_INTERNAL, "a compression that may not give up did");
  return std::make_shared<const Generators<T>>(std::move(*generators));
}

template class DenseForm<double>;
template class DenseForm<Complex>;

}  // namespace sdc
