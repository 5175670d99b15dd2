#include <algorithm>
#include <cmath>

#include "commands.h"
#include "problem.h"
#include "promise.h"
#include "resources.h"
#include "results.h"

namespace sdc::cli {
namespace {

struct Solution {
  Handle<sdc_eigen> eigen;  // null for --values-only
  std::vector<double> w;
  // What is to be written, and the place of w[0], both counted within the spectrum or the interval.
  Range wanted;
  Index skipped = 0;
};

// The places of the interval's eigenvalues in the spectrum.
Range places_of(const Interval& interval, const sdc_hss* matrix, const sdc_options* options) {
  Index first = 0, end = 0;
  require(sdc_count_below(matrix, std::nextafter(interval.lo, HUGE_VAL), options, &first));
  require(sdc_count_below(matrix, std::nextafter(interval.hi, HUGE_VAL), options, &end));
  return {first, std::max<Index>(0, end - first)};
}

Solution solve_range(const sdc_hss* matrix, Range within, Range wanted, const Request& request,
                     const sdc_options* options) {
  Solution solution{nullptr, std::vector<double>(wanted.count), wanted, wanted.first};
  const Index first = within.first + wanted.first;
  if (request.values_only) {
    require(sdc_eigvals_range(matrix, first, wanted.count, options, solution.w.data()));
    return solution;
  }
  solution.eigen = make<sdc_eigen>(sdc_eig_range, matrix, first, wanted.count, options);
  solution.w = eigenvalues(solution.eigen.get());
  return solution;
}

// The command leaves out the infinite ones of massless rows.
Index finite_count(const sdc_hss* matrix) {
  Index count = 0;
  require(sdc_count_below(matrix, HUGE_VAL, nullptr, &count));
  return count;
}

Solution solve_interval(const sdc_hss* matrix, const Request& request, const sdc_options* options) {
  const auto [lo, hi] = request.interval.value_or(Interval{-HUGE_VAL, HUGE_VAL});
  Solution solution;
  if (request.values_only) {
    solution.w.resize(static_cast<Index>(statistic(matrix, "n")));
    Index count = 0;
    require(sdc_eigvals_interval(matrix, lo, hi, options, solution.w.data(), &count));
    solution.w.resize(count);
    std::erase(solution.w, HUGE_VAL);
  } else {
    solution.eigen = make<sdc_eigen>(sdc_eig_interval, matrix, lo, hi, options);
    solution.w = eigenvalues(solution.eigen.get());
  }
  solution.wanted = selected(request, std::ssize(solution.w));
  return solution;
}

// Whether a range is asked for as such. Its last digits may differ from the whole spectrum's, so --save, which needs
// that too, has no say where the method may slice.
bool solves_range(const sdc_hss* matrix, const Request& request) {
  const bool may_slice = request.method == "auto" || request.method == "slice";
  // Where a matrix has no structure, a count costs as much as all eigenvalues.
  const bool counts_cheaply = may_slice && statistic(matrix, "unstructured") == 0;
  return request.range && (may_slice || request.save.empty()) && (!request.interval || counts_cheaply);
}

Solution solve(const sdc_hss* matrix, const Request& request, const sdc_options* options) {
  if (!solves_range(matrix, request)) return solve_interval(matrix, request, options);
  const Range within =
      request.interval ? places_of(*request.interval, matrix, options) : Range{0, finite_count(matrix)};
  return solve_range(matrix, within, selected(request, within.count), request, options);
}

struct Promise {
  double values, orthogonality;
};

Promise promise(const Request& request, const Report& report) {
  const double tol = request.tol.value_or(0), bound = working_accuracy(report.n);
  const double spectral = report.method == "spectral" ? spectral_accuracy(tol) : 0;
  const double condition = report.condition.value_or(1);
  return {condition * std::max(bound + 10 * tol, spectral), condition * std::max(bound, spectral)};
}

// `saved` is null unless it differs from the solution's decomposition.
void measure(const sdc_hss* matrix, const Solution& solution, const sdc_eigen* saved, const Request& request,
             const sdc_options* options, Report& report) {
  const Promise promised = promise(request, report);
  if (request.action == Action::kDemo) {
    const double error =
        demo_error(solution.w, report.n, request.interval ? request.interval->lo : -HUGE_VAL, solution.skipped);
    report.measures.push_back({"value_error", "value error", error, promised.values});
  }
  if (!request.check) return;
  double residual = 0, orthogonality = 0;
  require(sdc_eigen_check(solution.eigen.get(), matrix, 0, options, &residual, &orthogonality));
  if (saved != nullptr) {
    double its_residual = 0, its_orthogonality = 0;
    require(sdc_eigen_check(saved, matrix, 0, options, &its_residual, &its_orthogonality));
    residual = std::max(residual, its_residual);
    orthogonality = std::max(orthogonality, its_orthogonality);
  }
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
  Input input = load_input(request);
  report.structure = structure_name(input.matrix, request);
  if (request.action == Action::kEig) report.seconds.emplace_back("read", watch.lap());

  report.use_of_q = use_of_vectors(request, order_of(input.matrix, request));
  require(sdc_options_set_string(options.get(), "eigenvectors", report.use_of_q.c_str()));
  const auto matrix = build_problem(std::move(input), report.input, request, options.get());
  if (!request.mass.empty()) report.condition = statistic(matrix.get(), "condition");
  report.seconds.emplace_back("build", watch.lap());
  report.n = static_cast<Index>(statistic(matrix.get(), "n"));
  report.is_complex = is_complex(matrix.get());
  report.rank = statistic(matrix.get(), "rank");
  report.method = request.method;
  if (!request.interval) results.require_space(report.n, selected(request, report.n).count, report.is_complex);

  const Solution solution = about_file(report.input, [&] { return solve(matrix.get(), request, options.get()); });
  if (solution.eigen) {
    report.describe(solution.eigen.get());
  } else {
    report.describe_last_solve();
  }
  report.plan = sdc_last_plan();
  std::string warning = sdc_last_warning();
  Handle<sdc_eigen> saved;
  if (!request.save.empty() && solves_range(matrix.get(), request)) {
    saved = about_file(report.input, [&] { return solve_interval(matrix.get(), request, options.get()).eigen; });
    if (warning.empty() && *sdc_last_warning() != '\0')
      warning = fmt::format("in what is saved, {}", sdc_last_warning());
  }
  report.seconds.emplace_back("solve", watch.lap());
  const Index first_column = solution.wanted.first - solution.skipped;
  report.first = solution.wanted.first;
  report.values = std::span(solution.w).subspan(first_column, solution.wanted.count);

  measure(matrix.get(), solution, saved.get(), request, options.get(), report);
  if (request.check) report.seconds.emplace_back("check", watch.lap());
  results.write_files(source_of(solution.eigen.get(), saved ? saved.get() : solution.eigen.get()), first_column, report,
                      progress);
  if (results.writes_vectors()) report.seconds.emplace_back("write", watch.lap());
  results.finish_solve(report, warning);
}

}  // namespace sdc::cli
