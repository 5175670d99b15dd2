// From the request to a matrix handle.
#pragma once

#include <optional>
#include <span>

#include "library.h"
#include "request.h"

namespace sdc::cli {

Handle<sdc_options> make_options(const Request& request);

// For the file of this name, whose warnings are printed.
ReadOptions read_options(const Request& request, const std::string& path, bool square);

struct Input {
  // The file's content, or the demonstration's matrix: a particle hopping along a chain, tridiag(-1, 2, -1).
  MatrixData matrix;
  std::optional<MatrixData> mass{};
};

// Both files are read before either is built, since the mass may name freedoms that the matrix lacks.
Input load_input(const Request& request);

// Such as "tridiagonal" or "kernel".
const char* structure_name(const MatrixData& data, const Request& request);
// Of the matrix that build_problem will make.
Index order_of(const MatrixData& data, const Request& request);

// The matrix, or its pencil with the mass. A failure names the file, or calls the matrix `name`.
Handle<sdc_hss> build_problem(Input input, const std::string& name, const Request& request, const sdc_options* options);

// The largest distance, over the norm, of the demonstration's computed eigenvalues from their closed form.
// They are consecutive, and start `skipped` places after the first above `lo`.
double demo_error(std::span<const double> eigenvalues, Index n, double lo, Index skipped);

}  // namespace sdc::cli
