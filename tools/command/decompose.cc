#include <unistd.h>

#include <algorithm>
#include <cmath>
#include <cstdio>

#include "commands.h"
#include "problem.h"
#include "promise.h"
#include "resources.h"
#include "results.h"

namespace sdc::cli {
namespace {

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

// The option eigenvectors.
std::string use_of_q(const Request& request, Index n) {
  if (!request.eigenvectors.empty()) return request.eigenvectors;
  if (request.values_only) return "any";
  if (request.vectors.empty() || (request.range && !are_many_columns(request.range->count, n))) return "factored";
  // How many eigenvalues an interval holds is not known yet.
  return request.interval && !request.range ? "any" : "explicit";
}

struct Solution {
  Handle<sdc_eigen> eigen;  // null for --values-only
  std::vector<double> w;
};

Solution solve(const sdc_hss* matrix, const Request& request, const sdc_options* options) {
  Solution solution;
  auto& w = solution.w;
  const auto& interval = request.interval;
  if (request.values_only) {
    w.resize(static_cast<std::size_t>(statistic(matrix, "n")));
    require(sdc_eigvals(matrix, options, w.data()));
    if (interval) std::erase_if(w, [&](double value) { return value <= interval->lo || value > interval->hi; });
    return solution;
  }
  solution.eigen = interval ? make<sdc_eigen>(sdc_eig_interval, matrix, interval->lo, interval->hi, options)
                            : make<sdc_eigen>(sdc_eig, matrix, options);
  w = eigenvalues(solution.eigen.get());
  return solution;
}

struct Promise {
  double values, orthogonality;
};

Promise promise(const Request& request, const Report& report) {
  const double tol = request.tol.value_or(0), bound = working_accuracy(report.n);
  const double spectral = report.method == "spectral" ? spectral_accuracy(tol) : 0;
  return {std::max(bound + 10 * tol, spectral), std::max(bound, spectral)};
}

void measure(const sdc_hss* matrix, const Solution& solution, const Request& request, const sdc_options* options,
             Report& report) {
  const Promise promised = promise(request, report);
  if (request.action == Action::kDemo) {
    const double error = demo_error(solution.w, report.n, request.interval ? request.interval->lo : -HUGE_VAL);
    report.measures.push_back({"value_error", "value error", error, promised.values});
  }
  if (!request.check) return;
  double residual = 0, orthogonality = 0;
  require(sdc_eigen_check(solution.eigen.get(), matrix, 0, options, &residual, &orthogonality));
  report.measures.push_back({"residual", "residual", residual, promised.values});
  report.measures.push_back({"orthogonality", "orthogonality", orthogonality, promised.orthogonality});
}

}  // namespace

void decompose(const Request& request) {
  ProgressBar progress(!request.quiet);
  const auto options = make_options(request);
  Results results(request);
  Report report;
  report.input = request.action == Action::kDemo
                     ? fmt::format("a quantum particle on a chain of {} sites", request.order)
                     : input_name(request.input);
  Stopwatch watch;
  MatrixData data = load_input(request);
  report.structure = structure_name(data, request);
  if (request.action == Action::kEig) report.seconds.emplace_back("read", watch.lap());

  report.use_of_q = use_of_q(request, order_of(data, request));
  require(sdc_options_set_string(options.get(), "eigenvectors", report.use_of_q.c_str()));
  const auto matrix = about_file(report.input, [&] { return build_matrix(std::move(data), request, options.get()); });
  report.seconds.emplace_back("build", watch.lap());
  report.n = static_cast<Index>(statistic(matrix.get(), "n"));
  report.is_complex = is_complex(matrix.get());
  report.rank = statistic(matrix.get(), "rank");
  report.method = request.method;
  if (!request.interval) results.require_space(report.n, selected(request, report.n).count, report.is_complex);

  const Solution solution = about_file(report.input, [&] { return solve(matrix.get(), request, options.get()); });
  report.seconds.emplace_back("solve", watch.lap());
  if (solution.eigen) {
    report.describe(solution.eigen.get());
  } else {
    report.error_bound = last_statistic("error_bound");
    report.unresolved = last_statistic("unresolved");
    // The library counted the whole spectrum.
    if (request.interval && *report.unresolved > 0) {
      report.unresolved =
          std::ranges::count_if(solution.w, [&](double w) { return std::abs(w) <= *report.error_bound; });
    }
  }
  const std::string warning = *report.unresolved > 0 ? sdc_last_warning() : "";
  const Range range = selected(request, std::ssize(solution.w));
  report.first = range.first;
  report.eigenvalues = std::span(solution.w).subspan(range.first, range.count);

  measure(matrix.get(), solution, request, options.get(), report);
  if (request.check) report.seconds.emplace_back("check", watch.lap());
  results.write_files(solution.eigen.get(), report, progress);
  if (!request.vectors.empty() || !request.save.empty()) report.seconds.emplace_back("write", watch.lap());
  report.peak_bytes = peak_memory();
  // The summary and the warning come last, to stay on the screen. But a pipe may close, and end the command first.
  const bool warns_first = isatty(STDOUT_FILENO) == 0 && results.streams_values();
  if (warns_first) warn(report.input, warning);
  results.finish(report);
  if (!request.quiet) std::fputs(summary(report).c_str(), stderr);
  if (!warns_first) warn(report.input, warning);
  for (const auto& [key, label, value, bound] : report.measures) {
    if (!(value <= bound)) fail("{}: the {} is {:.1e}, over the promised {:.1e}", report.input, label, value, bound);
  }
}

}  // namespace sdc::cli
