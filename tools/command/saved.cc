// The subcommands that start from a saved decomposition.
#include <algorithm>
#include <cmath>
#include <filesystem>
#include <fstream>

#include "commands.h"
#include "functions.h"
#include "problem.h"
#include "promise.h"
#include "read/bytes.h"
#include "results.h"

namespace sdc::cli {
namespace {

// One of the two is set.
struct Saved {
  Handle<sdc_eigen> eigen;
  Handle<sdc_singular> svd;
};

Saved read_saved(const Request& request) {
  constexpr std::string_view kSvdSignature = "\x89SDCSVD";
  const char* path = request.input.c_str();
  std::error_code error;
  if (request.input != "-" && !std::filesystem::is_fifo(request.input, error)) {
    std::string start(kSvdSignature.size(), '\0');
    std::ifstream(request.input, std::ios::binary).read(start.data(), std::ssize(start));
    if (start == kSvdSignature) return {nullptr, make<sdc_singular>(sdc_singular_load, path)};
    return {make<sdc_eigen>(sdc_eigen_load, path), nullptr};
  }
  return about_file(input_name(request.input), [&]() -> Saved {
    const std::string bytes = read_bytes(request.input, memory_limit(request));
    if (bytes.starts_with(kSvdSignature))
      return {nullptr, make<sdc_singular>(sdc_singular_deserialize, bytes.data(), std::ssize(bytes))};
    return {make<sdc_eigen>(sdc_eigen_deserialize, bytes.data(), std::ssize(bytes)), nullptr};
  });
}

void refuse_other_kind(const Saved& saved, const Request& request) {
  if (saved.eigen && (request.side || request.damping || !request.right_vectors.empty()))
    fail("{}: this holds eigenpairs, and --side, --damping and --right-vectors need an SVD", input_name(request.input));
  if (saved.svd && (request.shift != 0.0 || request.action == Action::kFunction || request.action == Action::kDiagonal))
    fail("{}: this holds an SVD, and --shift, function and diagonal need eigenpairs", input_name(request.input));
}

// Whoever uses the file may not have seen the warning of the solve that made it.
template <class T>
void repeat_warning(const T* result, const char* values, const Request& request) {
  if (result == nullptr || statistic(result, "graded") == 0) return;
  warn(input_name(request.input),
       fmt::format("the saved matrix is graded or badly conditioned, and {:.0f} of its {} lie "
                   "within the error bound, {:.1e}, of zero: they may have no correct digit",
                   statistic(result, "unresolved"), values, statistic(result, "error_bound")));
}

Saved load(const Request& request) {
  Saved saved = read_saved(request);
  refuse_other_kind(saved, request);
  repeat_warning(saved.eigen.get(), "eigenvalues", request);
  repeat_warning(saved.svd.get(), "singular values", request);
  return saved;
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

// What call(arguments..., scalar, columns, x, ldx, y, ldy) of the library makes of x.
template <class Call, class... Arguments>
Dense product(const Dense& x, Index rows, const Request& request, const Call& call, Arguments... arguments) {
  Dense y = zeros(rows, x.cols, x.values.is_complex, memory_limit(request));
  require(call(arguments..., scalar(x.values.is_complex), x.cols, x.values.parts.data(), std::max<Index>(x.rows, 1),
               y.values.parts.data(), std::max<Index>(y.rows, 1)));
  return y;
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
  if (applies_q) return product(x, rows_out, request, sdc_apply_Q, eigen, request.trans);
  if (request.action == Action::kSolve && request.shift.imag() != 0)
    return product(x, rows_out, request, sdc_solve_complex, eigen, request.shift.real(), request.shift.imag());
  if (request.action == Action::kSolve) return product(x, rows_out, request, sdc_solve, eigen, request.shift.real());
  return product(x, rows_out, request, [&](sdc_scalar type, auto... rest) {
    return sdc_apply_function(eigen, type, f.parts.data(), rest...);
  });
}

// Values within the error bound of zero are taken as 0, unless the damping makes them harmless.
std::vector<double> least_squares_filter(const sdc_singular* svd, double damping) {
  const double least = damping > 0 ? 0 : statistic(svd, "error_bound");
  std::vector<double> f = singular_values(svd);
  for (double& s : f) s = s > least ? 1 / (s + damping * (damping / s)) : 0;
  return f;
}

Dense act(const sdc_singular* svd, const Request& request) {
  const char side = request.side.value_or('U');
  std::pair heights(pair_count(svd), side == 'U' ? row_count(svd) : order(svd));
  if (request.trans != 'N') std::swap(heights.first, heights.second);
  if (request.action == Action::kSolve) heights = {row_count(svd), order(svd)};
  hide_status_line();
  Dense x = read_columns(request.operand, heights.first, request, true);
  if (is_complex(svd)) x.values.make_complex();
  if (request.action == Action::kApply)
    return product(x, heights.second, request, sdc_singular_apply, svd, side, request.trans);
  const std::vector<double> f = least_squares_filter(svd, request.damping.value_or(0));
  return product(x, heights.second, request, sdc_singular_filter, svd, f.data());
}

}  // namespace

void describe_saved(const Request& request) {
  ProgressBar progress(!request.quiet);
  Results results(request);
  const auto [eigen, svd] = load(request);
  const std::vector<double> values = svd ? singular_values(svd.get()) : eigenvalues(eigen.get());
  const Range range = selected(request, std::ssize(values));
  Report report;
  report.input = input_name(request.input);
  svd ? report.describe(svd.get()) : report.describe(eigen.get());
  report.first = range.first;
  report.values = std::span(values).subspan(range.first, range.count);
  results.write_files(svd ? source_of(svd.get()) : source_of(eigen.get(), eigen.get()), range.first, report, progress);
  results.finish(report);
  if (request.json || !request.output.empty() || results.writes_vectors() || !request.plot.empty()) return;
  OutputFile out("-");
  out.write(summary(report));
  out.commit();
}

void apply_saved(const Request& request) {
  ProgressBar progress(!request.quiet);
  OutputFile out(request.output.empty() ? "-" : request.output);
  const auto [eigen, svd] = load(request);
  if (request.action == Action::kDiagonal) return write_array(diagonals(eigen.get(), request), request, out, progress);
  const Dense y = svd ? act(svd.get(), request) : act(eigen.get(), request);
  if (!std::ranges::all_of(y.values.parts, [](double part) { return std::isfinite(part); }))
    fail("{}: the result is too large for a double", input_name(request.operand));
  write_array(y, request, out, progress);
}

}  // namespace sdc::cli
