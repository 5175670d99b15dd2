#include "product.h"

#include <cinttypes>
#include <memory>
#include <optional>

#include "exchange.h"
#include "progress.h"
#include "thread_share.h"

namespace sdc::mpi {
namespace {

// This rank's part of a distributed block.
struct Share {
  const double* data;
  Layout layout;
};

// From its first entry to just past its last. Empty if it has none.
Range addresses(const Share& share, Index parts) {
  const Range rows = share.layout.rows.local();
  const Range cols = share.layout.cols.local();
  if (rows.size() == 0 || cols.size() == 0) return {};
  const auto address = [&](Index row, Index col) {
    return reinterpret_cast<std::intptr_t>(share.data + (row + col * share.layout.leading) * parts);
  };
  return {address(rows.begin, cols.begin), address(rows.end, cols.end - 1)};
}

// Whether writing a column of Y could change another column of X, which a later round has still to read.
bool columns_collide(const Share& x, const Share& y, Index parts) {
  const Range read = addresses(x, parts);
  const Range written = addresses(y, parts);
  if (read.end <= written.begin || written.end <= read.begin) return false;
  const Axis& a = x.layout.cols;
  const Axis& b = y.layout.cols;
  return x.data != y.data || x.layout.leading != y.layout.leading || a.offset != b.offset || a.block != b.block ||
         a.source != b.source;
}

// Makes `share` refer to a copy of itself, and returns the copy.
std::unique_ptr<double[]> move_aside(Share& share, Index parts) {
  const Range rows = share.layout.rows.local();
  const Range cols = share.layout.cols.local();
  const Index length = rows.size() * parts;
  auto copy = std::make_unique_for_overwrite<double[]>(length * cols.size());
  for (Index j = 0; j < cols.size(); ++j) {
    std::copy_n(share.data + (rows.begin + (cols.begin + j) * share.layout.leading) * parts, length, &copy[j * length]);
  }
  share = {copy.get(), {share.layout.rows, share.layout.cols, rows.size(), rows.begin, cols.begin}};
  return copy;
}

}  // namespace

void multiply_distributed(const Team& team, const Grid& grid, const Product& product, const Operand& x,
                          const Operand& y_operand, void* y, const MultiplyColumns& multiply) {
  team.require_same({{"nrhs", product.nrhs}});
  if (product.nrhs < 0) fail(SDC_ERR_ARGUMENT, "nrhs is %" PRId64 "; the least is 0", product.nrhs);
  Share from{static_cast<const double*>(x.data), check_layout(team, grid, x, product.x_rows, product.nrhs)};
  const Share to{static_cast<const double*>(y), check_layout(team, grid, y_operand, product.y_rows, product.nrhs)};

  const ThreadShare threads(team);
  Progress progress(team);
  progress.begin_stage("multiplying", 1);
  const Index ld_in = std::max<Index>(product.x_rows, 1);
  const Index ld_out = std::max<Index>(product.y_rows, 1);
  const Index parts = doubles_in(product.type);
  const Panels panels(product.nrhs, (ld_in + ld_out) * parts * Index{sizeof(double)}, team.size(), product.panel_bytes);
  std::unique_ptr<double[]> copy_of_x;
  std::unique_ptr<double[]> in;
  std::unique_ptr<double[]> out;
  team.together([&] {
    // A rank reads and writes only its own arrays, so each decides alone.
    if (panels.rounds() > 1 && columns_collide(from, to, parts)) copy_of_x = move_aside(from, parts);
    in = std::make_unique_for_overwrite<double[]>(panels.widest() * ld_in * parts);
    out = std::make_unique_for_overwrite<double[]>(panels.widest() * ld_out * parts);
  });
  for (Index round = 0; round < panels.rounds(); ++round) {
    std::optional<Exchange> inward;
    std::optional<Exchange> outward;
    team.together([&] {
      inward.emplace(team, from.layout, product.type, Cut::kColumns, panels, round);
      outward.emplace(team, to.layout, product.type, Cut::kColumns, panels, round);
    });
    inward->gather(from.data, in.get());
    progress.step(panels.share_after(round), [&] {
      const Index columns = panels.of(round, team.rank()).size();
      if (columns > 0) check(multiply(columns, in.get(), ld_in, out.get(), ld_out));
    });
    outward->scatter(out.get(), y);
  }
  progress.finish();
}

}  // namespace sdc::mpi
