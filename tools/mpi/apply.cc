// The entry points for products with distributed vectors.
#include <cctype>

#include "decomposition.h"
#include "product.h"

sdc_status sdc_mpi_apply_Q(const sdc_eigen* eig, char trans, sdc_scalar type, int64_t nrhs, const void* x, int64_t ix,
                           int64_t jx, const int* descx, void* y, int64_t iy, int64_t jy, const int* descy) {
  using namespace sdc::mpi;
  return guarded(__func__, [&] {
    const Grid grid(descx, "descx");
    const Team team(grid);
    const Shape shape = check_copies(team, eig, type);
    const int op = std::toupper(static_cast<unsigned char>(trans));
    team.require_same({{"trans", op}});
    if (op != 'N' && op != 'T' && op != 'C') fail(SDC_ERR_ARGUMENT, "trans must be 'N', 'T' or 'C'");
    const Product product{type, nrhs, op == 'N' ? shape.count : shape.n, op == 'N' ? shape.n : shape.count};
    const auto multiply = [&](auto... block) { return sdc_apply_Q(eig, trans, type, block...); };
    multiply_distributed(team, grid, product, {'x', x, ix, jx, descx}, {'y', y, iy, jy, descy}, y, std::cref(multiply));
  });
}

sdc_status sdc_mpi_apply_function(const sdc_eigen* eig, sdc_scalar type, const void* f, int64_t nrhs, const void* x,
                                  int64_t ix, int64_t jx, const int* descx, void* y, int64_t iy, int64_t jy,
                                  const int* descy) {
  using namespace sdc::mpi;
  return guarded(__func__, [&] {
    const Grid grid(descx, "descx");
    const Team team(grid);
    const Shape shape = check_copies(team, eig, type);
    // f is not compared between ranks: their maths libraries may round it differently.
    team.together([&] {
      if (shape.count > 0) require_pointer(f, "f");
    });
    const auto multiply = [&](auto... block) { return sdc_apply_function(eig, type, f, block...); };
    multiply_distributed(team, grid, {type, nrhs, shape.n, shape.n}, {'x', x, ix, jx, descx}, {'y', y, iy, jy, descy},
                         y, std::cref(multiply));
  });
}
