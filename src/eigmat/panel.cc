// Copies between panels and columns, in tiles of rows, so that both are read or written a cache line at a time.
#include "eigmat/panel.h"

#include "runtime/threads.h"

namespace sdc {
namespace {

constexpr Index kPanelTileRows = 64;
// Copying is a few operations a row, so a thread needs many rows to repay waking it.
constexpr Index kStoredRowsPerTask = 1 << 12;

}  // namespace

void load_columns(View<const double> columns, const Panel& x) {
  for (Index tile = 0; tile < columns.rows; tile += kPanelTileRows) {
    const Index end = std::min(columns.rows, tile + kPanelTileRows);
    for (Index j = 0; j < columns.cols; ++j) {
      for (Index i = tile; i < end; ++i) x.row(i)[j] = columns(i, j);
    }
  }
}

template <class S, class T>
void store_columns(const Panel& x, View<T> columns, int threads) {
  const View<S> rows = x.transposed<S>(columns.rows);
  parallel_ranges(threads, columns.rows, kStoredRowsPerTask, [&](Index begin, Index stop, int) {
    for (Index tile = begin; tile < stop; tile += kPanelTileRows) {
      const Index end = std::min(stop, tile + kPanelTileRows);
      x.from_row(tile).make_live(end - tile);
      for (Index j = 0; j < columns.cols; ++j) {
        for (Index i = tile; i < end; ++i) columns(i, j) = rows(j, i);
      }
    }
  });
}

template void store_columns<double>(const Panel&, View<double>, int);
template void store_columns<double>(const Panel&, View<Complex>, int);
template void store_columns<Complex>(const Panel&, View<Complex>, int);

}  // namespace sdc
