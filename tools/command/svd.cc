// The subcommand svd. It always finds every triplet, and --range and --interval choose what is written.
#include <algorithm>
#include <cmath>

#include "commands.h"
#include "general_problem.h"
#include "problem.h"
#include "promise.h"
#include "resources.h"
#include "results.h"

namespace sdc::cli {
namespace {

// What is to be written of the descending values.
void choose_values(std::span<const double> s, const Request& request, Report& report) {
  const Interval interval = request.interval.value_or(Interval{-HUGE_VAL, HUGE_VAL});
  const auto first = std::ranges::partition_point(s, [&](double value) { return value > interval.hi; });
  const std::span within(first,
                         std::partition_point(first, s.end(), [&](double value) { return value > interval.lo; }));
  const Range wanted = selected(request, std::ssize(within));
  report.first = wanted.first;
  report.values = within.subspan(wanted.first, wanted.count);
}

void check(const sdc_singular* svd, const sdc_general* matrix, const Request& request, const sdc_options* options,
           Report& report) {
  const double bound = working_accuracy(std::max(row_count(matrix), order(matrix)));
  double residual = 0, orthogonality = 0;
  require(sdc_singular_check(svd, matrix, 0, options, &residual, &orthogonality));
  report.measures.push_back({"residual", "residual", residual, bound + 10 * request.tol.value_or(0)});
  report.measures.push_back({"orthogonality", "orthogonality", orthogonality, bound});
}

}  // namespace

void find_singular_values(const Request& request) {
  ProgressBar progress(!request.quiet);
  const auto options = make_options(request);
  Results results(request);
  Report report;
  report.input = input_name(request.input);
  Stopwatch watch;
  MatrixData data = load_general(request);
  report.structure = structure_name(data, request);
  report.seconds.emplace_back("read", watch.lap());

  const auto matrix = about_file(report.input, [&] { return build_general(std::move(data), request, options.get()); });
  report.seconds.emplace_back("build", watch.lap());
  report.m = row_count(matrix.get());
  report.n = order(matrix.get());
  report.is_complex = is_complex(matrix.get());
  report.rank = statistic(matrix.get(), "rank");
  report.method = request.method;
  std::vector<double> s(std::min(row_count(matrix.get()), report.n));
  report.use_of_q = use_of_vectors(request, std::ssize(s));
  require(sdc_options_set_string(options.get(), "eigenvectors", report.use_of_q.c_str()));
  if (!request.interval)
    results.require_space(row_count(matrix.get()), selected(request, std::ssize(s)).count, report.is_complex);

  Handle<sdc_singular> svd;
  if (request.values_only) {
    about_file(report.input, [&] { require(sdc_svdvals(matrix.get(), options.get(), s.data())); });
    report.describe_last_solve();
  } else {
    svd = about_file(report.input, [&] { return make<sdc_singular>(sdc_svd, matrix.get(), options.get()); });
    s = singular_values(svd.get());
    report.describe(svd.get());
  }
  report.plan = sdc_last_plan();
  const std::string warning = sdc_last_warning();
  report.seconds.emplace_back("solve", watch.lap());
  choose_values(s, request, report);

  if (request.check) {
    check(svd.get(), matrix.get(), request, options.get(), report);
    report.seconds.emplace_back("check", watch.lap());
  }
  results.write_files(source_of(svd.get()), report.values.data() - s.data(), report, progress);
  if (results.writes_vectors()) report.seconds.emplace_back("write", watch.lap());
  results.finish_solve(report, warning);
}

}  // namespace sdc::cli
