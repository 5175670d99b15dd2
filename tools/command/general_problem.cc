#include "general_problem.h"

#include <algorithm>

#include "problem.h"
#include "read/symmetry.h"

namespace sdc::cli {
namespace {

Handle<sdc_general> build_from_sides(Dense sides, const sdc_options* options) {
  if (sides.rows == 1 || (sides.rows == 2 && sides.cols > 2)) transpose(sides);
  if (sides.cols < 1 || sides.cols > 2) {
    fail("--toeplitz takes a first column, and perhaps a first row beside it, but the file holds a {}-by-{} array",
         sides.rows, sides.cols);
  }
  const Index n = sides.rows;
  const auto in_row = [&](Index j) { return sides.cols == 2 ? sides(j, 1) : std::conj(sides(j, 0)); };
  if (n > 0 && in_row(0) != sides(0, 0)) fail("the first row and the first column must start with the same number");
  Values diagonals{sides.values.is_complex, {}};
  for (Index j = n - 1; j > 0; --j) diagonals.append(in_row(j));
  for (Index i = 0; i < n; ++i) diagonals.append(sides(i, 0));
  return make<sdc_general>(sdc_general_create_toeplitz, scalar(diagonals.is_complex), n, n, diagonals.parts.data(),
                           options);
}

Handle<sdc_general> build_hankel(const Dense& series, Index window, const sdc_options* options) {
  if (std::min(series.rows, series.cols) != 1)
    fail("--hankel takes one column of numbers, but the file holds a {}-by-{} array", series.rows, series.cols);
  const Index length = series.rows * series.cols;
  if (window > length) fail("--rows is {}, but the series has only {} numbers", window, length);
  const Index rows = window > 0 ? window : (length + 1) / 2;
  return make<sdc_general>(sdc_general_create_hankel, scalar(series.values.is_complex), rows, length - rows + 1,
                           series.values.parts.data(), options);
}

Handle<sdc_general> build_sparse(Sparse a, const sdc_options* options) {
  if (a.lower_only) append_mirror_images(a, Symmetry::kSymmetric);
  return make<sdc_general>(sdc_general_create_sparse, scalar(a.values.is_complex), a.rows, a.cols, std::ssize(a.row),
                           a.row.data(), a.col.data(), a.values.parts.data(), options);
}

}  // namespace

MatrixData load_general(const Request& request) {
  ReadOptions options = read_options(request, request.input, request.hints.triangle != Triangle::kBoth);
  options.general = !options.square && !request.toeplitz && !request.hankel;
  options.most_columns = request.toeplitz ? 2 : request.hankel ? 1 : 0;
  return read_matrix(request.input, options);
}

Handle<sdc_general> build_general(MatrixData data, const Request& request, const sdc_options* options) {
  if (request.toeplitz) return build_from_sides(to_dense(std::move(data), memory_limit(request)), options);
  if (request.hankel) return build_hankel(to_dense(std::move(data), memory_limit(request)), request.rows, options);
  if (auto* a = std::get_if<Sparse>(&data)) return build_sparse(std::move(*a), options);
  if (const auto* a = std::get_if<Tridiagonal>(&data)) return build_sparse(to_sparse(*a, Triangle::kBoth), options);
  const Dense& a = std::get<Dense>(data);
  return make<sdc_general>(sdc_general_create, scalar(a.values.is_complex), a.rows, a.cols, a.values.parts.data(),
                           std::max<Index>(a.rows, 1), options);
}

}  // namespace sdc::cli
