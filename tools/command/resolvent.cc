// The subcommand resolvent.
#include "commands.h"
#include "problem.h"
#include "results.h"

namespace sdc::cli {

void print_resolvent(const Request& request) {
  ProgressBar progress(!request.quiet);
  const auto options = make_options(request);
  OutputFile out(request.output.empty() ? "-" : request.output);
  const std::string input = input_name(request.input);
  const auto matrix = build_problem(load_input(request), input, request, options.get());
  const auto& shifts = request.complex_shifts;
  Dense g = zeros(static_cast<Index>(statistic(matrix.get(), "n")), std::ssize(shifts), true, memory_limit(request));
  about_file(input, [&] {
    require(sdc_resolvent_diagonal(matrix.get(), g.cols, shifts.data(), options.get(), g.values.parts.data(), g.rows));
  });
  if (std::ranges::all_of(shifts, [](std::complex<double> z) { return z.imag() == 0; })) {
    Values real;
    for (Index k = 0; k < g.rows * g.cols; ++k) real.append(g.values.parts[2 * k]);
    g.values = std::move(real);
  }
  write_array(g, request, out, progress);
}

}  // namespace sdc::cli
