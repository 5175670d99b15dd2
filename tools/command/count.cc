// The subcommand count.
#include "commands.h"
#include "problem.h"
#include "progress_bar.h"
#include "write/output_file.h"

namespace sdc::cli {

void count_eigenvalues(const Request& request) {
  ProgressBar progress(!request.quiet);
  const auto options = make_options(request);
  require(sdc_options_set_string(options.get(), "eigenvectors", "factored"));
  OutputFile out(request.output.empty() ? "-" : request.output);
  const std::string input = input_name(request.input);
  const auto matrix = build_problem(load_input(request), input, request, options.get());
  std::string lines;
  for (const double shift : request.shifts) {
    Index count = 0;
    about_file(input, [&] { require(sdc_count_below(matrix.get(), shift, options.get(), &count)); });
    lines += fmt::format("{}\n", count);
  }
  hide_status_line();
  out.write(lines);
  out.commit();
}

}  // namespace sdc::cli
