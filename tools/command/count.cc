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
  MatrixData data = load_input(request);
  const std::string lines = about_file(input_name(request.input), [&] {
    const auto matrix = build_matrix(std::move(data), request, options.get());
    std::string counts;
    for (const double shift : request.shifts) {
      Index count = 0;
      require(sdc_count_below(matrix.get(), shift, options.get(), &count));
      counts += fmt::format("{}\n", count);
    }
    return counts;
  });
  hide_status_line();
  out.write(lines);
  out.commit();
}

}  // namespace sdc::cli
