// The subcommands and their flags.
#include "arguments/subcommands.h"

#include "formula.h"
#include "functions.h"

namespace sdc::cli {
namespace {

void add_table_flags(Command& command, FileHints& hints) {
  command.group("How to read the file");
  command.text("--variable", "NAME", hints.variable, "One array of a .npz or .mat file, such as K or model.K");
  command.choice("--decimal", "point|comma", {"point", "comma"}, "The decimal mark",
                 [&](std::size_t k) { hints.decimal = k == 0 ? '.' : ','; });
  command.choice("--header", "yes|no", {"yes", "no"}, "Whether a first row of numbers names the columns",
                 [&](std::size_t k) { hints.header = k == 0 ? Answer::kYes : Answer::kNo; });
  command.choice("--row-labels", "yes|no", {"yes", "no"}, "Whether the first column names the rows",
                 [&](std::size_t k) { hints.row_labels = k == 0 ? Answer::kYes : Answer::kNo; });
}

void add_reading_flags(Command& command, FileHints& hints) {
  add_table_flags(command, hints);
  command.choice("--triangle", "lower|upper", {"lower", "upper"}, "Read only this half, and mirror it",
                 [&](std::size_t k) { hints.triangle = k == 0 ? Triangle::kLower : Triangle::kUpper; });
  command.choice("--layout", "NAME",
                 {"dense", "triplets", "freedoms", "tridiagonal", "tridiagonal-left", "tridiagonal-swapped"},
                 "What a line of text holds: dense (a row), triplets (i j value), freedoms (node, freedom, node, "
                 "freedom, value), tridiagonal (i, diagonal entry, entry on its right), tridiagonal-left (on its left) "
                 "or tridiagonal-swapped (i, left, diagonal)",
                 [&](std::size_t k) { hints.layout = static_cast<TextLayout>(k + 1); });
  for (const char* flag : {"--triangle", "--layout"}) {
    command[flag]->excludes(command["--toeplitz"])->excludes(command["--kernel"]);
  }
}

void add_result_flags(Command& command, Request& request) {
  command.group("Results");
  command.text("-o,--output", "FILE", request.output, "Write the eigenvalues here: text, .npy, .mtx or .json");
  command.text("--vectors", "FILE", request.vectors, "Write the eigenvectors as columns: .npy, .mtx, .csv, .tsv, .txt");
  command.value("--range", "FIRST:COUNT", "Only these eigenpairs, counting from 0, or from -1 at the top",
                [&](const std::string& given) { request.range = range_argument(given); });
  command.text("--plot", "FILE.svg", request.plot, "Draw the spectrum and its density");
  command.flag("--json", request.json, "Print the summary and the eigenvalues as one JSON object");
}

void add_limit_flags(Command& command, Request& request) {
  command.value("--tol", "X", "Relative accuracy (default: working precision)",
                [&](const std::string& given) { request.tol = real_argument("--tol", given); });
  command.whole("--threads", request.threads, "Threads (default: all cores, or OMP_NUM_THREADS)");
  command.whole("--leaf-size", request.leaf_size, "Largest leaf block (default: tuned)");
  command.whole("--max-rank", request.max_rank, "Refuse a matrix of higher off-diagonal rank");
  command.value("--max-memory", "BYTES", "Refuse a job that needs more, such as 2G",
                [&](const std::string& given) { request.max_memory = bytes_argument("--max-memory", given); });
}

void add_solver_flags(Command& command, Request& request) {
  add_result_flags(command, request);
  command.text("--save", "FILE", request.save, "Save the decomposition, for info, apply, solve, function and diagonal");
  command.flag("--check", request.check, "Measure the residual and the orthogonality");
  command.flag("-q,--quiet", request.quiet, "No summary and no progress bar");
  command.group("Solving");
  command.flag("--values-only", request.values_only, "Keep no eigenvectors: less time and memory")
      ->excludes(command["--vectors"])
      ->excludes(command["--save"])
      ->excludes(command["--check"]);
  command.value("--interval", "LO:HI", "Keep only the eigenpairs with LO < w <= HI; either end may be left out",
                [&](const std::string& given) { request.interval = interval_argument(given); });
  command.name("--method", {"auto", "superdc", "arrowhead", "spectral", "lapack", "slice"}, request.method, "One of ");
  command.name("--eigenvectors", {"any", "factored", "explicit"}, request.eigenvectors,
               "The use of Q that auto plans for (default: as the outputs imply): ");
  add_limit_flags(command, request);
}

void add_matrix_flags(Command& command, Request& request) {
  command
      .text("FILE", "", request.input,
            "Matrix Market, Harwell-Boeing, .npy, .npz, .mat, .dat or delimited text, perhaps gzipped; - is standard "
            "input")
      ->required();
  command.text("--mass", "FILE", request.mass,
               "Solve A x = w B x, with this positive definite B, which may have zero rows");
  command.text("--mass-variable", "NAME", request.mass_variable, "As --variable, for the file of --mass")
      ->needs(command["--mass"]);
  command.group("What FILE holds, if not the matrix itself");
  command.flag("--toeplitz", request.toeplitz, "The first column of a Hermitian Toeplitz matrix");
  command
      .value("--kernel", "NAME",
             "Points, one a row, for the kernel gaussian, exponential, matern32, matern52, cauchy or sqrt, or for a "
             "formula such as 'exp(-r)*cos(2*r)'",
             [&](const std::string& given) { kernel_formula(request.kernel = lower_case(given)); })
      ->excludes(command["--toeplitz"]);
  command.real("--scale", request.scale, "The kernel's length scale (default: 1)")->needs(command["--kernel"]);
  command
      .text("--noise", "X|FILE", request.noise,
            "Add this to the kernel's diagonal: a number, or a file with one for each point")
      ->needs(command["--kernel"]);
}

void add_eig(CLI::App& app, Request& request) {
  Command eig(app, request, Action::kEig, "eig", "Print the eigenvalues of the matrix in a file");
  add_matrix_flags(eig, request);
  add_solver_flags(eig, request);
  add_reading_flags(eig, request.hints);
}

void add_count(CLI::App& app, Request& request) {
  Command count(app, request, Action::kCount, "count", "Print how many eigenvalues lie below each shift");
  add_matrix_flags(count, request);
  count.group("Options");
  count
      .values("SHIFT", "One or more numbers",
              [&](const std::string& given) { request.shifts.push_back(shift_argument(given)); })
      ->required();
  count.text("-o,--output", "FILE", request.output, "Write the counts here, as text");
  count.flag("-q,--quiet", request.quiet, "No progress bar");
  add_limit_flags(count, request);
  add_reading_flags(count, request.hints);
}

void add_resolvent(CLI::App& app, Request& request) {
  Command resolvent(app, request, Action::kResolvent, "resolvent",
                    "Print the diagonal of (A - shift I)^-1, a column for each shift");
  add_matrix_flags(resolvent, request);
  resolvent.group("Options");
  resolvent
      .values("SHIFT", "One or more numbers, real or such as 1+0.01j",
              [&](const std::string& given) { request.complex_shifts.push_back(complex_argument("SHIFT", given)); })
      ->required();
  resolvent.text("-o,--output", "FILE", request.output, "Write the result here: text, .npy, .mtx, .csv or .tsv");
  resolvent.flag("-q,--quiet", request.quiet, "No progress bar");
  add_limit_flags(resolvent, request);
  add_reading_flags(resolvent, request.hints);
}

void add_demo(CLI::App& app, Request& request) {
  Command demo(app, request, Action::kDemo, "demo", "As eig, for a quantum particle on a chain; needs no file");
  demo.whole("--order", request.order, "The number of sites (default: 1000000)");
  add_solver_flags(demo, request);
}

Command saved_command(CLI::App& app, Request& request, Action action, const char* name, const char* description) {
  Command command(app, request, action, name, description);
  command.text("SAVED", "", request.input, "A decomposition, from eig --save")->required();
  command.flag("-q,--quiet", request.quiet, "No progress bar");
  if (action == Action::kInfo) return command;
  if (action != Action::kDiagonal)
    command.text("VECTORS", "", request.operand, "X, a vector in each column, in any format that eig reads")
        ->required();
  command.text("-o,--output", "FILE", request.output, "Write the result here: text, .npy, .mtx, .csv or .tsv");
  add_table_flags(command, request.hints);
  command.group("Options");
  return command;
}

void add_function_flags(Command& function, Request& request, const char* help_of_values) {
  function.name("--name", function_names(), request.function, "f is one of ");
  function.real("--factor", request.factor, "Apply f to this multiple of A (default: 1)")->needs(function["--name"]);
  function.text("--values", "FILE", request.function_values, help_of_values)->excludes(function["--name"]);
  function.text("--values-variable", "NAME", request.values_variable, "As --variable, for the file of --values")
      ->needs(function["--values"]);
}

void add_saved_commands(CLI::App& app, Request& request) {
  Command info = saved_command(app, request, Action::kInfo, "info", "Describe a saved decomposition, or export it");
  add_result_flags(info, request);

  Command apply = saved_command(app, request, Action::kApply, "apply", "Print Q X, for a saved A = Q diag(w) Q^H");
  apply.flag("--adjoint", "Q^H X instead", [&] { request.trans = 'C'; });
  apply.flag("--transpose", "Q^T X instead", [&] { request.trans = 'T'; })->excludes(apply["--adjoint"]);

  Command solve = saved_command(app, request, Action::kSolve, "solve", "Print the solution Y of (A - shift I) Y = X");
  solve.value("--shift", "X", "The shift, real or such as 1+0.01j (default: 0)",
              [&](const std::string& given) { request.shift = complex_argument("--shift", given); });

  Command function = saved_command(app, request, Action::kFunction, "function", "Print f(A) X");
  add_function_flags(function, request, "Any other f, as its value at each eigenvalue");

  Command diagonal = saved_command(app, request, Action::kDiagonal, "diagonal", "Print the diagonal of f(A)");
  add_function_flags(diagonal, request, "Any other f, as its value at each eigenvalue; a column for each of several");
}

}  // namespace

void add_subcommands(CLI::App& app, Request& request) {
  add_eig(app, request);
  add_demo(app, request);
  add_count(app, request);
  add_resolvent(app, request);
  add_saved_commands(app, request);
}

}  // namespace sdc::cli
