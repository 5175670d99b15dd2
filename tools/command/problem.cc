#include "problem.h"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "formula.h"
#include "read/asymmetry.h"
#include "read/freedoms.h"
#include "read/number.h"
#include "report.h"
#include "resources.h"

namespace sdc::cli {
namespace {

constexpr Index kMostCoordinates = 3;
// A solve keeps at least this for each row; checked before the demonstration's matrix is made.
constexpr double kBytesPerSite = 64;

Handle<sdc_hss> build_toeplitz(const Dense& column, const sdc_options* options) {
  if (column.rows > 1 && column.cols > 1) {
    fail("--toeplitz takes one column of numbers, but the file holds a {}-by-{} array", column.rows, column.cols);
  }
  return make<sdc_hss>(sdc_hss_create_toeplitz, scalar(column.values.is_complex), column.rows * column.cols,
                       column.values.parts.data(), options);
}

std::vector<double> read_noise(const Request& request, Index n) {
  const std::optional<double> level = request.noise.empty() ? 0 : parse_real(request.noise);
  if (level) return std::vector(n, *level);
  ReadOptions options = read_options(request, request.noise, false);
  options.hints.variable.clear();
  options.rows = n;
  options.most_columns = 1;
  const Dense noise = to_dense(read_matrix(request.noise, options), memory_limit(request));
  if (noise.values.is_complex || std::min(noise.rows, noise.cols) > 1 || noise.rows * noise.cols != n)
    fail("--noise takes {} real numbers, but {} holds a {}-by-{} array", n, input_name(request.noise), noise.rows,
         noise.cols);
  return {noise.values.parts.begin(), noise.values.parts.end()};
}

Handle<sdc_hss> build_kernel(Dense points, const Request& request, const sdc_options* options) {
  if (points.values.is_complex) fail("--kernel takes real points, but the file holds complex numbers");
  if (points.cols < 1 || points.cols > kMostCoordinates) {
    fail("--kernel takes a point in each row, with 1 to {} coordinates, but the file holds a {}-by-{} array",
         kMostCoordinates, points.rows, points.cols);
  }
  transpose(points);
  const double* coordinates = points.values.parts.data();
  if (is_kernel_name(request.kernel) && request.noise.empty())
    return make<sdc_hss>(sdc_hss_create_kernel, request.kernel.c_str(), request.scale, points.cols, points.rows,
                         coordinates, options);
  Formula scaled = [kernel = kernel_formula(request.kernel), &request](double r) { return kernel(r / request.scale); };
  const sdc_radial_fn evaluate = [](void* user, int64_t count, const double* distances, double* values) {
    std::transform(distances, distances + count, values, std::cref(*static_cast<const Formula*>(user)));
    return 0;
  };
  return make<sdc_hss>(sdc_hss_create_radial, evaluate, &scaled, points.cols, points.rows, coordinates,
                       read_noise(request, points.cols).data(), options);
}

sdc_status create(const MatrixData& data, const sdc_options* options, sdc_hss** out) {
  if (const auto* a = std::get_if<Dense>(&data)) {
    return sdc_hss_create(scalar(a->values.is_complex), 'F', a->rows, a->values.parts.data(),
                          std::max<Index>(a->rows, 1), options, out);
  }
  if (const auto* a = std::get_if<Sparse>(&data)) {
    return sdc_hss_create_sparse(scalar(a->values.is_complex), a->lower_only ? 'L' : 'F', a->rows, std::ssize(a->row),
                                 a->row.data(), a->col.data(), a->values.parts.data(), options, out);
  }
  const auto& [d, e] = std::get<Tridiagonal>(data);
  return sdc_hss_create_tridiagonal(SDC_F64, std::ssize(d), d.data(), e.data(), options, out);
}

Handle<sdc_hss> build_from_entries(MatrixData data, const ReadOptions& reading, const sdc_options* options) {
  sdc_hss* matrix = nullptr;
  sdc_status status = create(data, options, &matrix);
  if (status == SDC_ERR_NOT_SYMMETRIC) {
    take_hermitian_part(data, reading);
    status = create(data, options, &matrix);
  }
  require(status);
  return Handle<sdc_hss>(matrix);
}

Handle<sdc_hss> build_matrix(MatrixData data, const Request& request, const sdc_options* options) {
  if (request.toeplitz) return build_toeplitz(to_dense(std::move(data), memory_limit(request)), options);
  if (!request.kernel.empty()) return build_kernel(to_dense(std::move(data), memory_limit(request)), request, options);
  return build_from_entries(std::move(data), read_options(request, request.input, true), options);
}

ReadOptions mass_read_options(const Request& request) {
  ReadOptions options = read_options(request, request.mass, true);
  options.hints.variable = request.mass_variable;
  options.hints.variable_flag = "--mass-variable";
  return options;
}

MatrixData load_matrix(const Request& request) {
  if (request.action != Action::kDemo) {
    ReadOptions options = read_options(request, request.input, !request.toeplitz && request.kernel.empty());
    options.most_columns = request.toeplitz ? 1 : kMostCoordinates;
    return read_matrix(request.input, options);
  }
  const Index n = request.order;
  require_memory(kBytesPerSite * n, memory_limit(request), fmt::format("a chain of {} sites", n));
  return Tridiagonal{std::vector<double>(n, 2), std::vector<double>(std::max<Index>(n - 1, 0), -1)};
}

double chain_level(Index k, Index n) {
  const double sine = std::sin(std::numbers::pi * static_cast<double>(k + 1) / static_cast<double>(2 * (n + 1)));
  return 4 * sine * sine;
}

}  // namespace

Handle<sdc_options> make_options(const Request& request) {
  auto options = make<sdc_options>(sdc_options_create);
  try {
    if (request.tol) require(sdc_options_set_real(options.get(), "tol", *request.tol));
    require(sdc_options_set_string(options.get(), "method", request.method.c_str()));
    require(sdc_options_set_int(options.get(), "threads", request.threads));
    require(sdc_options_set_int(options.get(), "leaf_size", request.leaf_size));
    require(sdc_options_set_int(options.get(), "max_rank", request.max_rank));
    require(sdc_options_set_int(options.get(), "max_memory", request.max_memory));
  } catch (const Failure& out_of_range) {
    throw UsageError(out_of_range.what());
  }
  return options;
}

ReadOptions read_options(const Request& request, const std::string& path, bool square) {
  ReadOptions options{square, memory_limit(request), request.hints};
  options.warn = [name = input_name(path)](const std::string& warning) { warn(name, warning); };
  return options;
}

Input load_input(const Request& request) {
  Input input{load_matrix(request)};
  if (request.mass.empty()) return input;
  share_numbering(input.matrix, input.mass.emplace(read_matrix(request.mass, mass_read_options(request))));
  return input;
}

const char* structure_name(const MatrixData& data, const Request& request) {
  if (request.toeplitz) return "toeplitz";
  if (request.hankel) return "hankel";
  if (!request.kernel.empty()) return "kernel";
  return std::holds_alternative<Dense>(data)    ? "dense"
         : std::holds_alternative<Sparse>(data) ? "sparse"
                                                : "tridiagonal";
}

Index order_of(const MatrixData& data, const Request& request) {
  const auto order = [&](const auto& a) { return request.toeplitz ? std::max(a.rows, a.cols) : a.rows; };
  if (const auto* a = std::get_if<Dense>(&data)) return order(*a);
  if (const auto* a = std::get_if<Sparse>(&data)) return order(*a);
  return std::ssize(std::get<Tridiagonal>(data).diagonal);
}

Handle<sdc_hss> build_problem(Input input, const std::string& name, const Request& request,
                              const sdc_options* options) {
  auto matrix = about_file(name, [&] { return build_matrix(std::move(input.matrix), request, options); });
  if (!input.mass) return matrix;
  return about_file(input_name(request.mass), [&] {
    const auto mass = build_from_entries(std::move(*input.mass), mass_read_options(request), options);
    if (statistic(mass.get(), "n") != statistic(matrix.get(), "n")) {
      fail("the mass matrix has order {:.0f}, but {} has order {:.0f}", statistic(mass.get(), "n"),
           input_name(request.input), statistic(matrix.get(), "n"));
    }
    return make<sdc_hss>(sdc_hss_create_pencil, matrix.get(), mass.get(), options);
  });
}

double demo_error(std::span<const double> eigenvalues, Index n, double lo, Index skipped) {
  Index below = 0;
  while (below < n && chain_level(below, n) <= lo) ++below;
  // Rounding may put a level that lies at lo on either side of it.
  const Index doubt = std::isfinite(lo) ? 1 : 0;
  double least = HUGE_VAL;
  for (Index first = below - doubt; first <= below + doubt; ++first) {
    double worst = 0;
    for (Index k = 0; k < std::ssize(eigenvalues); ++k) {
      worst = std::max(worst, std::abs(eigenvalues[k] - chain_level(first + skipped + k, n)));
    }
    least = std::min(least, worst);
  }
  return n > 0 ? least / chain_level(n - 1, n) : 0;
}

}  // namespace sdc::cli
