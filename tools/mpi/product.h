// Products with distributed vectors: whole columns are gathered on one rank, multiplied there, and sent back.
#pragma once

#include <functional>

#include "panels.h"

namespace sdc::mpi {

struct Product {
  sdc_scalar type;
  Index nrhs;
  Index x_rows, y_rows;
  Index panel_bytes = Panels::kBufferBytes;
};

// Make one from std::cref, which cannot fail to allocate on one rank alone.
using MultiplyColumns = std::function<sdc_status(Index columns, const void* in, Index ld_in, void* out, Index ld_out)>;

// Collective. `y` is the writable array of `y_operand`, and may overlap X in any way.
void multiply_distributed(const Team& team, const Grid& grid, const Product& product, const Operand& x,
                          const Operand& y_operand, void* y, const MultiplyColumns& multiply);

}  // namespace sdc::mpi
