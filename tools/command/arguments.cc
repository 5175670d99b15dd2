// The only file that includes CLI11, which is slow to compile.
#include <CLI/App.hpp>
#include <CLI/Config.hpp>
#include <CLI/Formatter.hpp>
#include <filesystem>
#include <iostream>
#include <utility>

#include "functions.h"
#include "read/text.h"
#include "request.h"
#include "superdc.h"
#include "write/array_writer.h"

namespace sdc::cli {
namespace {

// CLI11's own layout does not wrap, and lists what each option needs and excludes.
class HelpFormatter : public CLI::Formatter {
 public:
  std::string make_description(const CLI::App* app) const override { return wrapped("", app->get_description(), 0); }
  std::string make_option(const CLI::Option* option, bool is_positional) const override {
    const std::string form = is_positional || option->get_expected_max() == 0 ? "" : " " + option->get_type_name();
    return wrapped("  " + make_option_name(option, is_positional) + form, option->get_description(), kOptionColumn);
  }
  std::string make_subcommand(const CLI::App* command) const override {
    return wrapped("  " + command->get_name(), command->get_description(), kCommandColumn);
  }

 private:
  static constexpr std::size_t kWidth = 79, kOptionColumn = 26, kCommandColumn = 12;

  static std::string wrapped(std::string line, std::string_view text, std::size_t column) {
    std::string done;
    for (bool fresh = true; !text.empty(); fresh = false) {
      const std::string_view word = text.substr(0, text.find(' '));
      text.remove_prefix(std::min(word.size() + 1, text.size()));
      if (fresh ? !line.empty() && line.size() >= column : line.size() + 1 + word.size() > kWidth) {
        done += std::exchange(line, "") + '\n';
      }
      line.append(line.size() < column ? column - line.size() : line.empty() ? 0 : 1, ' ') += word;
    }
    return done + line + '\n';
  }
};

// Every value arrives as text and is read here: CLI11 would take 010 as octal, and round twice through long double.
class Command {
 public:
  Command(CLI::App& app, Request& request, Action action, const char* name, const char* description)
      : app_(*app.add_subcommand(name, description)) {
    app_.callback([&request, action] { request.action = action; });
  }

  // Later flags are listed under this heading.
  void group(const char* heading) { app_.option_defaults()->group(heading); }

  CLI::Option* value(const std::string& flag, const char* form, const std::string& help,
                     const std::function<void(const std::string&)>& take) {
    const auto callback = [flag, take](const CLI::results_t& given) {
      if (given.back().empty()) throw UsageError(flag + " is empty");
      take(given.back());
      return true;
    };
    return app_.add_option(flag, callback, help)->type_name(form);
  }
  CLI::Option* values(const char* name, const char* help, const std::function<void(const std::string&)>& take) {
    const auto callback = [take](const CLI::results_t& given) {
      for (const std::string& one : given) take(one);
      return true;
    };
    return app_.add_option(name, callback, help)->expected(1, -1)->allow_extra_args();
  }
  CLI::Option* text(const char* flag, const char* form, std::string& to, const std::string& help) {
    return value(flag, form, help, [&to](const std::string& given) { to = given; });
  }
  CLI::Option* real(const char* flag, double& to, const char* help) {
    return value(flag, "X", help, [flag, &to](const std::string& given) { to = real_argument(flag, given); });
  }
  CLI::Option* whole(const char* flag, Index& to, const char* help) {
    return value(flag, "N", help, [flag, &to](const std::string& given) { to = whole_argument(flag, given); });
  }
  // Calls take with the place of the given word among `names`.
  CLI::Option* choice(const char* flag, const char* form, const std::vector<std::string>& names,
                      const std::string& help, const std::function<void(std::size_t)>& take) {
    return value(flag, form, help, [=](const std::string& given) {
      const auto found = std::find(names.begin(), names.end(), lower_case(given));
      if (found != names.end()) return take(found - names.begin());
      throw UsageError(fmt::format("{} takes one of {}, not {}", flag, listed(names), excerpt(given)));
    });
  }
  CLI::Option* name(const char* flag, const std::vector<std::string>& names, std::string& to, const char* help) {
    return choice(flag, "NAME", names, help + listed(names), [names, &to](std::size_t k) { to = names[k]; });
  }
  CLI::Option* flag(const char* flag, const char* help, const std::function<void()>& take) {
    return app_.add_flag_callback(flag, take, help);
  }
  CLI::Option* flag(const char* name, bool& to, const char* help) {
    return flag(name, help, [&to] { to = true; });
  }
  CLI::Option* operator[](const char* flag) { return app_.get_option(flag); }

 private:
  static std::string listed(const std::vector<std::string>& names) {
    std::string list;
    for (const auto& name : names) list += (list.empty() ? "" : ", ") + name;
    return list;
  }

  CLI::App& app_;
};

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
  command.text("--save", "FILE", request.save, "Save the decomposition, for info, apply, solve and function");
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
      .name("--kernel", {"gaussian", "exponential", "matern32", "matern52", "cauchy", "sqrt"}, request.kernel,
            "Points, one a row, for the kernel ")
      ->excludes(command["--toeplitz"]);
  command.real("--scale", request.scale, "The kernel's length scale (default: 1)")->needs(command["--kernel"]);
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
  command.text("VECTORS", "", request.operand, "X, a vector in each column, in any format that eig reads")->required();
  command.text("-o,--output", "FILE", request.output, "Write the result here: text, .npy, .mtx, .csv or .tsv");
  add_table_flags(command, request.hints);
  command.group("Options");
  return command;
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
  function.name("--name", function_names(), request.function, "f is one of ");
  function.real("--factor", request.factor, "Apply f to this multiple of A (default: 1)")->needs(function["--name"]);
  function.text("--values", "FILE", request.function_values, "Any other f, as its value at each eigenvalue")
      ->excludes(function["--name"]);
  function.text("--values-variable", "NAME", request.values_variable, "As --variable, for the file of --values")
      ->needs(function["--values"]);
}

[[noreturn]] void ask_for_subcommand(const std::string& first) {
  std::error_code error;
  if (first == "-" ||
      (!first.starts_with('-') && (!extension(first).empty() || std::filesystem::exists(first, error)))) {
    const bool is_saved = extension(first) == ".sdc";
    throw UsageError(fmt::format("a subcommand comes first. For {}, run: superdc {} {}",
                                 is_saved ? "a summary of this decomposition" : "the eigenvalues of this matrix",
                                 is_saved ? "info" : "eig", first));
  }
  throw UsageError("start with one of eig, demo, count, info, apply, solve, function and help");
}

void print_help(const CLI::App& app, const std::string& topic) {
  const auto named = app.get_subcommands([&](const CLI::App* command) { return command->get_name() == topic; });
  if (!topic.empty() && named.empty()) ask_for_subcommand(topic);
  const auto& formatter = *app.get_formatter();
  const std::string name = topic.empty() ? "superdc" : "superdc " + topic;
  std::cout << formatter.make_help(topic.empty() ? &app : named[0], name, CLI::AppFormatMode::Normal);
}

}  // namespace

std::optional<Request> parse_arguments(int argc, char** argv) {
  Request request;
  CLI::App app("All eigenvalues and eigenvectors of a structured Hermitian matrix, in nearly linear time.", "superdc");
  app.formatter(std::make_shared<HelpFormatter>());
  app.set_version_flag("--version", fmt::format("superdc {} ({})", sdc_version(), sdc_simd_target()));
  app.require_subcommand(0, 1);
  add_eig(app, request);
  add_demo(app, request);
  add_count(app, request);
  add_saved_commands(app, request);
  std::string topic;
  CLI::App* help = app.add_subcommand("help", "Describe a subcommand and its options");
  help->add_option("SUBCOMMAND", topic, "Such as eig");
  help->add_flag("-q,--quiet")->description("No effect");
  app.footer("Try: superdc demo --order 5; superdc help eig; man superdc");
  try {
    app.parse(argc, argv);
  } catch (const CLI::Success& done) {
    app.exit(done);
    return {};
  } catch (const CLI::ParseError& error) {
    if (!app.get_subcommands().empty()) throw UsageError(error.what());
  }
  if (app.get_subcommands().empty()) ask_for_subcommand(argc > 1 ? argv[1] : "");
  if (help->parsed()) {
    print_help(app, topic);
    return {};
  }
  if (request.action == Action::kFunction && request.function.empty() && request.function_values.empty()) {
    throw UsageError("function needs --name or --values");
  }
  if (!(request.scale > 0)) throw UsageError("--scale must be positive");
  if (request.action == Action::kCount &&
      (extension(request.output) == ".json" ||
       array_format(request.output).value_or(ArrayFormat::kSpaces) != ArrayFormat::kSpaces)) {
    throw UsageError("counts are written as plain text; give --output a name ending in .txt");
  }
  if (extension(request.output) == ".json") {
    if (!request.operand.empty()) throw UsageError("vectors are not written as JSON; use text, .npy, .mtx or .csv");
    request.json = true;
  }
  check_file_names(request);
  return request;
}

}  // namespace sdc::cli
