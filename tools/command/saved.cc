// The subcommands that start from a saved decomposition.
#include <algorithm>
#include <cmath>

#include "commands.h"
#include "functions.h"
#include "problem.h"
#include "promise.h"
#include "read/bytes.h"
#include "results.h"

namespace sdc::cli {
namespace {

Handle<sdc_eigen> read_saved(const Request& request) {
  if (request.input != "-") return make<sdc_eigen>(sdc_eigen_load, request.input.c_str());
  return about_file(input_name(request.input), [&] {
    const std::string bytes = read_bytes(request.input, memory_limit(request));
    return make<sdc_eigen>(sdc_eigen_deserialize, bytes.data(), std::ssize(bytes));
  });
}

// Whoever uses the file may not have seen the warning of the solve that made it.
Handle<sdc_eigen> load(const Request& request) {
  auto eigen = read_saved(request);
  if (statistic(eigen.get(), "graded") != 0) {
    warn(input_name(request.input),
         fmt::format("the saved matrix is graded or badly conditioned, and {:.0f} of its eigenvalues lie "
                     "within the error bound, {:.1e}, of zero: they may have no correct digit",
                     statistic(eigen.get(), "unresolved"), statistic(eigen.get(), "error_bound")));
  }
  return eigen;
}

// Columns of the given length. One vector may also be given as a row.
Dense read_columns(const std::string& path, Index length, const Request& request, bool is_operand) {
  ReadOptions options = read_options(request, path, false);
  options.rows = length;
  if (!is_operand) {
    if (request.action == Action::kFunction) options.most_columns = 1;
    options.hints.variable = request.values_variable;
    options.hints.variable_flag = "--values-variable";
  }
  MatrixData data = read_matrix(path, options);
  return about_file(input_name(path), [&] {
    Dense x = to_dense(std::move(data), memory_limit(request));
    if (x.rows == 1 && x.cols == length) transpose(x);
    if (x.rows != length)
      fail("it holds a {}-by-{} array, but the columns must have length {}", x.rows, x.cols, length);
    return x;
  });
}

// A column for each function.
Dense function_values(const sdc_eigen* eigen, const Request& request) {
  if (request.function.empty()) {
    Dense f = read_columns(request.function_values, pair_count(eigen), request, false);
    if (f.cols != 1 && request.action == Action::kFunction)
      fail("{}: --values takes one column, not {}", input_name(request.function_values), f.cols);
    return f;
  }
  const std::vector<double> w = eigenvalues(eigen);
  const double norm = w.empty() ? 0 : std::max(-w.front(), w.back());
  Dense f = zeros(0, 1, false, memory_limit(request));
  f.rows = std::ssize(w);
  f.values = evaluate_function(request.function, request.factor, w, working_accuracy(order(eigen)) * norm);
  return f;
}

Dense diagonals(const sdc_eigen* eigen, const Request& request) {
  hide_status_line();
  const Dense f = function_values(eigen, request);
  const Index n = order(eigen);
  // Real and imaginary parts are functions of their own.
  const Index parts = f.values.is_complex ? 2 : 1;
  Dense split = zeros(n, parts * f.cols, false, memory_limit(request));
  Dense found = zeros(n, f.cols, f.values.is_complex, memory_limit(request));
  double* columns = split.values.parts.data();
  for (Index j = 0; j < split.cols; ++j) {
    for (Index k = 0; k < f.rows; ++k)
      columns[k + j * n] = f.values.parts[(k + j / parts * f.rows) * parts + j % parts];
  }
  require(sdc_function_diagonals(eigen, split.cols, columns, n, columns, n));
  for (Index j = 0; j < split.cols; ++j) {
    for (Index i = 0; i < n; ++i) found.values.parts[(i + j / parts * n) * parts + j % parts] = columns[i + j * n];
  }
  return found;
}

Dense act(const sdc_eigen* eigen, const Request& request) {
  // Q is n-by-count.
  const bool applies_q = request.action == Action::kApply;
  const Index rows_in = applies_q && request.trans == 'N' ? pair_count(eigen) : order(eigen);
  const Index rows_out = applies_q && request.trans != 'N' ? pair_count(eigen) : order(eigen);
  hide_status_line();  // reading reports no progress, and may wait for a pipe or the keyboard
  Dense x = read_columns(request.operand, rows_in, request, true);
  Values f = request.action == Action::kFunction ? function_values(eigen, request).values : Values{};
  if (is_complex(eigen) || request.shift.imag() != 0 || f.is_complex || x.values.is_complex) {
    x.values.make_complex();
    f.make_complex();
  }
  Dense y = zeros(rows_out, x.cols, x.values.is_complex, memory_limit(request));

  const sdc_scalar type = scalar(x.values.is_complex);
  const double* in = x.values.parts.data();
  double* out = y.values.parts.data();
  const Index ldx = std::max<Index>(x.rows, 1), ldy = std::max<Index>(y.rows, 1);
  if (applies_q) {
    require(sdc_apply_Q(eigen, request.trans, type, x.cols, in, ldx, out, ldy));
  } else if (request.action == Action::kSolve && request.shift.imag() != 0) {
    require(sdc_solve_complex(eigen, request.shift.real(), request.shift.imag(), type, x.cols, in, ldx, out, ldy));
  } else if (request.action == Action::kSolve) {
    require(sdc_solve(eigen, request.shift.real(), type, x.cols, in, ldx, out, ldy));
  } else {
    require(sdc_apply_function(eigen, type, f.parts.data(), x.cols, in, ldx, out, ldy));
  }
  if (!std::all_of(y.values.parts.begin(), y.values.parts.end(), [](double part) { return std::isfinite(part); })) {
    fail("{}: the result is too large for a double", input_name(request.operand));
  }
  return y;
}

}  // namespace

void describe_saved(const Request& request) {
  ProgressBar progress(!request.quiet);
  Results results(request);
  const auto eigen = load(request);
  const std::vector<double> w = eigenvalues(eigen.get());
  const Range range = selected(request, std::ssize(w));
  Report report;
  report.input = input_name(request.input);
  report.describe(eigen.get());
  report.first = range.first;
  report.eigenvalues = std::span(w).subspan(range.first, range.count);
  results.write_files(eigen.get(), range.first, eigen.get(), report, progress);
  results.finish(report);
  if (request.json || !request.output.empty() || !request.vectors.empty() || !request.plot.empty()) return;
  OutputFile out("-");
  out.write(summary(report));
  out.commit();
}

void apply_saved(const Request& request) {
  ProgressBar progress(!request.quiet);
  OutputFile out(request.output.empty() ? "-" : request.output);
  const auto eigen = load(request);
  write_array((request.action == Action::kDiagonal ? diagonals : act)(eigen.get(), request), request, out, progress);
}

}  // namespace sdc::cli
