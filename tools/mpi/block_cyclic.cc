#include "block_cyclic.h"

#include <cinttypes>

#include "scalapack.h"

namespace sdc::mpi {
namespace {

constexpr int kDenseDescriptor = 1;

void check_axis(const Axis& axis, int extent, char name, const char* what) {
  if (axis.block < 1) {
    fail(SDC_ERR_ARGUMENT, "desc%c has blocks of %" PRId64 " %ss; the least is 1", name, axis.block, what);
  }
  if (axis.source < 0 || axis.source >= axis.processes) {
    fail(SDC_ERR_ARGUMENT, "desc%c starts on process %s %d, but the grid has %d", name, what, axis.source,
         axis.processes);
  }
  if (axis.offset < 0 || axis.size > extent || axis.offset > extent - axis.size) {
    fail(SDC_ERR_ARGUMENT, "%c needs %" PRId64 " %ss from %s %" PRId64 ", but desc%c has %d", name, axis.size, what,
         what, axis.offset, name, extent);
  }
}

void check_locally(const Grid& grid, const Operand& operand, const Layout& layout) {
  const int* descriptor = operand.descriptor;
  const char name = operand.name;
  if (descriptor[kType] != kDenseDescriptor) {
    fail(SDC_ERR_ARGUMENT, "desc%c has type %d; it must be 1, a dense matrix", name, descriptor[kType]);
  }
  if (descriptor[kContext] != grid.context) fail(SDC_ERR_ARGUMENT, "desc%c belongs to another BLACS context", name);
  check_axis(layout.rows, descriptor[kRows], name, "row");
  check_axis(layout.cols, descriptor[kCols], name, "column");
  if (layout.cols.local().size() == 0) return;
  const int held = numroc_(&descriptor[kRows], &descriptor[kRowBlock], &grid.row, &descriptor[kRowSource], &grid.rows);
  if (layout.leading < held) {
    fail(SDC_ERR_ARGUMENT, "desc%c has leading dimension %d, but this process holds %d rows", name,
         descriptor[kLeading], held);
  }
  if (operand.data == nullptr && layout.rows.local().size() > 0) {
    fail(SDC_ERR_ARGUMENT, "%c is NULL", name);
  }
}

}  // namespace

Index Axis::held_below(Index index) const {
  const Index cycle = block * processes;
  const Index global = index + offset;
  return global / cycle * block + std::clamp<Index>(global % cycle - distance(me) * block, 0, block);
}

Layout check_layout(const Team& team, const Grid& grid, const Operand& operand, Index rows, Index cols) {
  Layout layout{};
  team.together([&] {
    const int* descriptor = operand.descriptor;
    if (descriptor == nullptr) fail(SDC_ERR_ARGUMENT, "desc%c is NULL", operand.name);
    layout = {{rows, operand.row, descriptor[kRowBlock], descriptor[kRowSource], grid.rows, grid.row},
              {cols, operand.col, descriptor[kColBlock], descriptor[kColSource], grid.cols, grid.col},
              descriptor[kLeading]};
    check_locally(grid, operand, layout);
  });
  for (const Axis& axis : {layout.rows, layout.cols}) {
    team.require_same({{"a matrix's first row or column", axis.offset},
                       {"a descriptor's block size", axis.block},
                       {"a descriptor's source process", axis.source}});
  }
  return layout;
}

}  // namespace sdc::mpi
