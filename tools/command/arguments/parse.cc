// From the command line to a Request. Only this folder includes CLI11, which is slow to compile.
#include <CLI/App.hpp>
#include <CLI/Config.hpp>
#include <filesystem>
#include <iostream>

#include "arguments/help.h"
#include "arguments/subcommands.h"
#include "superdc.h"
#include "write/array_writer.h"

namespace sdc::cli {
namespace {

[[noreturn]] void ask_for_subcommand(const std::string& first) {
  std::error_code error;
  if (first == "-" ||
      (!first.starts_with('-') && (!extension(first).empty() || std::filesystem::exists(first, error)))) {
    const bool is_saved = extension(first) == ".sdc";
    throw UsageError(fmt::format("a subcommand comes first. For {}, run: superdc {} {}",
                                 is_saved ? "a summary of this decomposition" : "the eigenvalues of this matrix",
                                 is_saved ? "info" : "eig", first));
  }
  throw UsageError(
      "start with one of eig, svd, demo, count, resolvent, info, apply, solve, function, diagonal and help");
}

void print_help(const CLI::App& app, const std::string& topic) {
  const auto named = app.get_subcommands([&](const CLI::App* command) { return command->get_name() == topic; });
  if (!topic.empty() && named.empty()) ask_for_subcommand(topic);
  const auto& formatter = *app.get_formatter();
  const std::string name = topic.empty() ? "superdc" : "superdc " + topic;
  std::cout << formatter.make_help(topic.empty() ? &app : named[0], name, CLI::AppFormatMode::Normal);
}

// What depends on several flags.
void settle(Request& request) {
  const bool is_diagonal = request.action == Action::kDiagonal;
  if ((request.action == Action::kFunction || is_diagonal) && request.function.empty() &&
      request.function_values.empty()) {
    throw UsageError(fmt::format("{} needs --name or --values", is_diagonal ? "diagonal" : "function"));
  }
  if (request.hints.layout == TextLayout::kBidiagonal && request.hints.triangle != Triangle::kBoth)
    throw UsageError("--triangle would mirror a bidiagonal matrix; pass --layout tridiagonal");
  if (!(request.damping.value_or(0) >= 0)) throw UsageError("--damping must not be negative");
  if (!(request.scale > 0)) throw UsageError("--scale must be positive");
  if (request.action == Action::kCount &&
      (extension(request.output) == ".json" ||
       array_format(request.output).value_or(ArrayFormat::kSpaces) != ArrayFormat::kSpaces)) {
    throw UsageError("counts are written as plain text; give --output a name ending in .txt");
  }
  if (extension(request.output) == ".json") {
    if (!request.operand.empty() || is_diagonal || request.action == Action::kResolvent)
      throw UsageError("vectors are not written as JSON; use text, .npy, .mtx or .csv");
    request.json = true;
  }
  check_file_names(request);
}

}  // namespace

std::optional<Request> parse_arguments(int argc, char** argv) {
  Request request;
  CLI::App app("All eigenpairs or singular triplets of a structured matrix, in nearly linear time.", "superdc");
  app.formatter(std::make_shared<HelpFormatter>());
  app.set_version_flag("--version", fmt::format("superdc {} ({})", sdc_version(), sdc_simd_target()));
  app.require_subcommand(0, 1);
  add_subcommands(app, request);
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
  settle(request);
  return request;
}

}  // namespace sdc::cli
