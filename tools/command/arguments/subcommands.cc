// The subcommands and their flags.
#include "arguments/subcommands.h"

#include <array>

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

void add_triangle_flag(Command& command, FileHints& hints) {
  command.choice("--triangle", "lower|upper", {"lower", "upper"}, "Read only this half, and mirror it",
                 [&](std::size_t k) { hints.triangle = k == 0 ? Triangle::kLower : Triangle::kUpper; });
}

void add_reading_flags(Command& command, FileHints& hints) {
  add_table_flags(command, hints);
  add_triangle_flag(command, hints);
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

// What the flags' help calls the results.
struct Nouns {
  std::string values, vectors, pairs;
};

Nouns nouns_of(Action action) {
  if (action == Action::kSvd) return {"singular values", "left singular vectors", "triplets"};
  return {"eigenvalues", "eigenvectors", "eigenpairs"};
}

void add_result_flags(Command& command, Request& request, Action action) {
  const Nouns nouns = nouns_of(action);
  command.group("Results");
  command.text("-o,--output", "FILE", request.output,
               fmt::format("Write the {} here: text, .npy, .mtx or .json", nouns.values));
  command.text("--vectors", "FILE", request.vectors,
               fmt::format("Write the {} as columns: .npy, .mtx, .csv, .tsv, .txt", nouns.vectors));
  if (action == Action::kSvd || action == Action::kInfo)
    command.text("--right-vectors", "FILE", request.right_vectors, "Write the right singular vectors likewise");
  command.value("--range", "FIRST:COUNT",
                fmt::format("Only these {}, counting from 0, or from -1 at the end", nouns.pairs),
                [&](const std::string& given) { request.range = range_argument(given); });
  command.text("--plot", "FILE.svg", request.plot, "Draw the spectrum and its density");
  command.flag("--json", fmt::format("Print the summary and the {} as one JSON object", nouns.values),
               [&] { request.json = true; });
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

void add_solver_flags(Command& command, Request& request, Action action) {
  add_result_flags(command, request, action);
  command.text("--save", "FILE", request.save,
               action == Action::kSvd ? "Save the decomposition, for info, apply and solve"
                                      : "Save the decomposition, for info, apply, solve, function and diagonal");
  command.flag("--check", request.check, "Measure the residual and the orthogonality");
  command.flag("-q,--quiet", request.quiet, "No summary and no progress bar");
  command.group("Solving");
  command.flag("--values-only", request.values_only, "Keep no vectors: less time and memory")
      ->excludes(command["--vectors"])
      ->excludes(command["--save"])
      ->excludes(command["--check"]);
  command.value(
      "--interval", "LO:HI",
      fmt::format("Keep only the {} with LO < value <= HI; either end may be left out", nouns_of(action).pairs),
      [&](const std::string& given) { request.interval = interval_argument(given); });
  if (action == Action::kSvd) {
    command["--values-only"]->excludes(command["--right-vectors"]);
    command.name("--method", {"auto", "superdc", "lapack"}, request.method, "One of ");
  } else {
    command.name("--method", {"auto", "superdc", "arrowhead", "spectral", "lapack", "slice"}, request.method,
                 "One of ");
  }
  command.name("--eigenvectors", {"any", "factored", "explicit"}, request.eigenvectors,
               "The use of the vectors that auto plans for (default: as the outputs imply): ");
  add_limit_flags(command, request);
}

void add_file_argument(Command& command, Request& request) {
  command
      .text("FILE", "", request.input,
            "Matrix Market, Harwell-Boeing, .npy, .npz, .mat, .dat or delimited text, perhaps gzipped; - is standard "
            "input")
      ->required();
}

void add_matrix_flags(Command& command, Request& request) {
  add_file_argument(command, request);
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
  add_solver_flags(eig, request, Action::kEig);
  add_reading_flags(eig, request.hints);
}

void add_svd(CLI::App& app, Request& request) {
  Command svd(app, request, Action::kSvd, "svd", "Print the singular values of the matrix in a file, of any shape");
  add_file_argument(svd, request);
  svd.group("What FILE holds, if not the matrix itself");
  svd.flag("--toeplitz", request.toeplitz,
           "The first column of a Toeplitz matrix, and beside it the first row unless it is Hermitian");
  svd.flag("--hankel", request.hankel, "A series, whose windows are the columns of a Hankel matrix")
      ->excludes(svd["--toeplitz"]);
  svd.whole("--rows", request.rows, "The length of a window (default: half the series)")->needs(svd["--hankel"]);
  add_solver_flags(svd, request, Action::kSvd);
  add_table_flags(svd, request.hints);
  add_triangle_flag(svd, request.hints);
  svd.choice("--layout", "NAME", {"dense", "triplets", "bidiagonal", "tridiagonal"},
             "What a line of text holds: dense (a row), triplets (i j value), bidiagonal (i, diagonal entry, entry on "
             "its right) or tridiagonal (the same, mirrored)",
             [&](std::size_t k) {
               request.hints.layout = std::array{TextLayout::kDense, TextLayout::kTriplets, TextLayout::kBidiagonal,
                                                 TextLayout::kTridiagonal}[k];
             });
  for (const char* flag : {"--triangle", "--layout"}) svd[flag]->excludes(svd["--toeplitz"])->excludes(svd["--hankel"]);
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
  add_solver_flags(demo, request, Action::kDemo);
}

Command saved_command(CLI::App& app, Request& request, Action action, const char* name, const char* description) {
  Command command(app, request, action, name, description);
  command.text("SAVED", "", request.input, "A decomposition, from eig --save or svd --save")->required();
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
  add_result_flags(info, request, Action::kInfo);

  Command apply = saved_command(app, request, Action::kApply, "apply", "Print Q X, for a saved A = Q diag(w) Q^H");
  apply.flag("--adjoint", "Q^H X instead", [&] { request.trans = 'C'; });
  apply.flag("--transpose", "Q^T X instead", [&] { request.trans = 'T'; })->excludes(apply["--adjoint"]);
  apply.choice("--side", "u|v", {"u", "v"}, "Of a saved SVD: whether Q is U (the default) or V",
               [&](std::size_t k) { request.side = k == 0 ? 'U' : 'V'; });

  Command solve = saved_command(app, request, Action::kSolve, "solve", "Print the solution Y of (A - shift I) Y = X");
  solve.value("--shift", "X", "The shift, real or such as 1+0.01j (default: 0)",
              [&](const std::string& given) { request.shift = complex_argument("--shift", given); });
  solve
      .value("--damping", "D", "Of a saved SVD, where Y minimises |A Y - X|^2 + D^2 |Y|^2 (default: 0)",
             [&](const std::string& given) { request.damping = real_argument("--damping", given); })
      ->excludes(solve["--shift"]);

  Command function = saved_command(app, request, Action::kFunction, "function", "Print f(A) X");
  add_function_flags(function, request, "Any other f, as its value at each eigenvalue");

  Command diagonal = saved_command(app, request, Action::kDiagonal, "diagonal", "Print the diagonal of f(A)");
  add_function_flags(diagonal, request, "Any other f, as its value at each eigenvalue; a column for each of several");
}

}  // namespace

void add_subcommands(CLI::App& app, Request& request) {
  add_eig(app, request);
  add_svd(app, request);
  add_demo(app, request);
  add_count(app, request);
  add_resolvent(app, request);
  add_saved_commands(app, request);
}

}  // namespace sdc::cli
